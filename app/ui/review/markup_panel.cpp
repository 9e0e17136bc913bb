#include "app/ui/review/markup_panel.hpp"

#include "app/report/wording.hpp"
#include "app/ui/viewport/views_panel.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

void go_to_mark(Session& session, const project::Mark& mark) {
  ViewState& view_state = session.view_state();
  view_state.show_markup(true);
  if (!mark.view.empty()) {
    show_view(session, mark.view);
  } else if (!mark.is_lost) {
    render::View view = view_state.view();
    report::frame_mark(view, view_state.mockup(), mark);
    view_state.remember();
    view_state.glide_to(view.camera);
  }
}

void draw_mark_row(Session& session, Prompt& prompt, const project::Mark& mark, int place) {
  constexpr std::array icons{Icon::note, Icon::text, Icon::arrow, Icon::cloud, Icon::measure};
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  const std::string kind = capitalised(name_of(mark.kind));
  ImGui::PushID(place);
  const bool clicked = begin_row(0, false, em(2));
  mark_widget(Widget::mark_row, place);
  rich_tooltip([&] {
    text(mark.text.empty() ? kind : caption_of(mark));
    text(fmt::format("{}, {}", mark.author, report::readable_time(mark.time)), theme().faint);
  });

  icon_at({corner.x + em(0.1F), corner.y + em(0.5F)}, icons.at(static_cast<std::size_t>(mark.kind)),
          theme().icon);
  const float room = width - em(5.2F);
  ImGui::SetCursorScreenPos({corner.x + em(1.6F), corner.y});
  clipped_text(mark.text.empty() ? kind : caption_of(mark),
               mark.is_outdated ? theme().warning : theme().ink, room);
  ImGui::SetCursorScreenPos({corner.x + em(1.6F), corner.y + em(1)});
  name_text(mark.is_lost ? "Its part has been deleted"
                         : session.view_state().tree().part_at(mark.ends[0].on).name,
            theme().faint, room);

  ImGui::SetCursorScreenPos({corner.x + width - em(3.5F), corner.y + em(0.25F)});
  if (mark.kind != project::MarkKind::dimension && icon_button(Icon::edit, "Change the words")) {
    prompt.ask("Change the words", kind, mark.text,
               [&session, id = mark.id](const std::string& words) {
                 session.edit([=](project::Edit& edit) { return reword_mark(edit, id, words); });
               });
  }
  ImGui::SetCursorScreenPos({corner.x + width - em(1.75F), corner.y + em(0.25F)});
  if (icon_button(Icon::remove, "Delete it")) {
    session.edit([id = mark.id](project::Edit& edit) { return delete_mark(edit, id); });
  }
  mark_widget(Widget::delete_mark, place);
  ImGui::SetCursorScreenPos({corner.x, corner.y + em(2) + ImGui::GetStyle().ItemSpacing.y});
  ImGui::PopID();
  if (clicked) {
    go_to_mark(session, mark);
  }
}

}  // namespace

void draw_markup(Session& session, Prompt& prompt) {
  ViewState& view_state = session.view_state();
  const std::vector<project::Mark> marks = view_state.marks();  // A click makes them anew.
  if (marks.empty()) {
    centred_note("No markup",
                 "Add notes, arrows, clouds and texts from the toolbar, or keep a measurement. All "
                 "of it goes into the report.");
    return;
  }
  if (bool is_shown = view_state.shows_markup();
      ImGui::Checkbox("Show it in the view", &is_shown)) {
    view_state.show_markup(is_shown);
  }
  ImGui::BeginChild("marks");
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  for_visible_rows(marks.size(), em(2) + ImGui::GetStyle().ItemSpacing.y,
                   [&](int place) { draw_mark_row(session, prompt, marks[place], place); });
  ImGui::EndChild();
}

}  // namespace maquette::ui
