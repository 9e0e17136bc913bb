#include "app/project/edit.hpp"

#include "app/project/carry_over.hpp"
#include "app/project/team/fetching.hpp"
#include "modeler/assembly/claims.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/assembly/occurrence_map.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/neighbours.hpp"
#include "modeler/design/process/following.hpp"

#include <fmt/format.h>

namespace maquette::project {

Edit::Edit(Document& document, Sharing sharing, const Services& services)
    : document_(document), sharing_(sharing), services_(services), original_(*document.tree_) {}

const assembly::Tree& Edit::tree() const {
  if (!parts_.empty() || !relations_.empty()) {
    if (!changed_) {
      changed_ = original_;
    }
    apply_rows_to(*changed_);
    parts_.clear();
    relations_.clear();
  }
  return changed_ ? *changed_ : original_;
}

void Edit::apply_rows_to(assembly::Tree& tree) const {
  for (const auto& [index, part] : parts_) {
    tree.replace(index, part);
  }
  for (const auto& [index, relation] : relations_) {
    tree.replace(index, relation);
  }
}

const assembly::Mockup& Edit::original_mockup() {
  document_.update_mockup(services_);
  return *document_.mockup();
}

std::shared_ptr<const assembly::Mockup> Edit::mockup() {
  mesh::Models models;
  for (const assembly::Part& part : tree().bom().parts) {
    if (part.model) {
      const auto known = original_mockup().models().find(*part.model);
      models[*part.model] = known != original_mockup().models().end() ? known->second
                            : document_.absent_shapes_.contains(*part.model)
                                ? nullptr
                                : model_of(*part.model);
    }
  }
  return std::make_shared<assembly::Mockup>(
      without_shapes(std::make_shared<assembly::Tree>(tree()), document_.absent_shapes_),
      std::move(models));
}

db::Records& Edit::records() {
  if (!records_) {
    records_ = *document_.records();
  }
  return *records_;
}

feature::Regeneration& Edit::regeneration() {
  if (!regeneration_) {
    regeneration_.emplace(document_.regeneration(services_));
    shapes_ = &regeneration_->models;
  }
  return *regeneration_;
}

std::shared_ptr<const mesh::Model> Edit::model_of(ModelId id) {
  return shapes_ != nullptr && shapes_->models.contains(id) ? shapes_->models.at(id)
                                                            : document_.load_model(id, services_);
}

std::string Edit::last_in(std::string_view parent_path) const {
  const Occurrence parent = tree().find(parent_path);
  return tree().path_of(parent + tree().children(tree().use_of(parent).part).back().offset);
}

void Edit::open(Occurrence occurrence) {
  const std::size_t uses = tree().uses_of(occurrence);
  if (uses > 1 && sharing_ == Sharing::only_here) {
    take(separated(tree(), occurrence));
  } else if (uses > 1 && sharing_ == Sharing::all_uses_with_notice) {
    notices_.try_emplace(
        tree().part_at(occurrence).id,
        fmt::format("The {} '{}' is used {}, and has changed in every use. To change one use "
                    "alone, undo and give --only-here.",
                    is_assembly(tree().part_at(occurrence)) ? "subassembly" : "part",
                    tree().part_at(occurrence).name, counted(uses, "time")));
  }
}

void Edit::open_parents(const assembly::Occurrences& nodes) {
  for (const Occurrence node : nodes) {
    open(tree().parent_of(node));
  }
}

void Edit::take(assembly::Bom bom, const assembly::SameShapes& same_shapes) {
  assembly::Tree next(std::move(bom));
  if (std::optional<process::Carried> carried = process::carried_over(tree(), next)) {
    next = assembly::Tree(std::move(carried->bom));
    if (const std::span<const std::string> lost = carried->lost; !lost.empty()) {
      notices_[PartId{}] =
          fmt::format("The process tree has lost {} with that: '{}'{}. Undo brings them back.",
                      counted(lost.size(), "connector or function", "connectors or functions"),
                      fmt::join(lost.first(std::min<std::size_t>(lost.size(), 5)), "', '"),
                      lost.size() > 5 ? " and more" : "");
    }
  }
  carry_over(records(), tree(), next, same_shapes);
  changed_ = std::move(next);
}

void Edit::place(Occurrence node, const std::function<Pose(const assembly::Tree&)>& position) {
  open_parents({node});
  const assembly::Tree& now = tree();
  if (const std::optional<Occurrence> fixed = held_by(now, node, false)) {
    throw Error("{} cannot move, because {} is fixed. Free it first (`fix --free`).",
                now.path_of(node), *fixed == node ? "it" : now.path_of(*fixed));
  }
  assembly::Relation relation = now.relation(now.use_of(node));
  relation.parent_from_child = position(now);
  if (!limit::is_in_reach(relation.parent_from_child.origin)) {
    throw Error("{} would be more than 1,000 km away, where a micron is lost in rounding.",
                now.path_of(node));
  }
  const bool may_break_expression = !relation.driven.empty() || !now.bom().attachments.empty();
  relations_[now.use_of(node).relation] = std::move(relation);
  if (may_break_expression) {
    tree();  // So `finish` checks the whole product.
  }
}

bool Edit::can_change_rows_alone() const {
  return &tree() == &original_ && original_.bom().design.empty();
}

void Edit::change_parameters(const std::function<void(assembly::Bom&)>& change) {
  if (!can_change_rows_alone()) {
    assembly::Bom bom = tree().bom();
    change(bom);
    follow_parameters(bom, regeneration());
    take(std::move(bom));
    return;
  }

  const assembly::RowIndices& indices = document_.parametric_rows();
  assembly::Bom some = rows_of(original_.bom(), indices);
  change(some);
  follow_parameters(some, regeneration());
  for (std::size_t at = 0; at < indices.parts.size(); ++at) {
    if (some.parts[at] != original_.bom().parts[indices.parts[at]]) {
      parts_[indices.parts[at]] = std::move(some.parts[at]);
    }
  }
  for (std::size_t at = 0; at < indices.relations.size(); ++at) {
    if (some.relations[at] != original_.bom().relations[indices.relations[at]]) {
      relations_[indices.relations[at]] = std::move(some.relations[at]);
    }
  }
}

void Edit::follow_neighbours() {
  const auto has_neighbours = [&](std::uint32_t index) {
    return feature::may_have_neighbours(original_.bom().parts[index]);
  };
  if (changed_ ? std::ranges::none_of(changed_->bom().parts, feature::may_have_neighbours)
               : (parts_.empty() && relations_.empty()) ||
                     std::ranges::none_of(document_.parametric_rows().parts, has_neighbours)) {
    return;
  }

  // A part that has followed may be another's neighbour. Two that follow each other never settle.
  constexpr int most_passes = 8;
  for (int pass = 0; pass < most_passes; ++pass) {
    const assembly::Tree& now = tree();
    assembly::OccurrenceMap succession(original_, now);
    const auto follow = [&](const std::string& path) {
      const std::optional<Occurrence> earlier = pass == 0 ? original_.try_find(path) : std::nullopt;
      const std::optional<Occurrence> later =
          earlier ? succession.follow(*earlier) : now.try_find(path);
      if (earlier && !later) {
        regeneration().warnings.push_back(fmt::format(
            "A feature followed {}, which is gone. Its part keeps the shape that it has.", path));
      }
      return later;
    };
    bool has_rebuilt = false;
    for (std::uint32_t index = 0; index < now.bom().parts.size(); ++index) {
      if (!feature::may_have_neighbours(now.bom().parts[index])) {
        continue;
      }
      assembly::Part part = now.bom().parts[index];
      feature::History history = feature::history_of(part);
      if (feature::follow_neighbours(history, part.id, now, follow)) {
        regenerate(part, history, regeneration());
      } else {
        store(part, history);
      }
      has_rebuilt = has_rebuilt || part.model != now.bom().parts[index].model;
      parts_[index] = std::move(part);
    }
    tree();
    if (!has_rebuilt) {
      return;
    }
  }
  throw Error("Two parts are each cut to make room for the other, so neither can settle.");
}

db::Update Edit::finish(std::string description) {
  follow_neighbours();
  db::Update update{.description = std::move(description), .models = shapes_};
  if (changed_ || original_.has_claims()) {
    const assembly::Bom& after = tree().bom();
    respect_claims(original_, after, db::user_name());
    feature::require_in_step(original_.bom(), after, process::design_follower);
    update.bom = delta_between(original_.bom(), after);
    refuse_stand_ins(update.bom.after);
  } else {
    for (const auto& [index, part] : parts_) {
      update.bom.before.parts.push_back(original_.bom().parts[index]);
      update.bom.after.parts.push_back(part);
    }
    for (const auto& [index, relation] : relations_) {
      update.bom.before.relations.push_back(original_.bom().relations[index]);
      update.bom.after.relations.push_back(relation);
    }
  }

  if (records_ && *records_ != *document_.records()) {
    update.records_before = document_.records().get();
    update.records_after = &*records_;
  }
  if (!regeneration_) {
    return update;
  }
  for (const auto& [part, keys] : regeneration_->chains) {
    db::CheckpointChain& chain = update.checkpoints.emplace_back(db::CheckpointChain{part, {}});
    for (const std::uint64_t key : keys) {
      auto& fresh = chain.links.emplace_back(key, std::nullopt).second;
      if (auto made = regeneration_->checkpoints.extract(key)) {
        fresh = {std::move(made.mapped().solid), std::move(made.mapped().tools)};
      }
    }
  }
  return update;
}

}  // namespace maquette::project
