#include "modeler/mechanism/encounter.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/mechanism/golden_section.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

using interference::Kind;
using interference::Verdict;

// Two searches for one depth differ by up to this share, so only more counts as worse.
constexpr double depth_noise = 0.02;

// Steps are no longer than the tolerance, or than this share of an overlap that is there at rest.
constexpr double step_of_a_depth = 0.05;

// So many steps in a row are tried at their full fineness. From then on they double in length after
// each batch, so that parts which roll on each other come to an end. Overlaps cost more to try.
struct StepBudget {
  int steps;
  int batch;
};
constexpr StepBudget budget_with_contacts{240, 24};
constexpr StepBudget budget_with_overlaps{48, 8};

// After two faces have met, one may be inside the other part while no faces are near. So the pair
// is tried for this many steps' time afterwards.
constexpr double watched_steps = 64;

constexpr int depth_samples = 12;
constexpr int golden_steps_for_a_depth = 8;

}  // namespace

double allowance_of(const Verdict& at_rest, double tolerance) {
  return tolerance + (at_rest.kind == Kind::clash ? (1 + depth_noise) * at_rest.figure : 0);
}

Doubt joined(const Doubt& one, const Doubt& other) {
  return {std::min(one.from, other.from), std::max(one.to, other.to),
          std::max(one.depth, other.depth), one.overlaps_at_rest};
}

// Goes through the track from one end, up to the first hit.
class Encounter::Search {
 public:
  Search(Encounter& encounter, bool is_backwards, double until)
      : encounter_(encounter),
        sense_(is_backwards ? -1 : 1),
        until_(until),
        wanted_{tolerance::figure, -encounter.tolerance_ / 2, !encounter.is_sunk_},
        finest_(std::max(
            {encounter.tolerance_, tolerance::edge_noise, step_of_a_depth * encounter.allowance_})),
        clear_(is_backwards ? encounter.track_.end() : encounter.track_.start()) {}

  std::optional<double> run() {
    const bool is_at_rest =
        sense_ > 0 && std::ranges::all_of(encounter_.track_.strokes(),
                                          [](const Stroke& stroke) { return stroke.from == 0; });
    if (!is_at_rest && encounter_.hits_at(clear_)) {
      return clear_;
    }
    const std::vector<Pieces> all = encounter_.sieve_.all();
    const std::vector<Stretch>& stretches = encounter_.track_.stretches();
    for (std::size_t at = 0; at < stretches.size(); ++at) {
      const int steps_before = steps_;
      if (const std::optional<double> hit =
              go_through(all, stretches[sense_ > 0 ? at : stretches.size() - 1 - at])) {
        return hit;
      }
      steps_ = steps_ == steps_before ? 0 : steps_;
    }
    return std::nullopt;
  }

 private:
  double step_length() const {
    const StepBudget& budget = encounter_.is_sunk_ ? budget_with_overlaps : budget_with_contacts;
    return steps_ < budget.steps ? finest_
                                 : std::ldexp(finest_, 1 + (steps_ - budget.steps) / budget.batch);
  }

  std::optional<double> go_through(std::span<const Pieces> pieces, const Stretch& stretch) {
    encounter_.progress_.throw_if_cancelled();
    if (sense_ * (clear_ - until_) >= 0) {
      return std::nullopt;
    }
    const Sifted sifted = encounter_.sieve_.sift(pieces, stretch, wanted_);
    if (sifted.travel > step_length() && stretch.can_be_halved()) {
      const std::optional<double> hit =
          go_through(sifted.pieces, sense_ > 0 ? stretch.first_half() : stretch.second_half());
      return hit ? hit
                 : go_through(sifted.pieces,
                              sense_ > 0 ? stretch.second_half() : stretch.first_half());
    }

    const double end = sense_ > 0 ? stretch.to : stretch.from;
    if (!sifted.pieces.empty()) {
      ++steps_;
      step_time_ = stretch.to - stretch.from;
      watched_until_ = sense_ * end + watched_steps * step_time_;
    }
    if ((encounter_.is_sunk_ || sense_ * clear_ < watched_until_) && encounter_.hits_at(end)) {
      return onset_before(end);
    }
    if (sifted.travel > finest_ && stretch.can_be_halved()) {
      add_doubt({stretch.from, stretch.to, sifted.travel, encounter_.at_rest_.kind == Kind::clash});
    }
    clear_ = end;
    return std::nullopt;
  }

  double onset_before(double hit) const {
    constexpr int least_halvings = 3;
    constexpr int most_halvings = 24;
    double clear = clear_;
    const double fine = std::ldexp(step_time_ * finest_ / step_length(), -least_halvings);
    for (int halving = 0; halving < most_halvings && std::abs(hit - clear) > fine; ++halving) {
      const double middle = (clear + hit) / 2;
      (encounter_.hits_at(middle) ? hit : clear) = middle;
    }
    return hit;
  }

  void add_doubt(const Doubt& doubt) {
    std::vector<Doubt>& doubts = encounter_.doubts_;
    if (!doubts.empty() && (doubts.back().to == doubt.from || doubts.back().from == doubt.to)) {
      doubts.back() = joined(doubts.back(), doubt);
    } else {
      doubts.push_back(doubt);
    }
  }

  Encounter& encounter_;
  double sense_;
  double until_;
  Sieve::Wanted wanted_;
  double finest_;
  double clear_;  // How far the search has come.
  int steps_ = 0;
  double step_time_ = 0;
  double watched_until_ = -infinity;  // Times the sense.
};

Encounter::Encounter(const PartPair& pair, const Track& track, double tolerance,
                     const Progress& progress)
    : pair_(pair),
      track_(track),
      tolerance_(tolerance),
      progress_(progress),
      sieve_(pair, track, tolerance),
      at_rest_(classify(pair.a.bodies(), pair.b.bodies(), pair.a_from_b_at_rest(), {tolerance})),
      allowance_(allowance_of(at_rest_, tolerance)) {
  if (at_rest_.kind == Kind::clash) {
    const Pose at_start = pair.a_from_b(track.motions_at(track.start()));
    is_sunk_ = classify(pair.a.bodies(), pair.b.bodies(), at_start, {tolerance, 0, false}).kind !=
                   Kind::clash ||
               (has_an_active_face_inside(false) && has_an_active_face_inside(true));
  }
}

// An overlap stays as it is if one of the parts bounds it with no active face, as a round shaft
// does that turns in too tight a bore.
bool Encounter::has_an_active_face_inside(bool of_b) {
  Invariants& invariants = sieve_.invariants();
  const Sifted crossing = sieve_.sift(sieve_.all(), {track_.start(), track_.start(), 0},
                                      {tolerance::figure, -tolerance_ / 2, false});
  if (std::ranges::any_of(crossing.pieces, [&](const Pieces& pieces) {
        return invariants.is_active(of_b ? FaceOf{true, pieces.body_b, pieces.face_b}
                                         : FaceOf{false, pieces.body_a, pieces.face_a});
      })) {
    return true;
  }

  const Pose a_from_b = pair_.a_from_b(track_.motions_at(track_.start()));
  const Pose other_from_own = of_b ? a_from_b : a_from_b.inverse();
  const interference::Bodies own = (of_b ? pair_.b : pair_.a).bodies();
  for (std::uint32_t body = 0; body < own.size(); ++body) {
    for (std::uint32_t face = 0; face < own[body].faces.size(); ++face) {
      const Vec3 point = other_from_own * mesh::face_sample(own[body], own[body].faces[face]).point;
      const auto holds_it = [&](const mesh::Body& other) {
        return other.box.contains(point) && mesh::nearest(other, point).depth > tolerance_ / 2;
      };
      if (std::ranges::any_of((of_b ? pair_.a : pair_.b).bodies(), holds_it) &&
          invariants.is_active({of_b, body, face})) {
        return true;
      }
    }
  }
  return false;
}

bool Encounter::hits_at(double time) const {
  progress_.throw_if_cancelled();
  return classify(pair_.a.bodies(), pair_.b.bodies(), pair_.a_from_b(track_.motions_at(time)),
                  {allowance_, 0, false})
             .kind == Kind::clash;
}

std::optional<double> Encounter::first_hit(double until) {
  return Search(*this, false, until).run();
}

double Encounter::last_hit(double first) {
  return std::max(first, Search(*this, true, first).run().value_or(first));
}

std::pair<double, Verdict> Encounter::worst_between(double first, double last) const {
  const auto verdict_at = [&](double time) {
    progress_.throw_if_cancelled();
    Verdict verdict = classify(pair_.a.bodies(), pair_.b.bodies(),
                               pair_.a_from_b(track_.motions_at(time)), {tolerance_});
    verdict.figure = verdict.kind == Kind::clash ? verdict.figure : 0;
    return verdict;
  };
  std::vector<std::pair<double, Verdict>> samples(depth_samples + 1);
  in_parallel(samples.size(), 0, [&](std::size_t at) {
    const double time = std::lerp(first, last, static_cast<double>(at) / depth_samples);
    samples[at] = {time, verdict_at(time)};
  });
  std::map<double, Verdict> tried(samples.begin(), samples.end());
  const auto depth_at = [&](double time) { return (tried[time] = verdict_at(time)).figure; };
  const double step = (last - first) / depth_samples;
  const bool has_a_break =
      std::ranges::any_of(samples, [](const auto& one) { return one.second.figure == 0; });

  // If the pair meets more than once, each meeting may be far shorter than a step.
  constexpr double shortest_share = 1.0 / 256;
  for (double inwards = shortest_share * step; has_a_break && inwards < step; inwards *= 2) {
    depth_at(first + inwards);
    depth_at(last - inwards);
  }
  const auto deepest = [&] {
    return std::ranges::max_element(tried, {}, [](const auto& one) { return one.second.figure; });
  };
  const auto best = deepest();
  constexpr int poses_of_a_plateau = 3;
  if (std::ranges::count_if(tried, [&](const auto& one) {
        return one.second.figure > best->second.figure - tolerance::recognition;
      }) >= poses_of_a_plateau) {
    return *best;
  }
  search_least((best == tried.begin() ? best : std::prev(best))->first,
               (std::next(best) == tried.end() ? best : std::next(best))->first,
               golden_steps_for_a_depth, [&](double time) { return -depth_at(time); });
  return *deepest();
}

}  // namespace maquette::mechanism
