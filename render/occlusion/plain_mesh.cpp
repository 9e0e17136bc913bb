#include "render/occlusion/plain_mesh.hpp"

#include "modeler/geometry/mesh/detail.hpp"

namespace maquette::render {

PlainMesh::PlainMesh(const mesh::Model& model, float error)
    : centre(mesh::box_of(model).center()), is_closed(is_watertight(model)) {
  mesh::ColouredPoints coloured;
  std::vector<Eigen::Vector3f>& all = coloured.places;
  std::vector<Colour>& colours = coloured.colours;
  std::vector<std::uint32_t> indices;
  for (const mesh::Body& body : model.bodies) {
    if (body.role == mesh::Role::construction) {
      continue;
    }
    const auto first = static_cast<std::uint32_t>(all.size());
    for (const mesh::Vertex& vertex : body.vertices) {
      all.emplace_back((vertex.point - centre).cast<float>());
      colours.push_back(body.faces[vertex.face].colour);
    }
    for (const mesh::Triangle& triangle : body.triangles) {
      for (const std::uint32_t corner : triangle.corners) {
        indices.push_back(first + corner);
      }
    }
  }
  if (error > 0 && !indices.empty()) {
    indices = mesh::simplified(coloured, indices, error);
  }

  std::vector<std::uint32_t> numbers(all.size());  // From 1.
  triangles.reserve(indices.size() / 3);
  for (std::size_t at = 0; at < indices.size(); at += 3) {
    const auto corner = [&](std::size_t which) {
      std::uint32_t& number = numbers[indices[at + which]];
      if (number == 0) {
        points.emplace_back(all[indices[at + which]].homogeneous());
        number = static_cast<std::uint32_t>(points.size());
      }
      return number - 1;
    };
    const Eigen::Vector3f& first = all[indices[at]];
    triangles.push_back(
        {{corner(0), corner(1), corner(2)},
         colours[indices[at + 2]],
         (all[indices[at + 1]] - first).cross(all[indices[at + 2]] - first).normalized()});
  }
}

}  // namespace maquette::render
