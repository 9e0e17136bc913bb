// Screws in tapped holes. CAD systems draw the screw at its major diameter and the hole at its tap
// drill, or model both threads and leave them out of phase. So nearly every one overlaps, and a
// review must tell those from real clashes.
#pragma once

#include "modeler/check/fasteners/bores.hpp"
#include "modeler/check/interference/climb.hpp"

#include <vector>

namespace maquette::interference {

/// Where a male thread may overlap a bore: from the bore's wall to the thread's crests, and in the
/// fillet under a head. `axis` is the male part's, in the frame that the sleeves are wanted in.
void add_thread_sleeves(std::vector<Sleeve>& sleeves, const fasteners::StandardPart& male,
                        const fasteners::Axis& axis, const fasteners::Bore& bore);

/// The ring from this radius outwards that holds the fillet under a flat head, if there is such a
/// head.
std::optional<Sleeve> fillet_sleeve_of(const fasteners::StandardPart& male,
                                       const fasteners::Axis& axis, double inner_radius);

/// Whether the body has a male thread, or is a plain rod that a nut would show to be a stud.
bool may_have_a_male_thread(const mesh::Body& body);

/// Whether two solids overlap only between a screw, a stud or a threaded end and the coaxial hole
/// that is tapped for it. `known` is a ball in the overlap that is wider than the tolerance.
bool overlap_is_thread(const BodyPair& pair, const Ball& known, double tolerance);

}  // namespace maquette::interference
