#include "app/ui/log_panels.hpp"

#include "app/ui/widgets.hpp"

#include <ranges>

namespace maquette::ui {
namespace {

Colour colour_of(Message::Level level) {
  return level == Message::Level::error    ? theme::danger
         : level == Message::Level::notice ? theme::warning
                                           : theme::faint;
}

// Without a fraction, a stripe that goes to and fro.
void draw_progress_bar(std::optional<double> fraction) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float middle = corner.y + ImGui::GetFrameHeight() / 2;
  const auto stripe = [&](double from, double to, Colour colour) {
    ImGui::GetWindowDrawList()->AddRectFilled(
        {corner.x + static_cast<float>(from) * em(12), middle - em(0.2F)},
        {corner.x + static_cast<float>(to) * em(12), middle + em(0.2F)}, packed(colour), em(0.2F));
  };
  const double swing = 0.375 * (1 + std::sin(2 * ImGui::GetTime()));
  stripe(0, 1, theme::rule);
  stripe(fraction ? 0 : swing, fraction.value_or(swing + 0.25), theme::accent);
  ImGui::Dummy({em(12), ImGui::GetFrameHeight()});
}

}  // namespace

void draw_history(Session& session) {
  if (!session.snapshot() || session.snapshot()->history.empty()) {
    centred_note("No edits yet",
                 "Select a part to move it. Every edit can be undone, even after reopening.");
    return;
  }

  if (ImGui::BeginTable(
          "history", 3,
          ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg | ImGuiTableFlags_PadOuterX)) {
    ImGui::TableSetupScrollFreeze(0, 1);
    ImGui::TableSetupColumn("Edit", ImGuiTableColumnFlags_WidthStretch);
    ImGui::TableSetupColumn("By", ImGuiTableColumnFlags_WidthFixed, em(8));
    ImGui::TableSetupColumn("When (UTC)", ImGuiTableColumnFlags_WidthFixed, em(10));
    header_row();
    for (const db::Step& step : std::views::reverse(session.snapshot()->history)) {
      std::string when = step.time.substr(0, step.time.find('Z'));
      std::ranges::replace(when, 'T', ' ');
      ImGui::TableNextColumn();
      fitted_text(step.description + (step.undone ? " (undone)" : ""),
                  step.undone ? theme::faint : theme::ink);
      ImGui::TableNextColumn();
      fitted_text(step.author, theme::faint);
      ImGui::TableNextColumn();
      text(when, theme::faint);
    }
    ImGui::EndTable();
  }
}

void draw_messages(const Session& session) {
  ImGui::BeginChild("messages");
  for (const Message& message : std::views::reverse(session.messages())) {
    dot(colour_of(message.level));
    wrapped_text(message.text);
  }
  ImGui::EndChild();
}

void draw_status(Session& session) {
  ImGui::AlignTextToFramePadding();
  if (const std::optional<Progress::State> progress = session.background().progress()) {
    draw_progress_bar(progress->fraction);
    ImGui::SameLine();
    if (ImGui::Button("Cancel")) {
      session.background().cancel();
    }
    ImGui::SameLine();
    text(session.background().is_cancelling() ? "Cancelling…" : progress->stage + "…");
  } else if (!session.messages().empty()) {
    text(session.messages().back().text, colour_of(session.messages().back().level));
    tooltip(session.messages().back().text);
  }
}

}  // namespace maquette::ui
