// Finds a product's links and joints from its geometry. docs/motion.md explains the rules.
#pragma once

#include "modeler/mechanism/mechanism.hpp"
#include "modeler/motion/holds.hpp"

namespace maquette::mechanism {

/// The mechanism that some nodes are part of; with the root among them, all of the product's. The
/// setup and the joints of the process tree outrank the geometry. The two nodes of each of `driven`
/// stay in different links. Throws `Cancelled`, and an `Error` if the setup contradicts itself.
Mechanism find_mechanism(motion::HoldGraph& graph, const Setup& setup, const Occurrences& nodes,
                         std::span<const JointName> driven, Progress& progress);

/// The gears that mesh and are not coupled yet, with the ratios of their teeth.
std::vector<Coupling> gear_proposals(const Mechanism& mechanism, const fitup::Surroundings& around);

/// Whether two parts are recognised gears whose teeth reach into each other as they should.
bool are_in_mesh(const fitup::Surroundings& around, Occurrence one, Occurrence other);

}  // namespace maquette::mechanism
