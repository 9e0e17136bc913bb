#include "modeler/remedy/moves.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/base/units.hpp"
#include "modeler/remedy/joint_mending.hpp"
#include "modeler/remedy/misfit_moves.hpp"
#include "modeler/remedy/parting.hpp"

#include <fmt/core.h>

#include <utility>

namespace maquette::remedy {
namespace {

using interference::Cause;

// A guessed move is improved no more than this many times.
constexpr int most_guesses = 3;

// Why no move is looked for, or an empty text.
std::string why_not_to_move(const Request& request) {
  const Finding& finding = request.finding;
  const assembly::Tree& tree = request.mockup.tree();
  if (const auto bought = fasteners::bought_holder_of(request.mockup, finding.a);
      bought && finding.a != finding.b && tree.holds(*bought, finding.b)) {
    return fmt::format("No move is proposed: both parts are inside {}, which is bought.",
                       tree.path_of(*bought));
  }
  if (finding.a == finding.b && !finding.misfit) {
    return "No move helps: both bodies belong to one part.";
  }
  if (finding.verdict.kind == Kind::contact) {
    return "No move is needed: the parts only touch.";
  }
  if (request.problem != nullptr && request.problem->rating == problems::Rating::intended &&
      !request.problem->is_suppressed) {
    return fmt::format("Leave it: this is intended. {}. {}", request.problem->title.in(),
                       request.problem->why.in());
  }
  if (finding.verdict.cause == Cause::thread &&
      (request.problem == nullptr || request.problem->findings.size() == 1)) {
    return "No move helps: a screw overlaps its tapped hole because of how threads are drawn.";
  }
  return {};
}

// The move that the problem was found by, and the way back for a part that was moved in the
// project.
void offer_restoring(Search& search, double clearance) {
  const Request& request = search.request;
  const auto offer = [&](const Occurrences& nodes, const Pose& pose) {
    const Motion motion = motion::motion_of(pose, request.mockup.world_box(nodes.front()).center());
    // One finding is no evidence that a node has slipped.
    search.offer_in_any_use({{{nodes, motion}}},
                            request.problem->findings.size() > 1 ? Aim::restore : Aim::part,
                            clearance);
  };
  if (request.problem == nullptr) {
    return;
  }
  search.progress.begin("Putting it back");
  std::optional<Pose> guess = request.problem->remedy;
  for (int round = 0; guess && round < most_guesses; ++round) {
    const std::size_t known = search.found.size();
    offer({*request.problem->suspect}, *guess);
    const bool is_half_done =
        search.found.size() > known && search.found.back().outcome.lessened > 0;
    const std::optional<Pose> further =
        is_half_done ? search.judge().further_move_of(*request.problem->suspect) : std::nullopt;
    guess = further ? std::optional(*further * *guess) : std::nullopt;
  }

  // Nodes that were moved together go back together.
  const assembly::Tree& tree = search.tree();
  const auto way_home = [&](Occurrence node) {
    return tree.world_from(tree.parent_of(node)) * *tree.relation(tree.use_of(node)).imported *
           tree.world_from(node).inverse();
  };
  for (const Candidate& candidate : search.candidates()) {
    if (request.problem->findings.size() < 2 ||
        !has_moved(tree.relation(tree.use_of(candidate.node)))) {
      continue;
    }
    const Pose home = way_home(candidate.node);
    Occurrences nodes{candidate.node};
    for (const assembly::Offset& other : offsets_since_import(tree)) {
      if (other.occurrence != 0 &&
          tree.use_of(other.occurrence).relation != tree.use_of(candidate.node).relation &&
          is_same_place(way_home(other.occurrence), home) &&
          std::ranges::none_of(nodes, [&](Occurrence node) {
            return tree.holds(node, other.occurrence) || tree.holds(other.occurrence, node);
          })) {
        nodes.push_back(other.occurrence);
      }
    }
    offer(nodes, home);
  }
}

std::string remark_on_a_screw(const Finding& finding) {
  const interference::Misfit& misfit = *finding.misfit;
  return !misfit.better_screw.empty()
             ? fmt::format("Use {} in place of the {}.", misfit.better_screw, misfit.screw)
         : finding.verdict.kind == Kind::screw_missing
             ? fmt::format("No move helps: add a {}, as with `duplicate`.", misfit.screw)
         : finding.verdict.kind == Kind::screw_not_held
             ? "No move helps: the screw needs a nut, or a thread of its size."
             : "";
}

// Returns why there is no move, if that is known.
std::string offer_moves(Search& search, Resolution& resolution, bool may_touch_if_need_be) {
  const Request& request = search.request;
  const Kind kind = request.finding.verdict.kind;
  offer_restoring(search, resolution.clearance);
  const auto is_settled = [&] {
    return request.is_whole_problem && request.problem->findings.size() > 1 &&
           std::ranges::any_of(search.found,
                               [](const Proposal& one) { return one.outcome.left == 0; });
  };
  if (!is_settled()) {
    offer_joint_mending(search, false, resolution.clearance);
  }
  if (is_settled() || is_screw_fault(kind)) {
    return is_screw_fault(kind) ? remark_on_a_screw(request.finding) : "";
  }
  if (search.candidates().empty()) {
    return "No move helps: both parts are fixed, or claimed by others.";
  }
  for (const Occurrence part : {request.finding.a, request.finding.b}) {
    if (fasteners::identify(request.mockup, search.tree().use_of(part).part).kind ==
        fasteners::PartKind::o_ring) {
      return "No move helps: an O-ring has to stay where it seals, and needs a groove of its size "
             "there.";
    }
  }
  if (is_fit_up(kind)) {
    return offer_misfit_moves(search);
  }
  std::string why_none = offer_parting_moves(search, resolution.clearance);
  if (search.found.empty() && resolution.clearance > 0 && may_touch_if_need_be &&
      kind == Kind::clash) {
    resolution.remark = fmt::format("No move keeps a gap of {}, so these let the parts touch.",
                                    format_length(std::exchange(resolution.clearance, 0)));
    offer_restoring(search, 0);
    why_none = offer_parting_moves(search, 0);
  }
  return why_none;
}

}  // namespace

Resolution propose_moves(const Request& request, Progress& progress) {
  const Finding& finding = request.finding;
  const interference::Settings& settings = request.settings;
  const double by_rule = finding.misfit ? 0
                                        : required_clearance(request.mockup.tree(), settings.rules,
                                                             finding.a, finding.b);
  const double by_check = finding.misfit || settings.limits.clearance <= settings.limits.tolerance
                              ? 0
                              : settings.limits.clearance;
  Resolution resolution{.remark = why_not_to_move(request)};
  if (!resolution.remark.empty()) {
    return resolution;
  }
  resolution.wanted = resolution.clearance = std::max(by_rule, by_check);

  // The check's own clearance lets parts touch, as a rule's does not.
  Search search(request, progress);
  const std::string why_none = offer_moves(search, resolution, by_rule == 0);
  resolution.proposals = std::move(search.found);
  rank(resolution.proposals, request);
  if (resolution.proposals.empty()) {
    resolution.remark =
        !why_none.empty() ? why_none
        : search.judge().objection().empty()
            ? "No move helps: none was found that clears it and brings no other clash."
            : fmt::format("No move helps: the best one {}.", search.judge().objection());
  }
  if (finding.verdict.cause == Cause::duplicate) {
    resolution.remark +=
        fmt::format("{}The same shape is there twice, so deleting one may be the fix.",
                    resolution.remark.empty() ? "" : " ");
  }
  return resolution;
}

}  // namespace maquette::remedy
