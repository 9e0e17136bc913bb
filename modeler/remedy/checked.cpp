#include "modeler/remedy/checked.hpp"

#include "modeler/check/fitup/check.hpp"

#include <ranges>

namespace maquette::remedy {
namespace {

// A larger product has too many contacts to list for each trial.
constexpr std::size_t most_parts_for_contacts = 20'000;

interference::Settings for_all_families(interference::Settings settings, Excerpt& excerpt,
                                        const assembly::Mockup& mockup) {
  settings.limits.figures = settings.interference = settings.fasteners = true;
  settings.contacts = mockup.tree().size() < most_parts_for_contacts;
  settings.fit_up = settings.fit_up.value_or(interference::FitLimits());
  settings.scope = {};
  settings.volumes = false;
  settings.rules = std::move(excerpt.rules);
  return settings;
}

}  // namespace

Checked::Checked(Excerpt excerpt, interference::Settings settings, const CheckCaches& caches,
                 Progress& progress)
    : mockup_(std::move(excerpt.mockup)),
      settings_(for_all_families(std::move(settings), excerpt, mockup_)),
      report_(check_all(mockup_, settings_, caches.verdicts, caches.fittings, progress)),
      surroundings_(mockup_, progress),
      finder_(surroundings_, settings_.limits.tolerance, caches.passages),
      joints_(check_screws(surroundings_, finder_, settings_, caches.fittings, progress, report_)),
      evidence_(surroundings_, finder_, joints_, settings_, caches.verdicts, caches.fittings) {
  for (const Finding& finding : report_.findings) {
    by_parts_.emplace(finding.subjects(), &finding);
  }
}

const Finding* Checked::counterpart_of(const Finding& finding) const {
  const Finding* nearby = nullptr;
  const auto [first, last] = by_parts_.equal_range(finding.subjects());
  for (const Finding* own : std::ranges::subrange(first, last) | std::views::values) {
    if (finding.misfit ? own->verdict.kind != finding.verdict.kind : own->misfit != nullptr) {
      continue;
    }
    if (own->sites == finding.sites) {
      return own;
    }
    // A hole that has moved has another site.
    if (finding.verdict.kind != Kind::floating && is_at_same_site(*own, finding)) {
      nearby = own;
    }
  }
  return nearby;
}

problems::Rating Checked::rating_of(const Finding& finding) const {
  if (finding.ignored_by != 0 || finding.verdict.kind == Kind::contact) {
    return problems::Rating::intended;
  }
  const std::optional<problems::Reason> reason = reason_for(evidence_, finding);
  return reason ? reason->rating : problems::rating_of(evidence_, finding);
}

bool is_at_same_site(const Finding& now, const Finding& before) {
  return now.misfit && before.misfit && now.subjects() == before.subjects() &&
         (now.verdict.point - before.verdict.point).norm() <=
             std::max({before.misfit->diameters[0], before.misfit->diameters[1],
                       2 * before.verdict.figure});
}

}  // namespace maquette::remedy
