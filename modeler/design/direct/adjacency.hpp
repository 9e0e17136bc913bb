// How the faces of one solid meet. Geometry is computed only on demand, so the cost follows the
// size of the feature and not of the part. Only this layer's sources include this header.
#pragma once

#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/topology.hpp"

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include <map>
#include <set>
#include "modeler/design/direct/surgery/face_surface.hpp"

namespace maquette::direct {

/// Faces are numbered from 0, in the kernel's order.
using Faces = std::set<int>;

enum class Bend : std::uint8_t {
  none,  ///< Both faces lie on one surface.
  smooth,
  convex,
  concave,
};

/// An edge between `face` and `other`, as seen from `face`. A seam is no link.
struct Link {
  TopoDS_Edge edge;  ///< With the face on its left.
  int face;
  int other;
  int loop;  ///< 0 for the face's outline, and from 1 for the holes in the face.
};

class Adjacency {
 public:
  explicit Adjacency(const kernel::NamedSolid& solid);

  const kernel::NamedSolid& solid() const { return solid_; }
  int size() const { return faces_.Extent(); }
  const TopoDS_Face& face(int face) const;
  const kernel::FaceTag& tag(int face) const { return solid_.tags()[face]; }
  const mesh::Surface& surface(int face) const;
  const FaceSurface& face_surface(int face) const;
  const std::vector<Link>& links(int face) const;

  /// The links that lead out of `faces`.
  std::vector<Link> border_of(const Faces& faces) const;

  /// The same edge, from its other face.
  const Link& twin(const Link& link) const;

  Bend bend(const Link& link) const;

  /// The angle between the two faces' normals, in degrees. Positive at a convex edge.
  double angle(const Link& link) const;

  /// How the link's own face curves away from the edge: 1 if convex, -1 if concave, 0 if straight.
  int curving_from(const Link& link) const;
  double curvature_from(const Link& link) const;

  /// How a turned face or a sphere curves around its axis: 1 as a shaft, -1 as a bore. Otherwise 0.
  int curving_around(int face) const;

  bool on_one_surface(int a, int b) const;

  /// Whether the face is coaxial with `turned`, or is flat and perpendicular to that axis.
  bool is_about(int face, const mesh::Surface& turned) const;

  /// A point well inside the face, with the outward normal there.
  mesh::Foot point_on(int face) const;

  Box box(int face) const;
  Box box(const Faces& faces) const;

  /// The faces that have this name.
  Faces named(const std::string& name) const;

 private:
  template <typename Value>
  using Lazy = std::vector<std::optional<Value>>;

  kernel::NamedSolid solid_;
  TopTools_IndexedMapOfShape faces_;
  TopTools_IndexedMapOfShape edges_;
  std::vector<std::array<int, 2>> sides_;
  mutable Lazy<mesh::Surface> surfaces_;
  mutable Lazy<std::vector<Link>> links_;
  mutable Lazy<Box> boxes_;
  mutable std::map<int, FaceSurface> face_surfaces_;
  mutable std::map<int, mesh::Foot> points_;
};

bool is_flat(const mesh::Surface& surface);

/// A cylinder, a cone or a torus.
bool is_turned(const mesh::Surface& surface);

/// `count` points at even steps of the edge's parameter, including both ends.
std::vector<Vec3> points_along(const TopoDS_Edge& edge, int count);

}  // namespace maquette::direct
