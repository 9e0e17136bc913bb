#include "modeler/remedy/lining_up.hpp"

#include "modeler/base/units.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/motion/align.hpp"

#include <fmt/core.h>

namespace maquette::remedy {
namespace {

using fitup::Mouth;
using fitup::Pairing;
using interference::Kind;

// Keeps the weight of a perfectly aligned pair from becoming zero.
constexpr double least_weight_factor = 1e-9;

// Two seats are parallel if their normals cancel to within this.
constexpr double level_seats = 1e-6;

// Pairs whose seats are parallel to the finding's within this sine are lined up with it.
constexpr double same_seat_sine = 0.01;

using Pairings = std::vector<Pairing>;

// A pair in a slot holds the others back, and lets go only step by step.
constexpr int most_rounds = 400;

constexpr std::size_t most_holes_to_search = 100;

Pairings after(Pairings pairings, const Pose& motion) {
  for (Pairing& pairing : pairings) {
    pairing = pairing_of(pairing.a, transformed(motion, pairing.b));
  }
  return pairings;
}

double worst_offset(const Pairings& pairings) {
  return std::ranges::max(pairings, {}, &Pairing::offset).offset();
}

// Repeats `best_fit_of`. With `for_worst`, each weight is multiplied by its offset in every round,
// which converges to the least largest offset (Lawson, 1961).
Pose fit_in_plane(const Pairings& pairings, bool may_turn, bool for_worst) {
  std::vector<double> weights(pairings.size(), 1 / static_cast<double>(pairings.size()));
  Pose motion;
  for (int round = 0; round < most_rounds; ++round) {
    motion = tidied(motion::best_fit_of(after(pairings, motion), weights, may_turn) * motion);
    const Pairings now = after(pairings, motion);
    if (worst_offset(now) < tolerance::coincidence) {
      break;
    }
    double sum = 0;
    for (std::size_t at = 0; at < now.size(); ++at) {
      sum += weights[at] *= for_worst ? now[at].offset() + least_weight_factor : 1;
    }
    std::ranges::transform(weights, weights.begin(), [&](double weight) { return weight / sum; });
  }
  return motion;
}

// A slide if that lines the holes up, or else a slide and a turn, or else the motion with the least
// largest offset.
Pose line_up(const Pairings& pairings, double limit) {
  for (const auto& [may_turn, enough] : {std::pair(false, tolerance::edge_noise), {true, limit}}) {
    if (Pose motion = fit_in_plane(pairings, may_turn, false);
        worst_offset(after(pairings, motion)) <= enough) {
      return motion;
    }
  }
  return fit_in_plane(pairings, true, true);
}

// Each hole of `pattern` with the one of `targets` that it lies on after a motion, if all do.
Pairings matched(const std::vector<Mouth>& pattern, const std::vector<Mouth>& targets,
                 const Pose& motion, bool pattern_is_a, double reach) {
  Pairings pairings;
  for (const Mouth& own : pattern) {
    const auto target = std::ranges::find_if(targets, [&](const Mouth& other) {
      return across(motion * own.centre - other.centre, own.normal).norm() <= reach;
    });
    if (target == targets.end()) {
      return {};
    }
    pairings.push_back(pattern_is_a ? pairing_of(own, *target) : pairing_of(*target, own));
  }
  return pairings;
}

// The nearest way to lay a pattern on the other part's holes, as by turning it one hole on.
Pairings paired_anew(const std::vector<Mouth>& pattern, const std::vector<Mouth>& targets,
                     bool pattern_is_a, double limit) {
  const Mouth& first = pattern.front();
  const Mouth& furthest = *std::ranges::max_element(
      pattern, {}, [&](const Mouth& one) { return (one.centre - first.centre).norm(); });
  const Vec3 span = furthest.centre - first.centre;
  Pairings best;
  for (const Mouth& from : targets) {
    for (const Mouth& to : targets) {
      const Vec3 way = to.centre - from.centre;
      if (std::abs(way.norm() - span.norm()) > 2 * limit) {
        continue;
      }
      const double turn = std::atan2(first.normal.dot(span.cross(way)), span.dot(way)) * 180 / pi;
      Pairings tried = matched(
          pattern, targets,
          translation(from.centre - first.centre) * rotation(first.normal, turn, first.centre),
          pattern_is_a, 4 * limit);
      if (!tried.empty() &&
          (best.empty() || worst_offset(tried) < worst_offset(best) - tolerance::figure)) {
        best = std::move(tried);
      }
    }
  }
  return best;
}

Pairings with_dead_ends(const fitup::Joint& joint, const fitup::DeadEnd& dead,
                        const fitup::Features& other, const Pose& a_from_other, double limit) {
  std::vector<Mouth> pattern;
  std::uint32_t seat = 0;
  for (const Pairing& pairing : joint.pairings) {
    if (const Mouth& own = dead.is_of_a ? pairing.a : pairing.b;
        own.pattern == dead.mouth.pattern) {
      pattern.push_back(own);
      seat = (dead.is_of_a ? pairing.b : pairing.a).seat;
    }
  }
  for (const fitup::DeadEnd& end : joint.dead_ends) {
    if (end.is_of_a == dead.is_of_a && end.mouth.pattern == dead.mouth.pattern) {
      pattern.push_back(end.mouth);
    }
  }
  std::vector<Mouth> targets;
  for (const Mouth& mouth : other.mouths) {
    if (mouth.seat == seat && targets.size() < most_holes_to_search) {
      targets.push_back(transformed(a_from_other, mouth));
    }
  }
  return paired_anew(pattern, targets, dead.is_of_a, limit);
}

// Works in the frame of A. `own` is the pair that the finding is about.
Mending mend(Kind kind, const Pairings& pairings, const Pairing& own,
             const interference::FitLimits& limits) {
  Mending mending;
  for (const Pairing& pairing : pairings) {
    mending.pivot += pairing.on_b / static_cast<double>(pairings.size());
  }

  const Mat3 level =
      Eigen::Quaterniond::FromTwoVectors(own.b.normal, -own.a.normal).toRotationMatrix();
  const bool is_askew = (own.a.normal + own.b.normal).norm() > level_seats;
  Pose motion = is_askew ? Pose{level, mending.pivot - level * mending.pivot} : Pose{};
  if (is_askew || kind == Kind::face_gap) {
    motion = translation(-after({own}, motion)[0].distance() * own.a.normal) * motion;
  }
  if (kind != Kind::face_gap || is_askew) {
    motion = line_up(after(pairings, motion), limits.offset) * motion;
  }

  const Pairings result = after(pairings, motion);
  if (const double tilt = after({own}, motion)[0].tilt();
      kind == Kind::hole_tilt && tilt > limits.tilt) {
    mending.remark = fmt::format(
        "No rigid move can line them up: with the faces flat on each other, the axes still differ "
        "by {}°. One hole has to be drilled anew.",
        format_number(tilt));
  } else if (kind != Kind::face_gap && kind != Kind::hole_tilt &&
             worst_offset(result) > limits.offset + tolerance::figure) {
    mending.remark = fmt::format(
        "No rigid move can line up the {} holes: their spacing differs, and the best leaves an "
        "offset of {}. A hole has to move.",
        pairings.size(), format_length(worst_offset(result)));
  } else {
    mending.motion = motion;
  }
  return mending;
}

}  // namespace

Mending mending_of(const assembly::Mockup& mockup, const interference::Finding& finding,
                   const interference::Settings& settings, fitup::Cache& memory) {
  const interference::Member a = interference::members_under(mockup, {finding.a}).front();
  const interference::Member b = interference::members_under(mockup, {finding.b}).front();
  const Pose a_from_world = a.world_from_part.inverse();
  const Pose a_from_b = a_from_world * b.world_from_part;
  const interference::FitLimits& limits = *settings.fit_up;
  const fitup::Joint joint = joint_of(memory.fitting_of(a.subject), memory.fitting_of(b.subject),
                                      a_from_b, settings.joint_gap());
  const Vec3 point = a_from_world * finding.verdict.point;

  Pairings pairings = joint.pairings;
  if (finding.verdict.kind == Kind::hole_missing && !joint.dead_ends.empty()) {
    const fitup::DeadEnd dead = std::ranges::min(
        joint.dead_ends, {},
        [&](const fitup::DeadEnd& end) { return (end.mouth.centre - point).norm(); });
    pairings = with_dead_ends(joint, dead, memory.features_of((dead.is_of_a ? b : a).subject),
                              dead.is_of_a ? a_from_b : Pose{},
                              std::max(limits.offset, tolerance::edge_noise));
  }
  if (pairings.empty()) {
    return {.remark =
                "No rigid move can give each hole of the pattern a partner. One has to be drilled, "
                "or closed."};
  }

  const Pairing own = std::ranges::min(pairings, {}, [&](const Pairing& pairing) {
    return (pairing.on_a + pairing.on_b - 2 * point).norm();
  });
  std::erase_if(pairings, [&](const Pairing& other) {
    return other.a.normal.cross(own.a.normal).norm() > same_seat_sine;
  });
  Mending mending = mend(finding.verdict.kind, pairings, own, limits);
  mending.pivot = a.world_from_part * mending.pivot;
  if (mending.motion) {
    mending.motion = a.world_from_part * *mending.motion * a_from_world;
  }
  return mending;
}

}  // namespace maquette::remedy
