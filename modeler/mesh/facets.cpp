#include "modeler/mesh/facets.hpp"

#include "modeler/base/error.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

namespace maquette::mesh {
namespace {

constexpr std::uint32_t no_side = ~0U;
constexpr double crease_cosine = 0.8;

struct Facet {
  std::array<std::uint32_t, 3> corners;
  Colour colour;
};

// Side 3f + k of facet f runs from its corner k to the next.
struct Welded {
  const std::vector<Vec3>& points;
  std::vector<Facet> facets;
  std::vector<std::uint32_t> twins;  // The neighbour's side, where there is exactly one.
  bool closed = true;

  Corners corners(const Facet& facet) const {
    return {points[facet.corners[0]], points[facet.corners[1]], points[facet.corners[2]]};
  }
  std::uint32_t start(std::uint32_t side) const { return facets[side / 3].corners[side % 3]; }
  Vec3 normal(std::uint32_t side) const {
    return area_vector(corners(facets[side / 3])).normalized();
  }
};

std::uint32_t next_side(std::uint32_t side) {
  return side % 3 == 2 ? side - 2 : side + 1;
}

// For each point, the first one at the same place, to a ten-millionth of the mesh's size.
std::vector<std::uint32_t> weld_points(const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& point : points) {
    if (!point.allFinite()) {
      throw Error("a mesh point is not a finite number");
    }
    box.extend(point);
  }

  const double grid = std::max(1e-7 * box.diagonal().norm(), 1e-12);
  std::map<std::array<std::int64_t, 3>, std::uint32_t> first_at;
  std::vector<std::uint32_t> welded;
  for (const Vec3& point : points) {
    const Vec3 cell = (point - box.min()) / grid;
    const std::array<std::int64_t, 3> key{std::llround(cell.x()), std::llround(cell.y()),
                                          std::llround(cell.z())};
    welded.push_back(first_at.try_emplace(key, welded.size()).first->second);
  }
  return welded;
}

void link_sides(Welded& mesh) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> sides;
  for (std::uint32_t side = 0; side < 3 * mesh.facets.size(); ++side) {
    const std::uint64_t from = mesh.start(side);
    const std::uint64_t to = mesh.start(next_side(side));
    sides.emplace_back(std::min(from, to) << 32 | std::max(from, to), side);
  }
  std::ranges::sort(sides);

  mesh.twins.assign(sides.size(), no_side);
  for (std::size_t first = 0, last = 0; first < sides.size(); first = last) {
    while (last < sides.size() && sides[last].first == sides[first].first) {
      ++last;
    }
    mesh.closed = mesh.closed && (last - first) % 2 == 0;
    if (last - first == 2) {
      mesh.twins[sides[first].second] = sides[first + 1].second;
      mesh.twins[sides[first + 1].second] = sides[first].second;
    }
  }
}

Mass mass_of(const Welded& mesh) {
  const Vec3& origin = mesh.points[mesh.facets.front().corners[0]];
  Mass mass;
  Vec3 moment = Vec3::Zero();
  for (const Facet& facet : mesh.facets) {
    const Corners corners = mesh.corners(facet);
    const Vec3 sum = corners[0] + corners[1] + corners[2] - 3 * origin;
    const double area = area_vector(corners).norm() / 2;
    const double volume = mesh.closed ? area_vector(corners).dot(corners[0] - origin) / 6 : 0;
    mass.area += area;
    mass.volume += volume;
    moment += mesh.closed ? Vec3(volume * sum / 4) : Vec3(area * sum / 3);
  }
  const double weight = mesh.closed ? mass.volume : mass.area;
  mass.centroid = weight == 0 ? origin : Vec3(origin + moment / weight);
  return mass;
}

// Each connected piece follows the majority of its facets, which keeps a void a void. A solid
// that is then inside out is turned as a whole.
void orient(Welded& mesh) {
  std::vector<std::int8_t> turns(mesh.facets.size(), -1);
  std::vector<std::uint32_t> piece;
  std::vector<std::uint32_t> to_turn;
  for (std::uint32_t seed = 0; seed < mesh.facets.size(); ++seed) {
    if (turns[seed] >= 0) {
      continue;
    }
    turns[seed] = 0;
    piece.assign(1, seed);
    std::size_t turned = 0;
    for (std::size_t at = 0; at < piece.size(); ++at) {
      turned += turns[piece[at]] == 1 ? 1 : 0;
      for (std::uint32_t side = 3 * piece[at]; side < 3 * piece[at] + 3; ++side) {
        const std::uint32_t twin = mesh.twins[side];
        if (twin != no_side && turns[twin / 3] < 0) {
          const bool disagree = mesh.start(side) == mesh.start(twin);
          turns[twin / 3] = (turns[piece[at]] == 1) != disagree ? 1 : 0;
          piece.push_back(twin / 3);
        }
      }
    }
    const int minority = 2 * turned <= piece.size() ? 1 : 0;
    std::ranges::copy_if(piece, std::back_inserter(to_turn),
                         [&](std::uint32_t facet) { return turns[facet] == minority; });
  }

  for (const std::uint32_t facet : to_turn) {
    std::ranges::reverse(mesh.facets[facet].corners);
  }
  if (mass_of(mesh).volume < 0) {
    for (Facet& facet : mesh.facets) {
      std::ranges::reverse(facet.corners);
    }
  }
  link_sides(mesh);
}

bool is_smooth(const Welded& mesh, std::uint32_t side) {
  const std::uint32_t twin = mesh.twins[side];
  return twin != no_side && mesh.facets[side / 3].colour == mesh.facets[twin / 3].colour &&
         mesh.normal(side).dot(mesh.normal(twin)) > crease_cosine;
}

// Corners that meet across smooth sides share one vertex, and so one normal.
std::vector<std::uint32_t> share_corners(const Welded& mesh) {
  std::vector<std::uint32_t> leader(mesh.twins.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](std::uint32_t corner) {
    while (leader[corner] != corner) {
      corner = leader[corner] = leader[leader[corner]];
    }
    return corner;
  };

  for (std::uint32_t side = 0; side < leader.size(); ++side) {
    if (is_smooth(mesh, side) && mesh.start(side) == mesh.start(next_side(mesh.twins[side]))) {
      const std::uint32_t a = find(side);
      const std::uint32_t b = find(next_side(mesh.twins[side]));
      leader[std::max(a, b)] = std::min(a, b);
    }
  }
  for (std::uint32_t corner = 0; corner < leader.size(); ++corner) {
    leader[corner] = find(corner);
  }
  return leader;
}

void add_faces(Body& body, const Welded& mesh) {
  const std::vector<std::uint32_t> leader = share_corners(mesh);
  for (std::uint32_t index = 0; index < mesh.facets.size(); ++index) {
    const Facet& facet = mesh.facets[index];
    if (body.faces.empty() || body.faces.back().colour != facet.colour) {
      Face& face = body.faces.emplace_back();
      face.colour = facet.colour;
      face.vertices.first = static_cast<std::uint32_t>(body.vertices.size());
      face.triangles.first = index;
    }

    Face& face = body.faces.back();
    face.triangles.count += 1;
    Triangle& triangle = body.triangles.emplace_back();
    for (std::uint32_t k = 0; k < 3; ++k) {
      const std::uint32_t first = leader[3 * index + k];
      if (first == 3 * index + k) {
        triangle.corners[k] = face.vertices.first + face.vertices.count++;
        body.vertices.push_back({mesh.points[facet.corners[k]], Eigen::Vector3f::Zero(),
                                 static_cast<std::uint32_t>(body.faces.size() - 1)});
      } else {
        triangle.corners[k] = body.triangles[first / 3].corners[first % 3];
      }
      body.vertices[triangle.corners[k]].normal += area_vector(mesh.corners(facet)).cast<float>();
    }
  }

  for (Vertex& vertex : body.vertices) {
    vertex.normal.normalize();
  }
}

void add_creases(Body& body, const Welded& mesh) {
  for (std::uint32_t side = 0; side < mesh.twins.size(); ++side) {
    if (side < mesh.twins[side] && !is_smooth(mesh, side)) {
      const auto& corners = body.triangles[side / 3].corners;
      const std::array ends{corners[side % 3], corners[next_side(side) % 3]};
      body.segments.push_back({{ends, ends}});
    }
  }
  body.edges.emplace_back().segments.count = static_cast<std::uint32_t>(body.segments.size());
}

}  // namespace

Body body_from_facets(const Facets& facets) {
  const std::vector<std::uint32_t> welded = weld_points(facets.points);
  Welded mesh{facets.points, {}, {}};
  for (std::size_t index = 0; index < facets.triangles.size(); ++index) {
    const auto& given = facets.triangles[index];
    if (std::ranges::max(given) >= welded.size()) {
      throw Error("a triangle refers to a point that the mesh does not have");
    }
    const auto [a, b, c] = std::array{welded[given[0]], welded[given[1]], welded[given[2]]};
    if (a != b && b != c && c != a) {
      mesh.facets.push_back(
          {{a, b, c}, index < facets.colours.size() ? facets.colours[index] : Colour{}});
    }
  }
  if (mesh.facets.empty()) {
    throw Error("the mesh has no triangles");
  }

  std::ranges::stable_sort(mesh.facets, {}, [](const Facet& facet) {
    return std::bit_cast<std::uint32_t>(facet.colour);
  });
  link_sides(mesh);
  orient(mesh);

  Body body;
  body.mass = mass_of(mesh);
  body.role = body.mass.volume > 0 ? Role::solid : Role::sheet;
  add_faces(body, mesh);
  add_creases(body, mesh);
  finish(body);
  return body;
}

}  // namespace maquette::mesh
