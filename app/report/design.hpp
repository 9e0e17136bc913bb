// A product's design, for people and for scripts.
#pragma once

#include "modeler/design/process/analysis.hpp"
#include "modeler/design/process/merged_solids.hpp"

#include <iosfwd>

namespace maquette::report {

/// The process tree, and the structure at each level of detail.
void write_process(std::ostream& out, const process::Analysis& analysis);
void write_process_json(std::ostream& out, const process::Analysis& analysis);

/// The cells, their groups, the constraints and the attachments.
void write_layout(std::ostream& out, const process::Analysis& analysis);
void write_layout_json(std::ostream& out, const process::Analysis& analysis);

/// Writes the schemes. `conflicts` has an entry for each.
void write_schemes(std::ostream& out, const process::Analysis& analysis,
                   std::span<const layout::Ids> conflicts);
void write_schemes_json(std::ostream& out, const process::Analysis& analysis,
                        std::span<const layout::Ids> conflicts);

/// A node's strategy in words: `SQ from housing`, `SM, inherited`.
std::string strategy_text(const process::Structure& structure, layout::Id node);

/// A joint in words: `revolute at V9, along F3`.
std::string joint_text(const process::Joint& joint);

/// A merged set in words: `3 cells and 14 faces, of which 2 are shared`.
std::string summary_of(const kernel::MergedSet& set);

void write_merged_set(std::ostream& out, const assembly::Tree& tree,
                      const process::MergedSolids& merged);
void write_merged_set_json(std::ostream& out, const assembly::Tree& tree,
                           const process::MergedSolids& merged);

}  // namespace maquette::report
