// Rules that say why one finding is there. A rule may call an overlap intended only if it has
// proved that all of it lies where that kind of part is meant to overlap.
#pragma once

#include "modeler/check/problems/evidence.hpp"
#include "modeler/check/problems/problem.hpp"

namespace maquette::problems {

/// A finding, and its two parts in one of their two orders.
struct Case {
  const Evidence& evidence;
  const Finding& finding;
  const Shift& shift;
  const Member& first;
  const Member& second;

  const Identity& what_first() const { return evidence.identity_of(first.occurrence); }
  const Identity& what_second() const { return evidence.identity_of(second.occurrence); }

  /// The names of the parts, which are the same for all their uses.
  const std::string& first_name() const { return evidence.tree().part_at(first.occurrence).name; }
  const std::string& second_name() const { return evidence.tree().part_at(second.occurrence).name; }

  bool is_clash() const { return finding.verdict.kind == Kind::clash; }
  Axis first_axis() const { return transformed(first.world_from_part, what_first().axis); }
};

struct Reason {
  std::string_view topic;  ///< Findings of one topic between the same parts are repeats.
  Rating rating;
  Words title;
  Words why;

  /// The node that it is all about. Its findings of one topic are one problem, whatever their other
  /// parts are.
  std::optional<Occurrence> about = {};
};

// One line for each rule, which a file in `reasons` defines as `explain_NAME`. Each is tried with
// the two parts in both orders, and the first that answers counts.
#define MAQUETTE_REASONS(REASON) \
  REASON(bought_part)            \
  REASON(contact)                \
  REASON(thread)                 \
  REASON(spring)                 \
  REASON(o_ring)                 \
  REASON(screw_in_hole)          \
  REASON(insert)                 \
  REASON(gears)                  \
  REASON(press_fit)              \
  REASON(running_gap)            \
  REASON(slider)                 \
  REASON(clearance_hole)

#define MAQUETTE_DECLARATION(name) std::optional<Reason> explain_##name(const Case& at);
MAQUETTE_REASONS(MAQUETTE_DECLARATION)
#undef MAQUETTE_DECLARATION

/// Nothing if no rule knows more than the finding itself says.
std::optional<Reason> reason_for(const Evidence& evidence, const Finding& finding,
                                 const Shift& shift = {});

/// The rating of a finding that no rule explains: a fault or a doubt.
Rating rating_of(const Evidence& evidence, const Finding& finding);

/// The topic of the gap between a wheel and its neighbour, which has to stay open.
inline constexpr std::string_view running_gap_topic = "running gap";

/// An overlap up to this depth may be a maker's tolerance or a modelling slip, so it is only a
/// doubt.
inline constexpr double least_sure_depth = 0.1;

inline Rating rating_of_depth(double depth) {
  return depth < least_sure_depth + tolerance::edge_noise ? Rating::doubt : Rating::fault;
}

}  // namespace maquette::problems
