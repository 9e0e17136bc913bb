#include "render/renderer.hpp"

#include "modeler/base/error.hpp"
#include "render/occlusion/layer_painter.hpp"
#include "render/part_painter.hpp"
#include "render/shade_painter.hpp"

#include <assets/embedded.hpp>

#include <algorithm>
#include <bit>
#include <cassert>
#include <chrono>

namespace maquette::render {
namespace {

constexpr int samples = 4;  // As in resolve.frag.

// The marker's radius, as a share of the picture's height, and at least in pixels.
constexpr double marker_share = 0.024;
constexpr double least_marker = 12;

// At rest, a scene of fewer instances never goes to the occlusion renderer.
constexpr Instance least_occlusion = 300;

// Past this load the parts in sight are too small to shade each other visibly.
constexpr double most_shaded_load = 4e6;

// The pixels that the parts cover, from the bottom left. Nothing if the view draws more than the
// scene, or if the area is not known.
std::optional<Rectangle> area_of_parts(const Scene& scene, const View& view) {
  if (scene.nodes.empty() || scene.nodes[scene.root.node].box.isEmpty() || view.overlay ||
      view.echo || view.dimension || view.construction || !view.markers.empty() ||
      !view.strokes.empty()) {
    return std::nullopt;
  }
  Eigen::AlignedBox2d seen;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3 point =
        scene.nodes[scene.root.node].box.corner(static_cast<Box::CornerType>(corner));
    const auto pixel = view.camera.pixel_of(scene.root.parent_from_child * point, view.size);
    if (!pixel) {
      return std::nullopt;
    }
    seen.extend(Vec2(pixel->x(), view.size.height - pixel->y()));
  }
  constexpr double margin = 3;
  const Eigen::Array2d size(view.size.width, view.size.height);
  return Rectangle{(seen.min().array() - margin).max(0).min(size - 1).cast<int>(),
                   (seen.max().array() + margin).max(1).min(size).cast<int>()};
}

Colour backdrop_at(const View& view, int height) {
  const double share = 1 - static_cast<double>(height) / view.size.height;
  const auto channel = [&](std::uint8_t Colour::* which) {
    return std::lerp(view.backdrop_top.*which, view.backdrop_bottom.*which, share) / 255;
  };
  return colour_from_shares(channel(&Colour::red), channel(&Colour::green), channel(&Colour::blue));
}

void set_common_state() {
  stop_clipping();

  glDisable(GL_CULL_FACE);
  glDisable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glDepthFunc(GL_LEQUAL);
  glDepthMask(GL_TRUE);
  glStencilMask(~0U);

  // Faces step back a little, so that their own edges win.
  glEnable(GL_POLYGON_OFFSET_FILL);
  glPolygonOffset(1, 2);
}

}  // namespace

struct Renderer::State {
  Program backdrop{assets::rectangle_vert, assets::backdrop_frag};
  Program marker{assets::rectangle_vert, assets::marker_frag};
  Program resolving{assets::rectangle_vert, assets::resolve_frag};
  GlObject no_vertices{glGenVertexArrays, glDeleteVertexArrays};
  FlatPainter flat;
  MeshStore meshes;
  Backlog backlog;
  PartPainter parts{flat, backlog};
  FrameBudget frame_budget{backlog.is_software()};
  StandIns stand_ins;
  OcclusionPicture occlusion;
  bool has_occlusion = false;
  std::optional<LayerPainter> layers;
  std::optional<ShadePainter> shades;
  bool has_samples = offers_samples(samples);
  Target one_pixel{{1, 1}, 0, GL_RG32UI};
  std::optional<Target> smooth;
  std::unique_ptr<Target> picture;

  void draw_rectangle(const Program& program, const Vec2& centre, const Vec2& half_size) const {
    program.set("centre", centre);
    program.set("half_size", half_size);
    glDisable(GL_DEPTH_TEST);
    glBindVertexArray(no_vertices);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  }

  void draw_marker(const Marker& mark, const View& view) const {
    const std::optional<Vec2> pixel = view.camera.pixel_of(mark.point, view.size);
    if (pixel) {
      const Vec2 size(view.size.width, view.size.height);
      const Vec2 centre = 2 * pixel->cwiseQuotient(size) - Vec2::Ones();
      marker.use();
      marker.set("ink", mark.colour);
      draw_rectangle(marker, {centre.x(), -centre.y()},
                     2 * std::max(least_marker, marker_share * size.y()) * size.cwiseInverse());
    }
  }

  DrawList list_for(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                    const std::optional<Grain>& grain) {
    has_occlusion = grain.has_value();
    if (!grain) {
      return list_draws(scene, view, window, meshes);
    }
    if (!layers) {
      layers.emplace();
    }
    draw_occlusion(scene, view, window, *grain, stand_ins, occlusion);
    return list_draws(scene, view, window, occlusion, meshes);
  }

  Effort effort_at_rest(const Scene& scene) const {
    const bool has_many =
        !scene.nodes.empty() && scene.nodes[scene.root.node].size >= least_occlusion;
    Effort effort = full_effort(backlog.is_software());
    if (!has_many) {
      effort.most_load = infinity;
    }
    return effort;
  }

  void draw_backdrop(const View& view, const Rectangle& area) const {
    backdrop.use();
    backdrop.set("top", view.backdrop_top);
    backdrop.set("bottom", view.backdrop_bottom);
    backdrop.set("heights", Vec2(Vec2(area.first.y(), area.last.y()) / view.size.height));
    draw_rectangle(backdrop, Vec2::Zero(), Vec2::Ones());
  }

  void add_to_pass(Pass pass, const DrawList& list, const View& view,
                   const std::optional<Size>& shaded) {
    if (has_occlusion) {
      layers->draw(occlusion, pass, list.clip_from_view);
    }
    const bool has_parts =
        has_occlusion || std::ranges::count(list.batches, pass, &Batch::pass) > 0;
    if (pass == Pass::opaque && shaded && has_parts) {
      (shades ? *shades : shades.emplace()).draw(*smooth, *shaded, view, list);
    }
  }

  // Copies the mean of the samples of `kept` into the picture. `smooth` starts at `corner`.
  void resolve(const Rectangle& kept, const Eigen::Array2i& corner) const {
    picture->bind();
    if (!has_samples) {
      const Rectangle from{kept.first - corner, kept.last - corner};
      glBindFramebuffer(GL_READ_FRAMEBUFFER, smooth->framebuffer());
      glBlitFramebuffer(from.first.x(), from.first.y(), from.last.x(), from.last.y(),
                        kept.first.x(), kept.first.y(), kept.last.x(), kept.last.y(),
                        GL_COLOR_BUFFER_BIT, GL_NEAREST);
      return;
    }
    const Eigen::Array2i size = kept.last - kept.first;
    glViewport(kept.first.x(), kept.first.y(), size.x(), size.y());
    glDisable(GL_BLEND);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, smooth->texture());
    resolving.use();
    resolving.set("corner", Vec2(corner.cast<double>()));
    draw_rectangle(resolving, Vec2::Zero(), Vec2::Ones());
  }

  // Replaces the pixels of `kept`, which count from the bottom left. With a grain, the occlusion
  // renderer draws them.
  void draw_area(const Scene& scene, const View& view, const Rectangle& kept,
                 const std::optional<Grain>& grain) {
    const bool is_shaded = view.shades && !view.moving &&
                           (!grain || load_of(scene, view, most_shaded_load) <= most_shaded_load);
    const int margin = is_shaded ? ShadePainter::margin_for(view) : 0;
    const Rectangle area{
        (kept.first - margin).max(0),
        (kept.last + margin).min(Eigen::Array2i(view.size.width, view.size.height))};
    const Eigen::Array2i size = area.last - area.first;
    const Vec2 corner(area.first.x(), view.size.height - area.last.y());
    DrawList list = list_for(scene, view, {corner, corner + size.cast<double>().matrix()}, grain);
    // The processor rounds the backdrop in its own way, which would show beside the driver's.
    const bool is_alone = has_occlusion && !is_shaded && size.x() == view.size.width &&
                          list.batches.empty() && !occlusion.layers[0].is_empty &&
                          occlusion.layers[1].is_empty && occlusion.layers[2].is_empty;

    // Samples take much memory and time, so their target is no larger than it has to be.
    const bool is_smoothed = !view.moving && !is_alone;
    if (is_smoothed &&
        (!smooth || smooth->size().width < size.x() || smooth->size().height < size.y())) {
      const Size least = smooth ? smooth->size() : Size();
      smooth.emplace(Size{std::max(least.width, size.x()), std::max(least.height, size.y())},
                     has_samples ? samples : 0);
    }
    const Eigen::Array2i origin = is_smoothed ? Eigen::Array2i::Zero() : area.first;
    list.corner = (area.first - origin).cast<double>();
    (is_smoothed ? *smooth : *picture).bind();
    set_common_state();
    glEnable(GL_SCISSOR_TEST);
    glScissor(origin.x(), origin.y(), size.x(), size.y());
    glViewport(origin.x(), origin.y(), size.x(), size.y());
    if (is_alone) {
      layers->draw_alone(occlusion, backdrop_at(view, area.last.y()),
                         backdrop_at(view, area.first.y()), area, picture->texture());
    } else {
      glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
      draw_backdrop(view, area);
      const auto shaded = is_shaded ? std::optional(Size{size.x(), size.y()}) : std::nullopt;
      parts.draw(list, [&](Pass pass) { add_to_pass(pass, list, view, shaded); });
    }

    glViewport(origin.x() - area.first.x(), origin.y() - area.first.y(), view.size.width,
               view.size.height);
    glEnable(GL_BLEND);
    for (const Marker& mark : view.markers) {
      draw_marker(mark, view);
    }
    flat.draw_lines(view);
    glDisable(GL_SCISSOR_TEST);
    if (is_smoothed) {
      resolve(kept, area.first);
    }
    require_no_driver_error();
  }

  // Returns the load, or 0 if the occlusion renderer drew the frame.
  double draw(const Scene& scene, const View& view, const Effort& effort) {
    if (!picture || picture->size() != view.size) {
      picture = std::make_unique<Target>(view.size, 0);
    }
    const double load = load_of(scene, view, effort.most_load);
    const bool is_occlusion = load > effort.most_load && !scene.nodes.empty();
    const Rectangle whole{{0, 0}, {view.size.width, view.size.height}};
    const Rectangle area = view.moving ? whole : area_of_parts(scene, view).value_or(whole);
    if (!area.first.isZero() || (area.last != whole.last).any()) {
      picture->bind();
      set_common_state();
      glDisable(GL_SCISSOR_TEST);
      draw_backdrop(view, whole);
    }
    draw_area(scene, view, area,
              is_occlusion ? std::optional(Grain{effort.cell, effort.large}) : std::nullopt);
    return is_occlusion ? 0 : load;
  }
};

Renderer::Renderer() : state_(std::make_unique<State>()) {}
Renderer::~Renderer() = default;

void Renderer::draw(const Scene& scene, const View& view) {
  if (!view.moving) {
    draw(scene, view, state_->effort_at_rest(scene));
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  const double load = state_->draw(scene, view, state_->frame_budget.effort());
  wait();
  state_->frame_budget.note(
      load, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

void Renderer::draw(const Scene& scene, const View& view, const Effort& effort) {
  state_->draw(scene, view, effort);
}

Image Renderer::draw_aside(const Scene& scene, const View& view) {
  std::unique_ptr<Target> last = std::move(state_->picture);
  try {
    draw(scene, view, state_->effort_at_rest(scene));
    Image image = read();
    state_->picture = std::move(last);
    return image;
  } catch (const Error&) {
    state_->picture = std::move(last);
    throw;
  }
}

void Renderer::refine(const Scene& scene, const View& view, int top, int bottom) {
  assert(state_->picture && state_->picture->size() == view.size && !view.moving);
  const Effort effort = state_->effort_at_rest(scene);
  const auto [width, height] = view.size;
  state_->draw_area(scene, view, {{0, height - bottom}, {width, height - top}},
                    Grain{effort.cell, effort.large});
}

bool Renderer::is_occlusion_at_rest(const Scene& scene, View view) const {
  view.moving = false;
  const double most_load = state_->effort_at_rest(scene).most_load;
  return most_load < infinity && load_of(scene, view, most_load) > most_load;
}

unsigned Renderer::texture() const {
  return state_->picture->texture();
}

Image Renderer::read() const {
  const auto [width, height] = state_->picture->size();
  Image image{{width, height}, std::vector<Colour>(static_cast<std::size_t>(width) * height)};
  state_->picture->bind();
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());

  const auto row = [&](std::ptrdiff_t index) {
    return image.pixels.begin() + index * image.size.width;
  };
  for (int top = 0; top < height / 2; ++top) {
    std::swap_ranges(row(top), row(top + 1), row(height - 1 - top));
  }
  return image;
}

void Renderer::wait() const {
  glFinish();
}

std::optional<Hit> Renderer::pick(const Scene& scene, const View& view, const Vec2& pixel) {
  const Eigen::AlignedBox2d window(pixel - Vec2::Constant(0.5), pixel + Vec2::Constant(0.5));
  const DrawList list = list_draws(scene, view, window, state_->meshes);
  state_->one_pixel.bind();
  set_common_state();
  glDisable(GL_SCISSOR_TEST);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);

  std::array<GLuint, 4> found{};
  glClearBufferuiv(GL_COLOR, 0, found.data());
  state_->flat.draw_caps(list, true);
  for (const Pass pass : {Pass::opaque, Pass::translucent, Pass::ghost}) {
    if (pass != Pass::ghost || found[0] == 0) {
      state_->parts.draw_numbers(list, pass);
      glReadPixels(0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_INT, found.data());
    }
  }

  stop_clipping();
  if (found[0] == 0) {
    return std::nullopt;
  }
  return Hit{found[0] - 1, view.camera.point_at(pixel, std::bit_cast<float>(found[1]), view.size)};
}

}  // namespace maquette::render
