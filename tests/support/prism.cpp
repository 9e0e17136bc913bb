#include "tests/support/prism.hpp"

#include "modeler/kernel/brep.hpp"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepFilletAPI_MakeFillet2d.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <TopoDS.hxx>

namespace maquette::support {

kernel::Solid prism(const std::vector<Vec2>& outline, double bottom, double top,
                    double corner_radius) {
  BRepBuilderAPI_MakePolygon polygon;
  for (const Vec2& corner : outline) {
    polygon.Add(gp_Pnt(corner.x(), corner.y(), bottom));
  }
  polygon.Close();
  TopoDS_Shape base = BRepBuilderAPI_MakeFace(polygon.Wire(), true);
  if (corner_radius > 0) {
    BRepFilletAPI_MakeFillet2d rounding(TopoDS::Face(base));
    const TopTools_IndexedMapOfShape corners = kernel::sub_shapes(base, TopAbs_VERTEX);
    for (int index = 1; index <= corners.Extent(); ++index) {
      rounding.AddFillet(TopoDS::Vertex(corners(index)), corner_radius);
    }
    base = rounding.Shape();
  }
  return kernel::Solid(BRepPrimAPI_MakePrism(base, gp_Vec(0, 0, top - bottom)).Shape());
}

}  // namespace maquette::support
