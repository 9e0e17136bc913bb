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
    const bool wants_points = draft && draft->wants_points();
    return {.follows_mouse = true,
            .only_faces =
                !draft || draft->picking.empty() || draft->picking == "of" || draft->wants_faces(),
            .snap = wants_points ? measure::Snap::points : measure::Snap::features,
            .only_on = draft && draft->wants_neighbours()
                           ? std::nullopt
                           : std::optional(services_.part_editor().node())};
  }

  Hover draw(const ToolFrame& frame) override {
    follow_pull(frame.canvas);
    const bool is_on_marks = marks_.draw(services_, frame.prompt, frame.canvas, frame.is_free);
    draw_feature_bar(services_, frame.canvas);
    hovered_ = frame.hovered;
    const ImGuiIO& io = ImGui::GetIO();
    return is_on_marks ? Hover::marks
           : hovered_ && !io.KeyShift && !io.KeyCtrl && !io.KeyAlt &&
                   can_be_pulled(services_.part_editor(), *hovered_)
               ? Hover::handle
               : Hover::nothing;
  }

  void grab(const Canvas& canvas) override {
    pull_ = {hovered_.value(), canvas.mouse(), canvas.mouse()};
  }

  void drag(const Canvas& canvas) override {
    if (pull_ && !std::exchange(pull_->has_begun, true) &&
        !is_picked(services_.part_editor(), pull_->pick)) {
      begin_direct_edit(services_, pull_->pick);
    }
    if (pull_) {
      pull_->end = canvas.mouse();
    }
  }

  void finish() override {
    if (pull_ && pull_->has_begun) {
      pull_->is_released = true;
    } else if (const std::optional<Pull> click = std::exchange(pull_, std::nullopt);
               click && !is_picked(services_.part_editor(), click->pick)) {
      take_click(services_, click->pick, 0);
    }
  }

  Reply select_box(const Canvas& canvas, const Eigen::AlignedBox2d& box,
                   bool /*only_whole*/) override {
    take_box(services_, canvas, box);
    return Reply::taken;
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
  // A drag that began on a face.
  struct Pull {
    measure::Pick pick;
    Vec2 start;
    Vec2 end;
    bool has_begun = false;
    bool is_released = false;
    std::optional<FeatureDraft> at_start = {};
  };

  // The hand may be quicker than the search for the feature, so a pull waits for that.
  void follow_pull(const Canvas& canvas) {
    const PartEditor& part_editor = services_.part_editor();
    if (!pull_ || !pull_->has_begun) {
      return;
    }
    if (!part_editor.is_editing_directly()) {
      pull_.reset();
      return;
    }
    const bool has_followed =
        DirectMarks::follow_face(services_, canvas, pull_->end - pull_->start, pull_->at_start);
    if (pull_->is_released && (has_followed || !part_editor.is_looking())) {
      pull_.reset();
      if (has_followed && part_editor.draft->has_own_values()) {
        submit_draft(services_);
      }
    }
  }

  EditorServices& services_;
  std::optional<measure::Pick> hovered_;
  std::optional<Pull> pull_;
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
