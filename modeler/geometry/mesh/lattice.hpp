// A lattice of distances to a cloud of points, and the closed skin around those points.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/geometry/mesh/facets.hpp"

#include <functional>

namespace maquette::mesh {

class Lattice {
 public:
  /// The box must reach two cells beyond the skin that will be asked for. A node takes 16 bytes.
  Lattice(const Box& box, double cell);

  void add(const Vec3& point);

  /// The skin at this distance from the points. A pocket that it encloses is filled if `is_solid`
  /// says so of a point in it. Call it once. Throws `Cancelled`.
  Facets skin_at(double distance, const std::function<bool(const Vec3&)>& is_solid,
                 const Progress& progress);

 private:
  /// The way to the nearest point, and its square, in cells.
  struct Node {
    Eigen::Vector3f way = Eigen::Vector3f::Zero();
    float square = std::numeric_limits<float>::infinity();
  };

  Vec3 place_of(std::size_t node) const;
  void spread(float reach, const Progress& progress);
  void fill_pockets(float level, const std::function<bool(const Vec3&)>& is_solid);

  Vec3 origin_;
  double cell_;
  std::array<std::size_t, 3> counts_{};
  std::array<std::size_t, 3> strides_{};
  std::vector<Node> nodes_;
};

}  // namespace maquette::mesh
