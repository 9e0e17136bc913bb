#include "modeler/geometry/mesh/packed_mesh.hpp"

#include "modeler/geometry/mesh/detail.hpp"

#include <meshoptimizer.h>

namespace maquette::mesh {
namespace {

// The grid is so many times finer than the error, but its cells must stay countable.
constexpr double cells_to_an_error = 4;
constexpr double most_cells = 1e6;

// A level is worth its bytes if it has at most this share of the triangles of the one before.
constexpr double level_share = 0.4;

void append_number(std::string& bytes, std::int64_t number) {
  auto bits = static_cast<std::uint64_t>(number < 0 ? -2 * number - 1 : 2 * number);
  for (; bits > 127; bits >>= 7) {
    bytes += static_cast<char>((bits & 127) | 128);
  }
  bytes += static_cast<char>(bits);
}

// A step of 1, 2 or 5 times a power of ten keeps round dimensions exact.
double round_step_below(double length) {
  const double power = std::pow(10, std::floor(std::log10(length)));
  return power * (length >= 5 * power ? 5 : length >= 2 * power ? 2 : 1);
}

// The places count from `origin`, so that single precision holds them.
std::vector<std::uint32_t> gather(const Model& model, const Vec3& origin, ColouredPoints& points) {
  std::vector<std::uint32_t> indices;
  for (const Body& body : model.bodies) {
    if (body.role == Role::construction) {
      continue;
    }
    const auto first = static_cast<std::uint32_t>(points.places.size());
    for (const Vertex& vertex : body.vertices) {
      points.places.emplace_back((vertex.point - origin).cast<float>());
      points.colours.push_back(body.faces[vertex.face].colour);
    }
    for (const Triangle& triangle : body.triangles) {
      for (const std::uint32_t corner : triangle.corners) {
        indices.push_back(first + corner);
      }
    }
  }
  return indices;
}

// Orders each level's triangles so that neighbours follow each other, and numbers the points as
// they are first used. Returns the old index of each.
std::vector<std::uint32_t> renumber(std::vector<DetailLevel>& levels, std::size_t point_count) {
  constexpr std::uint32_t unused = ~0U;
  std::vector<std::uint32_t> numbers(point_count, unused);
  std::vector<std::uint32_t> order;
  for (auto& [indices, error] : levels) {
    meshopt_optimizeVertexCacheStrip(indices.data(), indices.data(), indices.size(), point_count);
    for (std::uint32_t& index : indices) {
      if (numbers[index] == unused) {
        numbers[index] = static_cast<std::uint32_t>(order.size());
        order.push_back(index);
      }
      index = numbers[index];
    }
  }
  return order;
}

void append_points(PackedMesh& mesh, const ColouredPoints& points,
                   std::span<const std::uint32_t> order) {
  for (int axis = 0; axis < 3; ++axis) {
    std::int64_t last = 0;
    for (const std::uint32_t index : order) {
      const std::int64_t cell = std::llround(points.places[index][axis] / mesh.step);
      append_number(mesh.bytes, cell - std::exchange(last, cell));
    }
  }
  std::string places;
  for (const std::uint32_t index : order) {
    const auto place =
        std::ranges::find(mesh.palette, points.colours[index]) - mesh.palette.begin();
    if (place == std::ssize(mesh.palette)) {
      mesh.palette.push_back(points.colours[index]);
    }
    append_number(places, place);
  }
  mesh.bytes += mesh.palette.size() > 1 ? places : "";
}

}  // namespace

PackedMesh packed(const Model& model, const Packing& packing) {
  const Box box = box_of(model);
  const double size = box.isEmpty() ? 0 : box.sizes().maxCoeff();
  if (size == 0) {
    return {};
  }
  const double error = std::min(packing.share_of_size * size, packing.most_error);
  PackedMesh mesh{.step = round_step_below(std::max(error / cells_to_an_error, size / most_cells))};
  mesh.origin = (box.min() / mesh.step).array().floor() * mesh.step;

  ColouredPoints points;
  const std::vector<std::uint32_t> all = gather(model, mesh.origin, points);
  if (all.empty()) {
    return {};
  }
  std::vector<DetailLevel> levels{
      {simplified(points, all, static_cast<float>(error / size)), error}};
  for (DetailLevel& level : packing.has_coarser_levels ? detail_levels(points, levels[0].indices)
                                                       : std::vector<DetailLevel>()) {
    if (static_cast<double>(level.indices.size()) <=
        level_share * static_cast<double>(levels.back().indices.size())) {
      levels.push_back(std::move(level));
    }
  }

  const std::vector<std::uint32_t> order = renumber(levels, points.places.size());
  mesh.points = order.size();
  append_points(mesh, points, order);
  for (const DetailLevel& level : levels) {
    std::int64_t highest = 0;
    for (const std::int64_t index : level.indices) {
      append_number(mesh.bytes, highest - index);
      highest = std::max(highest, index);
    }
    mesh.levels.push_back({level.indices.size() / 3, level.error});
  }
  return mesh;
}

}  // namespace maquette::mesh
