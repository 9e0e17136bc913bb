#include "modeler/remedy/misfit_moves.hpp"

#include "modeler/check/fitup/check.hpp"
#include "modeler/check/fitup/floating.hpp"
#include "modeler/remedy/lining_up.hpp"

namespace maquette::remedy {
namespace {

Mending landing_of(const Request& request, Progress& progress) {
  const interference::Settings whole{.limits = {request.settings.limits.tolerance},
                                     .interference = false,
                                     .fit_up = request.settings.fit_up};
  const CheckCaches& caches = request.caches;
  const Vec3 way = way_to_product(
      request.mockup, request.finding.misfit->group,
      check_all(request.mockup, whole, caches.verdicts, caches.fittings, progress).findings,
      caches.fittings, progress);
  return {translation(request.finding.misfit->subject == 0 ? Vec3(-way) : way)};
}

}  // namespace

std::string offer_misfit_moves(Search& search) {
  const Request& request = search.request;
  const Finding& finding = request.finding;
  search.progress.begin("Lining up");
  const Mending mending =
      finding.verdict.kind == Kind::floating
          ? landing_of(request, search.progress)
          : mending_of(request.mockup, finding, request.settings, request.caches.fittings);
  if (!mending.motion) {
    return mending.remark;
  }
  const auto motion_for = [&](bool holds_a) {
    return motion::motion_of(holds_a ? mending.motion->inverse() : *mending.motion, mending.pivot);
  };

  const Occurrences& group = finding.misfit->group;
  bool group_has_a_node = false;
  for (const auto& [node, holds_a] : search.candidates()) {
    if (!group.empty() &&
        (!search.tree().holds(node, group.front()) || !search.tree().holds(node, group.back()))) {
      continue;
    }
    group_has_a_node = true;
    if (!search.offer_in_any_use({{{{node}, motion_for(holds_a)}}}, Aim::mend) && group.empty()) {
      if (const Occurrences set = with_attached(search.graph(), {node}); set.size() > 1) {
        search.offer_in_any_use({{{set, motion_for(holds_a)}}}, Aim::mend);
      }
    }
  }
  if (!group.empty() && !group_has_a_node) {
    search.offer_in_any_use({{{group, motion_for(finding.misfit->subject == 0)}}}, Aim::mend);
  }
  return {};
}

}  // namespace maquette::remedy
