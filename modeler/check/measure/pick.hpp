// What a click on a part means to a measurement.
#pragma once

#include "modeler/assembly/mockup.hpp"

namespace maquette::measure {

/// What clicks snap to.
enum class Snap : std::uint8_t {
  features,  ///< A corner, an edge or a face.
  points,    ///< A corner, a circle's centre, the middle of a straight edge, or any other point.
  parts,
};

/// Valid for one mock-up.
struct Pick {
  enum class Kind : std::uint8_t { point, corner, centre, middle, edge, face, part };

  Kind kind = Kind::point;
  assembly::Occurrence occurrence = 0;
  const mesh::Body* body = nullptr;
  std::uint32_t index = 0;    ///< Of the edge or the face.
  Vec3 point = Vec3::Zero();  ///< Where it was picked, in the part's frame.

  bool is_point() const { return kind < Kind::edge; }
  bool operator==(const Pick&) const = default;
};

/// `point` is in the world, on or in a part with geometry. Corners and edges attract it from within
/// `radius`, but seams do not. A point deep inside, as on a section, stays a point.
Pick pick_at(const assembly::Mockup& mockup, assembly::Occurrence occurrence, const Vec3& point,
             double radius, Snap snap);

/// The ends of the chords of a picked edge, or of a picked face's edges, in the part's frame. A
/// face counts together with those that seams join to it.
std::vector<std::array<Vec3, 2>> outline_of(const Pick& pick);

/// One face of a body as a sheet of its own.
mesh::Body face_alone(const mesh::Body& body, std::uint32_t face);

}  // namespace maquette::measure
