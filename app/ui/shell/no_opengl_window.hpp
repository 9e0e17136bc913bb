// A plain window that needs no OpenGL, to say why the real one cannot open.
#pragma once

#include <string_view>

namespace maquette::ui {

/// Shows a message until a key, a click or the window's closing. Returns at once if there is no X11
/// display.
void show_plain_message(std::string_view heading, std::string_view text, float scale);

}  // namespace maquette::ui
