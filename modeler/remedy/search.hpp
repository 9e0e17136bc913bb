// What all ways of looking for proposals share: the nodes that may move, the judge, and what has
// been found so far.
#pragma once

#include "modeler/remedy/judge.hpp"

namespace maquette::remedy {

struct Candidate {
  Occurrence node;
  bool holds_a;  ///< The node holds the finding's first part, and not its second.
};

/// The request and the progress must outlive it. Its functions throw `Cancelled`.
class Search {
 public:
  /// Without a `regeneration`, plans that change a shape are not tried.
  Search(const Request& asked, Progress& shown, feature::Regeneration* regeneration = nullptr)
      : request(asked), progress(shown), regeneration_(regeneration), judge_(asked, shown) {}

  const assembly::Tree& tree() const { return request.mockup.tree(); }
  double tolerance() const { return request.settings.limits.tolerance; }
  interference::Member member(Occurrence part) const {
    return interference::members_under(request.mockup, {part}).front();
  }
  motion::HoldGraph& graph();

  /// Each of the finding's two parts, and each subassembly around it that does not hold the other,
  /// if it may move. The smallest comes first.
  std::vector<Candidate> candidates() const;

  /// Whether a node is neither fixed, claimed by another, driven, nor inside something bought.
  bool may_move(Occurrence node, bool only_here) const;

  /// Judges a plan, and keeps it if it is good. Returns whether it was.
  bool offer(const Plan& plan, Aim aim, double clearance = 0);

  /// Offers a plan for all uses of what it changes, and failing that for this use alone.
  bool offer_in_any_use(Plan plan, Aim aim, double clearance = 0);

  /// The product after a plan, or nothing if the plan cannot or may not be carried out.
  std::optional<assembly::Mockup> tried(const Plan& plan);

  const Judge& judge() const { return judge_; }

  const Request& request;
  Progress& progress;
  std::vector<Proposal> found;

 private:
  feature::Regeneration* regeneration_;
  Judge judge_;
  std::optional<motion::HoldGraph> graph_;
};

}  // namespace maquette::remedy
