#include "app/project/revision.hpp"

#include "modeler/base/text.hpp"
#include "modeler/check/compare/wording.hpp"
#include "modeler/design/feature/regeneration.hpp"

#include <fmt/format.h>

#include <utility>

namespace maquette::project {
namespace {

// Placeholders from a quantity have no places of their own.
void warn_of_copies(const assembly::Tree& tree, assembly::Occurrence node,
                    const Services& services) {
  const assembly::Use own = tree.use_of(node);
  const auto copies = std::ranges::count_if(
      tree.children(tree.use_of(tree.parent_of(node)).part), [&](const assembly::Use& sibling) {
        return sibling.part == own.part && is_same_place(tree.pose(sibling), tree.pose(own));
      });
  if (copies > 1) {
    services.notice(fmt::format("{} uses of '{}' are at one place. Move each to its own.", copies,
                                tree.part(own).name));
  }
}

// A supplier's part that was drilled here is compared as the supplier sent it.
assembly::Mockup without_features(Edit& edit) {
  assembly::Bom bom = edit.tree().bom();
  mesh::Models models = edit.original_mockup().models();
  for (assembly::Part& part : bom.parts) {
    if (part.base) {
      part.model = part.base;
      models[*part.base] = edit.model_of(*part.base);
    }
  }
  return {assembly::Tree(std::move(bom)), std::move(models)};
}

// A part that was modelled here has to give way to the file's solid only if that is another shape.
void keep_own_features(assembly::Revised& revised, const assembly::Bom& before,
                       feature::Regeneration& regeneration) {
  for (const assembly::Part& was : before.parts) {
    const auto part = was.features.empty() || was.base
                          ? revised.bom.parts.end()
                          : std::ranges::find(revised.bom.parts, was.id, &assembly::Part::id);
    if (part == revised.bom.parts.end() || !part->features.empty()) {
      continue;
    }
    if (was.model && part->model &&
        (was.model == part->model || revised.same_shapes.contains({*was.model, *part->model}))) {
      std::tie(part->model, part->problem, part->features, part->plans) =
          std::tie(was.model, was.problem, was.features, was.plans);
    } else {
      regeneration.warnings.push_back(fmt::format(
          "'{}' has the file's solid in place of its features. Undo brings them back.", was.name));
    }
  }
}

// A supplier's part that was drilled here gets the same features on its revised solid.
void build_on_revision(assembly::Revised& revised, const assembly::Bom& before,
                       feature::Regeneration& regeneration) {
  for (assembly::Part& part : revised.bom.parts) {
    if (!part.base) {
      continue;
    }
    const auto was = std::ranges::find_if(before.parts, [&](const assembly::Part& one) {
      return one.base == part.base && one.features == part.features;
    });
    if (was == before.parts.end()) {
      continue;
    }
    const std::optional<ModelId> sent = std::exchange(part.model, was->model);
    if (!sent) {
      throw Error(
          "'{}' has features of its own, and the revision has no solid for it. Delete them first.",
          part.name);
    }
    part.problem = was->problem;
    if (sent != part.base && !revised.same_shapes.contains({part.base.value(), *sent})) {
      part.base = sent;
      regenerate(part, feature::history_of(part), regeneration);
    }
  }
}

// The merge knows rows. The comparison tells which of its changes are real, and has their words.
void explain(std::vector<assembly::Change>& changes, Edit& edit) {
  using Kind = assembly::Change::Kind;
  const auto is_of_geometry = [](const assembly::Change& change) {
    return change.kind == Kind::moved || change.kind == Kind::reshaped;
  };
  if (std::ranges::none_of(changes, is_of_geometry)) {
    return;
  }
  const compare::Differences differences = compare::differences_between(
      std::make_shared<assembly::Mockup>(edit.original_mockup()), edit.mockup(),
      {tolerance::edge_noise, false}, edit.services().progress);
  const assembly::Tree& tree = differences.after->tree();
  std::map<RelationId, std::string> words;
  std::set<RelationId> displaced;
  for (const compare::Change& change : differences.changes) {
    for (const auto& [before, after] :
         change.is_of_geometry() ? change.uses : decltype(change.uses)()) {
      if (after == compare::no_occurrence) {
        continue;
      }
      if (change.kind == compare::Change::Kind::reshaped) {
        words.try_emplace(tree.relation(tree.use_of(after)).id, summary_of(differences, change));
        continue;
      }
      tree.walk(after, [&](const assembly::Tree::Visit& at) {
        return displaced.insert(tree.relation(at.use).id).second;
      });
      for (const assembly::Use& use : tree.route(after)) {
        displaced.insert(tree.relation(use).id);
      }
    }
  }

  const bool is_all_displaced = differences.has_another_origin || differences.unit_factor != 1;
  std::erase_if(changes, [&](const assembly::Change& change) {
    return is_of_geometry(change) && !is_all_displaced && !displaced.contains(change.relation) &&
           (change.kind == Kind::moved || !words.contains(change.relation));
  });
  for (assembly::Change& change : changes) {
    if (change.kind == Kind::reshaped && words.contains(change.relation)) {
      change.detail = words.at(change.relation);
    }
  }
}

}  // namespace

std::string take_revision(Edit& edit, Occurrence node, const assembly::Draft& draft,
                          const std::string& file_name) {
  const Services& services = edit.services();
  const assembly::Mockup revision(assembly::Tree(draft.bom), draft.models);
  feature::Regeneration& regeneration = edit.regeneration();
  const std::string path = edit.tree().path_of(node);
  edit.open(node);
  if (!edit.tree().part_at(node).model) {
    warn_of_copies(edit.tree(), node, services);
  }
  services.progress.begin("Comparing the revisions");
  assembly::Revised revised =
      assembly::revised(without_features(edit), node, revision, services.progress);
  const std::size_t children = revision.tree().children(revision.tree().root().part).size();
  if (children > 0 && edit.tree().part_at(node).name != revision.tree().part_at(0).name &&
      !edit.original_mockup().world_box(node).isEmpty() &&
      std::cmp_equal(std::ranges::count(revised.changes, assembly::Change::Kind::added,
                                        &assembly::Change::kind),
                     children)) {
    services.notice(
        fmt::format("The file holds '{}', and nothing in it matches {}. Was another node meant?",
                    revision.tree().part_at(0).name, path));
  }
  regeneration.models = draft;
  build_on_revision(revised, edit.tree().bom(), regeneration);
  keep_own_features(revised, edit.tree().bom(), regeneration);
  edit.take(std::move(revised.bom), revised.same_shapes);
  explain(revised.changes, edit);
  edit.records().changes = std::move(revised.changes);
  return fmt::format("Take in {} as a revision of {}", file_name, path);
}

}  // namespace maquette::project
