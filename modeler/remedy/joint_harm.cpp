#include "modeler/remedy/joint_harm.hpp"

namespace maquette::remedy {
namespace {

using fitup::ScrewedJoint;

// A fastener is on its axis and on its seat to within this.
constexpr double joint_slack = 0.05;

// The length of the shank that nothing surrounds, from the head to the last part that is in the
// stack in both states.
double slack_in(const ScrewedJoint& joint, const ScrewedJoint& other_state) {
  double slack = 0;
  double reached = 0;
  for (const ScrewedJoint::Layer& layer : joint.stack) {
    if (other_state.joins(layer.part)) {
      slack += std::max(layer.span.from - reached, 0.0);
      reached = std::max(reached, layer.span.to);
    }
  }
  return slack;
}

class JointComparison {
 public:
  JointComparison(const Checked& before, const Checked& after, const std::vector<bool>& is_changed,
                  bool only_sound_joints)
      : before_(before.evidence()),
        after_(after.evidence()),
        is_changed_(is_changed),
        only_sound_joints_(only_sound_joints) {}

  std::optional<Harm> harm_to(const ScrewedJoint& was) const {
    const ScrewedJoint* now = joint_with(after_.joints, was.screw);
    if (now == nullptr) {
      return Harm{Harm::Kind::off_its_seat, was.screw};
    }
    Occurrence blamed = was.screw;
    for (const ScrewedJoint::Layer& layer : was.stack) {
      const bool is_fastener = motion::goes_on_a_screw(before_.identity_of(layer.part).kind);
      const Occurrence fastener = is_fastener && is_changed_[layer.part] && !is_changed_[was.screw]
                                      ? layer.part
                                      : was.screw;
      if (blamed == was.screw) {
        blamed = fastener;
      }
      if ((is_changed_[layer.part] || is_changed_[was.screw]) &&
          goes_off_axis(was, *now, layer.part)) {
        return Harm{Harm::Kind::off_its_axis, fastener};
      }
    }
    const double slack = slack_in(was, *now);
    if (slack_in(*now, was) > slack + joint_slack && (!only_sound_joints_ || slack < joint_slack)) {
      return Harm{Harm::Kind::off_its_seat, blamed};
    }
    return std::nullopt;
  }

  std::optional<Harm> harm_to(const Finding& gap) const {
    const auto gone_to = [&](int side, Occurrence part) {
      return after_.tree().world_from(part) * before_.tree().world_from(part).inverse() *
             gap.misfit->on.at(side);
    };
    const Vec3 way = (gap.misfit->on[1] - gap.misfit->on[0]).normalized();
    if (way.dot(gone_to(1, gap.b) - gone_to(0, gap.a)) > gap.verdict.figure - tolerance::contact) {
      return std::nullopt;
    }
    const std::optional<problems::Reason> reason = reason_for(before_, gap);
    return reason && reason->topic == problems::running_gap_topic
               ? std::optional(
                     Harm{Harm::Kind::closes_a_running_gap, is_changed_[gap.a] ? gap.a : gap.b})
               : std::nullopt;
  }

  std::optional<Harm> harm_to_fits_of(Occurrence part) const {
    const auto is_held = [](const problems::Evidence& state, Occurrence one, Occurrence other) {
      const fitup::Mating& mating = state.cache.mating_of(
          fitup::question_of(state.surroundings.member(one), state.surroundings.member(other))
              .first,
          state.settings.joint_gap());
      return std::ranges::any_of(mating.fits, &fitup::Fit::holds);
    };
    for (const interference::Member& other :
         before_.surroundings.meeting(before_.surroundings.member(part).world_box())) {
      if (!is_changed_[other.occurrence] && is_held(before_, part, other.occurrence) &&
          !is_held(after_, part, other.occurrence)) {
        return Harm{Harm::Kind::out_of_its_fit, part};
      }
    }
    return std::nullopt;
  }

 private:
  // A plate may shift within the play of its holes, as long as the screw stays on its own thread.
  bool goes_off_axis(const ScrewedJoint& was, const ScrewedJoint& now, Occurrence part) const {
    const std::optional<Vec3> then = way_to_centre(was, part, before_.surroundings, before_.cache);
    const bool was_centred = !then || then->norm() < joint_slack;
    if (!was_centred && only_sound_joints_) {
      return false;
    }
    if (!now.joins(part)) {
      return true;
    }
    const bool has_play = !is_changed_[was.screw] && part != was.holder &&
                          !motion::goes_on_a_screw(before_.identity_of(part).kind);
    const std::optional<Vec3> later = way_to_centre(now, part, after_.surroundings, after_.cache);
    return then && !has_play && (!later || later->norm() > then->norm() + joint_slack);
  }

  const problems::Evidence& before_;
  const problems::Evidence& after_;
  const std::vector<bool>& is_changed_;
  bool only_sound_joints_;
};

}  // namespace

std::string describe(Harm::Kind kind, const std::string& path) {
  switch (kind) {
    case Harm::Kind::off_its_axis:
      return "takes " + path + " off its axis";
    case Harm::Kind::off_its_seat:
      return "takes " + path + " off its seat";
    case Harm::Kind::out_of_its_fit:
      return "draws " + path + " out of its fit";
    default:
      return "closes the running gap of " + path;
  }
}

std::optional<Vec3> way_to_centre(const ScrewedJoint& joint, Occurrence layer,
                                  const fitup::Surroundings& surroundings, fitup::Cache& cache) {
  const interference::Member part = surroundings.member(layer);
  if (const fasteners::Identity& ring = surroundings.catalogue().at(layer);
      motion::goes_on_a_screw(ring.kind)) {
    return across(part.world_from_part * ring.axis.at(ring.span.middle()) - joint.axis.origin,
                  joint.axis.direction);
  }
  std::optional<Vec3> least;
  for (const motion::Bore& bore : motion::bores_around(part, joint.axis, cache)) {
    const Vec3 way = bore.way_to_axis(joint.axis.at(joint.axis.height_of(bore.middle())));
    if (!least || way.norm() < least->norm()) {
      least = way;
    }
  }
  return least;
}

std::optional<Harm> harm_between(const Checked& before, const Checked& after,
                                 const std::vector<bool>& is_changed, bool only_sound_joints) {
  const JointComparison comparison(before, after, is_changed, only_sound_joints);
  for (const ScrewedJoint& joint : before.evidence().joints) {
    const bool is_touched =
        is_changed[joint.screw] ||
        std::ranges::any_of(joint.stack, [&](const auto& layer) { return is_changed[layer.part]; });
    if (const std::optional<Harm> harm = is_touched ? comparison.harm_to(joint) : std::nullopt) {
      return harm;
    }
  }
  for (const Finding& finding : before.report().findings) {
    const bool is_touched =
        finding.verdict.kind == Kind::face_gap && (is_changed[finding.a] || is_changed[finding.b]);
    if (const std::optional<Harm> harm = is_touched ? comparison.harm_to(finding) : std::nullopt) {
      return harm;
    }
  }
  // A bore that is opened is meant to lose its grip, so only the fits of moved parts count. A node
  // that is out of place may have come into a fit by chance.
  for (Occurrence part = 0; part < is_changed.size() && !only_sound_joints; ++part) {
    const bool has_moved = is_changed[part] && before.evidence().tree().part_at(part).model ==
                                                   after.evidence().tree().part_at(part).model;
    if (const std::optional<Harm> harm =
            has_moved ? comparison.harm_to_fits_of(part) : std::nullopt) {
      return harm;
    }
  }
  return std::nullopt;
}

}  // namespace maquette::remedy
