// What the menu, the panels and the mouse ask of the part that is being edited.
#pragma once

#include "app/ui/part/part_editor.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

/// The kinds that the window adds by a form. The first `kinds_in_the_bar` have buttons.
std::span<const std::string_view> offered_kinds();
inline constexpr std::size_t kinds_in_the_bar = 12;

/// A word as a title: "Head depth" for `head-depth`.
std::string title_of(std::string_view word);

/// Sends actions of the `feature` command.
void edit_part(EditorServices& services, std::vector<std::string> words,
               const std::function<void()>& then = {});

/// Opens the form for a new feature.
void begin_feature(EditorServices& services, std::string_view kind);

/// Sends the draft, or tells the user what is missing.
void submit_draft(EditorServices& services);

/// Handles a click in the view, on the part or beside it. `reach` is a few pixels, in millimetres.
void take_click(EditorServices& services, const std::optional<measure::Pick>& pick, double reach);

/// Whether a drag on this face is a direct edit of it. That is so on an imported face, unless
/// another feature's form is being filled in.
bool can_be_pulled(const PartEditor& part_editor, const measure::Pick& pick);

void begin_direct_edit(EditorServices& services, const measure::Pick& face);

/// Whether a new direct edit has this face already.
bool is_picked(const PartEditor& part_editor, const measure::Pick& pick);

/// Begins a move of all the faces that lie wholly in a box of the view.
void take_box(EditorServices& services, const Canvas& canvas, const Eigen::AlignedBox2d& box);

/// A left double-click on a part with features opens it, with the feature of that face selected. On
/// a finding's marker it takes whichever of the two parts has features.
MouseTool::Reply edit_clicked_part(EditorServices& services, const DoubleClick& click);

/// Deletes a feature, unless it has children, about which the list then asks.
void delete_feature(EditorServices& services, const feature::Feature& feature);

void ask_for_dimension(EditorServices& services, Prompt& prompt,
                       const feature::Dimension& dimension);

/// Ends picking, then the form, then the editing.
void step_back(EditorServices& services);

}  // namespace maquette::ui
