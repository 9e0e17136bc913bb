#include "modeler/remedy/parting.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/motion/probe.hpp"
#include "modeler/remedy/separation.hpp"

#include <fmt/core.h>

namespace maquette::remedy {
namespace {

constexpr std::size_t most_for_one_node = 2;
constexpr int most_detours = 5;
constexpr std::size_t most_move_pushes = 24;

// Two moves of a node within about 25 degrees of each other are not both proposed.
constexpr double same_move_cosine = 0.9;

// Slides are rounded to whole microns if that clears the pair, or else to nanometres.
constexpr double micron = 1e-3;

// The finer of the two grids for a slide.
constexpr double nanometre = 1e-6;

// As multiples of the shortest move: how far the way round a neighbour may lead, and how long an
// alternative may be.
constexpr double longest_move_detour = 3;
constexpr double longest_alternative = 4;

Vec3 rounded(const Vec3& slide, double grid, double nudge) {
  return slide.unaryExpr([&](double value) {
    return std::copysign(std::floor(std::abs(value) / grid + nudge), value) * grid + 0.0;
  });
}

// A part is turned on its pivot by no more than the last of these degrees, to this precision.
constexpr std::array turns_to_try{0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 17.0, 23.0, 30.0, 45.0};
constexpr double turn_grid = 0.1;

// Holes are moved by whole multiples of this, and no further than that.
constexpr double hole_grid = 0.5;
constexpr double longest_hole_move = 25;

// The candidate's part is A.
Goal goal_for(const Search& search, const Candidate& candidate, double clearance) {
  const Finding& finding = search.request.finding;
  return {search.member(candidate.holds_a ? finding.a : finding.b),
          search.member(candidate.holds_a ? finding.b : finding.a), search.tolerance(), clearance};
}

// The candidate and all that is attached to it. It is empty if that takes the other part along, or
// is just the candidate's assembly, which is a candidate itself.
Occurrences set_for(Search& search, const Candidate& candidate, const Goal& goal) {
  const assembly::Tree& tree = search.tree();
  const Occurrences set = with_attached(search.graph(), {candidate.node});
  const Occurrence parent = tree.parent_of(candidate.node);
  const bool is_its_assembly =
      set.size() == tree.children(tree.use_of(parent).part).size() &&
      std::ranges::all_of(set, [&](Occurrence node) { return tree.parent_of(node) == parent; });
  return is_its_assembly ||
                 std::ranges::any_of(
                     set, [&](Occurrence node) { return tree.holds(node, goal.b.occurrence); })
             ? Occurrences()
             : set;
}

class SlideSearch {
 public:
  SlideSearch(Search& search, double clearance)
      : search_(search), tree_(search.tree()), clearance_(clearance), progress_(search.progress) {}

  // Tries each candidate in all its uses. Only if that gives nothing, it tries each in this use
  // alone.
  void run() {
    progress_.begin("Looking for moves");
    separations_ = separations_of(goal_for(search_, {0, true}, clearance_), tester_, progress_);
    const auto known = static_cast<std::ptrdiff_t>(search_.found.size());
    for (const bool only_here : {false, true}) {
      for (const Candidate& candidate :
           shortest_ == infinity ? search_.candidates() : std::vector<Candidate>()) {
        if (only_here ? linked_uses(tree_, candidate.node) > 1
                      : search_.may_move(candidate.node, false)) {
          try_candidate(candidate, only_here);
        }
      }
    }
    search_.found.erase(std::remove_if(search_.found.begin() + known, search_.found.end(),
                                       [&](const Proposal& one) {
                                         return one.distance > longest_alternative * shortest_;
                                       }),
                        search_.found.end());
  }

  std::string why_none() const {
    if (separations_.is_wedged && separations_.slides.empty()) {
      return search_.request.finding.verdict.kind == Kind::clash
                 ? "No move helps: one part is larger than its place in the other, as in a press "
                   "fit. Change a dimension, or approve the finding if it is meant."
                 : "No move helps: what widens the gap on one side narrows it on the other. Change "
                   "a "
                   "dimension, or approve the finding if it is meant.";
    }
    return obstacle_ && search_.judge().objection().empty()
               ? fmt::format(
                     "No move helps: each one that clears the two brings or deepens another "
                     "clash, the shortest with {}.",
                     tree_.path_of(*obstacle_))
               : "";
  }

 private:
  void try_candidate(const Candidate& candidate, bool only_here) {
    const Goal goal = goal_for(search_, candidate, clearance_);
    progress_.begin("Trying " + tree_.part_at(candidate.node).name);
    if (try_slides(goal, {candidate.node}, candidate.holds_a, only_here)) {
      return;
    }
    const Occurrences set = set_for(search_, candidate, goal);
    if (set.size() > 1) {
      try_slides(goal, set, candidate.holds_a, only_here);
    }
    if (!set.empty()) {
      try_turns(goal, set, only_here);
    }
  }

  // Returns whether the nodes can make the shortest slide, or one that is nearly as short.
  bool try_slides(const Goal& goal, const Occurrences& nodes, bool holds_a, bool only_here) {
    motion::Probe probe(search_.request.mockup, nodes, only_here, goal.tolerance);
    std::vector<Vec3> taken;
    for (const Vec3& slide : separations_.slides) {
      if (taken.size() == most_for_one_node || slide.norm() > longest_alternative * shortest_) {
        break;
      }
      const std::optional<Vec3> by =
          round_neighbours(goal, probe, nodes, holds_a ? slide : Vec3(-slide));
      if (by &&
          std::ranges::none_of(taken,
                               [&](const Vec3& other) {
                                 return other.normalized().dot(by->normalized()) > same_move_cosine;
                               }) &&
          search_.offer({.moves = {{nodes, {.by = *by}}}, .only_here = only_here}, Aim::part,
                        clearance_)) {
        taken.push_back(*by);
        shortest_ = std::min(shortest_, by->norm());
      }
    }
    return !taken.empty() && taken.front().norm() < 2 * separations_.slides.front().norm();
  }

  // A part that is held on one axis only can turn about it. A screw or a nut is not turned, since
  // it ends up at any angle when it is tightened.
  void try_turns(const Goal& goal, const Occurrences& set, bool only_here) {
    const std::vector<motion::Tie> ties = ties_of(search_.graph(), set);
    const auto is_on_the_pivot = [&](const motion::Tie& tie) {
      return ties.front().shaft.radius_of(tie.shaft.origin) < tolerance::thread_offset &&
             ties.front().shaft.radius_of(tie.shaft.at(1)) < tolerance::thread_offset;
    };
    if (ties.empty() || !std::ranges::all_of(ties, is_on_the_pivot) ||
        search_.graph().surroundings().catalogue().at(set.front()).kind !=
            fasteners::PartKind::none) {
      return;
    }
    for (const double sense : {1, -1}) {
      const auto turn_by = [&](double degrees) {
        return Motion{sense * ties.front().shaft.direction, degrees, ties.front().shaft.origin};
      };
      const auto is_clear = [&](double degrees) {
        const Goal turned{motion::carried(goal.a, turn_by(degrees).pose()), goal.b, goal.tolerance,
                          goal.clearance};
        return !turned.fault_after(Vec3::Zero(), tester_, progress_);
      };
      const auto* clear = std::ranges::find_if(turns_to_try, is_clear);
      if (clear == turns_to_try.end()) {
        continue;
      }
      long low = clear == turns_to_try.begin() ? 0 : std::lround(*(clear - 1) / turn_grid);
      long high = std::lround(*clear / turn_grid);
      while (high - low > 1) {
        const long middle = (low + high) / 2;
        (is_clear(static_cast<double>(middle) * turn_grid) ? high : low) = middle;
      }
      if (search_.offer({.moves = {{set, turn_by(static_cast<double>(high) * turn_grid)}},
                         .only_here = only_here},
                        Aim::part, clearance_)) {
        shortest_ = std::min(shortest_, search_.found.back().distance);
      }
    }
  }

  // Bends a slide that clears the pair until it brings no other clash.
  std::optional<Vec3> round_neighbours(const Goal& goal, motion::Probe& probe,
                                       const Occurrences& nodes, const Vec3& start) {
    std::vector<Push> pushes{{start.normalized(), start.norm()}};
    std::optional<Vec3> slide = start;
    for (int round = 0;
         round < most_detours && slide && slide->norm() <= longest_move_detour * start.norm();
         ++round) {
      for (const Vec3& neat : {rounded(*slide, micron, 0.5), rounded(*slide, micron, 0.999),
                               rounded(*slide, nanometre, 0.5)}) {
        slide = neat;
        if (!goal.fault_after(neat, tester_, progress_)) {
          break;
        }
      }

      const std::size_t before = pushes.size();
      const auto add = [&](Push push, double slack) {
        push.amount += push.direction.dot(*slide) - slack;
        pushes.push_back(push);
      };
      if (const auto fault = goal.fault_after(*slide, tester_, progress_)) {
        add(push_apart(motion::carried(goal.a, translation(*slide)), goal.b, *fault,
                       goal.clearance),
            0);
      }
      for (const auto& [mover, other, verdict] : probe.blockers(translation(*slide), progress_)) {
        obstacle_ = obstacle_.value_or(other.occurrence);
        if (std::ranges::none_of(nodes, [&, part = mover.occurrence](
                                            Occurrence node) { return tree_.holds(node, part); }) ||
            pushes.size() == most_move_pushes) {
          return std::nullopt;
        }
        add(push_apart(mover, other, verdict, 0),
            probe.allowance(mover, other, progress_) - probe.tolerance());
      }
      if (pushes.size() == before) {
        return slide;
      }
      slide = shortest_slide(pushes);
    }
    return std::nullopt;
  }

  Search& search_;
  const assembly::Tree& tree_;
  double clearance_;
  Progress& progress_;
  Tester tester_;
  Separations separations_;
  double shortest_ = infinity;
  std::optional<Occurrence> obstacle_;  // The first part that stood in the way of a slide.
};

// The slides that part the two across a screw, along the axes of the part that has its hole. The
// shortest comes first.
std::vector<Vec3> slides_across(const motion::Tie& screw, const Goal& goal, const Search& search) {
  const Mat3 axes = search.tree().frame_of(screw.stayer).linear;
  std::vector<Vec3> slides;
  Tester tester;
  for (int side = 0; side < 6; ++side) {
    const Vec3 way = across(axes.col(side % 3) * (side < 3 ? 1 : -1), screw.shaft.direction);
    for (int step = 1; way.norm() > 0.5 && step * hole_grid <= longest_hole_move; ++step) {
      // A hole is not drilled anew for the parts to only just pass.
      const Vec3 slide = step * hole_grid * way.normalized();
      if (!goal.fault_after(slide - 2 * goal.tolerance * way.normalized(), tester,
                            search.progress)) {
        slides.push_back(slide);
        break;
      }
    }
  }
  std::ranges::stable_sort(slides, {},
                           [](const Vec3& slide) { return std::round(slide.norm() / hole_grid); });
  return slides;
}

}  // namespace

std::string offer_parting_moves(Search& search, double clearance) {
  SlideSearch slides(search, clearance);
  slides.run();
  return slides.why_none();
}

void offer_parting_with_holes(Search& search, double clearance) {
  for (const Candidate& candidate : search.candidates()) {
    const Goal goal = goal_for(search, candidate, clearance);
    const Occurrences set = set_for(search, candidate, goal);
    const std::vector<motion::Tie> ties =
        set.empty() ? std::vector<motion::Tie>() : ties_of(search.graph(), set);
    const auto screw = std::ranges::find_if(ties, &motion::Tie::can_follow);
    if (screw == ties.end()) {
      continue;
    }
    search.progress.begin("Trying " + search.tree().part_at(candidate.node).name +
                          " with its holes");
    motion::Probe probe(search.request.mockup, set, true, search.tolerance());
    for (const Vec3& slide : slides_across(*screw, goal, search)) {
      const motion::Aftermath aftermath = aftermath_of(ties, translation(slide), true);
      const auto is_in_a_drilled_part = [&](const motion::Meeting& clash) {
        return std::ranges::count(aftermath.holes, clash.other.occurrence,
                                  &motion::FollowingHole::part) > 0;
      };
      if (aftermath.broken.empty() && !aftermath.holes.empty() &&
          std::ranges::all_of(probe.blockers(translation(slide), search.progress),
                              is_in_a_drilled_part) &&
          search.offer_in_any_use(
              {{{set, {.by = slide}}}, repairs_to_move(search.request.mockup, aftermath.holes)},
              Aim::part, clearance)) {
        break;
      }
    }
  }
}

}  // namespace maquette::remedy
