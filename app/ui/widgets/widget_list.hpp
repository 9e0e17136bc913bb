// Tells a program that drives the window where the widgets are, so that it needs no pixels.
//
// If the environment variable MAQUETTE_WIDGETS names a file, each frame leaves a line there for
// each marked widget: its id as a number, its left, top, right and bottom, and which one of that id
// it is.
#pragma once

#include "app/ui/widgets/widget_ids.hpp"

#include <imgui.h>

#include <fmt/format.h>

namespace maquette::ui {

bool is_listing_widgets();
void list_widget(Widget id, std::string_view which, const ImVec2& low, const ImVec2& high);

/// Marks the last item.
template <typename Which = int>
void mark_widget(Widget id, const Which& which = {}) {
  if (is_listing_widgets()) {
    list_widget(id, fmt::to_string(which), ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
  }
}

/// Marks the next item. A list that drops down needs this, since its rows follow it at once.
void mark_next_widget(Widget id, int which = 0);

/// Writes the list. Call it at the end of a frame.
void write_widget_list();

}  // namespace maquette::ui
