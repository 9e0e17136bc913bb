#include "app/ui/shell/console_panel.hpp"

#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {

void ConsolePanel::draw(Session& session) {
  const std::vector<ConsoleLine>& lines = session.console();
  ImGui::BeginChild("lines", {0, -ImGui::GetFrameHeightWithSpacing()}, false,
                    ImGuiWindowFlags_HorizontalScrollbar);
  ImGui::PushFont(Fonts::current().fixed());
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, em(0.1F)});
  if (lines.empty()) {
    text("The command line's commands, without the file's name. `help` lists them.", theme().faint);
  }
  for_visible_rows(lines.size(), ImGui::GetTextLineHeightWithSpacing(), [&](int index) {
    using enum ConsoleLine::Kind;
    const ConsoleLine& line = lines[index];
    text(line.kind == command ? "> " + line.text : line.text, line.kind == command ? theme().accent
                                                              : line.kind == error ? theme().danger
                                                                                   : theme().ink);
  });
  if (std::exchange(lines_seen_, lines.size()) != lines.size()) {
    ImGui::SetScrollY(static_cast<float>(lines.size()) * ImGui::GetTextLineHeightWithSpacing());
  }
  ImGui::PopStyleVar();
  ImGui::PopFont();
  ImGui::EndChild();

  const auto recall = [](ImGuiInputTextCallbackData* field) {
    auto& self = *static_cast<ConsolePanel*>(field->UserData);
    self.recalled_ = field->EventKey == ImGuiKey_UpArrow
                         ? std::max<std::size_t>(self.recalled_, 1) - 1
                         : std::min(self.recalled_ + 1, self.typed_.size());
    field->DeleteChars(0, field->BufTextLen);
    field->InsertChars(
        0, self.recalled_ < self.typed_.size() ? self.typed_[self.recalled_].c_str() : "");
    return 0;
  };
  if (std::exchange(must_focus_, false)) {
    focus_next_field();
  }
  Fonts::current().need(line_);
  ImGui::SetNextItemWidth(-1);
  if (edit_text("##line", "check --clearance 0.5", line_,
                ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_CallbackHistory, recall,
                this)) {
    session.run_line(typed_.emplace_back(line_));
    recalled_ = typed_.size();
    begin_line("");
  }
}

}  // namespace maquette::ui
