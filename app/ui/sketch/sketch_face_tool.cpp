// Starts a new part with a sketch on the flat face that the user clicks.
#include "app/ui/shell/session.hpp"
#include "app/ui/sketch/sketch_requests.hpp"

namespace maquette::ui {
namespace {

class SketchFaceTool : public MouseTool {
 public:
  explicit SketchFaceTool(EditorServices& services) : services_(services) {}

  std::string hint() const override { return "Click a flat face for the sketch."; }
  Picking picking() const override { return {.follows_mouse = true}; }

  Reply click(const Click& click) override {
    return click.pick && ask_for_sketch_on(services_, click.prompt, *click.pick) ? Reply::close_tool
                                                                                 : Reply::taken;
  }

 private:
  EditorServices& services_;
};

}  // namespace

ToolKind sketch_face_tool_kind() {
  return {
      .make = [](Session& session) -> std::unique_ptr<MouseTool> {
        return std::make_unique<SketchFaceTool>(session);
      },
  };
}

}  // namespace maquette::ui
