#include "modeler/check/problems/misplacement.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/check/fitup/faults.hpp"

namespace maquette::problems {
namespace {

// A finding is worse if its figure grows by more than this.
constexpr double least_worsening = 0.02;

// A finding is eased if its figure falls below this share.
constexpr double eased_share = 0.4;

// A move is tried only if it promises to clear this much, in millimetres summed over its findings.
constexpr double least_promise = 0.2;

// To prove an overlap no deeper than this is quick. The effort grows steeply with the depth, so a
// deeper one is measured instead.
constexpr double deepest_disproved = 0.5;

// The effort for one set of connected findings.
constexpr std::size_t trials_at_once = 4;
constexpr std::size_t most_moved_parts = 2000;

using Key = std::tuple<Occurrence, Occurrence, Kind, std::array<std::uint32_t, 2>>;

Key key_of(Occurrence a, Occurrence b, Kind kind, std::array<std::uint32_t, 2> sites = {}) {
  return a < b ? Key{a, b, kind, sites} : Key{b, a, kind, {sites[1], sites[0]}};
}

// A move may bring back the faults that the node had before it slipped. More than a few of those
// make a guessed move a mere trade of one fault for another.
bool is_worth_it(const Misplacement& found) {
  return found.cleared.size() > (found.move.is_home ? 1 : 5) * found.brought;
}

class MoveTrial {
 public:
  MoveTrial(const Evidence& evidence, const Guess& guess, std::span<const Finding* const> open,
            const Progress& progress)
      : evidence_(evidence),
        shift_{guess.node, evidence.tree().end_of(guess.node), guess.motion},
        open_(open),
        progress_(progress),
        result_{guess} {
    for (const Finding* finding : open) {
      if (shift_.moves(finding->a) != shift_.moves(finding->b)) {
        across_[key_of(finding->a, finding->b, finding->verdict.kind, finding->sites)] = finding;
      }
    }
  }

  // The cheap tests come first, since most guesses fail.
  std::optional<Misplacement> run() {
    if (shift_.end - shift_.first > most_moved_parts) {
      return std::nullopt;
    }
    const auto pairs = near_pairs_after(shift_.motion);
    for (const auto step :
         {&MoveTrial::try_holes, &MoveTrial::try_threads, &MoveTrial::try_solids}) {
      for (const auto& [moved, other] : pairs) {
        progress_.throw_if_cancelled();
        (this->*step)(moved, other);
        if ((result_.move.is_home ? 1 : 2) * result_.brought > result_.move.votes) {
          return std::nullopt;
        }
      }
    }
    result_.contacts = touching_.size();
    result_.brought += std::max<std::size_t>(touching_.empty() ? 1 : 0, count_unseated());
    try_screws();
    for (const Finding* finding : open_) {
      if (is_cleared(*finding)) {
        result_.cleared.push_back(finding);
      }
    }
    return is_worth_it(result_) ? std::optional(result_) : std::nullopt;
  }

 private:
  double tolerance() const { return evidence_.settings.limits.tolerance; }

  // The near pairs of one of the node's parts, after a motion, and one of the rest.
  std::vector<std::pair<Member, Member>> near_pairs_after(const Pose& motion) const {
    std::vector<Member> moved =
        interference::members_under(evidence_.surroundings.mockup(), {shift_.first});
    for (Member& part : moved) {
      part.world_from_part = motion * part.world_from_part;
    }
    const interference::PartSet set(std::move(moved));
    const double reach = evidence_.settings.joint_gap();
    std::vector<Member> others =
        evidence_.surroundings.meeting(interference::widened(set.box(), reach));
    std::erase_if(others, [&](const Member& one) { return shift_.moves(one.occurrence); });
    std::vector<std::pair<Member, Member>> pairs;
    set.visit_pairs(
        interference::PartSet(std::move(others)), reach,
        [&](const Member& own, const Member& other) { pairs.emplace_back(own, other); });
    return pairs;
  }

  // How many more parts the node leaves than it comes to touch. To lift it off its seats is no
  // cure.
  std::size_t count_unseated() const {
    std::ptrdiff_t balance = 0;
    for (const auto& [moved, other] : near_pairs_after({})) {
      const Kind before = evidence_.verdict_on(moved, other, tolerance()).kind;
      balance +=
          before == Kind::contact && !touching_.contains({moved.occurrence, other.occurrence}) ? 1
                                                                                               : 0;
    }
    for (const auto& [moved, other] : touching_) {
      const Kind before = evidence_
                              .verdict_on(evidence_.surroundings.member(moved),
                                          evidence_.surroundings.member(other), tolerance())
                              .kind;
      balance -= before == Kind::apart ? 1 : 0;
    }
    return std::max<std::ptrdiff_t>(balance, 0);
  }

  // `exceeds` tells whether the finding's figure is now above a value. One that has shrunk to a
  // fraction is what the node had before it slipped, and counts as cleared.
  void note(const Key& key, const auto& exceeds) {
    const auto before = across_.find(key);
    if (before != across_.end() && !exceeds(eased_share * before->second->verdict.figure)) {
      result_.leaves_traces = true;
      return;
    }
    remaining_.insert(key);
    result_.brought +=
        before == across_.end() || exceeds(before->second->verdict.figure + least_worsening) ? 1
                                                                                             : 0;
  }

  void try_holes(const Member& moved, const Member& other) {
    const auto [question, is_swapped] = fitup::question_of(moved, other);
    const Member& a = is_swapped ? other : moved;
    const Member& b = is_swapped ? moved : other;
    const fitup::Mating& mating =
        evidence_.cache.mating_of(question, evidence_.settings.joint_gap());
    if (std::ranges::any_of(mating.fits, &fitup::Fit::holds)) {
      touching_.emplace(moved.occurrence, other.occurrence);
    }
    if (!mating.joint.pairings.empty()) {
      joined_.insert(std::minmax(moved.occurrence, other.occurrence));
    }
    for (const fitup::Fault& fault : faults_of(mating.joint, evidence_.settings)) {
      const Key key = key_of(a.occurrence, b.occurrence, fault.kind, fault.sites);
      if (fault.kind != Kind::face_gap || across_.contains(key) ||
          is_a_new_gap(fault, question, a, b)) {
        note(key, [&](double figure) { return fault.figure > figure; });
      }
    }
  }

  // A washer may fill a gap, and a pulley may need one.
  bool is_a_new_gap(const fitup::Fault& gap, const interference::Question& question,
                    const Member& a, const Member& b) const {
    const auto misfit =
        std::make_shared<interference::Misfit>(transformed(a.world_from_part, gap.misfit));
    const Box between = interference::widened(Box(misfit->on[0]).extend(misfit->on[1]),
                                              std::max(misfit->diameters[0], misfit->diameters[1]));
    for (const Member& third : evidence_.surroundings.meeting(between, shift_)) {
      if (third.occurrence != a.occurrence && third.occurrence != b.occurrence &&
          fills(gap, *question.a.model, *question.b.model, question.a_from_b,
                evidence_.cache.fitting_of(third.subject),
                a.world_from_part.inverse() * third.world_from_part)) {
        return false;
      }
    }
    return !is_intended({.a = a.occurrence,
                         .b = b.occurrence,
                         .verdict = {.figure = gap.figure, .kind = Kind::face_gap},
                         .misfit = misfit});
  }

  bool is_intended(const Finding& finding) const {
    const std::optional<Reason> reason = reason_for(evidence_, finding, shift_);
    return reason && reason->rating == Rating::intended;
  }

  // The lines along a screw settle most pairs far sooner than a verdict on a modelled thread does.
  void try_threads(const Member& moved, const Member& other) {
    for (const auto& [screw, part] : {std::pair(&moved, &other), {&other, &moved}}) {
      const fitup::ScrewedJoint* joint = joint_with(evidence_.joints, screw->occurrence);
      if (joint == nullptr || joint_with(evidence_.joints, part->occurrence) != nullptr) {
        continue;
      }
      screws_.insert(screw->occurrence);
      const fasteners::MaleThread& thread = *evidence_.identity_of(screw->occurrence).male;
      for (const fasteners::Bore& bore : evidence_.finder.passage_between(*screw, *part).bores) {
        const double depth = bore.offset + (thread.drawn - bore.diameter) / 2;
        const Key key = key_of(moved.occurrence, other.occurrence, Kind::clash);
        if (!bore.is_coaxial && depth > least_sure_depth &&
            bore.span.within(thread.span).length() > thread.size->pitch && !across_.contains(key) &&
            !remaining_.contains(key)) {
          note(key, [](double) { return true; });
          touching_.emplace(moved.occurrence, other.occurrence);
        }
      }
    }
  }

  void try_solids(const Member& moved, const Member& other) {
    const Key key = key_of(moved.occurrence, other.occurrence, Kind::clash);
    if (remaining_.contains(key)) {
      return;
    }
    const interference::Verdict verdict = evidence_.verdict_on(moved, other, tolerance());
    if (verdict.kind <= Kind::contact) {
      touching_.emplace(moved.occurrence, other.occurrence);
    }
    if (verdict.kind == Kind::clash &&
        !is_intended({.a = moved.occurrence, .b = other.occurrence, .verdict = verdict})) {
      note(key, [&](double depth) {
        return depth > deepest_disproved
                   ? evidence_.verdict_on(moved, other, tolerance(), true).figure > depth
                   : evidence_.verdict_on(moved, other, std::max(depth, tolerance())).kind ==
                         Kind::clash;
      });
    }
  }

  void try_screws() {
    for (const Finding* finding : open_) {
      if (is_screw_fault(finding->verdict.kind) &&
          (shift_.moves(finding->a) || shift_.moves(finding->b)) &&
          finding->verdict.kind != Kind::screw_missing) {
        screws_.insert(subject_of(*finding));
      }
    }
    for (const Occurrence screw : screws_) {
      const fitup::ScrewedJoint& was = *joint_with(evidence_.joints, screw);
      const fitup::ScrewedJoint now =
          evidence_.finder.joint_of(evidence_.surroundings.member(screw, shift_), shift_);
      const auto& before = was.flaw;
      const auto& after = now.flaw;
      const bool comes_loose =
          std::abs(was.stand_off) < least_sure_depth && now.stand_off > least_sure_depth;
      if (before && (!after || after->kind != before->kind)) {
        mended_screws_.insert(screw);
      }
      result_.brought += comes_loose || (after && (!before || after->kind != before->kind)) ? 1 : 0;
    }
  }

  bool is_cleared(const Finding& finding) const {
    const Kind kind = finding.verdict.kind;
    if (kind == Kind::floating) {
      const auto floats = [&](Occurrence part) {
        return std::ranges::binary_search(finding.misfit->group, part);
      };
      return std::ranges::any_of(
          touching_, [&](const auto& pair) { return floats(pair.first) != floats(pair.second); });
    }
    if (is_screw_fault(kind)) {
      return kind != Kind::screw_missing && mended_screws_.contains(subject_of(finding));
    }
    const Key key = key_of(finding.a, finding.b, kind, finding.sites);
    // A hairline overlap that a long slide merely leaves behind has another cause.
    constexpr double hairline_share = 0.05;
    if (kind == Kind::clash && !result_.move.is_home &&
        finding.verdict.figure < hairline_share * shift_.motion.origin.norm() &&
        !touching_.contains({finding.a, finding.b}) &&
        !touching_.contains({finding.b, finding.a})) {
      return false;
    }
    // Holes that no longer meet at all have not been lined up, unless they met only by the slip.
    if (is_fit_up(kind) && !joined_.contains({finding.a, finding.b}) && !result_.move.is_home &&
        std::abs(shift_.motion.origin.dot(finding.misfit->axes[0])) >
            evidence_.settings.fit_up->gap) {
      return false;
    }
    return kind != Kind::clearance && across_.contains(key) && !remaining_.contains(key);
  }

  const Evidence& evidence_;
  Shift shift_;
  std::span<const Finding* const> open_;
  const Progress& progress_;
  Misplacement result_;
  std::map<Key, const Finding*> across_;  // The open findings between the node and the rest.
  std::set<Key> remaining_;
  std::set<std::pair<Occurrence, Occurrence>> touching_;
  std::set<std::pair<Occurrence, Occurrence>> joined_;  // Through holes that meet.
  std::set<Occurrence> screws_;
  std::set<Occurrence> mended_screws_;
};

// Of moves that clear as much, the likelier slip is one that goes home, then the one that seats the
// node on more parts, and then that of the smaller and the deeper node.
auto rank_of(const Evidence& evidence, const Misplacement& one) {
  const assembly::Tree& tree = evidence.tree();
  double cleared = 0;
  for (const Finding* finding : one.cleared) {
    cleared += 1 + (finding->verdict.kind == Kind::clash
                        ? std::round(finding->verdict.figure / least_sure_depth)
                        : 0);
  }
  const double volume =
      evidence.surroundings.mockup().weight(tree.use_of(one.move.node).part).volume;
  return std::tuple(cleared - 2 * static_cast<double>(one.brought), one.move.is_home, -volume,
                    one.contacts, one.move.node, -one.move.motion.origin.norm());
}

}  // namespace

std::vector<Misplacement> find_misplacements(const Evidence& evidence,
                                             std::span<const Finding* const> open,
                                             std::span<const Finding* const> hinting,
                                             const Progress& progress) {
  std::vector<Guess> guesses = guess_moves(evidence, open, hinting);
  std::erase_if(guesses,
                [](const Guess& guess) { return guess.weight < least_promise && !guess.is_home; });

  // Once a move has cleared a node's findings, the lesser guesses for their other parts are spared.
  std::vector<Misplacement> tried;
  std::map<const Finding*, double> cleared_by_weight;
  const auto is_outdone = [&](const Guess& guess) {
    return !guess.is_home && std::ranges::none_of(hinting, [&](const Finding* finding) {
      const auto cleared = cleared_by_weight.find(finding);
      return evidence.tree().holds(guess.node, finding->a) !=
                 evidence.tree().holds(guess.node, finding->b) &&
             (cleared == cleared_by_weight.end() ||
              cleared->second < guess.weight + least_worsening);
    });
  };
  for (auto next = guesses.begin(); next != guesses.end();) {
    std::vector<const Guess*> batch;
    for (; next != guesses.end() && batch.size() < trials_at_once; ++next) {
      if (!is_outdone(*next)) {
        batch.push_back(&*next);
      }
    }
    std::vector<std::optional<Misplacement>> results(batch.size());
    in_parallel(batch.size(), evidence.settings.threads, [&](std::size_t at) {
      results[at] = MoveTrial(evidence, *batch[at], open, progress).run();
    });
    for (std::optional<Misplacement>& result : results) {
      if (result) {
        for (const Finding* finding : result->cleared) {
          cleared_by_weight.try_emplace(finding, result->move.weight);
        }
        tried.push_back(std::move(*result));
      }
    }
  }

  std::ranges::stable_sort(tried, std::greater(),
                           [&](const Misplacement& one) { return rank_of(evidence, one); });
  std::vector<Misplacement> chosen;
  std::set<const Finding*> claimed;
  for (Misplacement& one : tried) {
    const std::size_t all = one.cleared.size();
    std::erase_if(one.cleared, [&](const Finding* finding) { return claimed.contains(finding); });
    if (2 * one.cleared.size() > all && is_worth_it(one)) {
      claimed.insert(one.cleared.begin(), one.cleared.end());
      chosen.push_back(std::move(one));
    }
  }
  return chosen;
}

}  // namespace maquette::problems
