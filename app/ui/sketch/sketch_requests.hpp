// What the menu, the panel and the mouse ask of the sketch editor.
#pragma once

#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/sketch/sketch_editor.hpp"
#include "app/ui/widgets/value_fields.hpp"

namespace maquette::ui {

struct PenInfo {
  const char* label;
  int key;                                ///< 0 for none.
  std::array<std::string_view, 3> hints;  ///< The hint for each number of clicks so far.
};

/// All pens, in the order of `sketch::Pen`.
std::span<const PenInfo> all_pens();

/// Edits the sketch, and returns what was made. If the edit is refused, it tells the user why.
std::optional<std::vector<sketch::Id>> try_edit(EditorServices& services,
                                                const sketch::Words& words);

/// The kinds other than dimensions that can be put on the selection.
std::vector<sketch::Kind> constraints_for(const SketchEditor& sketch_editor);
std::string label_of(sketch::Kind kind);
void constrain_selection(EditorServices& services, sketch::Kind kind);

/// Whether the selection is entities that can become construction, or stop being so.
bool has_own_entities(const SketchEditor& sketch_editor);
void delete_selection(EditorServices& services);

void ask_for_value(EditorServices& services, Prompt& prompt, sketch::Id id);
void ask_for_radius(EditorServices& services, Prompt& prompt, sketch::Id corner);
/// Asks for an extrusion's depth. `mode` is the feature's new mode, or empty to leave that as it
/// is.
void ask_for_depth(EditorServices& services, Prompt& prompt, const std::string& mode = "");
void ask_for_turn(EditorServices& services, Prompt& prompt);
void ask_for_wall(EditorServices& services, Prompt& prompt);
void ask_for_pipe(EditorServices& services, Prompt& prompt);

/// Projects into the sketch an edge or a face of its own part, or an edge of another.
void project(EditorServices& services, const measure::Pick& pick);

/// Starts a new part in the selected assembly with a sketch on its plane `xy`, `xz` or `yz`.
void ask_for_sketch(EditorServices& services, Prompt& prompt, const std::string& plane);

/// Starts a new part with a sketch on a flat face. Returns false if the pick is no such face.
bool ask_for_sketch_on(EditorServices& services, Prompt& prompt, const measure::Pick& pick);

}  // namespace maquette::ui
