// Sets of parts, as rules and commands name them.
//
//     /pump/rotor       an occurrence
//     screw*            the parts whose name fits; `*` is any run and `?` any character
//     material=bronze   the parts whose name, number, material or other attribute fits
#pragma once

#include "modeler/assembly/tree.hpp"

namespace maquette::assembly {

/// Occurrences in rising order, with no repeats.
using Occurrences = std::vector<Occurrence>;

/// The topmost occurrences that a selector names. Each stands for all under it too.
Occurrences select(const Tree& tree, std::string_view selector);

/// Selects by several selectors at once. Throws an `Error` if one names nothing.
Occurrences select_some(const Tree& tree, std::span<const std::string> selectors);

/// All occurrences of the parts that pass.
Occurrences occurrences_where(const Tree& tree, const std::function<bool(const Part&)>& passes);

/// All occurrences that are placed by a relation that passes.
Occurrences occurrences_placed_by(const Tree& tree,
                                  const std::function<bool(const Relation&)>& passes);

/// Returns the occurrences sorted, and without those that lie under another.
Occurrences topmost_of(const Tree& tree, Occurrences occurrences);

/// For each occurrence of the tree, whether it is one of `tops` or lies under one.
std::vector<bool> cover(const Tree& tree, const Occurrences& tops);

}  // namespace maquette::assembly
