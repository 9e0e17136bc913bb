// The forms that build and change the BOM.
#pragma once

#include "app/ui/assembly/edit_form.hpp"

namespace maquette::ui {

std::vector<std::string> paths_of(const assembly::Tree& tree, const Occurrences& nodes);

Occurrences parents_of(const assembly::Tree& tree, Occurrences nodes);

/// Where something new goes: the selected assembly, that of the selected part, or else the root.
Occurrence place_for_new(const ViewState& view_state);

/// A callback for after an edit that adds to an assembly: it selects what was added, and shows all.
std::function<void()> select_last_in(ViewState& view_state, Occurrence parent);

enum class NewNode : std::uint8_t { assembly, box, cylinder, placeholder, use };

EditRequest request_to_add(ViewState& view_state, NewNode kind);

EditRequest request_to_rename(const assembly::Tree& tree, Occurrence node);
EditRequest request_to_edit(const assembly::Tree& tree, Occurrence node);
EditRequest request_to_duplicate(const assembly::Tree& tree, Occurrence node);
EditRequest request_for_pattern(const assembly::Tree& tree, Occurrence node, bool in_circle);
EditRequest request_to_replace(const assembly::Tree& tree, const Occurrences& nodes);

/// The request to put nodes into another assembly. Without a parent, it asks for one.
EditRequest request_to_reparent(const assembly::Tree& tree, const Occurrences& nodes,
                                std::optional<Occurrence> parent = {},
                                std::optional<Occurrence> next = {});

EditRequest request_for_position(const assembly::Tree& tree, Occurrence node, LengthUnit unit);

/// The request to redefine a node's frame. A pick suggests the origin, and Z if it has a direction.
EditRequest request_for_frame(const assembly::Tree& tree, Occurrence node, LengthUnit unit,
                              const measure::Pick* pick = nullptr);

EditRequest request_to_group(const assembly::Tree& tree, const Occurrences& nodes);

}  // namespace maquette::ui
