// A project's standing instructions to its checks.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/check/interference/pair_table.hpp"

namespace maquette::interference {

/// A rule applies to each pair with one part in set `a` and the other in set `b`.
struct Rule {
  std::uint32_t number = 0;  ///< From 1.
  std::string a;             ///< A selector.
  std::string b;

  /// The least gap that the pairs must keep; even a contact breaks it. Without one, all their
  /// findings but contacts are ignored, whatever other rules require.
  std::optional<double> clearance;

  std::string note;

  bool operator==(const Rule&) const = default;
};

/// Whether a rule is about this pair.
bool applies(const Rule& rule, const assembly::Tree& tree, assembly::Occurrence a,
             assembly::Occurrence b);

/// The largest clearance that a rule requires between two parts, or 0.
double required_clearance(const assembly::Tree& tree, std::span<const Rule> rules,
                          assembly::Occurrence a, assembly::Occurrence b);

struct Counts;
struct Finding;
struct Settings;
struct Report;

/// Gives the verdicts for a clearance.
using Ask = std::function<std::vector<Verdict>(const std::vector<Question>&, double clearance)>;

/// Suppresses the findings that rules ignore, and corrects the counts.
void apply_ignoring_rules(const assembly::Tree& tree, std::span<const Rule> rules,
                          std::vector<Finding>& findings, Counts& counts);

/// Adds and suppresses findings, and corrects the counts. The report must list its findings.
void apply_rules(const assembly::Mockup& mockup, const Settings& settings, const Ask& ask,
                 Report& report);

}  // namespace maquette::interference
