// The interference check of a whole mock-up.
#pragma once

#include "modeler/check/interference/finding.hpp"
#include "modeler/check/interference/rules.hpp"
#include "modeler/check/interference/scope.hpp"

#include <functional>

namespace maquette::interference {

struct Settings {
  Limits limits;  ///< Without figures there may be no list of findings either, only counts.
  Scope scope;
  bool contacts = false;  ///< List contacts too. They are always counted.
  bool volumes = false;
  int threads = 0;      ///< 0 for all cores.
  bool listed = false;  ///< List the findings even without figures.
  std::vector<Rule> rules;

  /// The families of checks, for `fitup::check_all`.
  bool interference = true;
  std::optional<FitLimits> fit_up = {};

  /// These two are for `project::Document::check`. Problems need all three families.
  bool fasteners = false;
  bool problems = false;

  bool lists_findings() const { return limits.figures || listed || !rules.empty(); }

  /// Faces that touch are a joint whatever the limit.
  double joint_gap() const { return std::max(fit_up->gap, limits.tolerance + tolerance::figure); }
};

/// What volumes need beyond the mock-up.
struct VolumeSources {
  std::function<kernel::Geometry(ModelId)> geometry_of;  ///< Called from one thread at a time.
  kernel::Workers* workers = nullptr;
};

struct Report {
  Counts counts;
  std::vector<Finding> findings;
  std::vector<Unchecked> unchecked;
  std::vector<assembly::Occurrence> open_parts;  ///< They are checked as surfaces.
  std::vector<std::uint32_t> idle_rules;         ///< The numbers of those that name no parts.

  std::size_t mesh_only = 0;  ///< Parts that the checks of holes and faces have to leave out.

  std::size_t distinct_pairs = 0;     ///< Near pairs, counting all that are alike as one.
  std::vector<std::uint64_t> learnt;  ///< The keys of those that had to be tested.
};

/// With what is unchecked or open, and no findings.
Report empty_report(const assembly::Mockup& mockup, const Settings& settings);

/// Looks each pair up in `known`, tests the rest, and adds them to it. The report is the same for
/// any number of threads and whatever `known` holds. Throws `Cancelled`.
Report check(const assembly::Mockup& mockup, const Settings& settings, KnownVerdicts& known,
             Progress& progress, const VolumeSources& volume_sources = {});

/// Tests only the share `place`, from 0, of `count` shares of the pairs that `check` would test,
/// and adds them to `known`. The report says only what was learnt. Throws `Cancelled`.
Report check_share(const assembly::Mockup& mockup, const Settings& settings, std::size_t place,
                   std::size_t count, KnownVerdicts& known, Progress& progress);

}  // namespace maquette::interference
