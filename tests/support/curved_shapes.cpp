#include "tests/support/curved_shapes.hpp"

#include "modeler/kernel/brep.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Builder.hxx>
#include <GCE2d_MakeSegment.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <TColgp_HArray1OfPnt.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

namespace maquette::support {
namespace {

TopoDS_Edge edge_on(const Handle(Geom_Surface) & surface, const Vec2& from, const Vec2& to) {
  TopoDS_Edge edge = BRepBuilderAPI_MakeEdge(
      GCE2d_MakeSegment({from.x(), from.y()}, gp_Pnt2d(to.x(), to.y())).Value(), surface);
  BRepLib::BuildCurves3d(edge, 1e-5, GeomAbs_C1, 9, 1000);
  return edge;
}

TopoDS_Edge curve_through(const std::vector<gp_Pnt>& points, bool is_closed) {
  const Handle(TColgp_HArray1OfPnt) array =
      new TColgp_HArray1OfPnt(1, static_cast<int>(points.size()));
  for (int at = 1; at <= array->Length(); ++at) {
    array->SetValue(at, points[at - 1]);
  }
  GeomAPI_Interpolate curve(array, is_closed, 1e-7);
  curve.Perform();
  return BRepBuilderAPI_MakeEdge(curve.Curve());
}

Solid sheet_of(const TopoDS_Face& face) {
  TopoDS_Shell shell;
  BRep_Builder().MakeShell(shell);
  BRep_Builder().Add(shell, face);
  return Solid(shell);
}

Solid turned_outwards(const TopoDS_Shape& shape) {
  TopoDS_Solid solid = TopoDS::Solid(shape);
  BRepLib::OrientClosedSolid(solid);
  return Solid(solid);
}

}  // namespace

Solid coil(double mean_diameter, double wire_diameter, double pitch, double turns) {
  const double radius = mean_diameter / 2;
  BRepOffsetAPI_MakePipeShell pipe(BRepBuilderAPI_MakeWire(edge_on(
      new Geom_CylindricalSurface(gp::XOY(), radius), {0, 0}, {2 * pi * turns, pitch * turns})));
  pipe.SetMode(gp::DZ());
  pipe.SetMaxSegments(1000);
  const gp_Ax2 start({radius, 0, 0}, {0, 2 * pi * radius, pitch});
  pipe.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(start, wire_diameter / 2))));
  pipe.Build();
  pipe.MakeSolid();
  return Solid(pipe.Shape());
}

Solid helical_strip(double diameter, double width, double pitch, double turns) {
  const Handle(Geom_Surface) cylinder = new Geom_CylindricalSurface(gp::XOY(), diameter / 2);
  const Vec2 along(2 * pi * turns, pitch * turns);
  const std::array<Vec2, 4> corners{Vec2::Zero(), along, along + Vec2(0, width), Vec2(0, width)};
  BRepBuilderAPI_MakeWire wire;
  for (std::size_t at = 0; at < corners.size(); ++at) {
    wire.Add(edge_on(cylinder, corners[at], corners[(at + 1) % corners.size()]));
  }
  return sheet_of(BRepBuilderAPI_MakeFace(cylinder, wire.Wire(), false));
}

Solid extruded_curve(const std::vector<Vec2>& points, const Vec3& way) {
  std::vector<gp_Pnt> places(points.size());
  std::ranges::transform(points, places.begin(),
                         [](const Vec2& point) { return gp_Pnt(point.x(), point.y(), 0); });
  const TopoDS_Face face =
      BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(curve_through(places, true)).Wire(), true);
  return turned_outwards(BRepPrimAPI_MakePrism(face, gp_Vec(kernel::to_xyz(way))).Shape());
}

Solid revolved_curve(const std::vector<Vec2>& points) {
  std::vector<gp_Pnt> places(points.size());
  std::ranges::transform(points, places.begin(),
                         [](const Vec2& point) { return gp_Pnt(point.x(), 0, point.y()); });
  BRepBuilderAPI_MakeWire wire(curve_through(places, false));
  const std::array corners{places.back(), gp_Pnt(0, 0, places.back().Z()),
                           gp_Pnt(0, 0, places.front().Z()), places.front()};
  for (std::size_t at = 1; at < corners.size(); ++at) {
    if (corners[at - 1].Distance(corners[at]) > 0) {
      wire.Add(BRepBuilderAPI_MakeEdge(corners[at - 1], corners[at]));
    }
  }
  const TopoDS_Face face = BRepBuilderAPI_MakeFace(wire.Wire(), true);
  return turned_outwards(BRepPrimAPI_MakeRevol(face, gp::OZ()).Shape());
}

Solid offset_sheet(double distance) {
  TColgp_Array2OfPnt poles(1, 4, 1, 4);
  for (int i = 1; i <= 4; ++i) {
    for (int j = 1; j <= 4; ++j) {
      poles(i, j) = gp_Pnt(10 * (i - 1), 10 * (j - 1), 4 * std::sin(2 * i + j * j));
    }
  }
  const Handle(Geom_Surface) surface =
      new Geom_OffsetSurface(new Geom_BezierSurface(poles), distance);
  const TopoDS_Face face = BRepBuilderAPI_MakeFace(surface, 1e-7);
  BRepLib::BuildCurves3d(face);
  return sheet_of(face);
}

Solid perforated_plate(int columns, int rows) {
  BRepBuilderAPI_MakeFace face(gp_Pln(), 0, 5 * columns, 0, 5 * rows);
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      const gp_Circ hole(gp_Ax2({5 * column + 2.5, 5 * row + 2.5, 0}, -gp::DZ()), 1.5);
      face.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(hole)));
    }
  }
  return Solid(BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, 2)).Shape());
}

}  // namespace maquette::support
