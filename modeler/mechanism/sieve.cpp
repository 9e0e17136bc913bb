#include "modeler/mechanism/sieve.hpp"

#include "modeler/check/interference/gap.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// Once triangles travel less than this many of their sags, the exact faces take over.
constexpr double sags_for_exact = 3;

double diagonal_of(const mesh::Node& node) {
  return (node.high - node.low).norm();
}

Box box_around(const mesh::Corners& corners) {
  return Box(corners[0]).extend(corners[1]).extend(corners[2]);
}

mesh::Corners carried(const Pose& pose, const mesh::Corners& corners) {
  return {pose * corners[0], pose * corners[1], pose * corners[2]};
}

std::array<Pose, 3> inverses_of(const std::array<Pose, 3>& poses) {
  return {poses[0].inverse(), poses[1].inverse(), poses[2].inverse()};
}

}  // namespace

// One stretch. Lengths are in the frame of A, with B where it is in the middle.
class Sieve::Pass {
 public:
  Pass(Sieve& sieve, const std::array<Pose, 3>& a_from_b, double turn, const Wanted& wanted)
      : sieve_(sieve),
        wanted_(wanted),
        a_from_b_(a_from_b[1]),
        separation_(a_from_b_),
        narrow_{mesh::NarrowPose(a_from_b_), mesh::NarrowPose(a_from_b_.inverse())},
        of_b_(a_from_b, turn),
        of_a_(inverses_of(a_from_b), turn) {}

  void visit(const Pieces& pieces) {
    if (pieces.separation < wanted_.separation) {
      pieces.level == Pieces::Level::triangles ? visit_triangles(pieces) : visit_nodes(pieces);
    }
  }

  Sifted take() { return std::move(sifted_); }

 private:
  const mesh::Body& body_a(const Pieces& pieces) const {
    return sieve_.pair_.a.bodies()[pieces.body_a];
  }
  const mesh::Body& body_b(const Pieces& pieces) const {
    return sieve_.pair_.b.bodies()[pieces.body_b];
  }

  void keep(const Pieces& pieces, double travel) {
    sifted_.pieces.push_back(pieces);
    sifted_.travel = std::max(sifted_.travel, travel);
  }

  // `apart` is a lower bound on the distance of the two boxes, if one is known.
  void visit_nodes(Pieces pieces, std::optional<double> apart = {}) {
    const bool is_of_faces = pieces.level == Pieces::Level::faces;
    const mesh::Tree in_a = is_of_faces ? body_a(pieces).face_nodes : body_a(pieces).triangle_nodes;
    const mesh::Tree in_b = is_of_faces ? body_b(pieces).face_nodes : body_b(pieces).triangle_nodes;
    const mesh::Node& a = in_a[pieces.a];
    const mesh::Node& b = in_b[pieces.b];
    const double room = (apart ? *apart : separation_(a.box(), b.box())) - wanted_.distance;
    double travel = of_b_.of(b.box());
    if (room > 0 && room <= travel) {
      travel = std::min(travel, of_a_.of(a.box()));
    }
    if (room > travel) {
      return;
    }

    const bool are_leaves = a.count > 0 && b.count > 0;
    if (are_leaves && is_of_faces) {
      open_faces(pieces, a.first, b.first);
    } else if (std::max(diagonal_of(a), diagonal_of(b)) < travel) {
      keep(pieces, travel);  // A shorter stretch will tell more than smaller pieces.
    } else if (are_leaves) {
      open_leaves(pieces, a, b);
    } else {
      const bool splits_a = mesh::descends_a(a, b);
      std::uint32_t& split = splits_a ? pieces.a : pieces.b;
      mesh::Fan fan;
      mesh::fan_tests().near(fan, splits_a ? in_a : in_b, split, splits_a ? b : a,
                             narrow_[splits_a ? 0 : 1], std::max(wanted_.distance + travel, 0.0));
      fan.each([&](std::size_t lane) {
        split = fan.nodes[lane];
        visit_nodes(pieces, std::sqrt(fan.squared_distances[lane]));
      });
    }
  }

  void open_faces(const Pieces& pieces, std::uint32_t face_a, std::uint32_t face_b) {
    Invariants& invariants = sieve_.invariants();
    const FaceOf a{false, pieces.body_a, face_a};
    const FaceOf b{true, pieces.body_b, face_b};
    if (!wanted_.only_active || (invariants.is_active(a) && invariants.is_active(b))) {
      visit({Pieces::Level::patches, a.body, b.body, body_a(pieces).faces[face_a].root,
             body_b(pieces).faces[face_b].root, face_a, face_b, invariants.separation_of(a, b)});
    }
  }

  void open_leaves(Pieces pieces, const mesh::Node& a, const mesh::Node& b) {
    pieces.level = Pieces::Level::triangles;
    for (pieces.b = b.first; pieces.b < b.first + b.count; ++pieces.b) {
      for (pieces.a = a.first; pieces.a < a.first + a.count; ++pieces.a) {
        visit_triangles(pieces, true);
      }
    }
  }

  void visit_triangles(Pieces pieces, bool is_new = false) {
    const mesh::Triangle& triangle_a = body_a(pieces).triangles[pieces.a];
    const mesh::Triangle& triangle_b = body_b(pieces).triangles[pieces.b];
    const mesh::Corners a = body_a(pieces).corners(triangle_a);
    const mesh::Corners own_b = body_b(pieces).corners(triangle_b);
    const mesh::Corners b = carried(a_from_b_, own_b);
    const double sag = triangle_a.sag + triangle_b.sag;
    const double travel =
        std::min(of_b_.of(interference::widened(box_around(own_b), triangle_b.sag)),
                 of_a_.of(interference::widened(box_around(a), triangle_a.sag)));
    const double reach = wanted_.distance + travel + sag;
    if (box_around(a).squaredExteriorDistance(box_around(b)) > reach * reach) {
      return;
    }
    if (is_new) {
      pieces.separation = sieve_.invariants().separation_of(
          {false, pieces.body_a, pieces.face_a}, a, triangle_a.sag,
          {true, pieces.body_b, pieces.face_b}, b, triangle_b.sag);
    }
    const std::optional<mesh::Approach> near =
        pieces.separation < wanted_.separation ? mesh::approach(a, b, reach) : std::nullopt;
    if (!near ||
        (near->distance > wanted_.distance + sag && passes_by(a, own_b, b, near->place, sag))) {
      return;
    }
    if (travel < sags_for_exact * sag && near->distance + sag > wanted_.distance + travel &&
        exact_gap_of(pieces) > wanted_.distance + travel) {
      return;
    }
    keep(pieces, travel);
  }

  // Whether the plane between two triangles parts them all the way. Only the travel across that
  // plane counts, so a part that passes close by needs few steps.
  bool passes_by(const mesh::Corners& a, const mesh::Corners& own_b, const mesh::Corners& b,
                 const Vec3& between, double sag) const {
    const Vec3 normal = (mesh::blend(b, mesh::nearest_weights(b, between)) -
                         mesh::blend(a, mesh::nearest_weights(a, between)))
                            .normalized();
    const double top = std::max({normal.dot(a[0]), normal.dot(a[1]), normal.dot(a[2])});
    double bottom = infinity;
    double bow = 0;
    for (int corner = 0; corner < 3; ++corner) {
      bottom = std::min(bottom, normal.dot(b[corner]) +
                                    std::min({normal.dot(of_b_.way_of(own_b[corner], 0)),
                                              normal.dot(of_b_.way_of(own_b[corner], 1)), 0.0}));
      bow = std::max(bow, of_b_.bow_of(own_b[corner]));
    }
    return bottom - bow - top > wanted_.distance + sag;
  }

  // The gap of the pieces' two whole faces, or less.
  double exact_gap_of(const Pieces& pieces) {
    const auto [entry, is_new] =
        exact_gaps_.try_emplace({pieces.body_a, pieces.body_b, pieces.face_a, pieces.face_b});
    if (is_new) {
      const interference::BodyPair pair(body_a(pieces), body_b(pieces), a_from_b_);
      const double reach = wanted_.distance + sags_for_exact * (pair.a.faces[pieces.face_a].sag +
                                                                pair.b.faces[pieces.face_b].sag);
      const std::optional<interference::Gap> gap =
          find_gap(pair, {pieces.face_a, pieces.face_b}, reach, wanted_.distance);
      entry->second = gap ? gap->distance : reach;
    }
    return entry->second;
  }

  Sieve& sieve_;
  const Wanted& wanted_;
  Pose a_from_b_;
  mesh::BoxSeparation separation_;
  std::array<mesh::NarrowPose, 2> narrow_;  // A from B, and B from A.
  Excursion of_b_;                          // In the frame of A.
  Excursion of_a_;                          // In the frame of B.
  std::map<std::array<std::uint32_t, 4>, double> exact_gaps_;
  Sifted sifted_;
};

std::vector<Pieces> Sieve::all() const {
  std::vector<Pieces> pieces;
  for (std::uint32_t a = 0; a < pair_.a.bodies().size(); ++a) {
    for (std::uint32_t b = 0; b < pair_.b.bodies().size(); ++b) {
      if (pair_.a.bodies()[a].role != mesh::Role::construction &&
          pair_.b.bodies()[b].role != mesh::Role::construction) {
        pieces.push_back({Pieces::Level::faces, a, b});
      }
    }
  }
  return pieces;
}

Sifted Sieve::sift(std::span<const Pieces> pieces, const Stretch& stretch, const Wanted& wanted) {
  const auto pose_at = [&](double time) { return pair_.a_from_b(track_.motions_at(time)); };
  Pass pass(*this, {pose_at(stretch.from), pose_at(stretch.middle()), pose_at(stretch.to)},
            stretch.turn, wanted);
  for (const Pieces& own : pieces) {
    pass.visit(own);
  }
  return pass.take();
}

Invariants& Sieve::invariants() {
  return invariants_ ? *invariants_ : invariants_.emplace(pair_, track_, tolerance_);
}

}  // namespace maquette::mechanism
