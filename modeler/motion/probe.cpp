#include "modeler/motion/probe.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"

#include <set>

namespace maquette::motion {
namespace {

using interference::PartSet;
using interference::widened;

// Gaps are looked for this far around the node, as a share of its size.
constexpr double survey_reach = 0.5;

// The neighbours are gathered this much further out, so that they serve for many small steps.
constexpr double spare_reach = 0.25;

// The parts that meet a region of the world, and are under none of the sorted `tops`.
std::vector<Member> members_outside(const assembly::Mockup& mockup, const Occurrences& tops,
                                    const Box& region) {
  return interference::members_under(mockup, {0}, [&](const assembly::Tree::Visit& at) {
    return !std::ranges::binary_search(tops, at.occurrence) &&
           region.intersects(transformed(at.world_from_part, mockup.box(at.use.part)));
  });
}

Pose relative_pose(const Member& a, const Member& b) {
  return a.world_from_part.inverse() * b.world_from_part;
}

}  // namespace

Probe::Probe(const assembly::Mockup& mockup, const Occurrences& nodes, bool only_here,
             double tolerance)
    : mockup_(mockup),
      tolerance_(std::max(tolerance, tolerance::least_contact)),
      uses_{{{}, interference::members_under(mockup, nodes)}} {
  const assembly::Tree& tree = mockup.tree();
  Box box;
  for (const Occurrence node : nodes) {
    use_of_top_[node] = 0;
    box.extend(transformed(tree.world_from(nodes.front()).inverse() * tree.world_from(node),
                           mockup.box(tree.use_of(node).part)));
  }
  size_ = box.diagonal().norm();

  for (const Occurrence node : only_here ? Occurrences() : nodes) {
    for (const Occurrence top : linked_occurrences(tree, node)) {
      if (use_of_top_.try_emplace(top, uses_.size()).second) {
        uses_.push_back({tree.world_from(top) * tree.world_from(node).inverse(),
                         interference::members_under(mockup, {top})});
      }
    }
  }
  for (const auto& [top, use] : use_of_top_) {
    tops_.push_back(top);
  }
}

void Probe::take_off(const Occurrences& nodes) {
  tops_.insert(tops_.end(), nodes.begin(), nodes.end());
  std::ranges::sort(tops_);
  surroundings_.reset();
  neighbours_.reset();
}

std::vector<Member> Probe::movers(const Pose& motion) const {
  std::vector<Member> all;
  for (const LinkedUse& use : uses_) {
    const Pose motion_there = use.there_from_here * motion * use.there_from_here.inverse();
    for (const Member& member : use.members) {
      all.push_back(carried(member, motion_there));
    }
  }
  return all;
}

const PartSet& Probe::surroundings() {
  if (!surroundings_) {
    const Box everywhere(Vec3::Constant(-infinity), Vec3::Constant(infinity));
    surroundings_.emplace(members_outside(mockup_, tops_, everywhere));
  }
  return *surroundings_;
}

const PartSet& Probe::neighbours(const PartSet& moved, double reach) {
  if (surroundings_ || uses_.size() > 1) {
    return surroundings();
  }
  if (!neighbours_ || !neighbourhood_.contains(widened(moved.box(), reach))) {
    neighbourhood_ = widened(moved.box(), reach + spare_reach * size_);
    neighbours_.emplace(members_outside(mockup_, tops_, neighbourhood_));
  }
  return *neighbours_;
}

void Probe::visit_pairs(const Pose& motion, double reach, const PartSet::Visit& visit) {
  const PartSet moved(movers(motion));
  if (moved.is_empty()) {
    return;
  }
  moved.visit_pairs(neighbours(moved, reach), reach, visit);
  if (uses_.size() > 1) {
    const auto use_of = [&](const Member& member) {
      return std::prev(use_of_top_.upper_bound(member.occurrence))->second;
    };
    moved.visit_pairs(moved, reach, [&](const Member& a, const Member& b) {
      if (use_of(a) < use_of(b)) {
        visit(a, b);
      }
    });
  }
}

double Probe::allowance(const Member& mover, const Member& other, const Progress& progress) {
  const auto at_rest = [&](Member member) {
    member.world_from_part = mockup_.tree().world_from(member.occurrence);
    return member;
  };
  const Verdict verdict = tester_(at_rest(mover), at_rest(other), {tolerance_}, progress);
  return tolerance_ + (verdict.kind == Kind::clash ? verdict.figure : 0);
}

std::vector<Meeting> Probe::blockers(const Pose& motion, const Progress& progress) {
  std::vector<Meeting> found;
  visit_pairs(motion, 0, [&](const Member& a, const Member& b) {
    const Verdict verdict = tester_(a, b, {tolerance_}, progress);
    if (verdict.kind == Kind::clash && verdict.figure > allowance(a, b, progress)) {
      found.push_back({a, b, verdict});
    }
  });
  return found;
}

std::optional<Occurrence> Probe::any_blocker(const Pose& motion, const Progress& progress) {
  // To show that an old clash is no deeper takes long, so those pairs come last.
  std::multimap<double, std::pair<Member, Member>> pairs;
  visit_pairs(motion, 0, [&](const Member& a, const Member& b) {
    pairs.emplace(allowance(a, b, progress), std::pair(a, b));
  });
  for (const auto& [depth, pair] : pairs) {
    if (tester_(pair.first, pair.second, {depth, 0, false}, progress).kind == Kind::clash) {
      return pair.second.occurrence;
    }
  }
  return std::nullopt;
}

Survey Probe::survey(const Pose& motion, bool figures, const Progress& progress) {
  std::vector<std::pair<Member, Member>> near;
  std::multimap<double, std::pair<Member, Member>> apart;
  double reach = figures ? survey_reach * size_ : tolerance_;
  visit_pairs(motion, reach, [&](const Member& a, const Member& b) {
    const double bound = mesh::BoxSeparation(relative_pose(a, b))(a.box, b.box);
    if (bound > tolerance_) {
      apart.emplace(bound, std::pair(a, b));
    } else {
      near.emplace_back(a, b);
    }
  });

  Survey survey;
  std::set<Occurrence> touched;
  const Limits limits{.tolerance = tolerance_, .figures = figures};
  tester_.prepare(near, limits, progress);
  for (const auto& [a, b] : near) {
    const Verdict verdict = tester_(a, b, limits, progress);
    if (verdict.kind == Kind::clash && verdict.cause != interference::Cause::thread) {
      survey.clashes.push_back({a, b, verdict});
    } else if (verdict.kind != Kind::apart) {
      touched.insert(b.occurrence);
    } else if (figures) {
      apart.emplace(0, std::pair(a, b));
    }
  }
  survey.touched.assign(touched.begin(), touched.end());

  for (auto next = apart.begin();
       survey.clashes.empty() && next != apart.end() && next->first <= reach; ++next) {
    progress.throw_if_cancelled();
    const auto& [a, b] = next->second;
    if (const auto gap = measure::least_gap(a.subject.model->bodies, b.subject.model->bodies,
                                            relative_pose(a, b), reach)) {
      reach = gap->distance;
      survey.nearest = {{a.world_from_part * gap->on_a, a.world_from_part * gap->on_b, reach},
                        a.occurrence,
                        b.occurrence};
    }
  }
  return survey;
}

}  // namespace maquette::motion
