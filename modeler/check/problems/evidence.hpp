// What the rules that explain and group findings may look at.
#pragma once

#include "modeler/check/fitup/cache.hpp"
#include "modeler/check/fitup/screws/screw_check.hpp"
#include "modeler/check/interference/climb.hpp"

namespace maquette::problems {

using assembly::Occurrence;
using fasteners::Axis;
using fasteners::Identity;
using fasteners::PartKind;
using fasteners::Span;
using fitup::Shift;
using interference::Finding;
using interference::Kind;
using interference::Member;

/// The part of a misfit that has the lone hole, floats, or is the screw.
inline Occurrence subject_of(const Finding& finding) {
  return finding.misfit->subject == 0 ? finding.a : finding.b;
}

/// The stretches of a line in the world that run through the solids of a part.
std::vector<Span> material_of(const Member& part, const Axis& line);

/// A shaft or a bore, in the world.
struct Barrel {
  Axis axis;
  Span span;
  double diameter;
  bool is_bore;

  bool is_parallel_to(const Axis& other) const;

  /// Its span on another axis that is parallel to it.
  Span span_on(const Axis& other) const;
};

/// Safe to use from many threads.
class Evidence {
 public:
  const fitup::Surroundings& surroundings;
  const fitup::JointFinder& finder;
  std::span<const fitup::ScrewedJoint> joints;
  const interference::Settings& settings;
  const interference::KnownVerdicts& known;
  fitup::Cache& cache;

  Evidence(const fitup::Surroundings& all, const fitup::JointFinder& joint_finder,
           std::span<const fitup::ScrewedJoint> all_joints, const interference::Settings& check,
           const interference::KnownVerdicts& known_verdicts, fitup::Cache& fit_up_cache)
      : surroundings(all),
        finder(joint_finder),
        joints(all_joints),
        settings(check),
        known(known_verdicts),
        cache(fit_up_cache) {}

  const assembly::Tree& tree() const { return surroundings.tree(); }
  const Identity& identity_of(Occurrence node) const { return surroundings.catalogue().at(node); }

  /// The last step of its path.
  std::string name_of(Occurrence node) const { return tree().step_of(tree().use_of(node)); }

  /// The verdict on two parts at any poses, as a rule without figures. Its point is in the world.
  interference::Verdict verdict_on(const Member& a, const Member& b, double tolerance,
                                   bool with_figures = false) const;

  /// Whether all of the overlap of two parts lies in these sleeves, which are given in the world.
  bool overlap_is_within(const Member& a, const Member& b,
                         std::vector<interference::Sleeve> sleeves) const;

  /// A part's shafts and bores, its threads among them, whose walls pass within `reach` of a point.
  std::vector<Barrel> barrels_near(const Member& part, const Vec3& point, double reach) const;

  /// The joints whose screws pass through a part near a point.
  std::vector<const fitup::ScrewedJoint*> joints_at(Occurrence part, const Vec3& point) const;

  /// The verdicts that `verdict_on` has had to work out. Call it once all work has ended.
  const interference::KnownVerdicts& tried() const { return tried_; }

 private:
  mutable std::mutex mutex_;
  mutable interference::KnownVerdicts tried_;
};

}  // namespace maquette::problems
