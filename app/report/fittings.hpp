// Holes, fits and joints in words and in JSON, the same on the command line and in the window.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/check/fitup/conditions.hpp"
#include "modeler/check/fitup/fit_list.hpp"

#include <iosfwd>
#include "db/records.hpp"

namespace maquette::report {

/// A line for each kind of hole, the most frequent first: "4 × Ø6.6 mm through, countersunk".
std::vector<std::string> summary_of(std::span<const fitup::Hole> holes, LengthUnit unit = {});

/// The class of a fit: "thread", "interference", "exact", "running" or "loose".
std::string_view class_of(const fitup::Fit& fit);

/// A clearance in words: "0.06 mm interference", "1 mm clearance".
std::string play_of(double clearance, LengthUnit unit = {});

/// A condition in words: "Fits Ø20 mm along X, 0.02 mm clearance", "Against, facing -Z".
std::string describe(const fitup::Condition& condition, LengthUnit unit = {});

/// The motion that a coupling allows: "Revolute about X".
std::string freedom_of(const fitup::Coupling& coupling);

/// A sentence on the parts under `top` that are only a mesh or have no shape, if there are any.
std::string left_out_of(const assembly::Mockup& mockup, assembly::Occurrence top);

void write_fits_text(std::ostream& out, const assembly::Tree& tree,
                     std::span<const fitup::FitGroup> fits, LengthUnit unit);
void write_couplings_text(std::ostream& out, const assembly::Tree& tree,
                          std::span<const fitup::Coupling> couplings, LengthUnit unit);

// The JSON writers, which are in fittings_json.cpp.
void write_limits_json(std::ostream& out, const db::Records& records);
void write_holes_json(std::ostream& out, std::span<const fitup::Hole> holes,
                      const Pose& world_from_part);
void write_fits_json(std::ostream& out, const assembly::Tree& tree,
                     std::span<const fitup::FitGroup> fits);
void write_couplings_json(std::ostream& out, const assembly::Tree& tree,
                          std::span<const fitup::Coupling> couplings);

}  // namespace maquette::report
