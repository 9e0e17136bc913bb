// The names that a file gives to instances and to bodies. They are shown beside paths, never in
// them.
#pragma once

#include "modeler/check/interference/finding.hpp"

namespace maquette::report {

/// The name of this very use, such as R3. Empty if it has none, or only its part's name with a
/// number, as in "bolt:2", which would clutter a list.
std::string_view instance_name_of(const assembly::Tree& tree, const assembly::Use& use);

/// The names of a part's bodies, in their order. Empty unless it has several and any has a name.
std::vector<std::string> body_names_of(const mesh::Model* model);

/// The name of the body at which a finding lies, in its part A (`side` 0) or B. Empty unless the
/// part has several bodies and that one has a name.
std::string body_name_at(const assembly::Mockup& mockup, const interference::Finding& finding,
                         int side);

/// The names of the uses and the body on one side of a finding, from the outermost: "U1, R3, lid".
std::string names_at(const assembly::Mockup& mockup, const interference::Finding& finding,
                     int side);

/// Such names in brackets, to follow a path or a part's name: " [R3]".
std::string bracketed(std::string_view names);

}  // namespace maquette::report
