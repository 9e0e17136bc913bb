#include "app/ui/shell/guard.hpp"

#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widgets.hpp"

#include <imgui_internal.h>

namespace maquette::ui {

void guarded(const std::function<void()>& content) {
  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  const int depth = gui.CurrentWindowStack.Size;
  ImGuiTabBar* const tab_bar = gui.CurrentTabBar;
  try {
    content();
  } catch (const std::exception& failure) {
    // Dear ImGui's own recovery would end the enclosing tab bar too.
    const auto recover = [&] {
      while (gui.CurrentTabBar != tab_bar) {
        ImGui::EndTabBar();
      }
      ImGui::GetCurrentContext()->CurrentTabBar = nullptr;
      ImGui::ErrorCheckEndWindowRecover(nullptr);
      ImGui::GetCurrentContext()->CurrentTabBar = tab_bar;
    };
    for (recover(); gui.CurrentWindowStack.Size > depth; recover()) {
      (gui.CurrentWindow->Flags & ImGuiWindowFlags_ChildWindow) != 0 ? ImGui::EndChild()
                                                                     : ImGui::End();
    }
    wrapped_text(failure.what(), theme().danger);
  }
}

}  // namespace maquette::ui
