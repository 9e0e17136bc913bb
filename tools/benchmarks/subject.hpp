// The assembly that the rows measure.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "tests/support/process.hpp"

#include <set>

namespace maquette::bench {

struct Placed {
  std::string path;
  ModelId model;
  Pose world_from_part;
  Box box;
};

/// Two places in `Subject::parts`, the lower first.
using Pair = std::pair<std::size_t, std::size_t>;

struct Scene;

struct Subject {
  /// Imports the file into a project, or builds the pump demo if it is empty. Throws `Error`.
  explicit Subject(const std::string& file);

  /// The pairs whose upright boxes overlap or touch.
  std::vector<Pair> near_pairs() const;

  std::vector<std::string> files;            ///< All that were given. It is the first.
  std::vector<std::string> lists_of_plants;  ///< docs/performance.md gives their form.
  support::Folder folder;
  std::string project = folder / "subject.maq";
  std::shared_ptr<const assembly::Mockup> mockup;
  std::vector<Placed> parts;
  std::map<ModelId, kernel::Geometry> geometries;  ///< The B-reps of its solids and sheets.
  std::map<ModelId, kernel::Geometry> whole_geometries;
  mutable std::map<std::string, std::shared_ptr<const Scene>> scenes;  ///< Those made so far.
};

/// What a method found, and how long its timed stages took.
struct Answer {
  std::set<Pair> overlapping;
  double seconds = 0;
  std::size_t failed = 0;  ///< Pairs for which it gave no answer.
};

struct Measured {
  support::Outcome outcome;
  double megabytes = 0;  ///< The peak of its largest process.
  double user_seconds =
      0;  ///< Of all cores, without the system's time for fresh memory and the disk.
};

/// Runs the program, and throws `Error` if it could not run.
Measured run_measured(support::Words words);

/// The run whose time is the median of five, or the only one if that takes long.
Measured run_typical(const support::Words& words);

/// A path in the folder `scenes` beside the program, whose files outlast the run.
std::string kept_file(const std::string& name);

std::shared_ptr<const assembly::Mockup> open_mockup(const std::string& project);

/// Runs the program, and throws `Error` if that ends with a status above `worst_status`.
support::Outcome run_or_throw(const support::Words& words, int worst_status = 0);

}  // namespace maquette::bench
