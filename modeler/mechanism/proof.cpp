#include "modeler/mechanism/proof.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/parallel.hpp"
#include "modeler/base/units.hpp"
#include "modeler/check/measure/distance.hpp"
#include "modeler/mechanism/approach.hpp"
#include "modeler/mechanism/finding.hpp"
#include "modeler/mechanism/pairing.hpp"

#include <algorithm>
#include <set>

namespace maquette::mechanism {
namespace {

constexpr int plotted_gaps = 120;

// The least gap is first looked for within this share of the moving parts' size, and then four
// times as far each time.
constexpr double first_reach_share = 0.02;

// The plot shows gaps up to this share of that size, or up to four times the least.
constexpr double plotted_reach_share = 0.08;

constexpr double most_value = 1e6;

bool share_a_joint(const Mechanism& mechanism, const PartPair& pair) {
  return std::ranges::any_of(mechanism.joints, [&](const Joint& joint) {
    const auto is_in_it = [&](Occurrence part) {
      return part == joint.part_a || part == joint.part_b ||
             std::ranges::binary_search(joint.parts, part);
    };
    return is_in_it(pair.a.member.occurrence) && is_in_it(pair.b.member.occurrence);
  });
}

// The doubts of a pair as one, or as one before its hit and one after. Within the hit there is
// nothing left to decide.
std::vector<Doubt> doubts_around(const std::optional<Hit>& hit, const std::vector<Doubt>& doubts) {
  std::vector<Doubt> merged;
  const auto merge_within = [&](double from, double to) {
    std::optional<Doubt> all;
    for (const Doubt& doubt : doubts) {
      if (doubt.from >= from && doubt.to <= to) {
        all = all ? joined(*all, doubt) : doubt;
      }
    }
    if (all) {
      merged.push_back(*all);
    }
  };
  merge_within(-infinity, hit ? hit->first : infinity);
  if (hit) {
    merge_within(hit->last, infinity);
  }
  return merged;
}

class Prover {
 public:
  Prover(const motion::HoldGraph& graph, const Track& track, Progress& progress)
      : around_(graph.surroundings()),
        tolerance_(graph.tolerance()),
        track_(track),
        progress_(progress) {
    Box box;
    for (const auto& [part, link] : track.mechanism().links_of_parts) {
      box.extend(track.group_of(link) == 0 ? Box() : around_.member(part).world_box());
    }
    size_ = box.isEmpty() ? 0 : box.diagonal().norm();
  }

  void find_hits(Proof& proof) {
    const std::vector<PartPair> pairs = pairs_on(track_, around_, tolerance_, progress_);
    std::vector<std::optional<Hit>> hits(pairs.size());
    std::vector<std::vector<Doubt>> doubts(pairs.size());
    progress_.begin("Proving the motion", pairs.size());
    in_parallel(pairs.size(), 0, progress_, [&](std::size_t at) {
      const PartPair& pair = pairs[at];
      Encounter encounter(pair, track_, tolerance_, progress_);
      if (const std::optional<double> first = encounter.first_hit()) {
        const double last = encounter.last_hit(*first);
        auto [worst, verdict] = encounter.worst_between(*first, last);
        verdict.point = pair.a.world_from_part(track_.motions_at(worst)) * verdict.point;
        hits[at] = {
            pair.a.member.occurrence, pair.b.member.occurrence, *first, last, worst, verdict};
      }
      doubts[at] = encounter.doubts();
    });

    for (std::size_t at = 0; at < pairs.size(); ++at) {
      if (hits[at]) {
        proof.hits.push_back(*hits[at]);
        if (has_a_gap(pairs[at]) && (!first_touch_ || hits[at]->first < first_touch_->second)) {
          first_touch_ = {pairs[at], hits[at]->first};
        }
      }
      for (const Doubt& doubt : doubts_around(hits[at], doubts[at])) {
        proof.undecided.push_back(
            {doubt, pairs[at].a.member.occurrence, pairs[at].b.member.occurrence});
      }
    }
    std::ranges::stable_sort(proof.hits, {}, &Hit::first);
  }

  // Call it after `find_hits`.
  std::optional<LeastGap> find_least_gap() {
    if (first_touch_) {
      return least_gap_at(first_touch_->second, {&first_touch_->first, 1}, tolerance_);
    }
    const double whole = around_.mockup().world_box(0).diagonal().norm();
    for (double reach = first_reach_share * size_; reach > 0 && reach < 16 * whole; reach *= 4) {
      if (const std::optional<LeastGap> least = least_gap_within(reach)) {
        return least;
      }
    }
    return std::nullopt;
  }

  std::vector<Vec2> plot_gaps(const Proof& proof) {
    std::set<double> times{track_.end()};
    for (int step = 0; step < plotted_gaps; ++step) {
      times.insert(
          std::lerp(track_.start(), track_.end(), static_cast<double>(step) / plotted_gaps));
    }
    for (const Hit& hit : proof.hits) {
      times.insert({hit.first, hit.last});
    }
    double reach = plotted_reach_share * size_;
    if (proof.least_gap) {
      times.insert(proof.least_gap->time);
      reach = std::max(reach, 4 * proof.least_gap->gap.distance);
    }

    const std::vector<PartPair> pairs = pairs_with_gaps(reach);
    std::vector<Vec2> gaps;
    std::ranges::transform(times, std::back_inserter(gaps),
                           [](double time) { return Vec2(time, infinity); });
    progress_.begin("Plotting the gap", gaps.size());
    in_parallel(gaps.size(), 0, progress_, [&](std::size_t at) {
      if (const std::optional<LeastGap> least = least_gap_at(gaps[at].x(), pairs, reach)) {
        gaps[at].y() = least->gap.distance;
      }
    });
    return gaps;
  }

  // How far this track goes before its first hit. It must have a single stroke.
  FreeTravel free_travel() {
    using End = FreeTravel::End;
    const std::optional<Track::Stop>& stop = track_.stop();
    FreeTravel travel{!stop ? End::open : stop->limited ? End::limit : End::lock, track_.end()};

    // No pair is searched beyond the earliest hit so far.
    const std::vector<PartPair> pairs = pairs_on(track_, around_, tolerance_, progress_);
    std::mutex mutex;
    progress_.begin("Finding the free travel", pairs.size());
    in_parallel(pairs.size(), 0, progress_, [&](std::size_t at) {
      const double until = [&] {
        const std::scoped_lock lock(mutex);
        return std::nextafter(travel.value, infinity);
      }();
      Encounter encounter(pairs[at], track_, tolerance_, progress_);
      std::optional<double> end = encounter.first_hit(until);
      const bool is_undecided = !encounter.doubts().empty();
      end = is_undecided ? encounter.doubts().front().from : end;
      const FreeTravel own{is_undecided ? End::undecided : End::hit, end.value_or(infinity),
                           pairs[at].a.member.occurrence, pairs[at].b.member.occurrence};
      const std::scoped_lock lock(mutex);
      if (std::tie(own.value, own.a, own.b) < std::tie(travel.value, travel.a, travel.b)) {
        travel = own;
      }
    });
    travel.value = track_.reading_at(travel.value);
    return travel;
  }

 private:
  bool has_a_gap(const PartPair& pair) {
    const auto [entry, is_new] =
        has_a_gap_.try_emplace({pair.a.member.occurrence, pair.b.member.occurrence});
    if (is_new) {
      entry->second = !share_a_joint(track_.mechanism(), pair) &&
                      !measure::least_gap(pair.a.bodies(), pair.b.bodies(), pair.a_from_b_at_rest(),
                                          tolerance_);
    }
    return entry->second;
  }

  std::vector<PartPair> pairs_with_gaps(double reach) {
    std::vector<PartPair> pairs = pairs_on(track_, around_, reach, progress_);
    std::erase_if(pairs, [&](const PartPair& pair) {
      progress_.throw_if_cancelled();
      return !has_a_gap(pair);
    });
    return pairs;
  }

  LeastGap in_the_world(const PartPair& pair, const Approach& approach) const {
    const Pose world_from_a = pair.a.world_from_part(track_.motions_at(approach.time));
    return {pair.a.member.occurrence,
            pair.b.member.occurrence,
            approach.time,
            {world_from_a * approach.gap.on_a, world_from_a * approach.gap.on_b,
             approach.gap.distance}};
  }

  // The pair and its gap, if any is within `reach` at this time.
  std::optional<std::pair<const PartPair*, Approach>> nearest_at(double time,
                                                                 std::span<const PartPair> pairs,
                                                                 double reach) const {
    std::optional<std::pair<const PartPair*, Approach>> best;
    for (const PartPair& pair : pairs) {
      progress_.throw_if_cancelled();
      if (const std::optional<Approach> own = approach_at(pair, track_, time, reach)) {
        best = {&pair, *own};
        reach = own->gap.distance - tolerance::recognition;
      }
    }
    return best;
  }

  std::optional<LeastGap> least_gap_at(double time, std::span<const PartPair> pairs,
                                       double reach) const {
    const auto best = nearest_at(time, pairs, reach);
    return best ? std::optional(in_the_world(*best->first, best->second)) : std::nullopt;
  }

  // A few samples give a gap to beat, and each pair is then searched for a smaller one.
  std::optional<LeastGap> least_gap_within(double reach) {
    const std::vector<PartPair> pairs = pairs_with_gaps(reach);
    auto best = nearest_at(track_.start(), pairs, reach);
    const auto to_beat = [&] {
      return best ? best->second.gap.distance - tolerance::recognition : reach;
    };
    for (const Stretch& stretch : track_.stretches()) {
      if (const auto nearer = nearest_at(stretch.to, pairs, to_beat())) {
        best = nearer;
      }
    }

    std::vector<std::optional<Approach>> nearer(pairs.size());
    progress_.begin("Finding the least gap", pairs.size());
    in_parallel(pairs.size(), 0, progress_, [&](std::size_t at) {
      nearer[at] = nearest_approach(pairs[at], track_, tolerance_, to_beat(), progress_);
    });
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      if (nearer[at] && nearer[at]->gap.distance < to_beat()) {
        best = {&pairs[at], *nearer[at]};
      }
    }
    return best ? std::optional(in_the_world(*best->first,
                                             nearest_around(*best->first, track_, best->second)))
                : std::nullopt;
  }

  const fitup::Surroundings& around_;
  double tolerance_;
  const Track& track_;
  Progress& progress_;
  double size_ = 0;
  std::map<std::pair<Occurrence, Occurrence>, bool> has_a_gap_;
  std::optional<std::pair<PartPair, double>>
      first_touch_;  // The earliest hit of a pair with a gap.
};

// The strokes of one joint must neither overlap nor jump.
void require_one_after_the_other(std::vector<Stroke> strokes, const Linkage& linkage,
                                 const assembly::Tree& tree) {
  std::ranges::stable_sort(strokes, {}, &Stroke::begins);
  std::map<std::size_t, Stroke> lasts;
  for (const Stroke& stroke : strokes) {
    const auto [entry, is_first] = lasts.try_emplace(linkage.coordinate_of(stroke.value), stroke);
    const Stroke last = std::exchange(entry->second, stroke);
    const double left_at = last.to * last.value.sign * stroke.value.sign;
    if (!is_first && stroke.begins < last.ends) {
      throw Error("{} has two drives at the same time. Let one begin when the other ends.",
                  tree.path_of(stroke.name.node));
    }
    if (!is_first && std::abs(stroke.from - left_at) > tolerance::figure) {
      throw Error("A drive leaves {} at {}, so its next must go on from there, and not from {}.",
                  tree.path_of(stroke.name.node), format_number(left_at),
                  format_number(stroke.from));
    }
  }
}

// A whole turn, or as far as it takes a slide to leave its guide.
double search_length_of(const Stroke& stroke, const Track& track, const assembly::Mockup& mockup) {
  const Joint& joint = track.mechanism().joints[stroke.value.joint];
  const double natural = stroke.value.slides
                             ? std::max(mockup.world_box(joint.part_a).diagonal().norm(),
                                        mockup.world_box(joint.part_b).diagonal().norm())
                             : 360;
  return std::max({natural, std::abs(stroke.from), std::abs(stroke.to)});
}

}  // namespace

std::shared_ptr<const Track> track_of(motion::HoldGraph& graph, Setup setup, const Study& study,
                                      Progress& progress) {
  const assembly::Tree& tree = graph.surroundings().tree();
  std::vector<JointName> names;
  for (const Drive& drive : study.drives) {
    if (drive.begins >= drive.ends || std::max({std::abs(drive.from), std::abs(drive.to),
                                                -drive.begins, drive.ends}) >= most_value) {
      throw Error("A drive must end after it begins, and its values must be below a million.");
    }
    if (tree.holds(study.ground, drive.joint.node) || tree.holds(drive.joint.node, study.ground)) {
      throw Error(
          "{} cannot move against the ground {}, since one is or holds the other. Name a "
          "part on each side of the joint.",
          tree.path_of(drive.joint.node), tree.path_of(study.ground));
    }
    names.push_back(drive.joint);
  }
  setup.ground = study.ground;
  const auto linkage =
      std::make_shared<const Linkage>(find_mechanism(graph, setup, {}, names, progress));

  std::vector<Stroke> strokes;
  strokes.reserve(study.drives.size());
  for (const Drive& drive : study.drives) {
    strokes.push_back({linkage->mechanism().value_of(tree, drive.joint), drive.from, drive.to,
                       drive.begins, drive.ends, drive.joint});
  }
  require_one_after_the_other(strokes, *linkage, tree);
  progress.begin("Following the motion");
  return std::make_shared<const Track>(linkage, std::move(strokes), tree, progress);
}

Proof prove(const motion::HoldGraph& graph, std::shared_ptr<const Track> track,
            const Extras& extras, Progress& progress) {
  Proof proof{std::move(track), graph.tolerance()};
  Prover prover(graph, *proof.track, progress);
  prover.find_hits(proof);
  if (extras.least_gap) {
    proof.least_gap = prover.find_least_gap();
  }
  if (extras.gaps) {
    proof.gaps = prover.plot_gaps(proof);
  }
  if (extras.free_travel && !proof.track->is_timeline()) {
    const Stroke& stroke = proof.track->strokes().front();
    const double length = search_length_of(stroke, *proof.track, graph.surroundings().mockup());
    for (const double to : {-length, length}) {
      const Track way(proof.track->linkage(), {{stroke.value, 0, to}}, graph.surroundings().tree(),
                      progress);
      proof.free_travel.push_back(Prover(graph, way, progress).free_travel());
    }
  }
  return proof;
}

}  // namespace maquette::mechanism
