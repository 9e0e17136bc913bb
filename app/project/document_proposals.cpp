// How a document asks for proposals, with what its checks have learnt.
#include "app/project/document.hpp"
#include "modeler/remedy/moves.hpp"
#include "modeler/remedy/part_changes.hpp"

namespace maquette::project {

remedy::Request Document::request_for(const Review& review, const ToResolve& asked) {
  if (review.report.findings.at(asked.finding).moment) {
    throw Error(
        "Proposals are for the product at rest, and this is a hit in motion. Change one of its "
        "parts or move the obstacle, and the study runs again.");
  }
  remedy::Request request{
      *review.mockup,  review.report.findings.at(asked.finding), review.settings,
      db::user_name(), {verdicts_, *fit_up_cache_, passages_},   review.report.findings,
      review.problems};
  request.settings.limits.clearance = asked.clearance.value_or(review.settings.limits.clearance);
  for (const problems::Problem& problem : review.problems) {
    if (std::ranges::count(problem.findings, asked.finding) > 0) {
      request.problem = &problem;
      request.is_whole_problem = asked.is_whole_problem;
    }
  }
  return request;
}

remedy::Resolution Document::resolve(const Review& review, const ToResolve& asked,
                                     const Services& services) {
  return propose_moves(request_for(review, asked), services.progress);
}

void Document::add_changes(remedy::Resolution& resolution, const Review& review,
                           const ToResolve& asked, const Services& services) {
  feature::Regeneration trials = regeneration(services);
  remedy::add_changes(resolution, request_for(review, asked), trials);
}

}  // namespace maquette::project
