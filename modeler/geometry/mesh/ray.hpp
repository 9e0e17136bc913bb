// Lines through a body's mesh.
#pragma once

#include "modeler/geometry/mesh/body.hpp"

#include <vector>

namespace maquette::mesh {

struct Crossing {
  double along;  ///< In units of the direction; negative behind the origin.
  bool entering;
  std::uint32_t triangle;
};

/// Where the whole line crosses the mesh, in order.
std::vector<Crossing> cross(const Body& body, const Vec3& origin, const Vec3& direction);

/// The same, with each crossing on the exact surface. Nothing if the line does not leave a solid as
/// often as it enters, as when it slips through a crack.
std::optional<std::vector<Crossing>> exact_crossings(const Body& body, const Vec3& origin,
                                                     const Vec3& direction);

/// Parallel lines that cover a box evenly, however many are taken. A volume in the box is `area`
/// times the mean length of line within it.
struct LineBundle {
  explicit LineBundle(const Box& box);

  /// A point of a line. They count from 1.
  Vec3 origin_of(std::size_t line) const;

  Vec3 direction;
  Vec3 centre;
  std::array<Vec3, 2> sides;  ///< Of the window through which the lines pass.
  double area;
};

/// A point of a sequence that covers the unit square evenly, however many are taken.
Vec2 evenly_spread(std::size_t index);

/// Whether a solid's mesh encloses the point. A crack in the mesh does not mislead it.
bool mesh_encloses(const Body& body, const Vec3& point);

}  // namespace maquette::mesh
