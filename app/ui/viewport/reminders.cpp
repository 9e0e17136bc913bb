#include "app/ui/viewport/reminders.hpp"

#include "app/ui/viewport/display_panel.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

void remind_of_uses(Session& session) {
  MoveTool& move_tool = session.move_tool();
  const std::size_t uses =
      move_tool.node() ? linked_uses(session.view_state().tree(), *move_tool.node()) : 0;
  if (uses > 1 && !move_tool.options.only_here && !session.removal_tool().has_answer()) {
    ImGui::SameLine();
    ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(theme().warning));
    move_tool.options.only_here =
        ImGui::Button(fmt::format("All {} move. Move only this one", counted(uses, "use")).c_str());
    ImGui::PopStyleColor();
  }
}

}  // namespace

void draw_reminders(Session& session, const ImVec2& corner) {
  ViewState& view_state = session.view_state();
  ImGui::SetCursorScreenPos({corner.x + em(0.5F), corner.y + em(0.5F)});
  if (std::ranges::any_of(view_state.viewpoint().looks,
                          [](const auto& entry) { return entry.second.hidden.value_or(false); })) {
    if (ImGui::Button("Some parts are hidden. Show all")) {
      show_all(view_state);
    }
    ImGui::SameLine();
  }

  if (view_state.mockup().box(view_state.tree().root().part).isEmpty() &&
      view_state.tree().placed_parts() > 0) {
    text("No part has a shape yet. Select one, and choose Assembly › Give it a shape from a file.",
         theme().faint);
  }

  SequencePlayer& sequence_player = session.sequence_player();
  if (sequence_player.place()) {
    if (accent_button(fmt::format("Step {} of {}. Esc ends.###step",
                                  grouped(sequence_player.current() + 1),
                                  grouped(sequence_player.steps().size()))
                          .c_str())) {
      sequence_player.stop();
    }
  } else if (session.align_tool().wants_pick()) {
    // The request is not drawn as a button, so that what is behind it can be picked.
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 padding = ImGui::GetStyle().FramePadding;
    const std::string_view request = session.align_tool().request();
    ImGui::GetWindowDrawList()->AddRectFilled(
        at, {at.x + width_of(request) + 2 * padding.x, at.y + ImGui::GetFrameHeight()},
        packed(theme().accent, 0.8F), ImGui::GetStyle().FrameRounding);
    text_at({at.x + padding.x, at.y + padding.y}, request, packed(theme().on_accent));
  } else if (session.tool() != ToolId::select) {
    if (accent_button((session.mouse_tool().hint() + " Esc ends.").c_str())) {
      session.use_tool(ToolId::select);
    }
    remind_of_uses(session);
  }
}

}  // namespace maquette::ui
