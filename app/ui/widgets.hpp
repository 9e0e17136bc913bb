// Small widgets. Users' text goes through these, never into a format string or an ImGui label.
#pragma once

#include "app/ui/theme.hpp"

#include <string>
#include <string_view>

namespace maquette::ui {

/// So many text heights, which follow the display's scale.
float em(float count);

void text(std::string_view content, Colour colour = theme::ink);
void wrapped_text(std::string_view content, Colour colour = theme::ink);
void strong_text(std::string_view content, Colour colour = theme::ink);

/// One line in the room that is left. If too long it loses its start, which for a path matters
/// least, and shows whole in a tooltip.
void fitted_text(std::string_view content, Colour colour = theme::ink, float room = 0);

/// For the last item, while it is hovered.
void tooltip(std::string_view content);

/// A filled circle as high as a line, with what follows beside it.
void dot(Colour colour);

/// A full-width line that can be chosen. Draw its content next; `id` must be unique in its list.
bool begin_row(int id, bool chosen);

/// Scrolls so that a row of a clipped list can be seen. `top` is where its first row is.
void reveal_row(std::size_t row, float row_height, float top, float hidden_above = 0);

/// The names of the current table's columns.
void header_row();

/// A modal popup in the middle of the window; a height of 0 fits the content. If it returns true,
/// draw that and call `ImGui::EndPopup`.
bool begin_dialog(const char* title, const ImVec2& size);

/// True when Enter is pressed in it.
bool text_field(const char* id, std::string& content, float width, const char* hint = "");

bool accent_button(const char* label);

/// Lines in the middle of the room that is left.
void centred_note(std::string_view title, std::string_view detail, Colour colour = theme::ink);

}  // namespace maquette::ui
