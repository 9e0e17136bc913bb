// Raises a problem where the user clicks.
#include "app/commands/editing.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/session.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

class RaiseTool : public MouseTool {
 public:
  explicit RaiseTool(Session& session) : session_(session) {}

  std::string hint() const override { return "Click where the problem is."; }

  Reply click(const Click& click) override {
    if (!click.hit) {
      return Reply::ignored;
    }
    const std::string path = session_.view_state().tree().path_of(click.hit->instance);
    click.prompt.ask("Raise a problem", "What is wrong with " + path + '?', "",
                     [this, path, point = click.hit->point](const std::string& title) {
                       if (trim(title).empty()) {
                         throw Error("Say what is wrong first.");
                       }
                       session_.run("raise", {{"TITLE", {title}},
                                              {"--on", {path}},
                                              {"--at", {commands::exact_text(point)}}});
                     });
    return Reply::close_tool;
  }

 private:
  Session& session_;
};

}  // namespace

ToolKind raise_tool_kind() {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<RaiseTool>(session);
          },
          .label = "Raise a problem",
          .key = 'J',
          .action = ActionId::raise,
          .ends_explosion = true};
}

}  // namespace maquette::ui
