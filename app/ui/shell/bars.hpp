// The bars around the view: the menus with the workspaces, the toolbar, and the status.
#pragma once

#include "app/ui/shell/panels.hpp"

namespace maquette::ui {

using ScreenBox = Eigen::AlignedBox2d;

/// Call it inside a menu bar.
void draw_menu_bar(std::span<const Action> actions, Workspace workspace, bool shows_product);

void draw_toolbar(std::span<const Action> actions, Workspace workspace, const ScreenBox& box);

/// What stands over the view in a presentation: the problem in focus, in large letters.
void draw_caption(Session& session, std::span<const Action> actions, const ScreenBox& box);

float status_bar_height();

/// A `hint` takes the place of the last message.
void draw_status_bar(Session& session, std::span<const Action> actions, std::string_view hint,
                     std::size_t unseen_notices, const ScreenBox& box);

/// Draws a sentence that the user should not miss, near the top of the view.
void draw_view_notice(std::string_view words, const ScreenBox& view);

}  // namespace maquette::ui
