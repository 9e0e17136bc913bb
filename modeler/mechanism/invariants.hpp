// What the motion of two parts against each other leaves as it is. Parts that slide on each other
// have no gap to reason with, so they need two arguments from the motion itself:
//
// 1. A face that moves within its own surface sweeps nothing: no point passes through it. So an
//    overlap can begin only where two other faces meet, which are called active.
// 2. A motion may keep a height, or the distance from an axis, of every point. Two faces that are
//    apart in such a gauge stay apart, even if by nothing.
#pragma once

#include "modeler/mechanism/pair_motion.hpp"

#include <unordered_map>

namespace maquette::mechanism {

/// A face of one of a pair's two parts.
struct FaceOf {
  bool is_of_b;
  std::uint32_t body;
  std::uint32_t face;
};

/// Works out each face when it is first asked about. For one thread at a time.
class Invariants {
 public:
  /// What strays by no more than a tenth of the tolerance counts as kept. The pair must outlive it.
  Invariants(const PartPair& pair, const Track& track, double tolerance);

  bool is_active(const FaceOf& face) { return facts_of(face).is_active; }

  /// A bound on the distance of two faces at all times. Below 0 it is how far they overlap in the
  /// gauge that parts them best.
  double separation_of(const FaceOf& a, const FaceOf& b);

  /// The same for a triangle of each, both in the frame of A at any one time.
  double separation_of(const FaceOf& a, const mesh::Corners& of_a, double sag_a, const FaceOf& b,
                       const mesh::Corners& of_b, double sag_b);

 private:
  /// The height along an axis, or the distance from it, in the frame of A.
  struct Gauge {
    Axis axis;
    bool is_radial;
  };
  struct Facts {
    bool is_active = true;
    std::vector<Range> ranges;  ///< One for each gauge, once they are needed.
  };

  const mesh::Body& body_of(const FaceOf& face) const;
  Pose a_from(const FaceOf& face) const { return face.is_of_b ? a_from_b_ : Pose(); }
  bool keeps(const Gauge& gauge, const Box& box) const;
  bool keeps(const mesh::Surface& surface, const Box& box) const;
  void add_gauge(const Gauge& gauge);
  void find_gauges();
  Facts& facts_of(const FaceOf& face);
  const std::vector<Range>& ranges_of(const FaceOf& face);
  double separation_by(const auto& gap_in) const;

  const PartPair& pair_;
  double drift_;
  Pose a_from_b_;              ///< At the start of the track.
  Box region_;                 ///< Around B then, in the frame of A.
  std::vector<Pose> motions_;  ///< Of B from there, in the frame of A.
  std::vector<Gauge> gauges_;
  bool is_a_turn_ = false;  ///< The two gauges are the height along one axis and the radius.
  std::unordered_map<std::uint64_t, Facts> facts_;
};

}  // namespace maquette::mechanism
