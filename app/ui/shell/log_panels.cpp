#include "app/ui/shell/log_panels.hpp"

#include "app/report/wording.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"

#include <ranges>
#include <utility>

namespace maquette::ui {
namespace {

Colour colour_of(Message::Level level) {
  return level == Message::Level::error    ? theme().danger
         : level == Message::Level::notice ? theme().warning
                                           : theme().faint;
}

// Draws the bar, or without a fraction a stripe that goes to and fro.
void draw_progress_bar(std::optional<double> fraction) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float middle = corner.y + ImGui::GetFrameHeight() / 2;
  const auto stripe = [&](double from, double to, Colour colour) {
    ImGui::GetWindowDrawList()->AddRectFilled(
        {corner.x + static_cast<float>(from) * em(12), middle - em(0.2F)},
        {corner.x + static_cast<float>(to) * em(12), middle + em(0.2F)}, packed(colour), em(0.2F));
  };
  const double swing = 0.375 * (1 + std::sin(2 * ImGui::GetTime()));
  stripe(0, 1, theme().rule);
  stripe(fraction ? 0 : swing, fraction.value_or(swing + 0.25), theme().accent);
  ImGui::Dummy({em(12), ImGui::GetFrameHeight()});
}

// An old message would seem to be about what the user is doing now. The Messages panel keeps them
// all.
bool has_fresh_message(const Session& session) {
  constexpr float lifetime_in_seconds = 20;
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const auto count = static_cast<int>(session.messages().size());
  const auto now = static_cast<float>(ImGui::GetTime());
  if (std::exchange(*storage.GetIntRef(ImGui::GetID("messages")), count) != count) {
    storage.SetFloat(ImGui::GetID("since"), now);
  }
  return count > 0 && now - storage.GetFloat(ImGui::GetID("since")) < lifetime_in_seconds;
}

}  // namespace

std::optional<std::int64_t> draw_history(Session& session) {
  const std::vector<db::Step>& steps = session.snapshot()->history;
  if (steps.empty()) {
    centred_note("No edits yet", "Every edit and decision can be undone, even after reopening.");
    return std::nullopt;
  }
  std::optional<std::int64_t> chosen;

  if (begin_table("history", {{"Step", 3}, {"Edit"}, {"By", 8}, {"When", 10}, {"", 9}})) {
    header_row();
    for (const db::Step& step : std::views::reverse(steps)) {
      cell(std::to_string(step.number), theme().faint);
      cell(step.description + (step.undone ? " (undone)" : ""),
           step.undone ? theme().faint : theme().ink);
      cell(step.author, theme().faint);
      cell(report::readable_time(step.time), theme().faint);
      cell(step.undone ? "" : "Compare since", theme().accent);
      mark_widget(Widget::step_row, step.number);
      if (!step.undone && is_link_clicked()) {
        chosen = step.number;
      }
    }
    ImGui::EndTable();
  }
  return chosen;
}

void draw_error(const Session& session, std::size_t& seen) {
  constexpr const char* title = "That did not work";
  const std::vector<Message>& messages = session.messages();
  while (seen < messages.size() && messages[seen].level != Message::Level::error) {
    ++seen;
  }
  if (seen == messages.size()) {
    return;
  }

  if (!ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId)) {
    ImGui::OpenPopup(title);
  }
  if (begin_dialog(title, {em(32), 0})) {
    wrapped_text(messages[seen].text);
    ImGui::Spacing();
    if (accent_button("Close") || is_pressed(ImGuiKey_Enter) || is_pressed(ImGuiKey_Escape)) {
      ++seen;
      ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
  }
}

void draw_messages(const Session& session) {
  for (const Message& message : std::views::reverse(session.messages())) {
    symbol(Symbol::disc, colour_of(message.level));
    wrapped_text(message.text);
  }
}

void draw_status(Session& session, float room) {
  if (const std::optional<Progress::State> progress = session.background().progress()) {
    draw_progress_bar(progress->fraction);
    ImGui::SameLine();
    if (ImGui::Button("Cancel")) {
      session.background().cancel();
    }
    ImGui::SameLine();
    text(session.background().is_cancelling() ? "Cancelling…" : progress->stage + "…");
  } else if (has_fresh_message(session)) {
    clipped_text(session.messages().back().text, colour_of(session.messages().back().level), room);
  }
}

}  // namespace maquette::ui
