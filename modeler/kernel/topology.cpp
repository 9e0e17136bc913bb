#include "modeler/kernel/topology.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/kernel/brep.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace maquette::kernel {
namespace {

// Surfaces that the kernel made as one have axes that agree within this sine.
constexpr double same_axis_sine = 1e-9;

EdgeCurve curve_of(const TopoDS_Edge& edge) {
  const BRepAdaptor_Curve kernel(edge);
  const auto at = [&](double share) {
    return to_vec(
        kernel.Value(std::lerp(kernel.FirstParameter(), kernel.LastParameter(), share)).XYZ());
  };
  mesh::Curve curve{kernel.GetType() == GeomAbs_Line ? mesh::CurveKind::line
                                                     : mesh::CurveKind::spline};
  if (kernel.GetType() == GeomAbs_Circle) {
    const gp_Circ circle = kernel.Circle();
    curve = {mesh::CurveKind::circle, 0, to_vec(circle.Location().XYZ()),
             to_vec(circle.Axis().Direction().XYZ()), circle.Radius()};
  }
  return {curve, at(0), at(0.5), at(1)};
}

Closest closest_among(const std::vector<TopoDS_Shape>& shapes, const Vec3& point) {
  std::vector<std::pair<double, std::uint32_t>> order;
  for (const TopoDS_Shape& shape : shapes) {
    Bnd_Box box;
    BRepBndLib::Add(shape, box, false);
    order.emplace_back(
        Box(to_vec(box.CornerMin().XYZ()), to_vec(box.CornerMax().XYZ())).exteriorDistance(point),
        order.size());
  }
  std::ranges::sort(order);

  const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(to_xyz(point));
  Closest closest;
  for (const auto& [least, place] : order) {
    if (least > closest.distance + tolerance::figure) {
      break;
    }
    const BRepExtrema_DistShapeShape way(vertex, shapes[place], Extrema_ExtFlag_MIN);
    if (way.IsDone() && way.Value() < closest.distance - tolerance::figure) {
      closest = {{place}, way.Value()};
    } else if (way.IsDone() && way.Value() < closest.distance + tolerance::figure) {
      closest.places.push_back(place);
    }
  }
  return closest;
}

}  // namespace

mesh::Surface surface_of(const TopoDS_Shape& face) {
  using enum mesh::SurfaceKind;
  const BRepAdaptor_Surface kernel(TopoDS::Face(face), false);
  const auto about = [](mesh::SurfaceKind kind, const gp_Ax3& frame, double radius) {
    return mesh::Surface{kind, 0, to_vec(frame.Location().XYZ()), to_vec(frame.Direction().XYZ()),
                         radius};
  };
  mesh::Surface surface{spline};
  if (kernel.GetType() == GeomAbs_Plane) {
    surface = about(plane, kernel.Plane().Position(), 0);
    surface.axis *= kernel.Plane().Direct() == (face.Orientation() == TopAbs_REVERSED) ? -1 : 1;
  } else if (kernel.GetType() == GeomAbs_Cylinder) {
    surface = about(cylinder, kernel.Cylinder().Position(), kernel.Cylinder().Radius());
  } else if (kernel.GetType() == GeomAbs_Sphere) {
    surface = about(sphere, kernel.Sphere().Position(), kernel.Sphere().Radius());
  } else if (kernel.GetType() == GeomAbs_Cone) {
    surface = about(cone, kernel.Cone().Position(), 0);
    surface.origin = to_vec(kernel.Cone().Apex().XYZ());
    surface.slope = std::abs(std::tan(kernel.Cone().SemiAngle()));
  } else if (kernel.GetType() == GeomAbs_Torus) {
    surface = about(torus, kernel.Torus().Position(), kernel.Torus().MajorRadius());
    surface.tube_radius = kernel.Torus().MinorRadius();
  }
  return surface;
}

bool is_same_surface(const mesh::Surface& a, const mesh::Surface& b) {
  constexpr double close = tolerance::figure;
  if (a.kind != b.kind || a.axis.cross(b.axis).norm() > same_axis_sine) {
    return false;
  }
  return a.kind == mesh::SurfaceKind::plane
             ? a.axis.dot(b.axis) > 0 && std::abs(a.axis.dot(b.origin - a.origin)) < close
             : a.kind == mesh::SurfaceKind::cylinder && std::abs(a.radius - b.radius) < close &&
                   across(b.origin - a.origin, a.axis).norm() < close;
}

Topology topology_of(const NamedSolid& solid) {
  Topology topology;
  if (solid.is_empty()) {
    return topology;
  }
  const TopTools_IndexedMapOfShape faces = sub_shapes(solid.brep(), TopAbs_FACE);
  const TopTools_IndexedMapOfShape edges = sub_shapes(solid.brep(), TopAbs_EDGE);
  std::vector<std::array<std::uint32_t, 2>> sides(edges.Extent(), {mesh::no_face, mesh::no_face});
  for (int face = 1; face <= faces.Extent(); ++face) {
    topology.faces.push_back({solid.tags()[face - 1].names, surface_of(faces(face))});
    for (TopExp_Explorer use(faces(face), TopAbs_EDGE); use.More(); use.Next()) {
      if (const TopAbs_Orientation way = use.Current().Orientation(); way <= TopAbs_REVERSED) {
        sides[edges.FindIndex(use.Current()) - 1][way == TopAbs_FORWARD ? 0 : 1] = face - 1;
      }
    }
  }

  TopTools_IndexedMapOfShape vertices;
  for (int index = 0; index < edges.Extent(); ++index) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges(index + 1));
    const auto [left, right] = sides[index];
    if (left != right && left != mesh::no_face && right != mesh::no_face) {
      topology.edges.push_back(
          {static_cast<std::uint32_t>(index),
           sides[index],
           {static_cast<std::uint32_t>(vertices.Add(TopExp::FirstVertex(edge))),
            static_cast<std::uint32_t>(vertices.Add(TopExp::LastVertex(edge)))},
           curve_of(edge)});
    }
  }
  return topology;
}

Closest closest_faces(const NamedSolid& solid, const Vec3& point) {
  const TopTools_IndexedMapOfShape faces = sub_shapes(solid.brep(), TopAbs_FACE);
  std::vector<TopoDS_Shape> listed;
  std::copy(faces.cbegin(), faces.cend(), std::back_inserter(listed));
  return closest_among(listed, point);
}

Closest closest_edges(const NamedSolid& solid, const Topology& topology, const Vec3& point) {
  const TopTools_IndexedMapOfShape all = sub_shapes(solid.brep(), TopAbs_EDGE);
  std::vector<TopoDS_Shape> edges(topology.edges.size());
  std::ranges::transform(topology.edges, edges.begin(), [&](const Topology::Edge& edge) {
    return all(static_cast<int>(edge.index) + 1);
  });
  return closest_among(edges, point);
}

}  // namespace maquette::kernel
