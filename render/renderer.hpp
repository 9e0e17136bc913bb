// Draws scenes, the same way for the window and for pictures.
#pragma once

#include "render/frame_budget.hpp"
#include "render/image.hpp"
#include "render/scene.hpp"

#include <memory>

namespace maquette::render {

struct Hit {
  Instance instance;
  Vec3 point;
};

/// Needs an OpenGL context to be current for all its life. Throws `Error`.
class Renderer {
 public:
  Renderer();
  ~Renderer();

  /// A moving view is drawn within the frame budget, which follows how long the last frames took.
  void draw(const Scene& scene, const View& view);
  void draw(const Scene& scene, const View& view, const Effort& effort);

  /// Draws a small picture of a view at rest, such as a thumbnail. The last picture stays as it is.
  Image draw_aside(const Scene& scene, const View& view);

  /// Replaces the rows from `top` up to `bottom` of the last picture, which must be of the same
  /// size, with those of a view at rest from the occlusion renderer. A window can so refine its
  /// picture in strips, and stay responsive.
  void refine(const Scene& scene, const View& view, int top, int bottom);

  /// Whether the scene has too many parts for the graphics driver alone.
  bool is_occlusion_at_rest(const Scene& scene, View view) const;

  /// The last picture, as an OpenGL texture with its first row at the bottom.
  unsigned texture() const;

  /// The last picture.
  Image read() const;

  /// Returns once the last picture is really drawn.
  void wait() const;

  /// What a pixel shows. Ghosts count only where nothing else is.
  std::optional<Hit> pick(const Scene& scene, const View& view, const Vec2& pixel);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace maquette::render
