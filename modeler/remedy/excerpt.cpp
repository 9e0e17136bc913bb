#include "modeler/remedy/excerpt.hpp"

#include <fmt/format.h>

#include <set>

namespace maquette::remedy {
namespace {

using interference::Member;

// An excerpt shares nothing between uses, so beyond this many parts it is slower than the product.
constexpr std::size_t most_parts = 4000;

// The second ring ends at this many parts. The smallest parts bring theirs in first, since a frame
// touches everything.
constexpr std::size_t enough_parts = 600;

}  // namespace

Occurrences neighbourhood_of(const assembly::Tree& tree, const interference::PartSet& all_parts,
                             std::span<const Box> boxes, double reach) {
  std::set<Occurrence> nodes;
  std::multimap<double, Box> first_ring;
  for (const Box& box : boxes) {
    for (const Member& near : all_parts.meeting(interference::widened(box, reach))) {
      if (nodes.insert(near.occurrence).second) {
        first_ring.emplace(near.box.diagonal().norm(), near.world_box());
      }
    }
    if (nodes.size() > most_parts) {
      return {};
    }
  }
  for (const auto& [size, box] : first_ring) {
    const std::vector<Member> next = nodes.size() < enough_parts
                                         ? all_parts.meeting(interference::widened(box, reach))
                                         : std::vector<Member>();
    for (const Member& near : next.size() < enough_parts ? next : std::span<const Member>()) {
      nodes.insert(near.occurrence);
    }
  }
  for (const Occurrence part : Occurrences(nodes.begin(), nodes.end())) {
    Occurrence above = tree.parent_of(part);
    while (nodes.insert(above).second) {
      above = tree.parent_of(above);
    }
  }
  return {nodes.begin(), nodes.end()};
}

Excerpt excerpt_of(const assembly::Mockup& mockup, const Occurrences& nodes,
                   std::span<const interference::Rule> rules) {
  const assembly::Tree& tree = mockup.tree();
  assembly::Bom bom;
  mesh::Models models;
  for (const Occurrence node : nodes) {
    const assembly::Part& part = tree.part_at(node);
    const auto parent = std::ranges::lower_bound(nodes, tree.parent_of(node)) - nodes.begin();
    const PartId id = bom.add(part);
    bom.relate(node == 0 ? std::nullopt : std::optional(bom.parts[parent].id), id,
               tree.pose(tree.use_of(node)));
    if (part.model) {
      models[*part.model] = mockup.models().at(*part.model);
    }
  }
  bom.number_siblings();

  // Paths and ordinals differ here, so each set of a rule becomes an attribute of its parts.
  std::vector<interference::Rule> own(rules.begin(), rules.end());
  for (interference::Rule& rule : own) {
    for (std::string* selector : {&rule.a, &rule.b}) {
      const std::string mark =
          fmt::format("set {} of rule {}", selector == &rule.a ? 1 : 2, rule.number);
      const std::vector<bool> is_in_set = cover(tree, select(tree, *selector));
      for (std::size_t at = 0; at < nodes.size(); ++at) {
        if (is_in_set[nodes[at]]) {
          bom.parts[at].attributes[mark] = "yes";
        }
      }
      *selector = mark + "=yes";
    }
  }
  return {{assembly::Tree(std::move(bom)), std::move(models)}, std::move(own)};
}

}  // namespace maquette::remedy
