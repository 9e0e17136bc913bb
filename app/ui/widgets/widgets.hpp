// Small widgets. Users' text goes through these, never into a format string or an ImGui label.
// Those that only show something are in labels.cpp.
#pragma once

#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "modeler/base/text.hpp"

#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

namespace maquette::ui {

/// So many text heights in pixels, which follow the display's scale.
float em(float count);
float width_of(std::string_view content);

/// Draws text. A colour that is not set is the theme's ink.
void text(std::string_view content, Colour colour = {});
void wrapped_text(std::string_view content, Colour colour = {});
void strong_text(std::string_view content, Colour colour = {});
void centred_text(std::string_view content, Colour colour = {});

/// Draws text at the right end of the last item's line.
void text_at_end(std::string_view content, Colour colour = {});

/// Draws text at a place on the screen. It takes up no room.
void text_at(const ImVec2& corner, std::string_view content, ImU32 colour);

/// These draw one line in the room that is left, and show it whole in a tooltip if it is too long.
/// `fitted_text` drops a path's leading steps before it cuts the end off.
void fitted_text(std::string_view content, Colour colour = {}, float room = 0);
void clipped_text(std::string_view content, Colour colour = {}, float room = 0);

/// As above for a part's name, which loses its middle and keeps its size.
void name_text(std::string_view content, Colour colour = {}, float room = 0);

/// Draws text in one or two lines at a place, and cuts off what is too much. It takes up no room.
void lines_at(const ImVec2& corner, std::string_view content, int lines, float room, Colour colour);

void title_text(std::string_view content);

/// A count in few characters: "950", "12k".
std::string short_count(std::size_t count);

void heading(std::string_view title);

/// A heading under a line.
void section(std::string_view title);

/// A name and its value, unless that is empty.
void fact(std::string_view name, std::string_view value, Colour colour = {});
void fact_name(std::string_view name);

/// Lines in the middle of the room that is left.
void centred_note(std::string_view title, std::string_view detail, Colour colour = {});

/// Shows a tooltip while the last item is hovered.
void tooltip(std::string_view content);

/// As above, with whatever `draw` puts into it.
void rich_tooltip(const std::function<void()>& draw);

enum class Symbol : std::uint8_t {
  disc,
  ring,
  triangle,
  tick,
  folded,
  unfolded,
  lock,
  eye,
  shut_eye
};

/// These draw a symbol as high and as wide as a line is high. What follows `symbol` stands beside
/// it.
void symbol(Symbol shape, Colour colour);
void symbol_at(const ImVec2& corner, Symbol shape, Colour colour);

/// A full-width line that can be chosen. Draw its content next; `id` must be unique in its list.
/// A `height` of 0 is that of the text.
bool begin_row(int id, bool chosen, float height = 0);

void for_visible_rows(std::size_t count, float height, const std::function<void(int)>& draw);

/// Scrolls so that a row of a clipped list can be seen. `top` is where its first row is.
void reveal_row(std::size_t row, float row_height, float top, float hidden_above = 0);

struct Column {
  const char* name;
  float width = 0;  ///< In text heights; 0 stretches.
  bool sorts_at_first = false;
  bool is_hidden = false;
};

/// Begins a table that scrolls under its first row. If it returns true, fill the table and call
/// `ImGui::EndTable`.
bool begin_table(const char* id, std::initializer_list<Column> columns, ImGuiTableFlags more = 0);
float table_row_height();
void header_row();
void cell(std::string_view content, Colour colour = {});

/// The width of each of three items that fill the line.
float third_of_line();

/// Stays in the line if an item of this width still fits there.
void go_on_in_line(float width);
bool button_in_line(const std::string& label);

/// A modal popup in the middle of the window; a height of 0 fits the content. If it returns true,
/// draw that and call `ImGui::EndPopup`.
bool begin_dialog(const char* title, const ImVec2& size);
void close_menus();

/// Ends the typing in a field, as a click elsewhere would.
void end_typing();

/// Whether a key was pressed. False in the frame in which the window appears, since that key has
/// opened it.
bool is_pressed(ImGuiKey key);

/// Makes the last item a link, and returns whether it was clicked.
bool is_link_clicked();

/// Draws a text field. Returns true when Enter is pressed in it.
bool text_field(const char* id, std::string& content, float width, const char* hint = "");

bool accent_button(const char* label, float width = 0);
bool toggle_button(const char* label, bool is_on, float width = 0);

/// Buttons that fill a line, of which one may be on. Returns the one that was clicked.
std::optional<int> segments(std::span<const std::string_view> labels, int chosen,
                            std::optional<Widget> id = {});

/// A list that drops down. If it returns true, draw its rows and call `ImGui::EndCombo`.
bool begin_choice(const char* id, std::string_view shown, float width);
bool choice_row(int id, std::string_view content, bool chosen);

/// A drop-down list that sets `place` to the index of a name. Returns whether one was picked.
template <typename Place>
bool choice_box(const char* id, Place& place, std::span<const std::string_view> names,
                float width) {
  bool picked = false;
  if (begin_choice(id, names[static_cast<std::size_t>(place)], width)) {
    for (int index = 0; index < std::ssize(names); ++index) {
      if (choice_row(index, names[index], static_cast<Place>(index) == place)) {
        place = static_cast<Place>(index);
        picked = true;
      }
    }
    ImGui::EndCombo();
  }
  return picked;
}

template <typename Item>
void toggle(std::set<Item>& items, const Item& item) {
  if (items.erase(item) == 0) {
    items.insert(item);
  }
}

}  // namespace maquette::ui
