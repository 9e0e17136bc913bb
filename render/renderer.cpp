#include "render/renderer.hpp"

#include "render/flat_painter.hpp"
#include "render/layer_painter.hpp"

#include <assets/embedded.hpp>

#include <algorithm>
#include <bit>
#include <cassert>
#include <chrono>

namespace maquette::render {
namespace {

constexpr int samples = 4;

// The stencil's bit for where an opaque part is. Caps use the two below it.
constexpr GLuint on_opaque = 4;

// The marker's radius, as a share of the picture's height, and at least in pixels.
constexpr double marker_share = 0.024;
constexpr double least_marker = 12;

// A scene of fewer instances is never drawn as a crowd.
constexpr double least_crowd = 300;

Colour backdrop_at(const View& view, int row) {
  const double share = static_cast<double>(row) / view.size.height;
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
  Program faces{assets::part_vert, assets::face_frag};
  Program edges{assets::part_vert, assets::edge_frag};
  Program picking{assets::part_vert, assets::pick_frag};
  Program backdrop{assets::rectangle_vert, assets::backdrop_frag};
  Program marker{assets::rectangle_vert, assets::marker_frag};
  GlObject no_vertices{glGenVertexArrays, glDeleteVertexArrays};
  FlatPainter flat;
  MeshStore meshes;
  Backlog backlog;
  Pace pace{backlog.is_software()};
  StandIns stand_ins;
  Crowd crowd;
  bool has_crowd = false;
  std::optional<LayerPainter> layers;
  Target one_pixel{{1, 1}, 0, GL_RG32UI};
  std::optional<Target> smooth;
  std::optional<Target> picture;

  void draw_rectangle(const Program& program, const Vec2& centre, const Vec2& half_size) const {
    program.set("centre", centre);
    program.set("half_size", half_size);
    glDisable(GL_DEPTH_TEST);
    glBindVertexArray(no_vertices);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  }

  void draw_faces(const Program& program, const DrawList& list, Pass pass) {
    program.use();
    program.set("clip_from_view", list.clip_from_view);
    set_sections(program, list);
    for (const Batch& batch : list.batches) {
      if (batch.pass == pass) {
        program.set("faceted", batch.faceted);
        batch.mesh->draw_faces(batch.level, batch.instances, backlog);
        if (&program == &picking && !batch.mesh->has_faces()) {
          batch.mesh->draw_edges(batch.instances, backlog);
        }
      }
    }
  }

  void draw_edges(const Program& program, const DrawList& list, Pass pass) {
    program.use();
    program.set("clip_from_view", list.clip_from_view);
    set_sections(program, list);
    for (const Batch& batch : list.batches) {
      if (batch.pass == pass && batch.edges) {
        program.set("bare", !batch.mesh->has_faces());
        batch.mesh->draw_edges(batch.instances, backlog);
      }
    }
  }

  void draw_translucent_faces(const DrawList& list) {
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    for (const bool thinned : {true, false}) {
      glStencilFunc(GL_EQUAL, thinned ? on_opaque : 0, on_opaque);
      faces.use();
      faces.set("thinned", thinned);
      draw_faces(faces, list, Pass::translucent);
    }
    glDisable(GL_STENCIL_TEST);
  }

  // Blending needs no sorting if only the front layer is drawn: lay down its depth first.
  void draw_front_layer(const DrawList& list, Pass pass) {
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw_faces(edges, list, pass);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    pass == Pass::translucent ? draw_translucent_faces(list) : draw_faces(faces, list, pass);
    draw_edges(edges, list, pass);
  }

  void draw_layer(const DrawList& list, Pass pass) {
    if (has_crowd) {
      layers->draw(crowd, pass, list.clip_from_view);
    }
  }

  void draw_parts(const DrawList& list) {
    glEnable(GL_DEPTH_TEST);
    if (std::ranges::count(list.batches, Pass::translucent, &Batch::pass) > 0) {
      glEnable(GL_STENCIL_TEST);
      glStencilFunc(GL_ALWAYS, on_opaque, on_opaque);
      glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    }
    draw_faces(faces, list, Pass::opaque);
    glDisable(GL_STENCIL_TEST);
    flat.draw_caps(list, false);
    draw_layer(list, Pass::opaque);
    glEnable(GL_BLEND);
    draw_edges(edges, list, Pass::opaque);

    // The edges of translucent parts go first, so that the hidden ones show through.
    draw_edges(edges, list, Pass::translucent);
    draw_front_layer(list, Pass::translucent);
    draw_layer(list, Pass::translucent);
    draw_front_layer(list, Pass::ghost);
    draw_layer(list, Pass::ghost);

    glClear(GL_DEPTH_BUFFER_BIT);
    draw_faces(faces, list, Pass::overlay);
    draw_front_layer(list, Pass::echo);
    stop_clipping();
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
                    const Effort& effort) {
    const double instances = scene.nodes.empty() ? 0 : scene.nodes[scene.root.node].size;
    const double most_load = instances < least_crowd ? infinity : effort.most_load;
    std::optional<DrawList> list = list_draws(scene, view, window, most_load, meshes);
    has_crowd = !list;
    if (list) {
      return std::move(*list);
    }
    if (!layers) {
      layers.emplace();
    }
    draw_crowd(scene, view, window, {effort.cell, effort.large}, stand_ins, crowd);
    return list_draws(scene, view, window, crowd, meshes);
  }

  // Returns the load, which is 0 for a crowd.
  double draw_rows(const Scene& scene, const View& view, int top, int bottom,
                   const Effort& effort) {
    const auto [width, height] = view.size;
    const DrawList list = list_for(scene, view, {Vec2(0, top), Vec2(width, bottom)}, effort);
    const bool is_alone = has_crowd && list.batches.empty() && !crowd.layers[0].is_empty &&
                          crowd.layers[1].is_empty && crowd.layers[2].is_empty;
    const bool is_smoothed = !view.moving && (!is_alone || view.dimension || !view.strokes.empty());
    if (is_smoothed && !smooth) {
      smooth.emplace(view.size, samples);
    }
    (is_smoothed ? smooth : picture)->bind();
    set_common_state();
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, height - bottom, width, bottom - top);
    glViewport(0, height - bottom, width, bottom - top);

    const Colour sky = backdrop_at(view, top);
    const Colour ground = backdrop_at(view, bottom);
    if (is_alone) {
      layers->draw_alone(crowd, sky, ground);
    } else {
      glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
      backdrop.use();
      backdrop.set("top", sky);
      backdrop.set("bottom", ground);
      draw_rectangle(backdrop, Vec2::Zero(), Vec2::Ones());
      draw_parts(list);
    }

    glViewport(0, 0, width, height);
    glEnable(GL_BLEND);
    for (const Marker& mark : view.markers) {
      draw_marker(mark, view);
    }
    flat.draw_lines(view);
    glDisable(GL_SCISSOR_TEST);
    if (is_smoothed) {
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, picture->framebuffer());
      glBlitFramebuffer(0, height - bottom, width, height - top, 0, height - bottom, width,
                        height - top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    return has_crowd ? 0 : std::max(list.load, 1.0);
  }

  double draw(const Scene& scene, const View& view, const Effort& effort) {
    if (!picture || picture->size() != view.size) {
      smooth.reset();
      picture.emplace(view.size, 0);
    }
    return draw_rows(scene, view, 0, view.size.height, effort);
  }
};

Renderer::Renderer() : state_(std::make_unique<State>()) {}
Renderer::~Renderer() = default;

void Renderer::draw(const Scene& scene, const View& view) {
  if (!view.moving) {
    draw(scene, view, full_effort(state_->backlog.is_software()));
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  const double load = state_->draw(scene, view, state_->pace.effort());
  wait();
  state_->pace.note(
      load, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

void Renderer::draw(const Scene& scene, const View& view, const Effort& effort) {
  state_->draw(scene, view, effort);
}

void Renderer::refine(const Scene& scene, const View& view, int top, int bottom) {
  assert(state_->picture && state_->picture->size() == view.size && !view.moving);
  Effort effort = full_effort(state_->backlog.is_software());
  effort.most_load = 0;
  state_->draw_rows(scene, view, top, bottom, effort);
}

bool Renderer::drew_a_crowd() const {
  return state_->has_crowd;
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
  const DrawList list = list_draws(scene, view, window, infinity, state_->meshes).value();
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
      state_->draw_faces(state_->picking, list, pass);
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
