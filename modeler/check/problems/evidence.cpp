#include "modeler/check/problems/evidence.hpp"

#include "modeler/base/remembered.hpp"
#include "modeler/check/interference/answers.hpp"
#include "modeler/check/interference/witness.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"

namespace maquette::problems {

std::vector<Span> material_of(const Member& part, const Axis& line) {
  const Axis own = transformed(part.world_from_part.inverse(), line);
  std::vector<Span> all;
  for (const mesh::Body& body : part.subject.model->bodies) {
    if (body.role == mesh::Role::solid) {
      std::ranges::copy(material_along(body, own, 0, 0), std::back_inserter(all));
    }
  }
  return all;
}

bool Barrel::is_parallel_to(const Axis& other) const {
  constexpr double most_sine = 2e-3;
  return axis.direction.cross(other.direction).norm() < most_sine;
}

Span Barrel::span_on(const Axis& other) const {
  const auto [from, to] =
      std::minmax({other.height_of(axis.at(span.from)), other.height_of(axis.at(span.to))});
  return {from, to};
}

interference::Verdict Evidence::verdict_on(const Member& a, const Member& b, double tolerance,
                                           bool with_figures) const {
  const auto [question, is_swapped] = fitup::question_of(a, b);
  const interference::Limits limits{tolerance, 0, with_figures};
  const interference::Verdict* stored = find_known(question, limits, known);
  const auto classify = [&, &asked = question] {
    return interference::classify(asked.a.model->bodies, asked.b.model->bodies, asked.a_from_b,
                                  limits);
  };
  interference::Verdict verdict =
      stored != nullptr ? *stored : remembered(mutex_, tried_, question.key(limits), classify);
  verdict.point = (is_swapped ? b : a).world_from_part * verdict.point;
  return verdict;
}

bool Evidence::overlap_is_within(const Member& a, const Member& b,
                                 std::vector<interference::Sleeve> sleeves) const {
  const Pose a_from_world = a.world_from_part.inverse();
  for (interference::Sleeve& sleeve : sleeves) {
    sleeve.origin = a_from_world * sleeve.origin;
    sleeve.axis = a_from_world.linear * sleeve.axis;
  }
  const Pose a_from_b = a_from_world * b.world_from_part;
  const mesh::BoxSeparation separation(a_from_b);
  const double threshold =
      std::max(settings.limits.tolerance, tolerance::least_contact) + 3 * tolerance::figure;
  for (const mesh::Body& of_a : a.subject.model->bodies) {
    for (const mesh::Body& of_b : b.subject.model->bodies) {
      if (of_a.role == mesh::Role::construction || of_b.role == mesh::Role::construction ||
          separation(of_a.box, of_b.box) > 0) {
        continue;
      }
      // A sheet has no inside, so nothing can be proved of its overlap.
      const interference::BodyPair pair(of_a, of_b, a_from_b);
      if (of_a.role == mesh::Role::sheet || of_b.role == mesh::Role::sheet ||
          interference::find_witness({pair, false, sleeves}, threshold)) {
        return false;
      }
    }
  }
  return !sleeves.empty();
}

std::vector<Barrel> Evidence::barrels_near(const Member& part, const Vec3& point,
                                           double reach) const {
  const Vec3 own = part.world_from_part.inverse() * point;
  std::vector<Barrel> barrels;
  const auto add = [&](const Axis& axis, const Span& span, double diameter, bool is_bore) {
    const double height = axis.height_of(own);
    if (height > span.from - reach && height < span.to + reach &&
        std::abs(axis.radius_of(own) - diameter / 2) < reach) {
      barrels.push_back({transformed(part.world_from_part, axis), span, diameter, is_bore});
    }
  };
  const Identity& identity = identity_of(part.occurrence);
  if (identity.male && identity.male->is_modelled) {
    add(identity.axis, identity.male->span, identity.male->drawn, false);
  } else if (identity.female != nullptr && identity.bore > 0) {
    add(identity.axis, identity.span, identity.bore, true);
  }
  for (const fitup::Round& round : cache.features_of(part.subject).rounds) {
    add({round.start, round.axis}, {0, round.length}, round.diameter, round.is_bore);
  }
  return barrels;
}

std::vector<const fitup::ScrewedJoint*> Evidence::joints_at(Occurrence part,
                                                            const Vec3& point) const {
  // No finding of a joint is further from its screw than the rim of a large washer.
  constexpr double most_reach = 30;
  std::vector<const fitup::ScrewedJoint*> found;
  for (const Member& other : surroundings.meeting(interference::widened(Box(point), most_reach))) {
    const fitup::ScrewedJoint* joint = joint_with(joints, other.occurrence);
    if (joint != nullptr && joint->joins(part) &&
        joint->axis.radius_of(point) < std::max(0.7 * joint->head_diameter, joint->size->major)) {
      found.push_back(joint);
    }
  }
  return found;
}

}  // namespace maquette::problems
