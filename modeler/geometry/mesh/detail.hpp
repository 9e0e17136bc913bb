// Coarser versions of a mesh, for parts that cover few pixels.
#pragma once

#include "modeler/base/geometry.hpp"
#include "modeler/geometry/mesh/model.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace maquette::mesh {

/// A mesh's points, each with its face's colour.
struct ColouredPoints {
  std::vector<Eigen::Vector3f> places;
  std::vector<Colour> colours;
};

struct DetailLevel {
  std::vector<std::uint32_t> indices;  ///< Into the same points. Their normals no longer apply.
  double error;  ///< About how far the level strays from the full mesh, in mm.
};

/// Indices into the same points, of a mesh that strays by about `error` times the longest side of
/// their box.
std::vector<std::uint32_t> simplified(const ColouredPoints& points,
                                      std::span<const std::uint32_t> indices, float error);

/// Whether the model is all solids with no face missing, so that only their outsides can be seen.
bool is_watertight(const Model& model);

/// The total length of the model's edges, without construction geometry.
double edge_length_of(const Model& model);

/// Levels from fine to coarse, each with clearly fewer triangles than the one before. May be empty.
std::vector<DetailLevel> detail_levels(const ColouredPoints& points,
                                       std::span<const std::uint32_t> indices);

}  // namespace maquette::mesh
