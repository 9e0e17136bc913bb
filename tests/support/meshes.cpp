#include "tests/support/meshes.hpp"

#include "modeler/base/bytes.hpp"

#include <algorithm>

namespace maquette::support {

mesh::Facets box_mesh(const Vec3& low, const Vec3& high) {
  mesh::Facets facets;
  for (int corner = 0; corner < 8; ++corner) {
    facets.points.push_back(Box(low, high).corner(static_cast<Box::CornerType>(corner)));
  }
  facets.triangles = {{0, 2, 3}, {0, 3, 1}, {0, 1, 5}, {0, 5, 4}, {2, 6, 7}, {2, 7, 3},
                      {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}, {4, 5, 7}, {4, 7, 6}};
  return facets;
}

mesh::Facets torus_mesh(double ring_radius, double tube_radius, int around, int across) {
  mesh::Facets facets;
  const auto at = [&](int ring, int tube) {
    return static_cast<std::uint32_t>(ring % around * across + tube % across);
  };
  for (int ring = 0; ring < around; ++ring) {
    for (int tube = 0; tube < across; ++tube) {
      const double radius = ring_radius + tube_radius * std::cos(2 * pi * tube / across);
      facets.points.emplace_back(radius * std::cos(2 * pi * ring / around),
                                 radius * std::sin(2 * pi * ring / around),
                                 tube_radius * std::sin(2 * pi * tube / across));
      facets.triangles.push_back({at(ring, tube), at(ring + 1, tube), at(ring + 1, tube + 1)});
      facets.triangles.push_back({at(ring, tube), at(ring + 1, tube + 1), at(ring, tube + 1)});
    }
  }
  return facets;
}

mesh::Facets inside_out(mesh::Facets facets) {
  std::ranges::for_each(facets.triangles, std::ranges::reverse);
  return facets;
}

mesh::Facets joined(mesh::Facets a, const mesh::Facets& b) {
  append(a, b);
  return a;
}

std::string binary_stl(const mesh::Facets& facets, std::string header, std::uint16_t extra) {
  header.resize(80, ' ');
  std::string bytes = header + to_bytes(static_cast<std::uint32_t>(facets.triangles.size()));
  for (const auto& [a, b, c] : facets.triangles) {
    Eigen::Matrix<double, 3, 4> values;
    values << Vec3::Zero(), facets.points[a], facets.points[b], facets.points[c];
    bytes += to_bytes(values.cast<float>().eval(), extra);
  }
  return bytes;
}

std::string text_stl(const mesh::Facets& facets, const std::string& name) {
  std::string text = fmt::format("solid {}\n", name);
  for (const auto& triangle : facets.triangles) {
    text += "  facet normal 0 0 0\n    outer loop\n";
    for (const std::uint32_t corner : triangle) {
      const Vec3& point = facets.points[corner];
      text += fmt::format("      vertex {:e} {:e} {:e}\n", point.x(), point.y(), point.z());
    }
    text += "    endloop\n  endfacet\n";
  }
  return text + fmt::format("endsolid {}\n", name);
}

std::string binary_gltf(std::string content, const std::string& buffer) {
  content.resize((content.size() + 3) / 4 * 4, ' ');
  const auto word = [](std::size_t value) { return to_bytes(static_cast<std::uint32_t>(value)); };
  return "glTF" + word(2) + word(28 + content.size() + buffer.size()) + word(content.size()) +
         "JSON" + content + word(buffer.size()) + std::string("BIN\0", 4) + buffer;
}

std::string obj_text(const mesh::Facets& facets) {
  std::string text;
  for (const Vec3& point : facets.points) {
    text += fmt::format("v {:.9g} {:.9g} {:.9g}\n", point.x(), point.y(), point.z());
  }
  const std::size_t count = facets.points.size();
  for (const auto& [a, b, c] : facets.triangles) {
    text += fmt::format("f -{} -{} -{}\n", count - a, count - b, count - c);
  }
  return text;
}

}  // namespace maquette::support
