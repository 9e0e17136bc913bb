#include "app/ui/widgets/imgui_versions.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui_internal.h>
#if __has_include(<imgui_freetype.h>)
#include <imgui_freetype.h>
#endif

#include <algorithm>
#include <map>

namespace maquette::ui {

#if IMGUI_VERSION_NUM < 18700

void give_key(int code, bool is_down) {
  ImGui::GetIO().KeysDown[code] = is_down;
}

void give_modifiers(bool control, bool shift, bool alt) {
  ImGuiIO& io = ImGui::GetIO();
  io.KeyCtrl = control;
  io.KeyShift = shift;
  io.KeyAlt = alt;
}

void give_pointer(ImVec2 place, std::span<const bool> buttons) {
  ImGui::GetIO().MousePos = place;
  std::ranges::copy(buttons, std::begin(ImGui::GetIO().MouseDown));
}

void give_wheel(ImVec2 turn) {
  ImGui::GetIO().MouseWheelH += turn.x;
  ImGui::GetIO().MouseWheel += turn.y;
}

bool is_key_pressed(ImGuiKey key, bool repeats) {
  return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), repeats);
}

#else

// Dear ImGui needs only the keys that edit a text. The shortcuts are read from `Input`.
void give_key(int code, bool is_down) {
  static const std::map<int, ImGuiKey> keys{{GLFW_KEY_TAB, ImGuiKey_Tab},
                                            {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
                                            {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
                                            {GLFW_KEY_UP, ImGuiKey_UpArrow},
                                            {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
                                            {GLFW_KEY_PAGE_UP, ImGuiKey_PageUp},
                                            {GLFW_KEY_PAGE_DOWN, ImGuiKey_PageDown},
                                            {GLFW_KEY_HOME, ImGuiKey_Home},
                                            {GLFW_KEY_END, ImGuiKey_End},
                                            {GLFW_KEY_INSERT, ImGuiKey_Insert},
                                            {GLFW_KEY_DELETE, ImGuiKey_Delete},
                                            {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
                                            {GLFW_KEY_SPACE, ImGuiKey_Space},
                                            {GLFW_KEY_ENTER, ImGuiKey_Enter},
                                            {GLFW_KEY_KP_ENTER, ImGuiKey_KeypadEnter},
                                            {GLFW_KEY_ESCAPE, ImGuiKey_Escape}};
  if (code >= GLFW_KEY_A && code <= GLFW_KEY_Z) {
    ImGui::GetIO().AddKeyEvent(static_cast<ImGuiKey>(ImGuiKey_A + code - GLFW_KEY_A), is_down);
  } else if (const auto key = keys.find(code); key != keys.end()) {
    ImGui::GetIO().AddKeyEvent(key->second, is_down);
  }
}

void give_modifiers(bool control, bool shift, bool alt) {
  ImGuiIO& io = ImGui::GetIO();
  io.AddKeyEvent(ImGuiMod_Ctrl, control);
  io.AddKeyEvent(ImGuiMod_Shift, shift);
  io.AddKeyEvent(ImGuiMod_Alt, alt);
}

void give_pointer(ImVec2 place, std::span<const bool> buttons) {
  ImGuiIO& io = ImGui::GetIO();
  io.ConfigInputTrickleEventQueue = false;  // `Input` has spread the events over the frames.
  io.AddMousePosEvent(place.x, place.y);
  for (int button = 0; button < std::ssize(buttons); ++button) {
    io.AddMouseButtonEvent(button, buttons[button]);
  }
}

void give_wheel(ImVec2 turn) {
  ImGui::GetIO().AddMouseWheelEvent(turn.x, turn.y);
}

bool is_key_pressed(ImGuiKey key, bool repeats) {
  return ImGui::IsKeyPressed(key, repeats);
}

#endif

void focus_next_field() {
  ImGui::SetKeyboardFocusHere();
#if IMGUI_VERSION_NUM >= 19010 && IMGUI_VERSION_NUM < 19020
  // Version 1.90.1 looks for the field only in the panel that has the focus already.
  ImGui::GetCurrentContext()->NavFocusScopeId = ImGui::GetCurrentContext()->CurrentFocusScopeId;
#endif
}

bool edit_text(const char* id, const char* hint, std::string& content, ImGuiInputTextFlags flags,
               ImGuiInputTextCallback callback, void* data) {
  struct Field {
    std::string& content;
    ImGuiInputTextCallback callback;
    void* data;
  } field{content, callback, data};
  const auto answer = [](ImGuiInputTextCallbackData* event) {
    const Field& own = *static_cast<Field*>(event->UserData);
    if (event->EventFlag != ImGuiInputTextFlags_CallbackResize) {
      event->UserData = own.data;
      return own.callback(event);
    }
    own.content.resize(event->BufTextLen);
    event->Buf = own.content.data();
    return 0;
  };
  return ImGui::InputTextWithHint(id, hint, content.data(), content.capacity() + 1,
                                  flags | ImGuiInputTextFlags_CallbackResize, answer, &field);
}

void use_freetype([[maybe_unused]] ImFontConfig& config, [[maybe_unused]] bool is_hinted) {
#if __has_include(<imgui_freetype.h>)
  ImGui::GetIO().Fonts->FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
  config.FontBuilderFlags =
      is_hinted ? ImGuiFreeTypeBuilderFlags_LightHinting : ImGuiFreeTypeBuilderFlags_NoHinting;
#endif
}

}  // namespace maquette::ui
