// Recognises the rounds and chamfers of a solid that has no history.
#pragma once

#include "modeler/design/direct/adjacency.hpp"

#include <map>

namespace maquette::direct {

/// A strip of one surface that stands in place of the edge between two other faces.
struct Blend {
  bool is_round = true;
  int convexity = 1;  ///< 1 on an outer edge, and -1 on an inner one.

  /// A round's radius, or the wider of the two strips that a chamfer has taken off its supports.
  double size = 0;

  Faces faces = {};
  std::array<std::vector<Link>, 2> sides =
      {};  ///< Its edges along each support, the longest first.

  /// A round is tangent to its first support. It may run into the second at an angle, or have none.
  bool is_tangent_on_both = false;

  /// The supports face opposite ways, as at the end of a slot, so their distance gives the radius.
  bool is_full = false;

  bool wraps_around = false;  ///< It turns by more than half a turn, as the end of a lever does.

  int support(int side) const { return sides[side].front().other; }
  bool rests_on(int face) const;

  /// Whether an edge lies under it, which would be there without it.
  bool has_an_edge() const { return !is_full && !wraps_around && !sides[1].empty(); }

  bool is_like(const Blend& other) const;
};

/// The solid must outlive it.
class Blends {
 public:
  explicit Blends(const Adjacency& solid) : solid_(solid) {}

  const Adjacency& solid() const { return solid_; }

  /// Null if the face is no round or chamfer.
  const Blend* at(int face);

  /// Whether a face only fills the corner at which blends meet.
  bool is_corner(int face);

  /// The faces of a blend, of the like blends that continue it smoothly, and of their corners.
  Faces chain_of(int face);

 private:
  const Adjacency& solid_;
  std::map<int, std::optional<Blend>> known_;
};

/// The face, and those that adjoin it on the same surface.
Faces pieces_of(const Adjacency& solid, int face);

/// Whether a face is a round or a chamfer that can be resized or deleted by itself.
bool is_free_blend(Blends& blends, int face);

Vec3 middle_of(const Link& link);

}  // namespace maquette::direct
