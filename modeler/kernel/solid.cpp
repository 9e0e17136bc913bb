#include "modeler/kernel/solid.hpp"

#include "modeler/base/error.hpp"
#include "modeler/kernel/brep.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <TopoDS.hxx>

namespace maquette::kernel {
namespace {

Solid result_of(BRepAlgoAPI_BooleanOperation& operation) {
  if (operation.IsDone()) {
    const TopTools_IndexedMapOfShape solids = sub_shapes(operation.Shape(), TopAbs_SOLID);
    if (solids.Extent() == 1 && BRepCheck_Analyzer(solids(1)).IsValid()) {
      return Solid(solids(1));
    }
  }
  throw Error("a Boolean operation did not give one valid solid");
}

}  // namespace

Solid::Solid(const TopoDS_Shape& shape) : brep_(std::make_shared<TopoDS_Shape>(shape)) {}

Shape Solid::to_shape(Colour colour) const {
  Shape shape;
  shape.data = write_brep(brep());
  shape.face_colours.assign(sub_shapes(brep(), TopAbs_FACE).Extent(), colour);
  return shape;
}

Solid box(const Vec3& low, const Vec3& high) {
  return Solid(BRepPrimAPI_MakeBox(gp_Pnt(to_xyz(low)), gp_Pnt(to_xyz(high))).Shape());
}

Solid cylinder(double diameter, const Vec3& from, const Vec3& to) {
  const gp_Ax2 frame(to_xyz(from), to_xyz(to - from));
  return Solid(BRepPrimAPI_MakeCylinder(frame, diameter / 2, (to - from).norm()).Shape());
}

Solid sphere(double diameter) {
  return Solid(BRepPrimAPI_MakeSphere(diameter / 2).Shape());
}

Solid torus(double ring_radius, double tube_radius) {
  return Solid(BRepPrimAPI_MakeTorus(ring_radius, tube_radius).Shape());
}

Solid revolve(const std::vector<Vec2>& profile) {
  BRepBuilderAPI_MakePolygon polygon;
  for (const Vec2& corner : profile) {
    polygon.Add(gp_Pnt(corner.x(), 0, corner.y()));
  }
  polygon.Close();
  const TopoDS_Face face = BRepBuilderAPI_MakeFace(polygon.Wire(), true);
  return Solid(BRepPrimAPI_MakeRevol(face, gp::OZ()).Shape());
}

Solid operator*(const Pose& pose, const Solid& solid) {
  return Solid(placed(pose, solid.brep()));
}

Solid operator+(const Solid& a, const Solid& b) {
  BRepAlgoAPI_Fuse fuse(a.brep(), b.brep());
  fuse.SimplifyResult();
  return result_of(fuse);
}

Solid operator-(const Solid& a, const Solid& b) {
  BRepAlgoAPI_Cut cut(a.brep(), b.brep());
  return result_of(cut);
}

}  // namespace maquette::kernel
