// A project's saved motion studies as a part of its review.
#pragma once

#include "app/project/review.hpp"
#include "modeler/mechanism/proof.hpp"

namespace maquette::project {

/// A value of a track's drive, or its time: "62.8°", "83 mm", "1.5 s".
std::string reading_text(const mechanism::Track& track, double time, LengthUnit unit = {});
std::string drive_text(bool slides, double value, LengthUnit unit = {});

/// Proves each saved study. Its hits become findings and problems, and what it cannot prove is
/// listed as unchecked. Throws `Cancelled`.
void add_studies(Review& review, const db::Records& records, Progress& progress);

}  // namespace maquette::project
