// Two bodies at a relative pose, and the places where their meshes come near each other.
#pragma once

#include "modeler/geometry/mesh/body.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

#include <functional>

namespace maquette::interference {

/// All points are in the frame of A, which keeps their size independent of where the pair is.
struct BodyPair {
  BodyPair(const mesh::Body& first, const mesh::Body& second, const Pose& first_from_second)
      : a(first), b(second), a_from_b(first_from_second), b_from_a(first_from_second.inverse()) {}

  /// The pair with A and B exchanged, and so in the frame of B.
  BodyPair swapped() const { return {b, a, b_from_a}; }

  mesh::Nearest nearest_a(const Vec3& point) const { return mesh::nearest(a, point); }
  mesh::Nearest nearest_b(const Vec3& point) const;

  /// A box around all that is inside both bodies.
  Box common_box() const;

  const mesh::Body& a;
  const mesh::Body& b;
  Pose a_from_b;
  Pose b_from_a;
};

struct FacePair {
  std::uint32_t a;
  std::uint32_t b;
};

/// A place where two triangles come close, from which the exact surfaces take over.
struct Seed {
  Vec3 place;
  double distance;  ///< Between the triangles.
  double sag;       ///< The sum of the two triangles' sags.
  double span;      ///< The smaller triangle's size: how far around `place` this seed stands for.
};

/// Visits the pairs of faces whose boxes are within `reach`. In all these walks `visit` may lower
/// `reach`, and minus infinity ends the walk.
void walk_faces(const BodyPair& pair, const double& reach,
                const std::function<void(FacePair)>& visit);

/// Whether any boxes at the leaves of two faces are within `reach`. That is far quicker to tell
/// than any bound on their exact surfaces.
bool may_meet(const BodyPair& pair, FacePair faces, double reach);

/// Seeds for all places where the two exact faces may be within `reach`.
void walk_seeds(const BodyPair& pair, FacePair faces, const double& reach,
                const std::function<void(const Seed&)>& visit);

/// As `walk_seeds`, but where the faces cross it gives only about `across` seeds across the smaller
/// face.
void walk_some_seeds(const BodyPair& pair, FacePair faces, const double& reach, int across,
                     const std::function<void(const Seed&)>& visit);

/// Adds up to `most` of the seeds to `starts`, each time the one furthest from all starts so far.
void add_spread(std::vector<Vec3>& starts, const std::vector<Vec3>& seeds, std::size_t most);

}  // namespace maquette::interference
