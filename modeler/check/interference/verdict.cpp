#include "modeler/check/interference/verdict.hpp"

#include "modeler/check/interference/containment.hpp"
#include "modeler/check/interference/gap.hpp"
#include "modeler/check/interference/sheets.hpp"
#include "modeler/check/interference/threads.hpp"
#include "modeler/check/interference/witness.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

#define MAQUETTE_NAME(name) #name,
constexpr auto kind_names = std::to_array<std::string_view>(
    {"clash", "clearance", "contact", "apart", MAQUETTE_MISFIT_KINDS(MAQUETTE_NAME) "hit"});
#undef MAQUETTE_NAME

bool counts(const mesh::Body& body) {
  return body.role != mesh::Role::construction;
}

std::vector<BodyPair> near_pairs(Bodies a, Bodies b, const Pose& a_from_b, double reach) {
  const mesh::BoxSeparation separation(a_from_b);
  std::vector<BodyPair> pairs;
  for (const mesh::Body& of_a : a) {
    for (const mesh::Body& of_b : b) {
      if (counts(of_a) && counts(of_b) && separation(of_a.box, of_b.box) <= reach) {
        pairs.emplace_back(of_a, of_b, a_from_b);
      }
    }
  }
  return pairs;
}

bool lies_within(Bodies inner, Bodies outer, const Pose& inner_from_outer, double tolerance) {
  return std::ranges::all_of(inner, [&](const mesh::Body& body) {
    return !counts(body) || std::ranges::any_of(outer, [&](const mesh::Body& holder) {
      return counts(holder) && a_lies_within_b({body, holder, inner_from_outer}, tolerance);
    });
  });
}

// The same part twice at the same place needs no search.
bool is_repeated(Bodies a, Bodies b, const Pose& a_from_b, double tolerance) {
  return a.data() == b.data() && std::ranges::all_of(a, [&](const mesh::Body& body) {
           const double size = body.box.min().cwiseAbs().cwiseMax(body.box.max().cwiseAbs()).norm();
           return a_from_b.origin.norm() + (a_from_b.linear - Mat3::Identity()).norm() * size <=
                  tolerance;
         });
}

Cause enclosure(Bodies a, Bodies b, const Pose& a_from_b, double tolerance) {
  if (is_repeated(a, b, a_from_b, tolerance)) {
    return Cause::duplicate;
  }
  const bool a_within = lies_within(a, b, a_from_b, tolerance);
  const bool b_within = lies_within(b, a, a_from_b.inverse(), tolerance);
  return a_within && b_within   ? Cause::duplicate
         : a_within || b_within ? Cause::contained
                                : Cause::overlap;
}

Verdict make(Kind kind, const Vec3& point, double figure) {
  Verdict verdict;
  verdict.kind = kind;
  verdict.point = point;
  verdict.figure = figure;
  return verdict;
}

std::optional<Verdict> clash_of(const BodyPair& pair, const Limits& limits, double threshold) {
  if (pair.a.role != mesh::Role::solid || pair.b.role != mesh::Role::solid) {
    const std::optional<Intrusion> found = find_intrusion(pair, threshold);
    return found ? std::optional(make(Kind::clash, found->point, found->depth)) : std::nullopt;
  }

  std::optional<Ball> witness = find_witness({pair}, threshold);
  if (!witness) {
    return std::nullopt;
  }
  if (limits.figures) {
    witness = deepest_witness(pair, *witness, threshold);
  }
  Verdict verdict = make(Kind::clash, witness->centre, 2 * witness->radius);
  verdict.cause = overlap_is_thread(pair, *witness, threshold) ? Cause::thread : Cause::overlap;
  return verdict;
}

}  // namespace

std::string_view name_of(Kind kind) {
  return kind_names.at(static_cast<std::size_t>(kind));
}

Kind kind_named(std::string_view name) {
  const auto* found = std::ranges::find(kind_names, name);
  return found == kind_names.end() ? Kind::apart : static_cast<Kind>(found - kind_names.begin());
}

std::string_view name_of(Cause cause) {
  constexpr std::array<std::string_view, 4> names{"overlap", "contained", "duplicate", "thread"};
  return names.at(static_cast<std::size_t>(cause));
}

Verdict classify(Bodies a, Bodies b, const Pose& a_from_b, const Limits& limits) {
  // A figure that equals a limit by design must not pass it by rounding.
  constexpr double rounding = 3 * tolerance::figure;
  const double threshold = std::max(limits.tolerance, tolerance::least_contact) + rounding;
  double reach = std::max(threshold, limits.clearance - rounding);
  const std::vector<BodyPair> pairs = near_pairs(a, b, a_from_b, reach);

  // Of several bodies' clashes, any real one outranks a thread, and then the deepest counts.
  const auto rank = [](const Verdict& one) {
    return std::pair(one.cause != Cause::thread, one.figure);
  };
  Verdict verdict;
  for (const BodyPair& pair : pairs) {
    const std::optional<Verdict> clash = clash_of(pair, limits, threshold);
    if (clash && (verdict.kind != Kind::clash || rank(*clash) > rank(verdict))) {
      verdict = *clash;
    }
  }
  if (verdict.kind == Kind::clash) {
    verdict.cause =
        verdict.cause == Cause::thread ? Cause::thread : enclosure(a, b, a_from_b, threshold);
    return verdict;
  }

  for (const BodyPair& pair : pairs) {
    if (const std::optional<Gap> gap = find_gap(pair, reach, threshold)) {
      const Vec3 middle = (gap->on_a + gap->on_b) / 2;
      if (gap->distance > threshold) {
        verdict = make(Kind::clearance, middle, gap->distance);
        reach = gap->distance;
        continue;
      }

      // Sheets have no inside to overlap, yet the same sheet twice is a fault.
      const bool sheets = pair.a.role == mesh::Role::sheet && pair.b.role == mesh::Role::sheet;
      const bool twice = sheets && enclosure(a, b, a_from_b, threshold) == Cause::duplicate;
      verdict = make(twice ? Kind::clash : Kind::contact, middle, 0);
      verdict.cause = twice ? Cause::duplicate : Cause::overlap;
      break;
    }
  }
  return verdict;
}

}  // namespace maquette::interference
