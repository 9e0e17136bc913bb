// One state of a product, or of an excerpt, with its findings in all three families.
#pragma once

#include "modeler/check/problems/reason.hpp"
#include "modeler/remedy/excerpt.hpp"
#include "modeler/remedy/proposal.hpp"

namespace maquette::remedy {

/// Occurrences are those of the excerpt. The caches must outlive it.
class Checked {
 public:
  /// Throws `Cancelled`.
  Checked(Excerpt excerpt, interference::Settings settings, const CheckCaches& caches,
          Progress& progress);

  const problems::Evidence& evidence() const { return evidence_; }
  const interference::Report& report() const { return report_; }
  bool lists_contacts() const { return settings_.contacts; }

  /// The finding between the same parts at the same holes, or null. A clash, a gap and a contact of
  /// two parts are the same finding.
  const Finding* counterpart_of(const Finding& finding) const;

  /// Contacts, and findings that a rule ignores, are intended.
  problems::Rating rating_of(const Finding& finding) const;
  bool is_open(const Finding* finding) const {
    return finding != nullptr && rating_of(*finding) != problems::Rating::intended;
  }

 private:
  assembly::Mockup mockup_;
  interference::Settings settings_;
  interference::Report report_;
  fitup::Surroundings surroundings_;
  fitup::JointFinder finder_;
  std::vector<fitup::ScrewedJoint> joints_;
  problems::Evidence evidence_;
  std::multimap<std::array<Occurrence, 2>, const Finding*> by_parts_;
};

/// Whether two findings are about the same holes or faces, though those may have moved a little.
bool is_at_same_site(const Finding& now, const Finding& before);

}  // namespace maquette::remedy
