#include "modeler/check/interference/body_pair.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"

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

float size_of(const mesh::Node& node) {
  return (node.high - node.low).sum();
}

// Walks the trees of two faces. Nodes are given by their indices in the bodies' `triangle_nodes`.
class SeedWalk {
 public:
  SeedWalk(const BodyPair& pair, const double& reach, const std::function<void(const Seed&)>& visit)
      : pair_(pair),
        walk_(pair.a.triangle_nodes, pair.b.triangle_nodes, pair.a_from_b),
        reach_(reach),
        visit_(visit) {}

  void below(std::uint32_t a, std::uint32_t b) {
    walk_.below(a, b, reach_, [&](const mesh::Node& leaf_a, const mesh::Node& leaf_b) {
      compare(leaf_a, leaf_b);
    });
  }

  // Cuts the smaller side into pieces of about `size`, and takes one seed from each.
  void thinly_below(std::uint32_t a, std::uint32_t b, float size) {
    const bool cuts_a = size_of(pair_.a.triangle_nodes[a]) < size_of(pair_.b.triangle_nodes[b]);
    const mesh::Tree cut = (cuts_a ? pair_.a : pair_.b).triangle_nodes;
    const auto descend = [&](const auto& self, std::uint32_t at) -> void {
      if (cut[at].count == 0 && size_of(cut[at]) > size) {
        self(self, cut[at].first);
        self(self, cut[at].first + 1);
        return;
      }
      double reach = reach_;
      walk_.below(cuts_a ? at : a, cuts_a ? b : at, reach,
                  [&](const mesh::Node& leaf_a, const mesh::Node& leaf_b) {
                    const bool is_enough = compare(leaf_a, leaf_b) && size_of(cut[at]) <= size;
                    reach = is_enough ? -infinity : reach_;
                  });
    };
    descend(descend, cuts_a ? a : b);
  }

 private:
  // Offers the seeds of two leaves. Returns whether any two of their triangles cross.
  bool compare(const mesh::Node& leaf_a, const mesh::Node& leaf_b) {
    bool cross = false;
    for (const mesh::Triangle& of_b : mesh::Run{leaf_b.first, leaf_b.count}.of(pair_.b.triangles)) {
      mesh::Corners b = pair_.b.corners(of_b);
      for (Vec3& corner : b) {
        corner = pair_.a_from_b * corner;
      }
      for (const mesh::Triangle& of_a :
           mesh::Run{leaf_a.first, leaf_a.count}.of(pair_.a.triangles)) {
        const mesh::Corners a = pair_.a.corners(of_a);
        const double sag = of_a.sag + of_b.sag;
        const auto near = reach_ < 0 ? std::nullopt : mesh::approach(a, b, reach_ + sag);
        if (!near) {
          continue;
        }

        cross = cross || near->distance == 0;
        const Vec3 sides_a = side_lengths(a);
        const Vec3 sides_b = side_lengths(b);
        const Seed seed{near->place, near->distance, sag,
                        std::min(sides_a.maxCoeff(), sides_b.maxCoeff())};
        if (recent_.admit(seed, 0.6 * std::min(sides_a.minCoeff(), sides_b.minCoeff()))) {
          visit_(seed);
        }
      }
    }
    return cross;
  }

  const BodyPair& pair_;
  mesh::PairWalk walk_;
  const double& reach_;
  const std::function<void(const Seed&)>& visit_;
  RecentSeeds recent_;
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
  mesh::PairWalk(pair.a.face_nodes, pair.b.face_nodes, pair.a_from_b)
      .below(0, 0, reach,
             [&](const mesh::Node& a, const mesh::Node& b) { visit({a.first, b.first}); });
}

bool may_meet(const BodyPair& pair, FacePair faces, double reach) {
  mesh::PairWalk(pair.a.triangle_nodes, pair.b.triangle_nodes, pair.a_from_b)
      .below(pair.a.faces[faces.a].root, pair.b.faces[faces.b].root, reach,
             [&](const mesh::Node&, const mesh::Node&) { reach = -infinity; });
  return reach == -infinity;
}

void walk_seeds(const BodyPair& pair, FacePair faces, const double& reach,
                const std::function<void(const Seed&)>& visit) {
  SeedWalk(pair, reach, visit).below(pair.a.faces[faces.a].root, pair.b.faces[faces.b].root);
}

void walk_some_seeds(const BodyPair& pair, FacePair faces, const double& reach, int across,
                     const std::function<void(const Seed&)>& visit) {
  const std::uint32_t a = pair.a.faces[faces.a].root;
  const std::uint32_t b = pair.b.faces[faces.b].root;
  const float size = std::min(size_of(pair.a.triangle_nodes[a]), size_of(pair.b.triangle_nodes[b]));
  SeedWalk(pair, reach, visit).thinly_below(a, b, size / static_cast<float>(across));
}

void add_spread(std::vector<Vec3>& starts, const std::vector<Vec3>& seeds, std::size_t most) {
  std::vector<double> distances(seeds.size(), infinity);
  const auto take_in = [&](const Vec3& start) {
    for (std::size_t index = 0; index < seeds.size(); ++index) {
      distances[index] = std::min(distances[index], (seeds[index] - start).squaredNorm());
    }
  };

  std::ranges::for_each(starts, take_in);
  for (std::size_t count = 0; count < most && !seeds.empty(); ++count) {
    const auto furthest = std::ranges::max_element(distances);
    if (*furthest == 0) {
      return;
    }
    take_in(starts.emplace_back(seeds[furthest - distances.begin()]));
  }
}

}  // namespace maquette::interference
