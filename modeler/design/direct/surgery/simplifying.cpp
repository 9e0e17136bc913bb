#include "modeler/design/direct/surgery/simplifying.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/faceting/recognise.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace maquette::direct {
namespace {

std::optional<mesh::Surface> closed_form_of(const Adjacency& solid, int face) {
  ParameterBox range;
  BRepTools::UVBounds(solid.face(face), range.min().x(), range.max().x(), range.min().y(),
                      range.max().y());
  const FaceSurface& surface = solid.face_surface(face);
  const auto samples_on_a_grid = [&](int side) {
    std::vector<mesh::Foot> samples;
    for (int node = 0; node < side * side; ++node) {
      const int row = node / side;
      const Vec2 uv =
          range.min() + (Vec2(node % side + 0.4, row + 0.4) / side).cwiseProduct(range.sizes());
      samples.push_back(surface.foot(surface.at(uv), uv));
    }
    return samples;
  };

  // A dent could hide between the points of the coarse grid.
  const std::optional<mesh::Surface> found = faceting::recognise_surface(samples_on_a_grid(7));
  return found && std::ranges::all_of(
                      samples_on_a_grid(19),
                      [&](const mesh::Foot& sample) {
                        return (project(*found, sample.point).point - sample.point).norm() <
                               tolerance::recognition;
                      })
             ? found
             : std::nullopt;
}

}  // namespace

FaceSurface surface_for(const Adjacency& solid, int face, mesh::Surface simple,
                        const Image& image) {
  mesh::Foot inside = solid.point_on(face);
  inside.point = image(inside.point);
  Vec3 start = 2 * simple.origin - inside.point;
  std::vector<Vec3> seam;
  for (TopExp_Explorer use(solid.face(face), TopAbs_EDGE); use.More(); use.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(use.Current());
    if (!BRep_Tool::Degenerated(edge) && BRepTools::IsReallyClosed(edge, solid.face(face))) {
      seam = points_along(edge, 5);
      std::ranges::transform(seam, seam.begin(), image);
      start = seam[2];
    }
  }
  if (simple.kind == mesh::SurfaceKind::sphere && seam.empty()) {
    simple.axis = (inside.point - simple.origin).unitOrthogonal();
  } else if (simple.kind == mesh::SurfaceKind::sphere) {
    // A seam is a meridian. One of its ends is a pole, unless the face is a belt.
    const auto is_pole = [&](const Vec3& end) {
      return std::ranges::none_of(solid.links(face), [&](const Link& link) {
        return std::ranges::any_of(points_along(link.edge, 2), [&](const Vec3& point) {
          return (image(point) - end).norm() < tolerance::contact;
        });
      });
    };
    const std::vector<Vec3> rim =
        is_pole(seam[0]) || is_pole(seam[4]) ? seam : points_along(solid.links(face)[0].edge, 4);
    simple.axis = (is_pole(seam[0])   ? seam[0] - simple.origin
                   : is_pole(seam[4]) ? seam[4] - simple.origin
                                      : Vec3((rim[1] - rim[0]).cross(rim[2] - rim[0])))
                      .normalized();
  }
  return {simple, start, inside};
}

kernel::NamedSolid simplified(const kernel::NamedSolid& solid) try {
  const Adjacency adjacency(solid);
  const Image in_place = [](const Vec3& point) { return point; };
  Surgery surgery{.only_simplifies = true};
  for (int face = 0; face < adjacency.size(); ++face) {
    if (const std::optional<mesh::Surface> simple =
            adjacency.surface(face).kind == mesh::SurfaceKind::spline
                ? closed_form_of(adjacency, face)
                : std::nullopt) {
      surgery.surfaces.emplace(
          face, NewSurface{surface_for(adjacency, face, *simple, in_place), in_place});
    }
  }
  return surgery.surfaces.empty() ? solid : operate(adjacency, surgery).body;
} catch (const Error&) {
  return solid;
} catch (const Standard_Failure&) {
  return solid;
}

}  // namespace maquette::direct
