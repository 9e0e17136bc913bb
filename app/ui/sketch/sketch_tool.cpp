// The mouse tool of an open sketch.
#include "app/ui/shell/session.hpp"
#include "app/ui/sketch/sketch_mouse.hpp"
#include "app/ui/sketch/sketch_panels.hpp"

namespace maquette::ui {
namespace {

class SketchTool : public MouseTool {
 public:
  explicit SketchTool(EditorServices& services)
      : services_(services), editor_(services.sketch_editor()) {}

  Picking picking() const override {
    return {.follows_mouse = is_projecting(), .only_faces = !is_projecting()};
  }

  Hover draw(const ToolFrame& frame) override {
    const bool is_on_marks = mouse_.draw(services_, frame.prompt, frame.canvas, frame.is_free);
    draw_pens(editor_, frame.canvas);
    return is_on_marks ? Hover::marks : Hover::nothing;
  }

  Reply click(const Click& click) override {
    if (!is_projecting()) {
      editor_.selection.clear();
      services_.view_state().select({});
    } else if (click.pick) {
      project(services_, *click.pick);
    }
    return Reply::taken;
  }

  Reply double_click(const DoubleClick& /*click*/) override {
    editor_.face();
    return Reply::taken;
  }

  Reply select_box(const Canvas& canvas, const Eigen::AlignedBox2d& box, bool only_whole) override {
    SketchMouse::select_box(editor_, canvas, box, only_whole);
    return Reply::taken;
  }

  std::string_view panel_title() const override { return "Sketch"; }
  void draw_panel(Prompt& prompt) override { draw_sketch_panel(services_, prompt); }

 private:
  bool is_projecting() const { return editor_.pen() == sketch::Pen::project; }

  EditorServices& services_;
  SketchEditor& editor_;
  SketchMouse mouse_;
};

}  // namespace

ToolKind sketch_tool_kind() {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<SketchTool>(session);
          },
          .has_double_click = true,
          .is_open = [](Session& session) { return session.sketch_editor().is_active(); }};
}

}  // namespace maquette::ui
