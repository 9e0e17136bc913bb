// The mouse tool of a part whose features are being edited.
#include "app/ui/part/feature_marks.hpp"
#include "app/ui/part/feature_panels.hpp"
#include "app/ui/part/feature_requests.hpp"
#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {
namespace {

class PartTool : public MouseTool {
 public:
  explicit PartTool(EditorServices& services) : services_(services) {}

  Picking picking() const override {
    const std::optional<FeatureDraft>& draft = services_.part_editor().draft;
    return {.follows_mouse = true,
            .only_faces =
                !draft || draft->picking.empty() || draft->picking == "of" || draft->wants_faces(),
            .only_on = services_.part_editor().node()};
  }

  Hover draw(const ToolFrame& frame) override {
    const bool is_on_marks = marks_.draw(services_, frame.prompt, frame.canvas, frame.is_free);
    draw_feature_bar(services_, frame.canvas);
    return is_on_marks ? Hover::marks : Hover::nothing;
  }

  Reply click(const Click& click) override {
    const render::View& view = click.canvas.view;
    const Vec3 point = click.hit ? click.hit->point : view.camera.target;
    take_click(services_, click.pick, em(0.5F) * view.camera.pixel_size_at(point, view.size));
    return Reply::taken;
  }

  Reply double_click(const DoubleClick& click) override {
    return edit_clicked_part(services_, click);
  }

  std::string_view panel_title() const override { return "Feature"; }
  void draw_panel(Prompt& /*prompt*/) override { draw_feature_form(services_); }

 private:
  EditorServices& services_;
  FeatureMarks marks_;
};

}  // namespace

ToolKind part_tool_kind() {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<PartTool>(session);
          },
          .has_double_click = true,
          .is_open = [](Session& session) { return session.part_editor().is_active(); }};
}

}  // namespace maquette::ui
