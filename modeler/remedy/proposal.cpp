#include "modeler/remedy/proposal.hpp"

namespace maquette::remedy {
namespace {

// So many moves are kept, and as many changes.
constexpr std::size_t most_of_a_kind = 6;

// Counts halves of findings, since one that is only lessened is half a finding.
std::size_t trouble_after(const Proposal& proposal) {
  const Outcome& outcome = proposal.outcome;
  return outcome.lessened + 2 * (outcome.left + outcome.brought.size());
}

// A move needs no new part. A screw can be bought, a dimension is meant to be changed, and a hole
// has to be drilled anew. A pushed face changes the part all over, and a pocket adds a cut.
int effort_of(const Plan& plan) {
  if (!plan.repairs.empty() && plan.repairs[0].kind >= Repair::Kind::push) {
    return plan.repairs[0].kind == Repair::Kind::push ? 4 : 5;
  }
  return !plan.repairs.empty() ? 3 : plan.dimension ? 2 : !plan.screws.empty() ? 1 : 0;
}

}  // namespace

std::vector<const Finding*> Request::targets() const {
  std::vector<const Finding*> all{&finding};
  for (const std::uint32_t place :
       problem != nullptr ? problem->findings : std::span<const std::uint32_t>()) {
    if (findings[place].id != finding.id) {
      all.push_back(&findings[place]);
    }
  }
  return all;
}

std::size_t Outcome::clearances_broken() const {
  return std::ranges::count_if(
      brought, [](const Finding& one) { return one.verdict.kind == Kind::clearance; });
}

std::size_t Outcome::misfits_brought() const {
  return std::ranges::count_if(brought, [](const Finding& one) {
    return is_fit_up(one.verdict.kind) && one.verdict.kind != Kind::floating;
  });
}

double Proposal::disturbance() const {
  return distance * std::sqrt(static_cast<double>(outcome.parts_moved) +
                              static_cast<double>(outcome.contacts_lost) / 2);
}

const Proposal* Resolution::first(bool changes_shapes) const {
  const auto found = std::ranges::find(
      proposals, changes_shapes, [](const Proposal& one) { return one.plan.changes_shapes(); });
  return found == proposals.end() ? nullptr : &*found;
}

void rank(std::vector<Proposal>& proposals, const Request& request) {
  const assembly::Mockup& mockup = request.mockup;
  std::ranges::stable_sort(proposals, {}, [&](const Proposal& one) {
    const std::optional<DimensionChange>& change = one.plan.dimension;
    const double size =
        change ? std::abs(change->tweak.to - change->tweak.from) : one.disturbance();
    const Occurrence node =
        one.plan.moves.empty() ? one.plan.subject() : one.plan.moves.front().nodes.front();
    return std::tuple(trouble_after(one), one.edits_what_looks_bought, effort_of(one.plan),
                      std::round(size / tolerance::edge_noise), change && !change->tweak.parameter,
                      one.outcome.contacts_lost,
                      one.outcome.parts_moved + one.outcome.parts_changed,
                      std::round(mockup.weight(mockup.tree().use_of(node).part).volume));
  });

  // Half a cure is no offer beside a whole one, nor is an edit of what may be bought beside one
  // that does as well.
  std::array<std::size_t, 2> kept{};
  const Proposal best = proposals.empty() ? Proposal() : proposals.front();
  std::erase_if(proposals, [&](const Proposal& one) {
    return (request.is_whole_problem && best.outcome.is_clean() && one.outcome.left > 0) ||
           (one.edits_what_looks_bought && !best.edits_what_looks_bought) ||
           ++kept.at(one.plan.changes_shapes() ? 1 : 0) > most_of_a_kind;
  });
}

}  // namespace maquette::remedy
