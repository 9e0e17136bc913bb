#include "tools/benchmarks/fcl_part.hpp"

#include "modeler/kernel/brep.hpp"

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS.hxx>

namespace maquette::bench {

void FclPart::add(const Poly_Triangulation& mesh, const TopLoc_Location& location) {
  const std::size_t before = points.size() - 1;
  for (int node = 1; node <= mesh.NbNodes(); ++node) {
    points.push_back(kernel::to_vec(mesh.Node(node).Transformed(location).XYZ()));
  }
  for (int index = 1; index <= mesh.NbTriangles(); ++index) {
    const Poly_Triangle& corners = mesh.Triangle(index);
    triangles.emplace_back(before + corners(1), before + corners(2), before + corners(3));
  }
}

void FclPart::add(const TopoDS_Shape& shape) {
  const BRepMesh_IncrementalMesh mesher(shape, 0.05, false, 0.5);
  const TopTools_IndexedMapOfShape faces = kernel::sub_shapes(shape, TopAbs_FACE);
  for (int face = 1; face <= faces.Extent(); ++face) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation) mesh =
        BRep_Tool::Triangulation(TopoDS::Face(faces(face)), location);
    if (mesh) {
      add(*mesh, location);
    }
  }
}

void FclPart::build_tree() {
  tree = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
  tree->beginModel();
  tree->addSubModel(points, triangles);
  tree->endModel();
}

fcl::Transform3d to_fcl(const Pose& pose) {
  fcl::Transform3d transform = fcl::Transform3d::Identity();
  transform.linear() = pose.linear;
  transform.translation() = pose.origin;
  return transform;
}

}  // namespace maquette::bench
