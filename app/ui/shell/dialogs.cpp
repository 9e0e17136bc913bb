#include "app/ui/shell/dialogs.hpp"

#include "app/ui/shell/action_guide.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

constexpr const char* palette_title = "Search commands";

}  // namespace

void Prompt::ask(const char* title, std::string question, std::string suggestion, Answer answer) {
  title_ = title;
  question_ = std::move(question);
  text_ = std::move(suggestion);
  answer_ = std::move(answer);
  complaint_.clear();
  must_open_ = must_focus_ = true;
}

void Prompt::draw() {
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(title_);
  }
  if (!begin_dialog(title_, {em(26), 0})) {
    return;
  }

  wrapped_text(question_);
  if (std::exchange(must_focus_, false)) {
    focus_next_field();
  }
  bool go = text_field("##answer", text_, ImGui::GetContentRegionAvail().x);
  if (!complaint_.empty()) {
    wrapped_text(complaint_, theme().danger);
  }
  go = accent_button("OK") || go;
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || is_pressed(ImGuiKey_Escape)) {
    ImGui::CloseCurrentPopup();
  }

  try {
    if (go) {
      answer_(text_);
      ImGui::CloseCurrentPopup();
    }
  } catch (const Error& error) {
    complaint_ = error.what();
    must_focus_ = true;
  }
  ImGui::EndPopup();
}

void Palette::draw(std::span<const Action> actions) {
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(palette_title);
    search_.clear();
    chosen_ = 0;
  }
  if (!begin_dialog(palette_title, {em(34), em(26)})) {
    return;
  }

  if (ImGui::IsWindowAppearing()) {
    focus_next_field();
  }
  const std::string before = search_;
  bool go =
      text_field("##search", search_, ImGui::GetContentRegionAvail().x, "What do you want to do?");
  const std::vector<const Action*> found = search_actions(actions, search_);
  const int step =
      (is_pressed(ImGuiKey_DownArrow) ? 1 : 0) - (is_pressed(ImGuiKey_UpArrow) ? 1 : 0);
  chosen_ = search_ != before
                ? 0
                : std::max(std::min<int>(chosen_ + step, static_cast<int>(found.size()) - 1), 0);

  ImGui::BeginChild("found", {0, -em(3)});
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  if (step != 0 || search_ != before) {
    reveal_row(chosen_, ImGui::GetTextLineHeightWithSpacing(), 0);
  }
  for (int index = 0; index < std::ssize(found); ++index) {
    const Action& action = *found[index];
    ImGui::BeginDisabled(!action.enabled);
    if (begin_row(index, index == chosen_)) {
      chosen_ = index;
      go = true;
    }
    text(name_of(action.menu), theme().faint);
    ImGui::SameLine(em(5));
    fitted_text(full_name_of(action) + (action.ticked ? " (on)" : ""), {},
                ImGui::GetContentRegionAvail().x - em(6));
    text_at_end(name_of(action.chord), theme().faint);
    ImGui::EndDisabled();
  }
  if (found.empty()) {
    centred_note("No such command", "The console takes the command line's commands.");
  }
  ImGui::EndChild();
  ImGui::Separator();
  if (!found.empty()) {
    const Need& need = found[chosen_]->enabled;
    wrapped_text(need ? guide_to(found[chosen_]->id).sentence : need.why_not,
                 need ? theme().faint : theme().warning);
  }

  if (go || is_pressed(ImGuiKey_Escape)) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
  if (go && !found.empty() && found[chosen_]->enabled) {
    found[chosen_]->run();
  }
}

}  // namespace maquette::ui
