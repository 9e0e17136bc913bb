#include "modeler/check/fitup/screws/screw_check.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/check/fitup/check.hpp"

#include <ranges>
#include <utility>

namespace maquette::fitup {
namespace {

using interference::Finding;
using interference::Kind;

// A screw runs along a hole if the cosine of their axes is above this.
constexpr double along_cosine = 0.98;

Finding finding_of(const ScrewedJoint& joint, const ScrewedJoint::Flaw& flaw, Occurrence subject) {
  auto misfit = std::make_shared<interference::Misfit>();
  misfit->on = {joint.axis.at(flaw.span.from), joint.axis.at(flaw.span.to)};
  misfit->axes.fill(joint.axis.direction);
  misfit->diameters.fill(joint.size->major);
  misfit->subject = subject <= flaw.other ? 0 : 1;
  misfit->screw = joint.designation;
  if (joint.better_length) {
    misfit->better_screw = size_and_length(*joint.size, *joint.better_length);
  }
  return {.a = std::min(subject, flaw.other),
          .b = std::max(subject, flaw.other),
          .verdict = {.point = joint.axis.at(flaw.span.middle()),
                      .figure = flaw.figure,
                      .kind = flaw.kind},
          .misfit = std::move(misfit)};
}

// A hole that is drawn at a thin screw's own diameter may be the tap drill of a thicker one. It is,
// if that thicker screw is in a like hole of the same part.
void find_thin_screws(std::vector<ScrewedJoint>& joints) {
  std::map<std::pair<Occurrence, long>, double> thickest;
  const auto hole_of = [](const ScrewedJoint& joint) {
    return std::pair(*joint.holder, std::lround(100 * joint.holder_bore));
  };
  for (const ScrewedJoint& joint : joints) {
    if (joint.holder && fasteners::is_thread(joint.size->major, joint.holder_bore)) {
      double& major = thickest[hole_of(joint)];
      major = std::max(major, joint.size->major);
    }
  }
  for (ScrewedJoint& joint : joints) {
    const auto like = joint.holder ? thickest.find(hole_of(joint)) : thickest.end();
    if (like != thickest.end() && like->second > joint.size->major &&
        joint.holder_bore > joint.size->major - tolerance::thread_diameter &&
        (!joint.flaw || joint.flaw->kind == Kind::screw_too_short ||
         joint.flaw->kind == Kind::screw_no_access)) {
      joint.flaw = {
          Kind::screw_not_held, *joint.holder, {joint.length, joint.length}, joint.size->major};
      joint.holder.reset();
      joint.better_length.reset();
      joint.engagement = 0;
    }
  }
}

// Finds the empty places in the patterns of holes of one part.
class EmptyPlaces {
 public:
  EmptyPlaces(const Surroundings& surroundings, const JointFinder& finder, Cache& cache,
              Occurrence part, std::span<const ScrewedJoint* const> joints)
      : surroundings_(surroundings),
        finder_(finder),
        plate_(surroundings.member(part)),
        mouths_(cache.features_of(plate_.subject).mouths),
        joints_(joints) {}

  std::vector<Finding> findings() const {
    std::map<std::uint32_t, std::vector<const Mouth*>> patterns;
    for (const Mouth& mouth : mouths_) {
      patterns[mouth.pattern].push_back(&mouth);
    }
    std::vector<Finding> found;
    std::set<std::uint32_t> holes;
    for (const auto& [number, pattern] : patterns) {
      std::vector<const Mouth*> empty;
      std::pair<const Mouth*, const ScrewedJoint*> sample{};
      for (const Mouth* mouth : pattern) {
        const ScrewedJoint* joint = joint_in(*mouth);
        if (joint == nullptr) {
          empty.push_back(mouth);
        } else if (joint->holder && sample.second == nullptr) {
          sample = {mouth, joint};
        }
      }
      const std::size_t filled = pattern.size() - empty.size();
      if (filled < 2 || 2 * filled <= pattern.size() - 1 || sample.second == nullptr) {
        continue;
      }
      for (const Mouth* mouth : empty) {
        if (holes.insert(mouth->hole).second) {
          try_a_screw(*sample.second, mouth->centre - sample.first->centre, *mouth, found);
        }
      }
    }
    return found;
  }

 private:
  // A screw that is off its hole still fills that place.
  const ScrewedJoint* joint_in(const Mouth& mouth) const {
    const Vec3 centre = plate_.world_from_part * mouth.centre;
    const Vec3 axis = plate_.world_from_part.linear * mouth.axis;
    const auto found = std::ranges::find_if(joints_, [&](const ScrewedJoint* joint) {
      return std::abs(joint->axis.direction.dot(axis)) > along_cosine &&
             joint->axis.radius_of(centre) < mouth.diameter / 2 + mouth.slot.norm();
    });
    return found == joints_.end() ? nullptr : *found;
  }

  // A place lacks a screw only if a copy of its neighbour would join the same parts there, and
  // nothing else is in the hole.
  void try_a_screw(const ScrewedJoint& sample, const Vec3& step, const Mouth& mouth,
                   std::vector<Finding>& found) const {
    Member copy = surroundings_.member(sample.screw);
    copy.world_from_part.origin += plate_.world_from_part.linear * step;
    ScrewedJoint joint = finder_.joint_of(copy);
    const auto partner = std::ranges::find_if(joint.stack, [&](const ScrewedJoint::Layer& layer) {
      return layer.part != plate_.occurrence && sample.joins(layer.part);
    });
    if (partner == joint.stack.end()) {
      return;
    }
    for (const Member& other : surroundings_.meeting(copy.world_box())) {
      const fasteners::Identity& identity = surroundings_.catalogue().at(other.occurrence);
      const bool is_another_screw =
          JointFinder::makes_a_joint(identity) &&
          transformed(other.world_from_part, identity.axis)
                  .radius_of(plate_.world_from_part * mouth.centre) < mouth.diameter;
      if (is_another_screw || finder_.passage_between(copy, other).has_no_hole) {
        return;
      }
    }
    joint.better_length.reset();
    Finding finding = finding_of(
        joint, {Kind::screw_missing, partner->part, {0, joint.length}, joint.size->major},
        plate_.occurrence);
    finding.sites[finding.misfit->subject] = mouth.site;
    finding.verdict.point = plate_.world_from_part * mouth.centre;
    found.push_back(std::move(finding));
  }

  const Surroundings& surroundings_;
  const JointFinder& finder_;
  Member plate_;
  const std::vector<Mouth>& mouths_;
  std::span<const ScrewedJoint* const> joints_;
};

std::vector<Finding> find_missing_screws(const Surroundings& surroundings,
                                         const JointFinder& finder,
                                         std::span<const ScrewedJoint> joints, Cache& cache,
                                         int threads, Progress& progress) {
  // A pattern is read from the first part under the heads that is no washer.
  std::map<Occurrence, std::vector<const ScrewedJoint*>> through;
  std::set<Occurrence> firsts;
  for (const ScrewedJoint& joint : joints) {
    bool is_first = true;
    for (const ScrewedJoint::Layer& layer : joint.stack) {
      if (surroundings.catalogue().at(layer.part).kind == fasteners::PartKind::none) {
        through[layer.part].push_back(&joint);
        if (std::exchange(is_first, false)) {
          firsts.insert(layer.part);
        }
      }
    }
  }
  const std::vector<Occurrence> plates(firsts.begin(), firsts.end());
  std::vector<std::vector<Finding>> found(plates.size());
  progress.begin("Looking for missing screws", plates.size());
  in_parallel(plates.size(), threads, progress, [&](std::size_t at) {
    found[at] =
        EmptyPlaces(surroundings, finder, cache, plates[at], through.at(plates[at])).findings();
  });

  // Screws may enter a pattern from both sides, which shows one place twice.
  std::vector<Finding> all;
  std::multimap<std::pair<Occurrence, Occurrence>, Vec3> seen;
  for (Finding& finding : found | std::views::join) {
    const auto [from, to] = seen.equal_range({finding.a, finding.b});
    if (std::none_of(from, to, [&](const auto& other) {
          return across(other.second - finding.verdict.point, finding.misfit->axes[0]).norm() <
                 finding.verdict.figure / 2;
        })) {
      seen.emplace(std::pair(finding.a, finding.b), finding.verdict.point);
      all.push_back(std::move(finding));
    }
  }
  return all;
}

}  // namespace

std::vector<ScrewedJoint> check_screws(const Surroundings& surroundings, const JointFinder& finder,
                                       const interference::Settings& settings, Cache& cache,
                                       Progress& progress, interference::Report& report) {
  const assembly::Tree& tree = surroundings.tree();
  const interference::Scope& scope = settings.scope;
  std::vector<bool> is_screw(tree.bom().parts.size());
  for (const std::uint32_t part : tree.bottom_up()) {
    is_screw[part] = JointFinder::makes_a_joint(surroundings.catalogue().of_part(part));
  }
  std::vector<Occurrence> screws;
  tree.walk_marked(scope.against ? tree.common_holder(scope.within, *scope.against) : scope.within,
                   is_screw,
                   [&](const assembly::Tree::Visit& at) { screws.push_back(at.occurrence); });

  std::vector<ScrewedJoint> joints(screws.size());
  progress.begin("Checking screwed joints", screws.size());
  in_parallel(screws.size(), settings.threads, progress, [&](std::size_t at) {
    joints[at] = finder.joint_of(surroundings.member(screws[at]));
  });
  find_thin_screws(joints);

  std::vector<Finding> findings =
      find_missing_screws(surroundings, finder, joints, cache, settings.threads, progress);
  for (const ScrewedJoint& joint : joints) {
    if (joint.flaw) {
      findings.push_back(finding_of(joint, *joint.flaw, joint.screw));
    }
  }
  if (scope.within != 0 || scope.against) {
    const interference::PathScope paths(tree, {scope.within, scope.against, true});
    std::erase_if(findings, [&](const Finding& one) {
      return !paths.covers(tree.path_of(one.a), tree.path_of(one.b));
    });
  }
  add_misfits(std::move(findings), tree, settings, progress, report);
  return joints;
}

const ScrewedJoint* joint_with(std::span<const ScrewedJoint> joints, Occurrence screw) {
  const auto found = std::ranges::lower_bound(joints, screw, {}, &ScrewedJoint::screw);
  return found != joints.end() && found->screw == screw ? &*found : nullptr;
}

}  // namespace maquette::fitup
