// The picture in the 3D view: rough while it changes, if a finished one is slow, and finished once
// it rests.
#pragma once

#include "modeler/kernel/workers.hpp"
#include "render/renderer.hpp"

namespace maquette::ui {

class ScenePicture {
 public:
  /// Draws the picture only if it would differ, and returns whether it shows something else now.
  /// Call once a frame.
  bool update(const std::shared_ptr<const render::Scene>& scene, render::View view);

  const std::shared_ptr<const render::Scene>& scene() const { return scene_; }
  const render::View& view() const { return view_; }
  render::Renderer& renderer() { return renderer_; }

  /// Whether the picture is a rough one, which a later frame has to replace with no input.
  bool is_settling() const { return view_.moving; }

 private:
  void refine_a_strip();

  render::Renderer renderer_;
  std::shared_ptr<const render::Scene> scene_;
  render::View view_;
  kernel::Seconds finishing_time_{0};  ///< How long the last picture at full quality took.
  double last_motion_ = -1;

  // A scene that the occlusion renderer draws is finished from the top down, a strip in each frame.
  std::optional<bool> uses_occlusion_;  ///< Unknown until the view rests.
  int finished_rows_ = 0;
  kernel::Seconds strips_time_{0};
};

}  // namespace maquette::ui
