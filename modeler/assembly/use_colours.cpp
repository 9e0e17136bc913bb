#include "modeler/assembly/use_colours.hpp"

#include "modeler/assembly/selector.hpp"
#include "modeler/base/text.hpp"

#include <fmt/core.h>

namespace maquette::assembly {
namespace {

std::string key_step(const Part& child, const Relation& use) {
  return fmt::format("{}:{}/", on_one_line(child.name), use.ordinal);
}

std::optional<Occurrence> follow_key(const Tree& tree, Occurrence from, std::string_view key) {
  if (key.empty()) {
    return from;
  }
  for (const Use& child : tree.children(tree.use_of(from).part)) {
    if (const std::string step = key_step(tree.part(child), tree.relation(child));
        key.starts_with(step)) {
      return follow_key(tree, from + child.offset, key.substr(step.size()));
    }
  }
  return std::nullopt;
}

}  // namespace

void give_colours(Bom& bom, std::span<const UseColour> colours) {
  if (colours.empty()) {
    return;
  }
  std::unordered_map<PartId, const Part*> parts;
  for (const Part& part : bom.parts) {
    parts[part.id] = &part;
  }
  std::unordered_map<RelationId, Relation*> relations;
  for (Relation& relation : bom.relations) {
    relations[relation.id] = &relation;
  }

  for (const auto& [uses, colour] : colours) {
    if (std::ranges::all_of(uses, [&](RelationId id) { return relations.contains(id); })) {
      std::string key;
      for (const RelationId id : std::span(uses).subspan(1)) {
        key += key_step(*parts.at(relations[id]->child), *relations[id]);
      }
      relations[uses.front()]->colours[key] = colour;
    }
  }
}

std::vector<std::pair<Occurrence, Colour>> coloured_occurrences(const Tree& tree) {
  const auto has_colours = [](const Relation& use) { return !use.colours.empty(); };
  if (std::ranges::none_of(tree.bom().relations, has_colours)) {
    return {};
  }

  // Where two uses colour one occurrence, the higher one was placed later, and has the last word.
  std::map<Occurrence, Colour> found;
  for (const Occurrence top : occurrences_placed_by(tree, has_colours)) {
    for (const auto& [key, colour] : tree.relation(tree.use_of(top)).colours) {
      if (const std::optional<Occurrence> node = follow_key(tree, top, key)) {
        found.try_emplace(*node, colour);
      }
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace maquette::assembly
