// Where a feature stands, and which way it points.
#pragma once

#include "modeler/design/direct/growth.hpp"

namespace maquette::direct {

/// The two flat faces that look at each other across the narrowest gap, if there are such.
std::optional<std::array<int, 2>> facing_walls_of(const Adjacency& solid, const Faces& faces);

std::string noun_for(const Adjacency& solid, const Region& region);

/// Whether a feature is open at its sides, as a slot, a step, a groove or a recess is.
bool is_open(const Adjacency& solid, const Region& region);

/// Throws an `Error` if a feature's volume would take minutes to find, as that of a modelled thread
/// does.
void require_plain_volume(const Adjacency& solid, const Region& region);

/// The noun for a face's feature, or "face".
std::string noun_at(const Adjacency& solid, int face);

/// The shortest way from one face to another. Each is flat, or stands for its axis.
struct Span {
  Vec3 end;  ///< On the second face or its axis.
  Vec3 way;
  double length;
};

/// Throws an `Error` unless the two are parallel.
Span span_between(const Adjacency& solid, int from, int to);

/// The feature's frame. The origin is the middle of the mouth or the foot, Z points out of the
/// surface there, and X lies along a wall.
Pose frame_of(const Adjacency& solid, const Region& region, const kernel::NamedSolid& net);

/// The solid of a body that holds the selection, with the selected faces renumbered within it.
struct Focus {
  /// Throws an `Error` if the faces are not all of one solid.
  Focus(const kernel::NamedSolid& body, const Selection& in_body);

  /// The body with `other` in place of the selected solid.
  kernel::NamedSolid body_with(const kernel::NamedSolid& other) const;

  const kernel::NamedSolid& solid() const { return solids[place]; }

  std::vector<kernel::NamedSolid> solids;
  std::size_t place = 0;
  int first_face = 0;
  Selection selection;
};

}  // namespace maquette::direct
