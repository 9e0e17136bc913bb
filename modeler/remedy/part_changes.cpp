#include "modeler/remedy/part_changes.hpp"

#include "modeler/check/fitup/check.hpp"
#include "modeler/design/sketch/snapping.hpp"
#include "modeler/remedy/joint_mending.hpp"
#include "modeler/remedy/parting.hpp"

namespace maquette::remedy {
namespace {

using assembly::Mockup;

constexpr std::size_t most_candidates = 16;
constexpr int most_steps = 6;

double distance_to(const mesh::Body& body, const mesh::Face& face, const Vec3& point) {
  double least = infinity;
  for (const mesh::Triangle& triangle : face.triangles.of(body.triangles)) {
    const mesh::Corners corners = body.corners(triangle);
    least = std::min(least,
                     (mesh::blend(corners, mesh::nearest_weights(corners, point)) - point).norm());
  }
  return least - face.sag;
}

std::vector<DimensionChange> changes_to_try(const Mockup& mockup, const Finding& finding) {
  const assembly::Parameters parameters(mockup.tree().bom());
  std::vector<DimensionChange> all;
  for (const int side : {0, 1}) {
    const Occurrence node = side == 0 ? finding.a : finding.b;
    const assembly::Part& part = mockup.tree().part_at(node);
    if (part.features.empty() || !part.problem.empty()) {
      continue;
    }
    const feature::History history = feature::history_of(part);
    const std::size_t limit = all.size() + most_candidates / 2;
    for (const feature::Names& face : faces_at_fault(mockup, finding, side, history)) {
      for (const feature::Dimension& dimension : dimensions_behind(history, face)) {
        for (const feature::Tweak& tweak : tweaks_of(parameters, part.id, dimension)) {
          const auto is_same = [&](const DimensionChange& other) {
            return tweak.parameter ? other.tweak.parameter == tweak.parameter
                                   : other.tweak == tweak;
          };
          if (tweak.measure != Measure::number && all.size() < limit &&
              std::ranges::none_of(all, is_same)) {
            all.push_back({node, tweak});
          }
        }
      }
    }
  }
  return all;
}

// Finds the least change of one dimension that clears the finding.
class DimensionSearch {
 public:
  DimensionSearch(Search& search, double clearance)
      : search_(search),
        finding_(search.request.finding),
        settings_(search.request.settings),
        clearance_(clearance) {
    const interference::Settings& settings = search.request.settings;
    const Finding& finding = finding_;
    settings_.limits = {settings.limits.tolerance,
                        floats() ? 2 * finding.verdict.figure + 1 : clearance};
    settings_.scope = {finding.a, finding.b};
    settings_.contacts = settings_.interference = true;
    settings_.volumes = false;
    settings_.fit_up =
        is_fit_up(finding.verdict.kind) && !floats() ? settings.fit_up : std::nullopt;
  }

  void offer(DimensionChange change) {
    node_ = change.node;
    const double fault = fault_in(search_.request.mockup);
    std::optional<double> best;
    for (const double sense : {1, -1}) {
      if (const std::optional<double> step =
              step_for(change.tweak, sense, fault, best ? std::abs(*best) : infinity)) {
        best = sense * *step;
      }
    }
    if (best) {
      change.tweak.to = change.tweak.from + *best;
      search_.offer({.dimension = change}, Aim::mend, clearance_);
    }
  }

 private:
  bool floats() const { return finding_.verdict.kind == Kind::floating; }

  // How far the two parts are from being as they should. It is 0 once they are.
  double fault_in(const Mockup& mockup) {
    const CheckCaches& caches = search_.request.caches;
    double fault = 0;
    for (const Finding& now :
         check_all(mockup, settings_, caches.verdicts, caches.fittings, search_.progress)
             .findings) {
      const Kind kind = now.verdict.kind;
      const double figure = now.verdict.figure;
      if (floats()) {
        fault = kind == Kind::contact ? 0 : figure;
      } else if (is_fit_up(finding_.verdict.kind)) {
        fault = std::max(fault, is_fit_up(kind) && is_at_same_site(now, finding_) ? figure : 0);
      } else if (kind == Kind::clash || clearance_ > 0) {
        fault = std::max(fault, kind == Kind::clash
                                    ? figure + clearance_
                                    : clearance_ - (kind == Kind::contact ? 0 : figure));
      }
    }
    return fault;
  }

  // Nothing if the part cannot be built so.
  std::optional<double> fault_at(feature::Tweak tweak, double by) {
    tweak.to = tweak.from + by;
    const std::optional<Mockup> changed = search_.tried({.dimension = {{node_, tweak}}});
    return changed ? std::optional(fault_in(*changed)) : std::nullopt;
  }

  // Secant steps until the fault is gone, and then round numbers back to where it comes again.
  std::optional<double> step_for(const feature::Tweak& tweak, double sense, double first_fault,
                                 double longest) {
    const double noise = settings_.limits.tolerance / 10;
    const auto neat = [](double step) { return std::ceil(step * 1e3 - 1e-2) / 1e3; };
    double low = 0;
    double fault = first_fault;
    double high = neat(fault);
    for (int steps = 0, idle = 0;; ++steps) {
      const std::optional<double> now =
          steps < most_steps && high < longest ? fault_at(tweak, sense * high) : std::nullopt;
      if (now == 0) {
        break;
      }
      idle += now && *now > fault - noise ? 1 : 0;
      if (!now || *now > first_fault + noise || idle > (is_fit_up(finding_.verdict.kind) ? 0 : 2)) {
        return std::nullopt;
      }
      const double next =
          *now > fault - noise ? 3 * high : high + *now * (high - low) / (fault - *now);
      low = std::exchange(high, neat(std::min(next, 8 * high)));
      fault = *now;
    }

    // Holes are best lined up exactly, which the secant has done.
    const double close = std::max(3 * settings_.limits.tolerance, 0.02 * high);
    if (is_fit_up(finding_.verdict.kind) || high - low <= close ||
        fault_at(tweak, sense * (high - close)) != 0) {
      return high;
    }
    while (high - low > close) {
      const double middle = sketch::round_within((low + high) / 2, (high - low) / 2);
      (fault_at(tweak, sense * middle) == 0 ? high : low) = middle;
    }
    return high;
  }

  Search& search_;
  const Finding& finding_;
  interference::Settings settings_;  // They cover the finding's two parts alone.
  double clearance_;
  Occurrence node_ = 0;
};

void offer_changes(Search& search, double clearance, feature::Regeneration& regeneration) {
  const Request& request = search.request;
  const Finding& finding = request.finding;
  const auto forget_shapes = [&] {
    regeneration.models = {};
    regeneration.checkpoints.clear();
  };
  const bool is_intended =
      request.problem != nullptr && request.problem->rating == problems::Rating::intended;
  if (!is_intended) {
    offer_joint_mending(search, true, clearance);
  }
  const interference::Verdict& verdict = finding.verdict;
  if (finding.a == finding.b || is_screw_fault(verdict.kind) ||
      verdict.cause == interference::Cause::thread ||
      verdict.cause == interference::Cause::duplicate || verdict.kind == Kind::contact ||
      (is_intended && finding.misfit)) {
    return;
  }

  search.progress.begin("Trying changes");
  DimensionSearch dimensions(search, clearance);
  for (const DimensionChange& change : changes_to_try(request.mockup, finding)) {
    dimensions.offer(change);
    forget_shapes();
  }
  for (Repair& repair : repairs_for(request.mockup, finding, clearance)) {
    // A part that has a dimension for it needs no edit on top.
    if (std::ranges::none_of(search.found, [&](const Proposal& one) {
          return one.plan.dimension && one.plan.dimension->node == repair.node;
        })) {
      search.offer_in_any_use({.repairs = {std::move(repair)}}, Aim::mend, clearance);
      forget_shapes();
    }
  }
  if (!finding.misfit && !is_intended) {
    offer_parting_with_holes(search, clearance);
    for (Repair& repair : cuts_for(request.mockup, finding, clearance)) {
      // A part is cut only if none of its own dimensions or holes will do.
      if (std::ranges::none_of(search.found, [&](const Proposal& one) {
            return one.plan.moves.empty() && one.plan.subject() == repair.node &&
                   (one.plan.repairs.empty() || one.plan.repairs[0].kind == Repair::Kind::open);
          })) {
        search.offer_in_any_use({.repairs = {std::move(repair)}}, Aim::mend, clearance);
        forget_shapes();
      }
    }
  }
}

}  // namespace

std::vector<feature::Names> faces_at_fault(const Mockup& mockup, const Finding& finding, int side,
                                           const feature::History& history) {
  const Occurrence node = side == 0 ? finding.a : finding.b;
  const Vec3 point = mockup.tree().world_from(node).inverse() *
                     (finding.misfit ? finding.misfit->on.at(side) : finding.verdict.point);
  const std::vector<mesh::Body>& bodies = mockup.model(mockup.tree().use_of(node).part)->bodies;
  std::multimap<double, feature::Names> near;
  for (std::size_t body = 0; body < std::min(bodies.size(), history.faces.size()); ++body) {
    for (const mesh::Face& face : bodies[body].faces) {
      if (face.source < history.faces[body].size()) {
        near.emplace(distance_to(bodies[body], face, point), history.faces[body][face.source]);
      }
    }
  }
  const double hole = finding.misfit ? finding.misfit->diameters.at(side) / 2 : 0;
  const double reach =
      near.empty() ? 0
                   : 1.2 * std::max({near.begin()->first, hole, finding.verdict.figure / 2}) + 0.05;
  std::vector<feature::Names> faces;
  for (auto face = near.begin(); face != near.upper_bound(reach); ++face) {
    faces.push_back(face->second);
  }
  return faces;
}

void add_changes(Resolution& resolution, const Request& request,
                 feature::Regeneration& regeneration) {
  // A node that was out of place needs no part changed, once it can be put back.
  if (request.is_whole_problem && request.problem->findings.size() > 1 && request.problem->remedy &&
      !resolution.proposals.empty() && resolution.proposals.front().outcome.left == 0) {
    return;
  }
  Search search(request, regeneration.progress, &regeneration);
  offer_changes(search, resolution.wanted, regeneration);
  if (search.found.empty() && resolution.clearance < resolution.wanted) {
    offer_changes(search, resolution.clearance, regeneration);
  }
  if (is_screw_fault(request.finding.verdict.kind) && !search.found.empty()) {
    resolution.remark.clear();
  }
  std::ranges::move(search.found, std::back_inserter(resolution.proposals));
  rank(resolution.proposals, request);
}

}  // namespace maquette::remedy
