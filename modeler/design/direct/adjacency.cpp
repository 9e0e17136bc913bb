#include "modeler/design/direct/adjacency.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"

#include <BOPTools_AlgoTools3D.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <IntTools_Context.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>

namespace maquette::direct {
namespace {

using kernel::to_vec;
using mesh::SurfaceKind;

// Exporters leave faces that were tangent up to this many degrees apart.
constexpr double smooth_degrees = 1;
constexpr double parallel = 1e-6;  // A sine. Axes that differ by less differ only by rounding.
constexpr double least_curvature = 1e-5;  // Per millimetre: a radius above 100 m counts as flat.

// A face's surface at one point, to the second derivative.
struct SurfaceJet {
  SurfaceJet(const TopoDS_Face& face, const gp_Pnt2d& at) {
    gp_Pnt place;
    std::array<gp_Vec, 5> slopes;
    BRepAdaptor_Surface(face, false)
        .D2(at.X(), at.Y(), place, slopes[0], slopes[1], slopes[2], slopes[3], slopes[4]);
    point = to_vec(place.XYZ());
    first << to_vec(slopes[0].XYZ()), to_vec(slopes[1].XYZ());
    normal = first.col(0).cross(first.col(1)).normalized() *
             (face.Orientation() == TopAbs_REVERSED ? -1 : 1);
    const double mixed = normal.dot(to_vec(slopes[4].XYZ()));
    second << normal.dot(to_vec(slopes[2].XYZ())), mixed, mixed,
        normal.dot(to_vec(slopes[3].XYZ()));
  }

  // The normal curvature along `way` is dᵀ II d. II is the second fundamental form, and d is the
  // step in (u, v) that goes a unit length along `way`. It is made positive where the face bulges.
  double curvature_along(const Vec3& way) const {
    const Vec2 step = (first.transpose() * first).inverse() * first.transpose() * way.normalized();
    return -step.dot(second * step);
  }

  Vec3 point;
  Vec3 normal;
  Eigen::Matrix<double, 3, 2> first;
  Eigen::Matrix2d second;
};

// A parameter a little off the edge's middle, where symmetric faces often only touch.
double inner_parameter(const TopoDS_Edge& edge) {
  double first = 0;
  double last = 0;
  BRep_Tool::Range(edge, first, last);
  return std::lerp(first, last, 0.437);
}

SurfaceJet jet_at(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  return {face, BRepAdaptor_Curve2d(edge, face).Value(inner_parameter(edge))};
}

Vec3 tangent_of(const TopoDS_Edge& edge) {
  return to_vec(BRepAdaptor_Curve(edge).DN(inner_parameter(edge), 1).XYZ()) *
         (edge.Orientation() == TopAbs_REVERSED ? -1 : 1);
}

bool is_on_axis(const Vec3& point, const mesh::Surface& turned) {
  return across(point - turned.origin, turned.axis).norm() < tolerance::edge_noise;
}

}  // namespace

Adjacency::Adjacency(const kernel::NamedSolid& solid)
    : solid_(solid),
      faces_(kernel::sub_shapes(solid.brep(), TopAbs_FACE)),
      surfaces_(size()),
      links_(size()),
      boxes_(size()) {
  for (int own = 0; own < size(); ++own) {
    for (TopExp_Explorer use(face(own), TopAbs_EDGE); use.More(); use.Next()) {
      const int edge = edges_.Add(use.Current());
      sides_.resize(edges_.Extent(), {own, own});
      sides_[edge - 1][1] = own;
    }
  }
}

const TopoDS_Face& Adjacency::face(int face) const {
  return TopoDS::Face(faces_(face + 1));
}

const mesh::Surface& Adjacency::surface(int face) const {
  if (!surfaces_[face]) {
    surfaces_[face] = kernel::surface_of(this->face(face));
  }
  return *surfaces_[face];
}

const FaceSurface& Adjacency::face_surface(int face) const {
  return face_surfaces_.try_emplace(face, this->face(face)).first->second;
}

const std::vector<Link>& Adjacency::links(int face) const {
  if (links_[face]) {
    return *links_[face];
  }
  std::vector<Link>& all = links_[face].emplace();
  const TopoDS_Wire outline = BRepTools::OuterWire(this->face(face));
  int holes = 0;
  for (TopExp_Explorer wire(this->face(face), TopAbs_WIRE); wire.More(); wire.Next()) {
    const int loop = wire.Current().IsSame(outline) ? 0 : ++holes;
    for (TopExp_Explorer use(wire.Current(), TopAbs_EDGE); use.More(); use.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(use.Current());
      const auto [left, right] = sides_[edges_.FindIndex(edge) - 1];
      if (left != right && !BRep_Tool::Degenerated(edge)) {
        all.push_back({edge, face, left == face ? right : left, loop});
      }
    }
  }
  return all;
}

std::vector<Link> Adjacency::border_of(const Faces& faces) const {
  std::vector<Link> border;
  for (const int own : faces) {
    std::ranges::copy_if(links(own), std::back_inserter(border),
                         [&](const Link& link) { return !faces.contains(link.other); });
  }
  return border;
}

const Link& Adjacency::twin(const Link& link) const {
  return *std::ranges::find_if(links(link.other),
                               [&](const Link& one) { return one.edge.IsSame(link.edge); });
}

double Adjacency::angle(const Link& link) const {
  const Vec3 own = jet_at(link.edge, face(link.face)).normal;
  const Vec3 other = jet_at(link.edge, face(link.other)).normal;
  return std::atan2(own.cross(other).dot(tangent_of(link.edge).normalized()), own.dot(other)) *
         180 / pi;
}

Bend Adjacency::bend(const Link& link) const {
  const double degrees = angle(link);
  if (std::abs(degrees) > smooth_degrees) {
    return degrees > 0 ? Bend::convex : Bend::concave;
  }
  return on_one_surface(link.face, link.other) ? Bend::none : Bend::smooth;
}

double Adjacency::curvature_from(const Link& link) const {
  const SurfaceJet jet = jet_at(link.edge, face(link.face));
  return jet.curvature_along(jet.normal.cross(tangent_of(link.edge)));
}

int Adjacency::curving_from(const Link& link) const {
  const double curvature = curvature_from(link);
  return curvature > least_curvature ? 1 : curvature < -least_curvature ? -1 : 0;
}

int Adjacency::curving_around(int face) const {
  const mesh::Surface& own = surface(face);
  if (!is_turned(own) && own.kind != SurfaceKind::sphere) {
    return 0;
  }
  std::array<double, 4> range{};
  BRepTools::UVBounds(this->face(face), range[0], range[1], range[2], range[3]);
  const SurfaceJet jet(this->face(face), {(range[0] + range[1]) / 2, (range[2] + range[3]) / 2});
  return jet.normal.dot(across(jet.point - own.origin, own.axis)) > 0 ? 1 : -1;
}

bool Adjacency::on_one_surface(int a, int b) const {
  constexpr double close = tolerance::edge_noise / 10;
  const mesh::Surface& one = surface(a);
  const mesh::Surface& other = surface(b);
  if (one.kind != other.kind) {
    return false;
  }
  if (one.kind == SurfaceKind::spline) {
    TopLoc_Location place;
    return BRep_Tool::Surface(face(a), place) == BRep_Tool::Surface(face(b), place);
  }
  if (is_flat(one)) {
    return (one.axis - other.axis).norm() < parallel &&
           std::abs(one.axis.dot(other.origin - one.origin)) < close;
  }
  const Vec3 sizes(one.radius - other.radius, one.tube_radius - other.tube_radius,
                   one.slope - other.slope);
  const Vec3 apart = other.origin - one.origin;
  return sizes.norm() < close &&
         (one.kind == SurfaceKind::cylinder ? across(apart, one.axis) : apart).norm() < close &&
         (one.kind == SurfaceKind::sphere || one.axis.cross(other.axis).norm() < parallel) &&
         curving_around(a) == curving_around(b);
}

bool Adjacency::is_about(int face, const mesh::Surface& turned) const {
  const mesh::Surface& own = surface(face);
  if (own.kind == SurfaceKind::sphere) {
    return is_on_axis(own.origin, turned);
  }
  return own.axis.cross(turned.axis).norm() < parallel &&
         (is_flat(own) || (is_turned(own) && is_on_axis(own.origin, turned)));
}

mesh::Foot Adjacency::point_on(int face) const {
  if (const auto known = points_.find(face); known != points_.end()) {
    return known->second;
  }
  gp_Pnt point;
  gp_Pnt2d at;
  const Handle(IntTools_Context) context = new IntTools_Context;
  if (BOPTools_AlgoTools3D::PointInFace(this->face(face), point, at, context) != 0) {
    throw Error("one of its faces is damaged");
  }
  const SurfaceJet jet(this->face(face), at);
  return points_[face] = {jet.point, jet.normal};
}

Box Adjacency::box(int face) const {
  if (!boxes_[face]) {
    Bnd_Box found;
    BRepBndLib::AddOptimal(this->face(face), found, false, false);
    boxes_[face] = Box(to_vec(found.CornerMin().XYZ()), to_vec(found.CornerMax().XYZ()));
  }
  return *boxes_[face];
}

Box Adjacency::box(const Faces& faces) const {
  Box all;
  for (const int own : faces) {
    all.extend(box(own));
  }
  return all;
}

Faces Adjacency::named(const std::string& name) const {
  Faces found;
  for (int own = 0; own < size(); ++own) {
    if (std::ranges::count(tag(own).names, name) > 0) {
      found.insert(own);
    }
  }
  return found;
}

bool is_flat(const mesh::Surface& surface) {
  return surface.kind == SurfaceKind::plane;
}

bool is_turned(const mesh::Surface& surface) {
  return surface.kind == SurfaceKind::cylinder || surface.kind == SurfaceKind::cone ||
         surface.kind == SurfaceKind::torus;
}

std::vector<Vec3> points_along(const TopoDS_Edge& edge, int count) {
  const BRepAdaptor_Curve curve(edge);
  std::vector<Vec3> points(count);
  for (int at = 0; at < count; ++at) {
    points[at] = to_vec(
        curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), at / (count - 1.0)))
            .XYZ());
  }
  return points;
}

}  // namespace maquette::direct
