// What the menu, the panel and the mouse ask of the sketcher.
#pragma once

#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/sketch/sketch_editor.hpp"
#include "app/ui/widgets/value_fields.hpp"

namespace maquette::ui {

struct PenInfo {
  const char* label;
  int key;                                ///< 0 for none.
  std::array<std::string_view, 3> hints;  ///< By the clicks so far.
};

/// By `sketch::Pen`.
std::span<const PenInfo> all_pens();

/// Says why, if it is refused. Returns what was made.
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
/// `mode` is as a feature's, or empty to leave that as it is.
void ask_for_depth(EditorServices& services, Prompt& prompt, const std::string& mode = "");
void ask_for_turn(EditorServices& services, Prompt& prompt);

/// An edge or a face of the sketch's own part, or an edge of another.
void project(EditorServices& services, const measure::Pick& pick);

/// For a new part in the selected assembly. The plane is `xy`, `xz` or `yz` of that assembly.
void ask_for_sketch(EditorServices& services, Prompt& prompt, const std::string& plane);

/// The same on a flat face. Returns false if the pick is none.
bool ask_for_sketch_on(EditorServices& services, Prompt& prompt, const measure::Pick& pick);

}  // namespace maquette::ui
