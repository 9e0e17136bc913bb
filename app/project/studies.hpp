// A project's saved motion studies as a part of its review.
#pragma once

#include "app/project/review.hpp"
#include "modeler/mechanism/proof.hpp"

namespace maquette::project {

/// A value of a track's drive, or its time: "62.8°", "83 mm", "1.5 s".
std::string reading_text(const mechanism::Track& track, double time, LengthUnit unit = {});
std::string drive_text(bool slides, double value, LengthUnit unit = {});

/// What has been proved of some studies, as bytes, by their names.
using KnownProofs = std::map<std::string, std::string>;

/// Proves the share `place`, from 0, of `count` shares of the saved studies. One that cannot run is
/// left out. Throws `Cancelled`.
KnownProofs prove_share(const assembly::Mockup& mockup, const db::Records& records,
                        double tolerance, std::size_t place, std::size_t count, Progress& progress);

/// Proves each saved study that is not `known`. Its hits become findings and problems, and what it
/// cannot prove is listed as unchecked. Throws `Cancelled`.
void add_studies(Review& review, const db::Records& records, const KnownProofs& known,
                 Progress& progress);

}  // namespace maquette::project
