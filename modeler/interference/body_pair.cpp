#include "modeler/interference/body_pair.hpp"
#include "modeler/mesh/box_pairs.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

Vec3 side_lengths(const mesh::Corners& corners) {
  return {(corners[1] - corners[0]).norm(), (corners[2] - corners[1]).norm(),
          (corners[0] - corners[2]).norm()};
}

// Neighbouring pairs of triangles give nearly the same seed. The walk moves through space in small
// steps, so remembering the last few seeds drops most repeats.
class RecentSeeds {
 public:
  bool admit(const Seed& seed, double spacing) {
    const bool repeats = std::ranges::any_of(
        std::span(seeds_).first(std::min(count_, seeds_.size())), [&](const Seed& earlier) {
          return (earlier.place - seed.place).squaredNorm() < spacing * spacing &&
                 earlier.distance <= seed.distance + seed.sag;
        });
    if (!repeats) {
      seeds_[count_++ % seeds_.size()] = seed;
    }
    return !repeats;
  }

 private:
  std::array<Seed, 24> seeds_;
  std::size_t count_ = 0;
};

}  // namespace

mesh::Nearest BodyPair::nearest_b(const Vec3& point) const {
  mesh::Nearest found = mesh::nearest(b, b_from_a * point);
  found.point = a_from_b * found.point;
  found.inward = a_from_b.linear * found.inward;
  return found;
}

Box BodyPair::common_box() const {
  const Box in_b = b.box.intersection(transformed(b_from_a, a.box));
  return a.box.intersection(transformed(a_from_b, in_b));
}

void walk_faces(const BodyPair& pair, const double& reach,
                const std::function<void(FacePair)>& visit) {
  mesh::walk_pairs(pair.a.face_nodes, 0, pair.b.face_nodes, 0, mesh::BoxSeparation(pair.a_from_b),
                   reach,
                   [&](const mesh::Node& a, const mesh::Node& b) { visit({a.first, b.first}); });
}

void walk_seeds(const BodyPair& pair, FacePair faces, const double& reach,
                const std::function<void(const Seed&)>& visit) {
  RecentSeeds recent;
  const auto compare_leaves = [&](const mesh::Node& leaf_a, const mesh::Node& leaf_b) {
    for (const mesh::Triangle& of_b : mesh::Run{leaf_b.first, leaf_b.count}.of(pair.b.triangles)) {
      mesh::Corners b = pair.b.corners(of_b);
      for (Vec3& corner : b) {
        corner = pair.a_from_b * corner;
      }

      for (const mesh::Triangle& of_a :
           mesh::Run{leaf_a.first, leaf_a.count}.of(pair.a.triangles)) {
        const mesh::Corners a = pair.a.corners(of_a);
        const double sag = of_a.sag + of_b.sag;
        const auto near = reach < 0 ? std::nullopt : mesh::approach(a, b, reach + sag);
        if (!near) {
          continue;
        }

        const Vec3 sides_a = side_lengths(a);
        const Vec3 sides_b = side_lengths(b);
        const Seed seed{near->place, near->distance, sag,
                        std::min(sides_a.maxCoeff(), sides_b.maxCoeff())};
        if (recent.admit(seed, 0.6 * std::min(sides_a.minCoeff(), sides_b.minCoeff()))) {
          visit(seed);
        }
      }
    }
  };

  mesh::walk_pairs(pair.a.triangle_nodes, pair.a.faces[faces.a].root, pair.b.triangle_nodes,
                   pair.b.faces[faces.b].root, mesh::BoxSeparation(pair.a_from_b), reach,
                   compare_leaves);
}

}  // namespace maquette::interference
