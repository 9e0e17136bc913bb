// How a design follows an edit of the BOM's structure.
#include "modeler/assembly/occurrence_map.hpp"
#include "modeler/base/error.hpp"
#include "modeler/design/process/following.hpp"
#include "modeler/design/process/ownership.hpp"
#include "modeler/design/process/pruning.hpp"

#include <algorithm>

namespace maquette::process {
namespace {

using assembly::Tree;

bool fits(const Design& design, const Tree& tree) try {
  const Structure structure(design, tree);
  return true;
} catch (const Error&) {
  return false;
}

// Moves a design from the assembly tree before an edit to the tree after it.
class DesignMigration {
 public:
  DesignMigration(const Tree& before, const Tree& after)
      : after_(after), earlier_(design_of(before.bom())), was_(earlier_, before), design(earlier_) {
    follow_components(before);
    hang_components();
    mend_connectors();
    mend_pointers();
    pass_on(design, Structure(design, after), Ownership(earlier_));
  }

 private:
  void follow_components(const Tree& before) {
    assembly::OccurrenceMap occurrences(before, after_);
    design.attachments.clear();
    for (const Id id : was_.top_down()) {
      if (!was_.is(id, Role::component) || id == product) {
        continue;
      }
      const std::optional<Occurrence> later = occurrences.follow(was_.occurrence_of(id));
      if (!later || !components_.emplace(*later, id).second) {
        gone_.insert(id);
        continue;
      }
      Node& node = design.nodes.at(id);
      const auto attachment = earlier_.attachments.find(node.relation);
      node.relation = after_.relation(after_.use_of(*later)).id;
      if (attachment != earlier_.attachments.end()) {
        design.attachments[node.relation] = attachment->second;
      }
    }
  }

  Id component_for(Occurrence occurrence) {
    if (!components_.contains(occurrence)) {
      const Id parent = component_for(after_.parent_of(occurrence));
      const Id made = components_[occurrence] = next_id(design.nodes, 'N');
      design.nodes[made] = {.parent = parent,
                            .relation = after_.relation(after_.use_of(occurrence)).id};
    }
    return components_.at(occurrence);
  }

  // A component stays under its function or connector unless it is in another assembly now, or
  // that connector has lost an end.
  void hang_components() {
    Design pruned = earlier_;
    erase_nodes(pruned, gone_);
    for (const auto& [occurrence, id] : std::map(components_)) {
      if (id == product) {
        continue;
      }
      const Id over = component_for(after_.parent_of(occurrence));
      const Id parent = was_[id].parent;
      if (was_.component_over(parent) != over ||
          (parent != over && !pruned.nodes.contains(parent))) {
        design.nodes.at(id).parent = over;
      }
    }
    erase_nodes(design, gone_);
  }

  // A connector whose ends have moved goes to the node that holds both ends. It is erased if that
  // does not mend it, or if it has components of its own.
  void mend_connectors() {
    std::set<Id> tried;
    for (bool is_mended = false; !std::exchange(is_mended, true);) {
      const Structure now(design, after_);
      const auto broken = std::ranges::find_if(now.top_down(), [&](Id id) {
        return now.is(id, Role::connector) && !fault_of_ends(now, id).empty();
      });
      if (broken == now.top_down().end()) {
        break;
      }
      is_mended = false;
      const Id holder = now.common_holder(now[*broken].ends[0], now[*broken].ends[1]);
      const bool has_components = std::ranges::any_of(now.top_down(), [&](Id id) {
        return now.is(id, Role::component) && now.holds(*broken, id);
      });
      if (tried.insert(*broken).second && !has_components) {
        design.nodes.at(*broken).parent = holder;
      } else {
        erase_keeping_components(now, *broken);
      }
    }
  }

  void erase_keeping_components(const Structure& now, Id connector) {
    const Id over = now.component_over(connector);
    for (const Id id : now.top_down()) {
      if (now.is(id, Role::component) && now.holds(connector, id) &&
          now.component_over(now.holder_of(id)) == over) {
        design.nodes.at(id).parent = over;
      }
    }
    erase_nodes(design, {connector});
  }

  void mend_pointers() {
    const Structure now(design, after_);
    for (const Id id : now.top_down()) {
      Node& node = design.nodes.at(id);
      if (!node.base || now.holder_of(node.base) != id) {
        node.base = Id();
      }
      std::erase_if(node.shared,
                    [&](Id target) { return !fault_of_pointer(now, id, target).empty(); });
    }
  }

  const Tree& after_;
  const Design earlier_;
  const Structure was_;
  std::map<Occurrence, Id> components_{{0, product}};
  std::set<Id> gone_;

 public:
  Design design;
};

}  // namespace

std::optional<Carried> carried_over(const Tree& before, const Tree& after) {
  if (after.bom().design.empty() || fits(design_of(after.bom()), after)) {
    return std::nullopt;
  }
  Carried carried{after.bom()};
  const Design design = DesignMigration(before, after).design;
  store(carried.bom, design);
  for (const auto& [id, node] : design_of(before.bom()).nodes) {
    if (node.role != Role::component && !design.nodes.contains(id)) {
      carried.lost.push_back(node.name);
    }
  }
  return carried;
}

}  // namespace maquette::process
