// Lists for a spreadsheet. `semicolons` is as for a `CsvWriter`.
#pragma once

#include "app/project/review.hpp"
#include "app/report/parts_list.hpp"
#include "modeler/check/fitup/fit_list.hpp"

namespace maquette::report {

/// The findings, then the resolved ones, then what was not checked. Throws `Cancelled`.
std::string check_csv(const project::Review& review, bool with_suppressed, bool semicolons,
                      Progress& progress);

std::string bom_csv(std::span<const BomLine> lines, bool indented, bool semicolons);

/// A row for each shaft in a hole. An interference is a negative clearance.
std::string fits_csv(const assembly::Tree& tree, std::span<const fitup::FitGroup> fits,
                     bool semicolons);

/// All that has moved since import, each in its parent's frame, as a CAD system places it.
std::string offsets_csv(const assembly::Tree& tree, bool semicolons);

}  // namespace maquette::report
