// What the mouse does while the user moves, aligns or mounts a node.
#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/move_handle.hpp"

namespace maquette::ui {
namespace {

class MoveMouse : public MouseTool {
 public:
  MoveMouse(MoveTool& moving, AlignTool& aligning, MountTool& mounting, const RemovalTool& removing,
            const Settings& settings)
      : moving_(moving),
        aligning_(aligning),
        mounting_(mounting),
        removing_(removing),
        settings_(settings) {}

  std::string hint() const override {
    return !moving_.node()             ? "Click what is to move."
           : moving_.is_placing_handle ? "Click a hole, an edge, a face or a corner for the handle."
           : mounting_.is_on()         ? "Click the face to mount it on, near its holes."
                                       : "Moving.";
  }

  Picking picking() const override {
    using enum motion::Alignment;
    if (moving_.node() && (moving_.is_placing_handle || mounting_.is_on())) {
      return {.follows_mouse = true, .only_faces = !moving_.is_placing_handle};
    }
    return {
        .follows_mouse = aligning_.wants_pick(),
        .only_faces = !aligning_.wants_pick() || aligning_.alignment() == faces,
        .snap = aligning_.alignment() == points ? measure::Snap::points : measure::Snap::features};
  }

  Hover draw(const ToolFrame& frame) override {
    const bool has_handle = !aligning_.alignment() && !mounting_.is_on() &&
                            !removing_.has_answer() && !moving_.is_placing_handle;
    return has_handle && handle_.draw(frame.canvas, moving_, settings_.unit) ? Hover::handle
                                                                             : Hover::nothing;
  }

  Reply click(const Click& click) override {
    if (moving_.node() && (moving_.is_placing_handle || mounting_.is_on())) {
      if (click.pick) {
        moving_.is_placing_handle ? moving_.place_handle(*click.pick) : mounting_.pick(*click.pick);
      }
      return Reply::taken;
    }
    if (aligning_.wants_pick() && click.pick) {
      aligning_.pick(*click.pick);
    }
    return aligning_.alignment() ? Reply::taken : Reply::ignored;
  }

  void grab(const Canvas& canvas) override { handle_.grab(canvas, moving_); }

  void drag(const Canvas& canvas) override {
    if (moving_.is_dragging()) {
      handle_.follow(canvas, moving_);
    }
  }

  void finish() override {
    if (moving_.is_dragging()) {
      moving_.finish();
    }
  }

 private:
  MoveTool& moving_;
  AlignTool& aligning_;
  MountTool& mounting_;
  const RemovalTool& removing_;
  const Settings& settings_;
  MoveHandle handle_;
};

}  // namespace

ToolKind move_tool_kind() {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<MoveMouse>(session.move_tool(), session.align_tool(),
                                               session.mount_tool(), session.removal_tool(),
                                               session.preferences().settings);
          },
          .tab = Tab::move,
          .ends_explosion = true};
}

}  // namespace maquette::ui
