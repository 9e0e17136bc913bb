// The mouse tool of the concept geometry.
#include "app/ui/design/layout_mouse.hpp"
#include "app/ui/design/process_panel.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {
namespace {

class LayoutTool : public MouseTool {
 public:
  explicit LayoutTool(EditorServices& services) : services_(services) {}

  Picking picking() const override {
    if (services_.layout_editor().pen() == LayoutPen::select) {
      return {};
    }
    return {.follows_mouse = true,
            .only_faces = false,
            .snap = measure::Snap::points,
            .is_highlighted = false};
  }

  Hover draw(const ToolFrame& frame) override {
    std::optional<Vec3> on_solid;
    if (const auto& pick = frame.hovered;
        pick && pick->is_point() && pick->kind != measure::Pick::Kind::point) {
      on_solid = services_.view_state().tree().world_from(pick->occurrence) * pick->point;
    }
    return mouse_.draw(services_, frame.prompt, frame.canvas, frame.is_free, on_solid)
               ? Hover::marks
               : Hover::nothing;
  }

  Reply click(const Click& click) override {
    return mouse_.click(services_, click.canvas) ? Reply::taken : Reply::ignored;
  }

  // A selected function has a panel of its own.
  std::string_view panel_title() const override {
    return services_.layout_editor().has_function_selected() ? "" : "Dimensioning";
  }
  void draw_panel(Prompt& prompt) override { draw_dimensioning(services_, prompt); }

 private:
  EditorServices& services_;
  LayoutMouse mouse_;
};

}  // namespace

ToolKind layout_tool_kind() {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<LayoutTool>(session);
          },
          .is_open = [](Session& session) { return session.layout_editor().is_active(); }};
}

}  // namespace maquette::ui
