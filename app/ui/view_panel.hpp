// The 3D view and what the mouse does in it.
#pragma once

#include "app/ui/session.hpp"
#include "render/renderer.hpp"

namespace maquette::ui {

class ViewPanel {
 public:
  /// Fills the room that is left. Draws the scene again only if its picture would differ.
  void draw(Session& session);

  /// Whether the picture is a rough one, which a later frame has to replace with no input.
  bool is_settling() const { return drawn_view_.moving; }

 private:
  void follow_mouse(Session& session, const Vec2& pixel);
  Vec3 point_under(Session& session, const Vec2& pixel);

  render::Renderer renderer_;
  std::shared_ptr<const Snapshot> drawn_snapshot_;
  render::View drawn_view_;
  bool is_slow_ = false;  ///< A finished picture takes too long to be drawn while moving.
  bool was_dragged_ = false;
  double last_motion_ = -1;
  Vec3 pivot_ = Vec3::Zero();
};

}  // namespace maquette::ui
