// Mechanisms and their proofs, in words and as JSON.
#pragma once

#include "app/project/motion_setup.hpp"
#include "app/project/studies.hpp"

#include <iosfwd>

namespace maquette::report {

/// "arm on frame".
std::string title_of(const mechanism::Joint& joint, const assembly::Tree& tree);

/// "revolute about Z, Ø8, from -30° to 90°".
std::string describe(const mechanism::Joint& joint, LengthUnit unit);

/// "gears: wheel turns -0.5° for each degree of pinion".
std::string describe(const mechanism::Coupling& coupling, const mechanism::Mechanism& mechanism,
                     const assembly::Tree& tree, LengthUnit unit);

/// "4 links, 4 joints, 1 freedom".
std::string summary_of(const mechanism::Mechanism& mechanism, int freedom);

/// A line for each drive: "crank on frame, from 0° to 360°".
std::vector<std::string> drives_of(const mechanism::Track& track, const assembly::Tree& tree,
                                   LengthUnit unit);

/// "Proved clear from 0° to 360°", or what stands against that.
std::string verdict_of(const mechanism::Proof& proof, LengthUnit unit);

/// One sentence about a proof.
struct ProofLine {
  enum class Level : std::uint8_t { fault, doubt, fact };

  Level level;
  std::string text;
  std::optional<double> time = {};  ///< The moment that shows it.
};

/// The hits, the stop, what is undecided or held, the least gap and the free travel.
std::vector<ProofLine> lines_of(const mechanism::Proof& proof, const assembly::Tree& tree,
                                LengthUnit unit);

/// What the proof does and does not say.
std::string method_of(const mechanism::Proof& proof, LengthUnit unit);

void write_motion_json(std::ostream& out, const mechanism::Proof& proof,
                       const assembly::Tree& tree);

struct MechanismListing {
  const mechanism::Mechanism& mechanism;
  int freedom;
  std::vector<mechanism::Coupling> proposals;
  const project::StoredSetup& stored;
};

void write_mechanism_text(std::ostream& out, const MechanismListing& listing,
                          const assembly::Tree& tree, LengthUnit unit);
void write_mechanism_json(std::ostream& out, const MechanismListing& listing,
                          const assembly::Tree& tree);

}  // namespace maquette::report
