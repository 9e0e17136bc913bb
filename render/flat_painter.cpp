#include "render/flat_painter.hpp"

#include <fmt/core.h>
#include <assets/embedded.hpp>

namespace maquette::render {
namespace {

// A dimension shorter than this on the screen has no direction.
constexpr double least_pixel_length = 1e-6;

// The stencil's bits: inside the cap that is being drawn, and inside an earlier one.
constexpr GLuint in_this_cap = 1;
constexpr GLuint in_earlier_cap = 2;
constexpr GLuint in_both = in_this_cap | in_earlier_cap;

constexpr Colour outline_colour = rgb(0x20252B);

// In pixels of a picture 600 high.
constexpr double line_width = 2;
constexpr double arrow_length = 13;

void draw(GLenum mode, mesh::Run points) {
  glDrawArrays(mode, static_cast<GLint>(points.first), static_cast<GLsizei>(points.count));
}

void set_colour_mask(GLboolean on) {
  glColorMask(on, on, on, on);
}

// Fills a cap by the even-odd rule: its fan inverts a stencil bit, and is then painted where the
// bit is set. Where an earlier cap's bit is set too, the two solids overlap.
void fill(const Program& program, const Cap& cap, bool marks_overlaps) {
  glDisable(GL_DEPTH_TEST);
  set_colour_mask(GL_FALSE);
  glStencilMask(in_this_cap);
  glStencilFunc(GL_ALWAYS, 0, 0);
  glStencilOp(GL_KEEP, GL_KEEP, GL_INVERT);
  draw(GL_TRIANGLES, cap.fan);

  set_colour_mask(GL_TRUE);
  program.set("instance", cap.instance);
  program.set("ink", marks_overlaps ? overlap_colour : cap.colour);
  program.set("hatched", !marks_overlaps);
  glStencilFunc(GL_EQUAL, in_both, in_both);
  glStencilOp(GL_KEEP, GL_KEEP, GL_ZERO);
  draw(GL_TRIANGLES, cap.fan);

  glEnable(GL_DEPTH_TEST);
  program.set("ink", cap.colour);
  program.set("hatched", true);
  glStencilMask(in_both);
  glStencilFunc(GL_EQUAL, in_this_cap, in_both);
  glStencilOp(GL_KEEP, GL_ZERO, GL_INVERT);
  draw(GL_TRIANGLES, cap.fan);
}

std::vector<Vec2> stroke_shape(const Vec2& from, const Vec2& to, double scale, double rim) {
  const Vec2 along = (to - from).normalized();
  const Vec2 half = Vec2(-along.y(), along.x()) * (scale * line_width / 2 + rim);
  return {from - half, from + half, to + half, from - half, to + half, to - half};
}

// Triangles in pixels. The arrows turn round and stand outside where there is no room between.
std::vector<Vec2> dimension_shape(const Vec2& from, const Vec2& to, double scale, double rim) {
  const double length = (to - from).norm();
  const Vec2 along = length > least_pixel_length ? Vec2((to - from) / length) : Vec2::UnitX();
  const Vec2 side(-along.y(), along.x());
  const double arrow = scale * arrow_length * (length > 3 * scale * arrow_length ? 1 : -1);

  const Vec2 start = from + along * (arrow > 0 ? arrow : 2.2 * arrow);
  const Vec2 end = to - along * (arrow > 0 ? arrow : 2.2 * arrow);
  std::vector<Vec2> corners = stroke_shape(start, end, scale, rim);
  for (const auto& [tip, back] :
       {std::pair<Vec2, Vec2>(from, along * arrow), {to, -along * arrow}}) {
    const Vec2 wing = side * (0.33 * back.norm() + 1.6 * rim);
    const Vec2 base = tip + back + rim * back.normalized();
    corners.insert(corners.end(), {tip - 2 * rim * back.normalized(), base + wing, base - wing});
  }
  return corners;
}

// An arrow that points at `from`, twice as bold as a dimension line.
std::vector<Vec2> arrow_shape(const Vec2& from, const Vec2& to, double scale, double rim) {
  const double head = 1.5 * scale * arrow_length;
  const Vec2 along =
      (to - from).norm() > least_pixel_length ? (to - from).normalized() : Vec2::UnitX();
  const Vec2 base = from + along * head;
  const Vec2 wing = Vec2(-along.y(), along.x()) * (0.4 * head + 1.6 * rim);
  std::vector<Vec2> corners = stroke_shape(base, to, 1.5 * scale, rim);
  corners.insert(corners.end(),
                 {from - 2 * rim * along, base + rim * along + wing, base + rim * along - wing});
  return corners;
}

// A revision cloud about `from`: arcs that bulge out of the circle through `to`.
std::vector<Vec2> cloud_shape(const Vec2& from, const Vec2& to, double scale, double rim) {
  constexpr int pieces_an_arc = 8;
  const double radius = (to - from).norm();
  const int arcs = static_cast<int>(std::clamp(radius / (5 * scale), 7.0, 40.0));
  const auto point = [&](int piece) -> Vec2 {
    const double angle = 2 * pi * piece / (arcs * pieces_an_arc);
    const double bulge = 2.0 / arcs * std::abs(std::sin(angle * arcs / 2));
    return from + radius * (1 + bulge) * Vec2(std::cos(angle), std::sin(angle));
  };
  std::vector<Vec2> corners;
  for (int piece = 0; piece < arcs * pieces_an_arc; ++piece) {
    std::ranges::copy(stroke_shape(point(piece), point(piece + 1), scale, rim),
                      std::back_inserter(corners));
  }
  return corners;
}

std::vector<Vec2> shape_of(const Stroke& stroke, const View& view, double rim) {
  const std::optional<Vec2> from = view.camera.pixel_of(stroke.from, view.size);
  std::optional<Vec2> to = view.camera.pixel_of(stroke.to, view.size);
  if (!from || !to) {
    return {};
  }
  if (stroke.form == Stroke::Form::cloud) {
    to = *from + Vec2::UnitX() * (stroke.to - stroke.from).norm() /
                     view.camera.pixel_size_at(stroke.from, view.size);
  }
  constexpr std::array shapes{stroke_shape, dimension_shape, arrow_shape, cloud_shape};
  return shapes.at(static_cast<std::size_t>(stroke.form))(
      *from, *to, std::max(1.0, view.size.height / 600.0), rim);
}

}  // namespace

void set_sections(const Program& program, const DrawList& list, std::size_t except) {
  // Mesa clips by every distance that a shader writes if none is enabled, so all get a value.
  for (GLenum index = 0; index < most_sections; ++index) {
    const bool clips = index < list.cuts.size() && index != except;
    program.set(fmt::format("sections[{}]", index).c_str(),
                clips ? list.cuts[index].kept_side : Eigen::Vector4f(0, 0, 0, 1));
    (clips ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + index);
  }
}

void stop_clipping() {
  for (GLenum index = 0; index < most_sections; ++index) {
    glDisable(GL_CLIP_DISTANCE0 + index);
  }
}

FlatPainter::FlatPainter()
    : inks_(assets::flat_vert, assets::flat_frag), ids_(assets::flat_vert, assets::pick_frag) {}

void FlatPainter::upload(std::span<const Eigen::Vector3f> points) const {
  glBindVertexArray(layout_);
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(points.size_bytes()), points.data(),
               GL_STREAM_DRAW);
  glEnableVertexAttribArray(0);
  glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, nullptr);
}

void FlatPainter::draw_caps(const DrawList& list, bool ids) const {
  const Program& program = ids ? ids_ : inks_;
  program.use();
  program.set("clip_from_view", list.clip_from_view);
  program.set("corner", list.corner);
  for (std::size_t index = 0; index < list.cuts.size(); ++index) {
    const Cut& cut = list.cuts[index];
    set_sections(program, list, index);
    glEnable(GL_STENCIL_TEST);
    glStencilMask(in_both);
    glClear(GL_STENCIL_BUFFER_BIT);
    upload(cut.fans);
    for (const Cap& cap : cut.caps) {
      fill(program, cap, list.marks_overlaps);
    }
    glDisable(GL_STENCIL_TEST);

    if (!ids) {
      program.set("ink", outline_colour);
      program.set("hatched", false);
      upload(cut.outlines);
      draw(GL_LINES, {0, static_cast<std::uint32_t>(cut.outlines.size())});
    }
  }
}

void FlatPainter::draw_lines(const View& view) const {
  Eigen::Matrix4f clip_from_pixels = Eigen::Matrix4f::Identity();
  clip_from_pixels.row(0) << 2 / static_cast<float>(view.size.width), 0, 0, -1;
  clip_from_pixels.row(1) << 0, -2 / static_cast<float>(view.size.height), 0, 1;
  inks_.use();
  set_sections(inks_, {});
  inks_.set("clip_from_view", clip_from_pixels);
  inks_.set("hatched", false);
  glDisable(GL_DEPTH_TEST);
  const auto paint = [&](std::span<const Stroke> strokes) {
    for (const double rim : {1.2, 0.0}) {
      for (const Stroke& stroke : strokes) {
        std::vector<Eigen::Vector3f> points;
        for (const Vec2& corner : shape_of(stroke, view, rim)) {
          points.emplace_back(corner.x(), corner.y(), 0);
        }
        inks_.set("ink", rim > 0 ? rgb(0xFFFFFF) : stroke.colour);
        upload(points);
        draw(GL_TRIANGLES, {0, static_cast<std::uint32_t>(points.size())});
      }
    }
  };
  paint(view.strokes);
  if (const std::optional<Dimension>& line = view.dimension) {
    paint(std::array{Stroke{line->from, line->to, line->colour, Stroke::Form::dimension}});
  }
}

}  // namespace maquette::render
