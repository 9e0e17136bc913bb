// Settles whole pairs of faces in closed form: seats, fits and square edges, which is most pairs.
#pragma once

#include "modeler/check/interference/body_pair.hpp"

namespace maquette::interference {

/// A lower bound on the distance between two faces; zero or less if none is known.
double least_gap(const BodyPair& pair, FacePair faces);

/// A lower bound on how far a face stays on the outer side of a plane or a cylinder, which is in
/// the body's frame. It is minus infinity if none is known.
double least_standoff(const mesh::Body& body, std::uint32_t face, const mesh::Surface& surface);

/// Whether the faces of two solids cannot bound an overlap deeper than `tolerance` between them:
/// one stays on the outer side of the other's surface, and they do not lie flush.
bool stay_apart(const BodyPair& pair, FacePair faces, double tolerance);

}  // namespace maquette::interference
