// The tools that pin a note, write a text, and draw an arrow or a cloud.
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

using project::Mark;
using project::MarkKind;

struct MarkupWords {
  const char* title;
  const char* first_hint;
  const char* second_hint = nullptr;  ///< Null for a mark that takes one click.
};

constexpr std::array<MarkupWords, 4> markup_words{
    {{"Pin a note", "Click where the note belongs."},
     {"Write a text", "Click where the text is to stand."},
     {"Draw an arrow", "Click what the arrow points at.", "Click where it starts."},
     {"Draw a cloud", "Click the middle of the cloud.", "Click its rim."}}};

class MarkupTool : public MouseTool {
 public:
  MarkupTool(Session& session, MarkKind kind)
      : session_(session), kind_(kind), words_(markup_words.at(static_cast<std::size_t>(kind))) {}

  void start() override { session_.view_state().show_markup(true); }
  void cancel() override { first_.reset(); }
  std::string hint() const override { return first_ ? words_.second_hint : words_.first_hint; }

  Hover draw(const ToolFrame& frame) override {
    if (const std::optional<Vec2> start =
            first_ ? frame.canvas.place_of(first_->point) : std::nullopt) {
      const ImVec2 mouse = ImGui::GetIO().MousePos;
      ImDrawList& list = *ImGui::GetWindowDrawList();
      const ImU32 ink = packed(report::markup_colour);
      if (kind_ == MarkKind::cloud) {
        list.AddCircle(to_imgui(*start), static_cast<float>((to_vec(mouse) - *start).norm()), ink,
                       0, em(0.12F));
      } else {
        list.AddLine(to_imgui(*start), mouse, ink, em(0.18F));
      }
    }
    return Hover::nothing;
  }

  Reply click(const Click& click) override {
    if (!click.hit && kind_ == MarkKind::note) {
      return Reply::taken;
    }
    // Beside the parts, a mark lies as deep as the middle of the view, and belongs to the product.
    const render::View& view = click.canvas.view;
    const double depth = first_ ? -(view.camera.world_from_view().inverse() * first_->point).z()
                                : view.camera.distance;
    const Vec3 in_the_air = view.camera.point_at(click.canvas.mouse(), depth, view.size);
    const render::Hit first = first_.value_or(click.hit.value_or(render::Hit{0, in_the_air}));
    if (words_.second_hint != nullptr && !first_) {
      first_ = first;
      return Reply::taken;
    }
    ask_for_words(click.prompt, first, first_ ? in_the_air : first.point);
    return Reply::close_tool;
  }

 private:
  void ask_for_words(Prompt& prompt, const render::Hit& first, const Vec3& second) {
    const ViewState& view_state = session_.view_state();
    const Pose node_from_world = view_state.scene()->world_from(first.instance).inverse();
    const Mark mark{kind_,
                    "",
                    {{{first.instance, node_from_world * first.point},
                      {first.instance, node_from_world * second}}},
                    view_state.encoded()};
    const bool needs_words = words_.second_hint == nullptr;
    const std::string path = view_state.tree().path_of(first.instance);
    prompt.ask(words_.title,
               needs_words ? "On " + view_state.tree().part_at(first.instance).name
                           : "Words beside it, if you like:",
               "", [this, mark, path, needs_words](const std::string& words) {
                 if (needs_words && trim(words).empty()) {
                   throw Error("Write the words first.");
                 }
                 session_.edit([=](project::Edit& edit) {
                   // Someone else may have changed the tree while the words were typed.
                   Mark placed = mark;
                   placed.text = words;
                   placed.ends[0].on = placed.ends[1].on = edit.tree().find(path);
                   return add_mark(edit, placed);
                 });
               });
  }

  Session& session_;
  MarkKind kind_;
  MarkupWords words_;
  std::optional<render::Hit> first_;
};

template <MarkKind Kind>
ToolKind markup_tool_kind(int key, ActionId action) {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<MarkupTool>(session, Kind);
          },
          .label = markup_words.at(static_cast<std::size_t>(Kind)).title,
          .key = key,
          .action = action};
}

}  // namespace

ToolKind note_tool_kind() {
  return markup_tool_kind<MarkKind::note>('N', ActionId::note);
}

ToolKind text_tool_kind() {
  return markup_tool_kind<MarkKind::text>('Q', ActionId::text);
}

ToolKind arrow_tool_kind() {
  return markup_tool_kind<MarkKind::arrow>('W', ActionId::arrow);
}

ToolKind cloud_tool_kind() {
  return markup_tool_kind<MarkKind::cloud>('C', ActionId::cloud);
}

}  // namespace maquette::ui
