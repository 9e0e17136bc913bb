// Carries a plan out on a copy of the product, checks the parts around the change in all three
// families, and says whether an engineer would accept the result.
#pragma once

#include "modeler/remedy/joint_harm.hpp"

namespace maquette::remedy {

/// What a plan is meant to do, which decides what it may bring.
enum class Aim : std::uint8_t {
  part,     ///< It gets parts out of each other's way, and may bring doubts but no clash or fault.
  mend,     ///< It mends a joint, and so may also bring overlaps that are intended.
  restore,  ///< It puts a node back, and so may also bring back fewer faults than it clears.
};

/// The request and the progress must outlive it.
class Judge {
 public:
  Judge(const Request& request, Progress& progress);

  /// The outcome in `changed`, which has the request's occurrence numbers. Nothing if the change
  /// does not clear what was asked, harms a joint, or brings what its aim does not allow. With a
  /// `clearance`, the finding's two parts may not touch. Throws `Cancelled`.
  std::optional<Outcome> outcome_in(const assembly::Mockup& changed, Aim aim, double clearance);

  /// The further slide of a node that the findings left by the last plan ask for, if they agree on
  /// one. A guess that comes of a deep overlap often leaves a shallow one. Throws `Cancelled`.
  std::optional<Pose> further_move_of(Occurrence node) const;

  /// Why the first plan that cleared the finding was refused, as the end of a sentence: "takes
  /// /top/screw off its seat". Empty if none was.
  const std::string& objection() const { return objection_; }

 private:
  class Trial;

  const Request& request_;
  Progress& progress_;
  std::vector<interference::Member> parts_;
  interference::PartSet part_set_;
  std::map<Occurrences, std::unique_ptr<Checked>> before_;  ///< Each by the nodes of its excerpt.
  Occurrences last_nodes_;
  std::unique_ptr<Checked> last_after_;
  std::string objection_;
};

}  // namespace maquette::remedy
