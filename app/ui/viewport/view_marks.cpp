#include "app/ui/viewport/view_marks.hpp"

#include "app/report/pictures/captions.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "app/report/wording.hpp"
#include "app/ui/viewport/view_cube.hpp"
#include "app/ui/widgets/fonts.hpp"

namespace maquette::ui {
namespace {

constexpr Colour picked_colour = report::selected_colour;
constexpr Colour white = rgb(0xFFFFFF);
constexpr std::size_t most_frames = 200;

void draw_pick(const Canvas& canvas, const render::Scene& scene, const measure::Pick& pick,
               Colour colour) {
  const Pose pose = scene.world_from(pick.occurrence);
  const auto outline = outline_of(pick);
  for (const auto& [ink, width] :
       {std::pair(report::measure_colour, em(1) / 4.5F), {colour, em(1) / 7.5F}}) {
    for (const auto& [from, to] : outline) {
      canvas.line(pose * from, pose * to, packed(ink), width);
    }
    if (const auto place = canvas.place_of(pose * pick.point);
        place && pick.kind != measure::Pick::Kind::part) {
      ImGui::GetWindowDrawList()->AddCircleFilled(
          to_imgui(*place), width + em(pick.is_point() ? 0.16F : 0.04F), packed(ink));
    }
  }
}

// How a section moves on the screen for a millimetre. Seen square on, it moves up and down instead.
Vec2 screen_way(const Canvas& canvas, const render::Section& section) {
  const render::Camera& camera = canvas.view.camera;
  const Vec3 seen = camera.world_from_view().linear.transpose() * section.normal;
  const Vec2 way = seen.head<2>().norm() > 0.25 ? Vec2(seen.x(), -seen.y()) : Vec2(0, seen.z());
  return way / camera.pixel_size(camera.distance, canvas.view.size);
}

// Draws the plane's rim around the parts. Returns a corner of it that can be seen.
std::optional<Vec2> draw_rim(const Canvas& canvas, const render::Section& section,
                             const Box& bounds, ImU32 colour) {
  int flattest = 0;
  section.normal.cwiseAbs().minCoeff(&flattest);
  const Vec3 u = across(Vec3::Unit(flattest), section.normal).normalized();
  const Vec3 v = section.normal.cross(u);
  const Vec3 middle = section.point + across(bounds.center() - section.point, section.normal);
  const auto reach = [&](const Vec3& way) -> Vec3 {
    return way * 0.53 * way.cwiseAbs().dot(bounds.sizes());
  };
  const std::array<Vec3, 4> corners{middle + reach(u) + reach(v), middle - reach(u) + reach(v),
                                    middle - reach(u) - reach(v), middle + reach(u) - reach(v)};

  const Eigen::AlignedBox2d room(canvas.corner + Vec2::Constant(em(1)),
                                 canvas.corner + canvas.size() - Vec2(em(7), em(1)));
  std::optional<Vec2> best;
  for (std::size_t at = 0; at < corners.size(); ++at) {
    canvas.line(corners[at], corners[(at + 1) % 4], colour, em(1) / 14);
    const std::optional<Vec2> place = canvas.place_of((corners[at] + corners[(at + 1) % 4]) / 2);
    best = place && room.contains(*place) && (!best || place->y() < best->y()) ? place : best;
  }
  return best;
}

// Draws a label where none of those that are `taken` stands.
void draw_label_apart(const Canvas& canvas, const Vec2& place, const render::Label& label,
                      std::vector<Eigen::AlignedBox2d>& taken) {
  const Eigen::AlignedBox2d room(canvas.corner, canvas.corner + canvas.size());
  if (!room.contains(place)) {
    return;
  }
  Fonts::current().need(label.text);
  const float wrap = em(16);
  const Vec2 padding(em(0.4F), em(0.2F));
  const Vec2 size =
      to_vec(ImGui::CalcTextSize(label.text.c_str(), nullptr, false, wrap)) + 2 * padding;
  const Vec2 corner =
      report::place_label(place, size, label.has_leader ? em(1.4F) : 0, room, taken);

  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddLine(to_imgui(place),
               to_imgui(Vec2(place.cwiseMax(corner + padding).cwiseMin(corner + size - padding))),
               packed(label.colour), em(1) / 12);
  list.AddRectFilled(to_imgui(corner), to_imgui(Vec2(corner + size)), packed(label.colour),
                     em(0.25F));
  list.AddText(nullptr, 0, to_imgui(Vec2(corner + padding)), packed(white), label.text.c_str(),
               nullptr, wrap);
}

}  // namespace

void draw_label(const Canvas& canvas, const Vec2& place, const std::string& content,
                Colour colour) {
  std::vector<Eigen::AlignedBox2d> taken;
  draw_label_apart(canvas, place, {{}, content, colour}, taken);
}

std::optional<std::size_t> draw_section_handles(const Canvas& canvas, const Box& bounds,
                                                std::optional<std::size_t> held) {
  std::optional<std::size_t> hovered;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (std::size_t index = 0; index < canvas.view.sections.size() && !bounds.isEmpty(); ++index) {
    const render::Section& section = canvas.view.sections[index];
    const Vec2 spare = canvas.corner + Vec2(em(1.6F), em(4) + em(2.4F) * static_cast<float>(index));
    const Vec2 place =
        draw_rim(canvas, section, bounds, packed(theme().accent, 0.7F)).value_or(spare);
    hovered = (to_vec(ImGui::GetIO().MousePos) - place).norm() < em(1) ? index : hovered;

    const bool is_lit = held ? held == index : hovered == index;
    list.AddCircleFilled(to_imgui(place), em(0.9F),
                         packed(is_lit ? theme().accent : theme().field));
    list.AddCircle(to_imgui(place), em(0.9F), packed(theme().accent), 0, em(1) / 11);
    for (const double sense : {1, -1}) {
      const Vec2 way = screen_way(canvas, section).normalized() * em(1) * sense;
      const Vec2 side(-way.y(), way.x());
      const auto at = [&](double along, double aside) {
        return to_imgui(Vec2(place + along * way + aside * side));
      };
      list.AddTriangleFilled(at(0.65, 0), at(0.15, 0.35), at(0.15, -0.35),
                             packed(is_lit ? theme().on_accent : theme().accent));
    }
  }
  return hovered;
}

double section_shift(const Canvas& canvas, const render::Section& section, const Vec2& pixels) {
  const Vec2 way = screen_way(canvas, section);
  return pixels.dot(way) / way.squaredNorm();
}

void draw_picks(const Canvas& canvas, Session& session,
                const std::optional<measure::Pick>& hovered) {
  const std::vector<measure::Pick>& picks = session.measure_tool().picks();
  if (hovered) {
    draw_pick(canvas, *session.view_state().scene(), *hovered, white);
  }
  for (const measure::Pick& pick : picks.empty() ? session.align_tool().picks() : picks) {
    draw_pick(canvas, *session.view_state().scene(), pick, picked_colour);
  }
  if (const std::optional<measure::Pick>& face = session.mount_tool().own_face()) {
    draw_pick(canvas, *session.view_state().scene(), *face, picked_colour);
  }
}

void draw_frames(const Canvas& canvas, const ViewState& view_state) {
  const assembly::Tree& tree = view_state.tree();
  std::size_t drawn = 0;
  const auto draw = [&](Occurrence node, float length) {
    const Pose frame = view_state.scene()->world_from(node) * tree.part_at(node).datum;
    if (const std::optional<Vec2> place = canvas.place_of(frame.origin)) {
      draw_triad(canvas, *place, frame.linear, length);
    }
  };
  const Occurrences root{0};
  for (const Occurrence node : view_state.selection().empty() ? root : view_state.selection()) {
    if (++drawn > most_frames) {
      break;
    }
    for (const assembly::Use& child : tree.children(tree.use_of(node).part)) {
      if (++drawn <= most_frames) {
        draw(node + child.offset, em(1.2F));
      }
    }
    draw(node, em(3.4F));
  }
}

void draw_labels(const Canvas& canvas, Session& session) {
  const ViewState& view_state = session.view_state();
  std::vector<render::Label> labels = canvas.view.labels;
  const auto label = [&](const Vec3& point, const std::string& content, Colour colour) {
    labels.push_back({point, content, colour});
  };
  if (const MeasureTool& measuring = session.measure_tool(); !measuring.picks().empty()) {
    std::ranges::copy(measuring.labels(session.unit()), std::back_inserter(labels));
  } else if (const std::optional<render::Dimension>& shown = view_state.tool_overlay().dimension) {
    label((shown->from + shown->to) / 2, view_state.tool_overlay().caption, shown->colour);
  } else if (const interference::Finding* finding = view_state.finding();
             finding != nullptr && (canvas.view.dimension || finding->misfit)) {
    const interference::Verdict& verdict = finding->verdict;
    const std::optional<render::Dimension>& line = canvas.view.dimension;
    label(line ? (line->from + line->to) / 2 : verdict.point,
          report::amount_of(verdict.kind, verdict.figure, session.unit()), report::witness_colour);
  }

  draw_labels_apart(canvas, labels);
}

void draw_picture(const Canvas& canvas, const render::Renderer& renderer) {
  ImGui::GetWindowDrawList()->AddImage(
      std::bit_cast<ImTextureID>(std::uintptr_t{renderer.texture()}), to_imgui(canvas.corner),
      to_imgui(Vec2(canvas.corner + canvas.size())), {0, 1}, {1, 0});
}

void draw_labels_apart(const Canvas& canvas, std::span<const render::Label> labels) {
  std::vector<Eigen::AlignedBox2d> taken;
  for (const render::Label& one : labels) {
    if (const std::optional<Vec2> place = canvas.place_of(one.point)) {
      draw_label_apart(canvas, *place, one, taken);
    }
  }
}

}  // namespace maquette::ui
