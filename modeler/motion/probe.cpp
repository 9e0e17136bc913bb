#include "modeler/motion/probe.hpp"

#include "modeler/assembly/move.hpp"

#include <set>

namespace maquette::motion {
namespace {

using interference::PartSet;

// Gaps are looked for this far around the node, as a share of its size.
constexpr double survey_reach = 0.5;

std::vector<Member> members_outside(const assembly::Mockup& mockup, const Occurrences& tops) {
  const std::vector<bool> is_inside = cover(mockup.tree(), tops);
  std::vector<Member> members = interference::members_under(mockup, {0});
  std::erase_if(members, [&](const Member& member) { return is_inside[member.occurrence]; });
  return members;
}

Pose relative_pose(const Member& a, const Member& b) {
  return a.world_from_part.inverse() * b.world_from_part;
}

}  // namespace

Probe::Probe(const assembly::Mockup& mockup, Occurrence node, bool only_here, double tolerance)
    : mockup_(mockup),
      tolerance_(std::max(tolerance, tolerance::least_contact)),
      size_(mockup.box(mockup.tree().use_of(node).part).diagonal().norm()),
      tops_(only_here ? Occurrences{node} : linked_occurrences(mockup.tree(), node)),
      surroundings_(members_outside(mockup, tops_)) {
  const Pose node_from_world = mockup.tree().world_from(node).inverse();
  uses_.reserve(tops_.size());
  for (const Occurrence top : tops_) {
    uses_.push_back({top == node ? Pose{} : mockup.tree().world_from(top) * node_from_world,
                     interference::members_under(mockup, {top})});
  }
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

void Probe::visit_pairs(const Pose& motion, double reach, const PartSet::Visit& visit) const {
  const PartSet moved(movers(motion));
  moved.visit_pairs(surroundings_, reach, visit);
  if (tops_.size() > 1) {
    const auto use_of = [&](const Member& member) {
      return std::ranges::upper_bound(tops_, member.occurrence);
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

Survey Probe::survey(const Pose& motion, const Progress& progress) {
  Survey survey;
  std::set<Occurrence> touched;
  std::multimap<double, std::pair<Member, Member>> apart;
  double reach = survey_reach * size_;
  visit_pairs(motion, reach, [&](const Member& a, const Member& b) {
    const double bound = mesh::BoxSeparation(relative_pose(a, b))(a.box, b.box);
    const Verdict verdict = bound > tolerance_ ? Verdict{} : tester_(a, b, {tolerance_}, progress);
    if (verdict.kind == Kind::apart) {
      apart.emplace(bound, std::pair(a, b));
    } else if (verdict.kind == Kind::clash && verdict.cause != interference::Cause::thread) {
      survey.clashes.push_back({a, b, verdict});
    } else {
      touched.insert(b.occurrence);
    }
  });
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
