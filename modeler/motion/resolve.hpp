// Proposes moves that clear a finding, each verified by the check itself.
#pragma once

#include "modeler/interference/check.hpp"
#include "modeler/motion/tester.hpp"

namespace maquette::motion {

struct Proposal {
  Occurrence node;
  Vec3 by;                 ///< Along the world axes, in whole microns where that will do.
  bool only_here = false;  ///< It works only if this use gets a copy of its assembly.
  std::size_t parts = 0;   ///< That move, in all uses.
  std::size_t contacts_lost = 0;
  std::size_t clearances_broken = 0;

  /// The root of the sum of all parts' squared moves. A contact that opens counts as half a part,
  /// and a clearance that is newly broken as a whole one.
  double disturbance() const;
};

struct Resolution {
  std::vector<Proposal> proposals;  ///< The least disturbing first.
  double clearance = 0;             ///< That they keep between the two parts.
  std::string remark;               ///< Why there are none, or what else to know. Whole sentences.
};

/// `settings` are those of the check that reported the finding. Nodes that are fixed, or claimed by
/// another than `user`, stay where they are. Throws `Cancelled`.
Resolution resolve(const assembly::Mockup& mockup, const interference::Finding& finding,
                   const interference::Settings& settings, std::string_view user,
                   interference::KnownVerdicts& known, Progress& progress);

}  // namespace maquette::motion
