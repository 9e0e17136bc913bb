#include "modeler/mechanism/approach.hpp"

#include "modeler/check/measure/distance.hpp"
#include "modeler/mechanism/golden_section.hpp"
#include "modeler/mechanism/sieve.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// A stretch is searched only if it may beat the best gap by this share.
constexpr double worthwhile_share = 0.05;

constexpr int golden_steps_for_a_gap = 16;

}  // namespace

std::optional<Approach> approach_at(const PartPair& pair, const Track& track, double time,
                                    double reach) {
  const std::optional<interference::Gap> gap =
      reach < 0 ? std::nullopt
                : measure::least_gap(pair.a.bodies(), pair.b.bodies(),
                                     pair.a_from_b(track.motions_at(time)), reach);
  return gap ? std::optional(Approach{time, *gap}) : std::nullopt;
}

std::optional<Approach> nearest_approach(const PartPair& pair, const Track& track, double tolerance,
                                         double reach, const Progress& progress) {
  Sieve sieve(pair, track, tolerance);
  std::optional<Approach> best;
  const auto narrow = [&](const auto& self, std::span<const Pieces> pieces,
                          const Stretch& stretch) -> void {
    progress.throw_if_cancelled();
    const double slack = std::max({worthwhile_share * reach, tolerance, tolerance::edge_noise});
    const Sifted sifted = reach > slack
                              ? sieve.sift(pieces, stretch, {reach - slack, reach - slack, false})
                              : Sifted();
    if (sifted.pieces.empty()) {
      return;
    }
    if (const auto nearer = approach_at(pair, track, stretch.middle(), reach - tolerance::figure)) {
      best = nearer;
      reach = nearer->gap.distance;
    }
    if (sifted.travel > slack && stretch.can_be_halved()) {
      self(self, sifted.pieces, stretch.first_half());
      self(self, sifted.pieces, stretch.second_half());
    }
  };
  const std::vector<Pieces> all = sieve.all();
  for (const Stretch& stretch : track.stretches()) {
    narrow(narrow, all, stretch);
  }
  return best;
}

Approach nearest_around(const PartPair& pair, const Track& track, const Approach& start) {
  const Stretch& stretch =
      *std::ranges::lower_bound(track.stretches(), start.time, {}, &Stretch::to);
  const double width = stretch.to - stretch.from;
  const auto body_at = [](const LinkPart& part, const Vec3& point) -> const mesh::Body& {
    return *std::ranges::min_element(part.bodies(), {}, [&](const mesh::Body& body) {
      return body.role == mesh::Role::construction ? infinity
                                                   : std::abs(mesh::nearest(body, point).depth);
    });
  };
  const mesh::Body& a = body_at(pair.a, start.gap.on_a);
  const mesh::Body& b =
      body_at(pair.b, pair.a_from_b(track.motions_at(start.time)).inverse() * start.gap.on_b);

  // Each gap is found by a descent from the best so far, with no search of the whole parts.
  Approach best = start;
  search_least(std::max(start.time - width, track.start()),
               std::min(start.time + width, track.end()), golden_steps_for_a_gap, [&](double time) {
                 const interference::Gap gap =
                     interference::gap_near({a, b, pair.a_from_b(track.motions_at(time))},
                                            best.gap.on_a, start.gap.distance);
                 if (gap.distance < best.gap.distance - tolerance::figure) {
                   best = {time, gap};
                 }
                 return gap.distance;
               });
  return best;
}

}  // namespace maquette::mechanism
