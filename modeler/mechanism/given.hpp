// The joints that people have given, in the setup or in the process tree.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/mechanism/mechanism.hpp"

namespace maquette::mechanism {

struct Given {
  std::vector<GivenJoint> joints;                        ///< Those of the setup come first.
  std::vector<std::pair<Occurrence, Occurrence>> gears;  ///< Nodes that are said to mesh.
};

/// Leaves out what is about a node with no geometry. Throws an `Error` if the design is damaged.
Given given_in(const Setup& setup, const assembly::Mockup& mockup);

/// Changes a joint that has been found into what is given. Throws an `Error` if neither has an
/// axis.
void correct(Joint& joint, const GivenJoint& given, const assembly::Tree& tree);

}  // namespace maquette::mechanism
