// Gaps and contacts that are meant.
#include "modeler/check/problems/reason.hpp"

#include <fmt/format.h>

namespace maquette::problems {
namespace {

// A guide leaves a slider no more play than this, from one side to the other.
constexpr double most_play = 0.8;

constexpr std::size_t most_parts_of_a_slider = 50;

// Whether the group runs into another part within `most_play`, in both senses of a direction.
bool is_guided_along(const Evidence& evidence, std::span<const Occurrence> group, const Vec3& way) {
  return std::ranges::all_of(std::array{most_play, -most_play}, [&](double step) {
    return std::ranges::any_of(group, [&](Occurrence part) {
      const Member moved =
          evidence.surroundings.member(part, {part, part + 1, translation(step * way)});
      return std::ranges::any_of(
          evidence.surroundings.meeting(moved.world_box()), [&](const Member& other) {
            return std::ranges::count(group, other.occurrence) == 0 &&
                   evidence.verdict_on(moved, other, evidence.settings.limits.tolerance).kind ==
                       Kind::clash;
          });
    });
  });
}

}  // namespace

std::optional<Reason> explain_contact(const Case& at) {
  if (at.finding.verdict.kind != Kind::contact) {
    return std::nullopt;
  }
  return Reason{"contact", Rating::intended, Words("Parts that touch"),
                Words("They meet within the tolerance."), 0};
}

// The first part is the wheel: it is balanced on a shaft that runs on into the second.
std::optional<Reason> explain_running_gap(const Case& at) {
  const PartKind kind = at.what_first().kind;
  if (at.finding.verdict.kind != Kind::face_gap ||
      (kind != PartKind::none && kind != PartKind::gear)) {
    return std::nullopt;
  }
  const interference::Misfit& misfit = *at.finding.misfit;
  const Vec3 middle = (misfit.on[0] + misfit.on[1]) / 2;
  const Vec3 centroid = at.first.world_from_part * mesh::mass_of(*at.first.subject.model).centroid;
  const double reach = std::max(misfit.diameters[0], misfit.diameters[1]);

  // A housing is no wheel on the bearing that it holds.
  const auto holds_second = [&](const Barrel& bore) {
    return bore.is_bore && bore.diameter > 0.8 * at.what_second().outside;
  };
  if (at.what_second().kind == PartKind::bearing &&
      std::ranges::any_of(at.evidence.barrels_near(at.first, middle, reach), holds_second)) {
    return std::nullopt;
  }
  const auto is_its_shaft = [&](const Barrel& shaft) {
    const double height = shaft.axis.height_of(middle);
    const auto is_about_it = [&](const Barrel& outline) {
      return !outline.is_bore && outline.is_parallel_to(shaft.axis) &&
             outline.diameter > shaft.diameter &&
             shaft.axis.radius_of(outline.axis.origin) < tolerance::thread_offset;
    };
    return !shaft.is_bore && shaft.is_parallel_to({middle, misfit.axes[0]}) &&
           height > shaft.span.from && height < shaft.span.to &&
           shaft.axis.radius_of(centroid) < 0.1 * shaft.diameter &&
           (kind == PartKind::gear ||
            std::ranges::any_of(
                at.evidence.barrels_near(at.first, middle, at.first.box.diagonal().norm()),
                is_about_it));
  };
  for (const Member& other :
       at.evidence.surroundings.meeting(interference::widened(Box(middle), reach), at.shift)) {
    // A screw is there to close the gap.
    if (other.occurrence != at.first.occurrence &&
        !at.evidence.identity_of(other.occurrence).male &&
        std::ranges::any_of(at.evidence.barrels_near(other, middle, reach), is_its_shaft) &&
        at.what_second().kind != PartKind::nut) {
      return Reason{running_gap_topic, Rating::intended,
                    Words(fmt::format("{} runs clear of {}", at.first_name(), at.second_name())),
                    Words::by([&](LengthUnit unit) {
                      return fmt::format(
                          "It turns on a shaft there, and the gap of {} keeps it from rubbing.",
                          format_length(at.finding.verdict.figure, unit));
                    })};
    }
  }
  return std::nullopt;
}

// A slider is guided across two directions, so that it can leave along one at most.
std::optional<Reason> explain_slider(const Case& at) {
  const Finding& finding = at.finding;
  if (finding.verdict.kind != Kind::floating || finding.verdict.figure > most_play / 2 ||
      finding.misfit->group.size() > most_parts_of_a_slider ||
      std::ranges::count(finding.misfit->group, at.first.occurrence) == 0) {
    return std::nullopt;
  }
  const std::vector<Occurrence>& group = finding.misfit->group;
  const auto is_a_fastener = [&](Occurrence part) {
    const PartKind kind = at.evidence.identity_of(part).kind;
    return kind != PartKind::none && kind != PartKind::bearing && kind != PartKind::gear;
  };
  const Vec3 way = (finding.misfit->on[1] - finding.misfit->on[0]).normalized();
  if (std::ranges::all_of(group, is_a_fastener) || !is_guided_along(at.evidence, group, way)) {
    return std::nullopt;
  }
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 aside = across(at.first.world_from_part.linear.col(axis), way);
    if (aside.norm() > 0.5 && is_guided_along(at.evidence, group, aside.normalized())) {
      return Reason{"slider", Rating::intended,
                    Words(fmt::format("{} has play in {}", at.first_name(), at.second_name())),
                    Words::by([&](LengthUnit unit) {
                      return fmt::format(
                          "It touches nothing, but it is guided on all sides, with a gap of {}.",
                          format_length(finding.verdict.figure, unit));
                    })};
    }
  }
  return std::nullopt;
}

// A rule's clearance is the user's own demand, and is never explained away.
std::optional<Reason> explain_clearance_hole(const Case& at) {
  const fitup::ScrewedJoint* joint = joint_with(at.evidence.joints, at.first.occurrence);
  if (at.finding.verdict.kind != Kind::clearance || at.finding.required_by != 0 ||
      joint == nullptr || !joint->joins(at.second.occurrence) ||
      joint->axis.radius_of(at.finding.verdict.point) >
          joint->size->major / 2 + at.finding.verdict.figure) {
    return std::nullopt;
  }
  return Reason{"clearance hole", Rating::intended,
                Words(at.first_name() + " passes through its clearance holes"),
                Words("The gap is the play between the screw and its own hole."),
                at.first.occurrence};
}

}  // namespace maquette::problems
