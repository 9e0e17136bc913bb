// Gives some faces of a solid new surfaces, takes others away, and finds the edges and corners
// around them again. It intersects nothing else, so its cost follows the edit and not the part.
#pragma once

#include "modeler/design/direct/adjacency.hpp"
#include "modeler/design/direct/surgery/face_surface.hpp"

#include <map>

namespace maquette::direct {

/// Takes a point of a face to roughly where it will be.
using Image = std::function<Vec3(const Vec3&)>;

struct NewSurface {
  FaceSurface surface;
  Image image;

  /// Set if the surface is the old one after this rigid motion, with the same parameters.
  std::optional<Pose> motion = {};

  /// Of the faces at a point, those of the highest rank guess its new place. A blend ranks above
  /// the faces that it joins.
  int rank = 0;

  /// The faces that it is tangent to, whatever they were before.
  Faces tangent_to = {};

  /// The neighbours whose new surfaces are the same as this one.
  Faces same_as = {};
};

/// A strip that closes up to an edge, or a patch that closes up to a corner.
struct Closing {
  Image image;

  /// The edges along each side of a strip. A patch has none.
  std::array<std::vector<TopoDS_Edge>, 2> sides = {};
};

struct Surgery {
  std::map<int, NewSurface> surfaces = {};
  std::map<int, Closing> closings = {};

  /// Lines and circles replace all free-form curves that are such, beside the new surfaces.
  bool only_simplifies = false;
};

struct Operated {
  kernel::NamedSolid body;
  double growth = 0;  ///< The change of the volume, in mm³.

  /// Each old face's index in the body, or -1 if it is gone.
  std::vector<int> places;
};

NewSurface moved_surface(const Adjacency& solid, int face, const Pose& motion);

/// Throws `Error`.
NewSurface offset_surface(const Adjacency& solid, int face, double distance);

/// Whether a motion only slides a face within its own surface.
bool slides_within(const Adjacency& solid, int face, const Pose& motion);

/// Faces keep their names. Throws an `Error` that names the place if an edge would turn over, if
/// faces would no longer meet, or if they would run through each other.
Operated operate(const Adjacency& solid, const Surgery& surgery);

}  // namespace maquette::direct
