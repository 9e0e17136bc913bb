// A part as FCL sees it: a mesh of 0.05 mm and 0.5 rad, and a tree over that.
#pragma once

#include "modeler/base/geometry.hpp"

#include <fcl/geometry/bvh/BVH_model.h>
#include <Poly_Triangulation.hxx>
#include <TopoDS_Shape.hxx>

namespace maquette::bench {

struct FclPart {
  void add(const Poly_Triangulation& mesh, const TopLoc_Location& location);
  /// Meshes it on this thread.
  void add(const TopoDS_Shape& shape);
  void build_tree();

  std::vector<Vec3> points;
  std::vector<fcl::Triangle> triangles;
  std::shared_ptr<fcl::BVHModel<fcl::OBBRSSd>> tree;
};

fcl::Transform3d to_fcl(const Pose& pose);

}  // namespace maquette::bench
