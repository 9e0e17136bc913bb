// The JSON that scripts rely on. Long lists are written an item to a line as they are made.
#pragma once

#include "app/project/markup.hpp"
#include "app/project/review.hpp"
#include "app/report/parts_list.hpp"
#include "db/history.hpp"
#include "modeler/check/measure/distance.hpp"

#include <iosfwd>

namespace maquette::report {

void write_tree_json(std::ostream& out, const assembly::Mockup& mockup, bool with_mass);
void write_check_json(std::ostream& out, const project::Review& review, bool with_suppressed);
void write_bom_json(std::ostream& out, std::span<const BomLine> lines,
                    const assembly::Weight& total);
void write_distance_json(std::ostream& out, const assembly::Tree& tree,
                         const measure::Distance& distance);
void write_rules_json(std::ostream& out, const db::Records& records);
void write_markup_json(std::ostream& out, std::span<const project::Mark> marks,
                       const assembly::Tree& tree);
void write_views_json(std::ostream& out, const db::Records& records);
void write_baselines_json(std::ostream& out, const db::Records& records);
void write_materials_json(std::ostream& out, const assembly::Densities& densities);
void write_history_json(std::ostream& out, std::span<const db::Step> steps);
void write_offsets_json(std::ostream& out, const assembly::Tree& tree);
void write_changes_json(std::ostream& out, std::span<const assembly::Change> changes);
void write_sequence_json(std::ostream& out, const assembly::Tree& tree,
                         const assembly::Occurrences& steps);

}  // namespace maquette::report
