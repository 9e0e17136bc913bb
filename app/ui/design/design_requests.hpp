// The edits of a design that menus, panels and the mouse ask for.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/design/layout_editor.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/editor_services.hpp"

namespace maquette::ui {

/// These send process and layout actions. `edit_layout` does so within the scheme that is being
/// edited.
void edit_process(EditorServices& services, process::Words words,
                  const std::function<void()>& then = {});
void edit_layout(EditorServices& services, process::Words words);

/// Asks for a new node, which hangs under the selected one, or else under the product.
void ask_for_node(EditorServices& services, Prompt& prompt, process::Role role,
                  bool is_held = false);

/// Asks for a new connector, and for the ends that are not given.
void ask_for_connector(EditorServices& services, EditForm& form, const layout::Ids& ends);

void ask_for_name(EditorServices& services, Prompt& prompt, layout::Id node);
void ask_for_data(EditorServices& services, Prompt& prompt, layout::Id function);

/// What dropping one node on another does, in words. Empty if it does nothing.
std::string meaning_of_drop(const process::Structure& structure, layout::Id node,
                            layout::Id target);
void drop_node(EditorServices& services, EditForm& form, layout::Id node, layout::Id target);

/// Sets a node's strategy. If that would put SQ over a loop, it only shows the loop.
void choose_strategy(EditorServices& services, layout::Id node, process::Strategy strategy);

/// Sets a connector's joint, and goes on to the joint's place if it has none yet.
void choose_joint(EditorServices& services, layout::Id connector, process::JointKind kind);

/// Puts a constraint on the picked cells. A distance or an angle asks for its value.
void constrain_picked(EditorServices& services, Prompt& prompt, layout::Kind kind);

/// Gives the picked cells a distance, or an angle if they are lines and planes that are not
/// parallel.
void dimension_picked(EditorServices& services, Prompt& prompt);

void ask_for_value(EditorServices& services, Prompt& prompt, layout::Id dimension);
void erase_picked(EditorServices& services);

/// These attach a component to the picks: a place, and then the directions of Z and X if
/// there are more.
bool can_attach(const LayoutEditor& layout_editor);
void attach_to_picked(EditorServices& services, layout::Id component, bool snaps);

}  // namespace maquette::ui
