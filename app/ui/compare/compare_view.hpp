// The 3D view of a comparison: one picture, or two with one camera.
#pragma once

#include "app/ui/compare/compare_tool.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "app/ui/viewport/scene_picture.hpp"

namespace maquette::ui {

class CompareView {
 public:
  /// Fills the room that is left.
  void draw(Session& session, CompareTool& tool);

  bool is_settling() const;

  /// Frees the pictures, and with them the meshes.
  void forget();

 private:
  using Side = report::ComparisonScenes::Side;

  /// One picture, and the stretch of the screen in which it shows.
  struct Pane {
    Side side;
    Vec2 corner;
    Vec2 shown;  ///< The least and the greatest X.
  };

  struct Drag {
    Vec2 start;
    Vec3 pivot;
    Gesture gesture = Gesture::none;
    bool has_moved = false;
    bool is_of_the_slider = false;
  };

  void draw_pane(Session& session, const CompareTool& tool, std::size_t index, const Pane& pane,
                 const render::Camera& camera, render::Size size);
  void follow_mouse(Session& session, CompareTool& tool, std::size_t index, const Pane& pane);

  std::array<std::optional<ScenePicture>, 2> pictures_;
  std::size_t pane_count_ = 0;

  // A shot is made again only when one of these changes, so that an equal view is not drawn again.
  using ShotKey = std::tuple<const report::ComparisonScenes*, Side, CompareTool::Focus, LengthUnit>;
  std::array<ShotKey, 2> keys_;
  std::array<report::ComparisonScenes::Shot, 2> shots_;
  std::shared_ptr<const report::ComparisonScenes> scenes_;

  std::optional<Drag> drag_;
};

}  // namespace maquette::ui
