#include "modeler/kernel/brep.hpp"

#include "modeler/base/error.hpp"

#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <TopoDS_Compound.hxx>

#include <sstream>

namespace maquette::kernel {

TopTools_IndexedMapOfShape sub_shapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape found;
  TopExp::MapShapes(shape, type, found);
  return found;
}

TopoDS_Shape compound_of(std::span<const TopoDS_Shape> shapes) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& shape : shapes) {
    BRep_Builder().Add(all, shape);
  }
  return all;
}

TopoDS_Shape placed(const Pose& pose, const TopoDS_Shape& shape) {
  if (pose == Pose{}) {
    return shape;
  }
  gp_Trsf motion;
  std::apply([&](auto... values) { motion.SetValues(values...); }, to_rows(pose));
  return BRepBuilderAPI_Transform(shape, motion, true).Shape();
}

std::string write_brep(const TopoDS_Shape& shape) {
  std::ostringstream stream;
  BinTools::Write(shape, stream, false, false, BinTools_FormatVersion_VERSION_3);
  return std::move(stream).str();
}

TopoDS_Shape read_brep(std::string_view data) {
  std::istringstream stream{std::string(data)};
  TopoDS_Shape shape;
  BinTools::Read(shape, stream);
  if (shape.IsNull()) {
    throw Error("its stored geometry is damaged");
  }
  return shape;
}

}  // namespace maquette::kernel
