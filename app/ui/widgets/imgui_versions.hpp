// All that differs between Dear ImGui 1.86 and 1.90, and between Debian's and conda-forge's builds.
#pragma once

#include <imgui.h>

#include <span>
#include <string>

namespace maquette::ui {

/// These give the input of the coming frame. `code` is GLFW's.
void give_key(int code, bool is_down);
void give_modifiers(bool control, bool shift, bool alt);
void give_pointer(ImVec2 place, std::span<const bool> buttons);
void give_wheel(ImVec2 turn);

bool is_key_pressed(ImGuiKey key, bool repeats);

/// Gives the keyboard to the next field.
void focus_next_field();

/// A field for a text of any length. `callback` gets the events that `flags` ask for, with `data`.
bool edit_text(const char* id, const char* hint, std::string& content, ImGuiInputTextFlags flags,
               ImGuiInputTextCallback callback = nullptr, void* data = nullptr);

/// Lets FreeType draw the font, where Dear ImGui was built with it.
void use_freetype(ImFontConfig& config, bool is_hinted);

}  // namespace maquette::ui
