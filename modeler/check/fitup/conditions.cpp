#include "modeler/check/fitup/conditions.hpp"

#include "modeler/base/error.hpp"
#include "modeler/check/fitup/contact_faces.hpp"

#include <map>

namespace maquette::fitup {
namespace {

using assembly::Occurrence;
using interference::Member;
using interference::PartSet;

// Two directions are parallel, or square, if they are within this sine of it: about 0.1 degrees.
constexpr double condition_sine = 2e-3;

using ConditionKind = Condition::Kind;

// A fit's two axes may be this far apart and still be one.
constexpr double same_axis = 0.1;

bool are_parallel(const Vec3& a, const Vec3& b) {
  return a.cross(b).norm() < condition_sine;
}

bool is_equivalent(const Condition& a, const Condition& b) {
  const Vec3 apart = b.point - a.point;
  if (a.kind != b.kind ||
      std::abs(a.diameter - b.diameter) + std::abs(a.clearance - b.clearance) >
          tolerance::edge_noise ||
      !are_parallel(a.direction, b.direction)) {
    return false;
  }
  return a.kind == ConditionKind::against
             ? a.direction.dot(b.direction) > 0 &&
                   std::abs(a.direction.dot(apart)) < tolerance::contact
             : across(apart, a.direction).norm() < same_axis;
}

// The conditions between `node` and each part under `others`, by that part.
std::map<Occurrence, std::vector<Condition>> gather(const assembly::Mockup& mockup, Occurrence node,
                                                    Occurrence others, double tolerance,
                                                    Cache& cache, Progress& progress) {
  const Occurrence end = mockup.tree().end_of(node);
  std::map<Occurrence, std::vector<Condition>> found;
  progress.begin("Finding contact faces");
  PartSet(mockup, {node})
      .visit_pairs(PartSet(mockup, {others}), tolerance,
                   [&](const Member& own, const Member& other) {
                     progress.throw_if_cancelled();
                     if (other.occurrence < node || other.occurrence >= end) {
                       std::ranges::copy(conditions_between(own, other, tolerance, cache),
                                         std::back_inserter(found[other.occurrence]));
                     }
                   });
  return found;
}

void add(Coupling& coupling, const std::vector<Condition>& conditions) {
  for (const Condition& condition : conditions) {
    if (std::ranges::none_of(coupling.conditions, std::bind_front(is_equivalent, condition))) {
      coupling.conditions.push_back(condition);
    }
  }
}

}  // namespace

std::string_view name_of(Condition::Kind kind) {
  constexpr std::array<std::string_view, 4> names{"against", "fits", "cone", "ball"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Freedom freedom) {
  constexpr std::array<std::string_view, 7> names{"fixed",  "revolute",  "sliding", "cylindrical",
                                                  "planar", "spherical", "free"};
  return names.at(static_cast<std::size_t>(freedom));
}

// The motions that every condition allows: a turn about an axis, or slides.
void derive_freedom(Coupling& coupling) {
  const std::vector<Condition>& all = coupling.conditions;
  if (all.empty()) {
    return;
  }
  const auto holds_for_all = [&](const auto& test) { return std::ranges::all_of(all, test); };
  const auto is_a = [](ConditionKind kind) {
    return [kind](const Condition& one) { return one.kind == kind; };
  };

  // Only spheres have no direction. Two of them turn about the line between their centres.
  const auto directed = std::ranges::find_if_not(all, is_a(ConditionKind::ball));
  const auto placed = std::ranges::find_if_not(all, is_a(ConditionKind::against));
  coupling.point = (placed != all.end() ? *placed : all.front()).point;
  const Vec3 axis = directed != all.end() ? directed->direction
                                          : (all.back().point - all.front().point).normalized();
  const bool turns = holds_for_all([&](const Condition& one) {
    return are_parallel(one.direction, axis) &&
           (one.kind == ConditionKind::against ||
            across(one.point - coupling.point, axis).norm() < same_axis);
  });

  const auto shaft = std::ranges::find_if(all, is_a(ConditionKind::fits));
  const auto askew = std::ranges::find_if_not(
      all, [&](const Condition& one) { return are_parallel(one.direction, axis); });
  const Vec3 way = shaft != all.end()   ? shaft->direction
                   : askew != all.end() ? axis.cross(askew->direction).normalized()
                                        : axis;
  const bool slides = holds_for_all([&](const Condition& one) {
    return one.kind == ConditionKind::fits ? are_parallel(one.direction, way)
                                           : one.kind == ConditionKind::against &&
                                                 std::abs(one.direction.dot(way)) < condition_sine;
  });

  coupling.freedom = all.size() == 1 && directed == all.end() ? Freedom::spherical
                     : turns && placed == all.end()           ? Freedom::planar
                     : turns ? (slides ? Freedom::cylindrical : Freedom::revolute)
                             : (slides ? Freedom::sliding : Freedom::fixed);
  coupling.axis = turns ? axis : slides ? way : Vec3::Zero();
}

Coupling coupling_of(const assembly::Mockup& mockup, Occurrence a, Occurrence b, double tolerance,
                     Cache& cache, Progress& progress) {
  const assembly::Tree& tree = mockup.tree();
  if (tree.holds(std::min(a, b), std::max(a, b))) {
    throw Error("{} {} {}. Choose two that are apart in the tree.", tree.path_of(std::min(a, b)),
                a == b ? "is" : "holds", tree.path_of(std::max(a, b)));
  }
  Coupling coupling{a, b};
  for (const auto& [other, conditions] : gather(mockup, a, b, tolerance, cache, progress)) {
    add(coupling, conditions);
  }
  derive_freedom(coupling);
  return coupling;
}

std::vector<Coupling> couplings_of(const assembly::Mockup& mockup, Occurrence node,
                                   double tolerance, Cache& cache, Progress& progress) {
  std::vector<Coupling> couplings;
  for (const auto& [other, conditions] :
       node == 0 ? std::map<Occurrence, std::vector<Condition>>()
                 : gather(mockup, node, 0, tolerance, cache, progress)) {
    if (!conditions.empty()) {
      add(couplings.emplace_back(Coupling{node, other}), conditions);
      derive_freedom(couplings.back());
    }
  }
  return couplings;
}

}  // namespace maquette::fitup
