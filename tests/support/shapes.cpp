#include "tests/support/shapes.hpp"

#include "modeler/kernel/brep.hpp"

#include <BRepBuilderAPI_GTransform.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRep_Builder.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>
#include <TopoDS_Shell.hxx>
#include <gp_GTrsf.hxx>
#include <gp_Pln.hxx>

namespace maquette::support {
namespace {

Solid shell_of(const Solid& solid, int faces_left_out) {
  const TopTools_IndexedMapOfShape faces = kernel::sub_shapes(solid.brep(), TopAbs_FACE);
  TopoDS_Shell shell;
  const BRep_Builder builder;
  builder.MakeShell(shell);
  for (int index = 1; index <= faces.Extent() - faces_left_out; ++index) {
    builder.Add(shell, faces(index));
  }
  return Solid(shell);
}

}  // namespace

Solid cube(double size) {
  return kernel::box(Vec3::Zero(), Vec3::Constant(size));
}

Solid rod(double diameter, double length) {
  return kernel::cylinder(diameter, Vec3::Zero(), {0, 0, length});
}

Solid bush(double outer_diameter, double bore, double length) {
  return kernel::revolve(
      {{bore / 2, 0}, {outer_diameter / 2, 0}, {outer_diameter / 2, length}, {bore / 2, length}});
}

Solid as_splines(const Solid& solid) {
  return Solid(BRepBuilderAPI_NurbsConvert(solid.brep(), true).Shape());
}

Solid with_seams(const Solid& solid) {
  ShapeUpgrade_ShapeDivideClosed divider(solid.brep());
  divider.Perform();
  return Solid(divider.Result());
}

Solid stretched(const Solid& solid, double factor) {
  gp_GTrsf stretch;
  stretch.SetAffinity(gp_Ax2(), factor);
  return Solid(BRepBuilderAPI_GTransform(solid.brep(), stretch, true).Shape());
}

Solid as_free_forms(const Solid& solid) {
  const Box box = body_of(solid).box;
  const Pose askew = rotation({1, 2, 0}, 60) * translation(-box.center());
  return askew.inverse() * stretched(askew * solid, 1 + 1e-4 / box.sizes().maxCoeff());
}

Solid opened(const Solid& solid) {
  return shell_of(solid, 1);
}

Solid square_sheet(double size) {
  return shell_of(Solid(BRepBuilderAPI_MakeFace(gp_Pln(), 0, size, 0, size).Shape()), 0);
}

mesh::Body body_of(const Solid& solid) {
  return kernel::mesh_here(solid.to_shape());
}

bool kernel_holds(const Solid& solid, const Vec3& point) {
  return BRepClass3d_SolidClassifier(solid.brep(), kernel::to_xyz(point), 1e-7).State() ==
         TopAbs_IN;
}

double kernel_distance(const Solid& a, const Solid& b) {
  return BRepExtrema_DistShapeShape(a.brep(), b.brep()).Value();
}

double kernel_distance_to_faces(const Solid& solid, const Vec3& point) {
  return kernel_distance(shell_of(solid, 0),
                         Solid(BRepBuilderAPI_MakeVertex(kernel::to_xyz(point)).Shape()));
}

}  // namespace maquette::support
