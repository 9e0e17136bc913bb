#include "modeler/remedy/search.hpp"

#include "modeler/assembly/claims.hpp"
#include "modeler/assembly/move.hpp"

#include <set>

namespace maquette::remedy {
namespace {

using assembly::Mockup;
using assembly::Tree;

// Whether a node is placed by an expression, or holds a part that follows the layout.
bool is_driven(const Tree& tree, Occurrence node) {
  bool is_attached = false;
  if (!tree.bom().attachments.empty()) {
    tree.walk(node, [&](const Tree::Visit& visit) {
      is_attached = is_attached || tree.bom().attachments.contains(tree.relation(visit.use).id);
      return !is_attached;
    });
  }
  return is_attached || !tree.relation(tree.use_of(node)).driven.empty();
}

// Suppliers' models show their products: they have several bodies, or faces in several colours.
bool looks_bought(const Mockup& mockup, Occurrence node) {
  const assembly::Part& part = mockup.tree().part_at(node);
  std::size_t solids = 0;
  bool is_coloured = false;
  for (const mesh::Body& body : mockup.model(mockup.tree().use_of(node).part)->bodies) {
    solids += body.role == mesh::Role::solid ? 1 : 0;
    is_coloured = is_coloured || std::ranges::any_of(body.faces, [&](const mesh::Face& face) {
                    return face.colour != body.faces.front().colour;
                  });
  }
  return (solids > 1 || is_coloured) && part.features.empty() &&
         !part.attributes.contains(fasteners::bought_attribute);
}

double distance_of(const Move& move, const Mockup& mockup) {
  const Box box = mockup.world_box(move.nodes.front());
  double distance = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3 point = box.corner(static_cast<Box::CornerType>(corner));
    distance =
        std::max(distance, move.motion.degrees == 0 ? move.motion.by.norm()
                                                    : (move.motion.pose() * point - point).norm());
  }
  return distance;
}

}  // namespace

motion::HoldGraph& Search::graph() {
  return graph_ ? *graph_
                : graph_.emplace(request.mockup, tolerance(), progress, request.caches.passages);
}

bool Search::may_move(Occurrence node, bool only_here) const {
  return !claim_against(tree(), node, only_here, request.user) &&
         !held_by(tree(), node, only_here) && !is_driven(tree(), node) &&
         fasteners::bought_holder_of(request.mockup, node).value_or(node) == node;
}

std::vector<Candidate> Search::candidates() const {
  const Finding& finding = request.finding;
  const Occurrence holder = tree().common_holder(finding.a, finding.b);
  std::vector<Candidate> all;
  for (const Occurrence part : {finding.b, finding.a}) {
    for (Occurrence node = part; node != holder; node = tree().parent_of(node)) {
      if (may_move(node, true)) {
        all.push_back({node, part == finding.a});
      }
    }
  }
  std::ranges::stable_sort(
      all, {}, [&](const Candidate& one) { return tree().end_of(one.node) - one.node; });
  return all;
}

std::optional<Mockup> Search::tried(const Plan& plan) try {
  std::set<std::uint32_t> relations;
  for (const Move& move : plan.moves) {
    for (const Occurrence node : move.nodes) {
      const bool is_shared =
          !plan.only_here && !relations.insert(tree().use_of(node).relation).second;
      if (is_shared || !may_move(node, plan.only_here)) {
        return std::nullopt;
      }
    }
  }
  if (!plan.changes_shapes()) {
    return after(plan, request.mockup, nullptr);
  }
  const auto is_bought = [&](Occurrence node) {
    return fasteners::bought_holder_of(request.mockup, node).has_value();
  };
  if (regeneration_ == nullptr || std::ranges::any_of(plan.repairs, is_bought, &Repair::node) ||
      (plan.dimension && is_bought(plan.dimension->node))) {
    return std::nullopt;
  }
  regeneration_->parts_at_fault.clear();
  Mockup changed = after(plan, request.mockup, regeneration_);
  respect_claims(tree(), changed.tree().bom(), request.user);
  const bool spoils_a_part = std::ranges::any_of(regeneration_->parts_at_fault, [&](PartId id) {
    const auto was = std::ranges::find(tree().bom().parts, id, &assembly::Part::id);
    return was == tree().bom().parts.end() || was->problem.empty();
  });
  return spoils_a_part ? std::nullopt : std::optional(std::move(changed));
} catch (const Error&) {
  return std::nullopt;
}

bool Search::offer(const Plan& plan, Aim aim, double clearance) {
  const auto is_like = [&](const Move& one, const Move& other) {
    return one.nodes == other.nodes &&
           (one.motion.pose().linear - other.motion.pose().linear).isZero(tolerance::figure) &&
           (one.motion.pose().origin - other.motion.pose().origin).norm() < tolerance::contact;
  };
  if (std::ranges::any_of(found, [&](const Proposal& known) {
        return std::ranges::equal(known.plan.moves, plan.moves, is_like) &&
               known.plan.dimension == plan.dimension && known.plan.screws == plan.screws &&
               std::ranges::equal(known.plan.repairs, plan.repairs, {}, &Repair::words,
                                  &Repair::words) &&
               known.plan.subject() == plan.subject();
      })) {
    return true;
  }
  const std::optional<Mockup> changed = tried(plan);
  std::optional<Outcome> outcome =
      changed ? judge_.outcome_in(*changed, aim, clearance) : std::nullopt;
  if (outcome) {
    Proposal& proposal = found.emplace_back(plan, std::move(*outcome));
    for (const Move& move : plan.moves) {
      proposal.distance = std::max(proposal.distance, distance_of(move, request.mockup));
    }
    proposal.edits_what_looks_bought = std::ranges::any_of(plan.repairs, [&](const Repair& repair) {
      return looks_bought(request.mockup, repair.node);
    });
  }
  return outcome.has_value();
}

bool Search::offer_in_any_use(Plan plan, Aim aim, double clearance) {
  if (offer(plan, aim, clearance)) {
    return true;
  }
  bool is_shared = false;
  for (const Move& move : plan.moves) {
    is_shared = is_shared || std::ranges::any_of(move.nodes, [&](Occurrence node) {
                  return linked_uses(tree(), node) > 1;
                });
  }
  plan.only_here = is_shared;
  for (Repair& repair : plan.repairs) {
    is_shared = is_shared || tree().uses_of(repair.node) > 1;
    repair.uses = tree().uses_of(repair.node) > 1 ? 1 : 0;
  }
  return is_shared && offer(plan, aim, clearance);
}

}  // namespace maquette::remedy
