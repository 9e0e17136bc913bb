#include "modeler/check/interference/threads.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/check/interference/witness.hpp"
#include "modeler/geometry/mesh/ray.hpp"

namespace maquette::interference {
namespace {

// The fillet under a standard head is no larger than this share of the diameter (ISO 885).
constexpr double fillet_share = 0.1;

// A is the male part.
void add_sleeves_of(std::vector<Sleeve>& sleeves, const BodyPair& pair, const Pose& result_from_a) {
  const fasteners::StandardPart& rod = fasteners::recognise(pair.a);
  const bool is_a_stud =
      rod.thread_if_a_stud && fasteners::recognise(pair.b).kind == fasteners::PartKind::nut;
  const fasteners::StandardPart male = is_a_stud ? as_proven_stud(rod) : rod;
  if (!male.male || !can_hold(fasteners::recognise(pair.b), *male.male)) {
    return;
  }
  const fasteners::MaleThread& thread = *male.male;
  const fasteners::Axis in_b = transformed(pair.b_from_a, male.axis);
  const auto stations = stations_around(pair.b, in_b, thread, thread.span, thread.size->major);
  for (const fasteners::Bore& bore : bores_among(stations, pair.b, in_b, thread)) {
    if (bore.is_coaxial && bore.is_tapped_for(thread)) {
      add_thread_sleeves(sleeves, male, transformed(result_from_a, male.axis), bore);
    }
  }
}

// No sleeve comes nearer to its axis than this share of the major diameter, or lies further out.
constexpr double core_share = 0.2;
constexpr double rim_share = 0.7;

// Whether A's overlap shows where no sleeve of its thread can be: far out, or in its core. That
// spares most stray screws the probing of a bore. `known` is the centre of a ball in the overlap.
bool overlaps_off_its_thread(const BodyPair& pair, const Vec3& known, double tolerance) {
  const fasteners::StandardPart& rod = fasteners::recognise(pair.a);
  const fasteners::MaleThread& thread = rod.male ? *rod.male : *rod.thread_if_a_stud;
  const double core = core_share * thread.size->major;
  if (rod.axis.radius_of(known) >
      rim_share * std::max(thread.size->major, thread.drawn) + tolerance) {
    return true;
  }
  const auto is_in_both = [&](const Vec3& point) {
    return core > tolerance && radius_at({pair}, point, tolerance) > tolerance;
  };
  const Vec3 spoke = across(known - rod.axis.origin, rod.axis.direction).normalized();
  if (is_in_both(rod.axis.at(rod.axis.height_of(known)) + (core - tolerance) * spoke)) {
    return true;
  }
  const fasteners::Axis in_b = transformed(pair.b_from_a, rod.axis);
  const std::vector<mesh::Crossing> crossings = mesh::cross(pair.b, in_b.origin, in_b.direction);
  for (std::size_t at = 1; at < crossings.size(); ++at) {
    const fasteners::Span inside = rod.span.within({crossings[at - 1].along, crossings[at].along});
    if (crossings[at - 1].entering && !inside.is_empty() &&
        is_in_both(rod.axis.at((inside.from + inside.to) / 2))) {
      return true;
    }
  }
  return false;
}

}  // namespace

void add_thread_sleeves(std::vector<Sleeve>& sleeves, const fasteners::StandardPart& male,
                        const fasteners::Axis& axis, const fasteners::Bore& bore) {
  const fasteners::MaleThread& thread = *male.male;
  const double slack = bore.offset + tolerance::edge_noise;
  const double inner = bore.diameter / 2 - slack;
  const double outer = thread.drawn / 2 + slack;

  // A station is a fifth of a pitch long, and a chamfer may begin anywhere in it.
  const double margin = thread.size->pitch / 2;
  const fasteners::Span span = thread.span.within({bore.span.from - margin, bore.span.to + margin});
  sleeves.push_back({axis.origin, axis.direction, inner, outer, span.from, span.to + slack});

  if (const auto fillet = fillet_sleeve_of(male, axis, inner); fillet && span.from < fillet->to) {
    sleeves.push_back(*fillet);
  }
}

std::optional<Sleeve> fillet_sleeve_of(const fasteners::StandardPart& male,
                                       const fasteners::Axis& axis, double inner_radius) {
  if (male.head == fasteners::Head::none || male.head == fasteners::Head::countersunk) {
    return std::nullopt;
  }
  const double major = male.male->size->major;
  return Sleeve{axis.origin, axis.direction,      inner_radius, (0.5 + fillet_share) * major,
                0,           fillet_share * major};
}

bool may_have_a_male_thread(const mesh::Body& body) {
  const fasteners::StandardPart& part = fasteners::recognise(body);
  return part.male || part.thread_if_a_stud;
}

bool overlap_is_thread(const BodyPair& pair, const Ball& known, double tolerance) {
  const bool may_be_of_a = may_have_a_male_thread(pair.a);
  const bool may_be_of_b = may_have_a_male_thread(pair.b);
  if (may_be_of_a != may_be_of_b &&
      (may_be_of_a
           ? overlaps_off_its_thread(pair, known.centre, tolerance)
           : overlaps_off_its_thread(pair.swapped(), pair.b_from_a * known.centre, tolerance))) {
    return false;
  }

  std::vector<Sleeve> sleeves;
  add_sleeves_of(sleeves, pair, {});
  add_sleeves_of(sleeves, pair.swapped(), pair.a_from_b);
  return !sleeves.empty() && !find_witness({pair, false, sleeves}, tolerance);
}

}  // namespace maquette::interference
