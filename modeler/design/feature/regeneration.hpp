// Keeps the shapes of parts up to date with their features.
//
// A part with a feature at fault keeps its last good shape, and gets a `problem` that says so.
#pragma once

#include "modeler/assembly/driven.hpp"
#include "modeler/assembly/mockup.hpp"
#include "modeler/design/feature/rebuilding.hpp"
#include "modeler/design/sketch/diagnosis.hpp"

namespace maquette::feature {

/// Changes whenever a feature is built in another way. Checkpoints of another version are not used.
inline constexpr std::uint32_t regeneration_version = 2;

/// What regeneration needs, and what it makes.
struct Regeneration {
  kernel::Workers& workers;
  Progress& progress;
  const assembly::ParameterFollower& follower;  ///< It follows whenever a parameter changes.
  std::function<kernel::Geometry(ModelId)> geometry_of;

  /// Reads a checkpoint of an earlier edit. Without `with_solid`, one letter stands for its solid.
  std::function<std::optional<Checkpoint>(std::uint64_t key, bool with_solid)> stored = {};

  assembly::Draft models = {};
  std::map<std::uint64_t, Checkpoint> checkpoints = {};

  /// The keys of the checkpoints that are worth keeping, for each part that has changed.
  std::map<PartId, std::vector<std::uint64_t>> chains = {};

  std::set<PartId> parts_at_fault = {};    ///< Among those that have been regenerated.
  std::vector<std::string> warnings = {};  ///< Whole sentences.
  std::size_t features_built = 0;
};

/// The job for the kernel, with the checkpoints that exist for the history, up to the feature
/// `until` if that is set.
Order order_for(const assembly::Part& part, const History& history,
                const Regeneration& regeneration, Number until = 0);

/// Gives the part this history and its result, and returns the history as built.
History regenerate(assembly::Part& part, const History& history, Regeneration& regeneration);

/// Brings only one feature's sketch into place. Throws an `Error` if it has lost its plane.
void place_sketch(const assembly::Part& part, History& history, Number number,
                  Regeneration& regeneration);

/// Throws the `Error` that says why a part cannot follow a change, for a history that has a fault.
[[noreturn]] void refuse(const assembly::Bom& bom, const assembly::Part& part,
                         const History& history, const sketch::MayContinue& may_continue);

}  // namespace maquette::feature
