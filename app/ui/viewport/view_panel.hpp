// The 3D view and what the mouse does in it.
#pragma once

#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/bearings_overlay.hpp"
#include "app/ui/viewport/scene_picture.hpp"

namespace maquette::ui {

class ViewPanel {
 public:
  /// Fills the room that is left. Draws the scene again only if its picture would differ. Returns
  /// whether the menu for parts is wanted.
  bool draw(Session& session, Prompt& prompt);

  bool is_settling() const { return picture_.is_settling(); }
  render::Renderer& renderer() { return picture_.renderer(); }

 private:
  /// A drag, from the first button down to the last one up.
  struct Drag {
    Vec2 start;
    Vec3 pivot;
    Gesture gesture = Gesture::none;
    bool has_moved = false;
    std::optional<std::size_t> section;  ///< The section whose handle is held.
    MouseTool* tool = nullptr;           ///< The tool whose handle is held.
  };

  void draw_scene(const ViewState& view_state);
  std::optional<render::Hit> hit_at(const ViewState& view_state, const Vec2& pixel);
  Vec3 point_at(const ViewState& view_state, const Vec2& pixel);
  std::optional<measure::Pick> pick_at(Session& session, const Vec2& pixel);

  MouseTool::Hover draw_tool(Session& session, Prompt& prompt, const Canvas& canvas);

  bool end_drag(Session& session, Prompt& prompt, const Canvas& canvas);
  void follow_wheel(Session& session, const Canvas& canvas);
  void follow_drag(Session& session, const Canvas& canvas);
  void select_box(Session& session, const Canvas& canvas) const;
  void double_click(Session& session);
  void click(Session& session, Prompt& prompt, const Canvas& canvas);

  ScenePicture picture_;
  BearingsOverlay bearings_;
  std::optional<Drag> drag_;

  /// What the last click hit, for a double-click.
  std::optional<measure::Pick> clicked_;
  std::optional<interference::Finding> clicked_finding_;  ///< The finding whose marker it hit.

  bool was_free_ = false;  ///< Whether nothing else had the mouse in the last frame.
  Vec2 hovered_pixel_ = Vec2::Zero();
  std::optional<measure::Pick> hovered_pick_;
};

}  // namespace maquette::ui
