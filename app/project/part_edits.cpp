#include "app/project/part_edits.hpp"

#include "app/project/structure_edits.hpp"
#include "modeler/assembly/driven.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/family/sizes.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/feature/kinds/member.hpp"
#include "modeler/design/feature/options.hpp"
#include "modeler/design/process/following.hpp"

#include <fmt/format.h>

namespace maquette::project {
namespace {

// Returns whether geometry has moved.
bool solve_all(assembly::Bom& bom, const assembly::Tree& tree, Progress& progress) {
  process::Design design = process::design_of(bom);
  progress.begin("Solving the layout");
  const bool has_moved =
      solve(design, process::Structure(design, tree), bom, process::Look::at_everything, progress)
          .has_moved;
  store(bom, design);
  return has_moved;
}

}  // namespace

std::string set_parameters(Edit& edit, std::span<const Assignment> assignments) {
  std::vector<std::string> changes;
  edit.change_parameters([&](assembly::Bom& bom) {
    std::set<assembly::ParameterKey> keys;
    for (const auto& [name, expression] : assignments) {
      const assembly::ParameterKey key = assembly::Parameters(bom).find(name);
      if (!keys.insert(key).second) {
        throw Error("'{}' is given more than once.", name);
      }
      feature::set_parameter(bom, key, expression);
      changes.push_back(fmt::format("{} = {}", name, expression));
    }
  });
  return fmt::format("Set {}", fmt::join(changes, ", "));
}

feature::Outcome change_features(Edit& edit, Occurrence node, std::span<const std::string> actions,
                                 feature::Library* library) {
  if (is_assembly(edit.tree().part_at(node)) || edit.tree().end_of(node) > node + 1) {
    throw Error("{} is an assembly, and only a part has features. `add` puts one into it.",
                edit.tree().path_of(node));
  }
  edit.open(node);
  const assembly::Tree& tree = edit.tree();
  feature::Regeneration& regeneration = edit.regeneration();
  assembly::Bom bom = tree.bom();
  feature::Outcome outcome =
      feature::edit_features(bom, tree.part_at(node).id, actions,
                             {&regeneration,
                              library != nullptr ? library : &edit.records().saved_features,
                              {&tree, node},
                              sketch::until_cancelled(regeneration.progress)});
  outcome.description = tree.path_of(node) + ": " + outcome.description;
  edit.take(std::move(bom));
  return outcome;
}

std::string add_parameters(Edit& edit, Occurrence owner, std::span<const Assignment> parameters,
                           std::optional<Measure> kind) {
  assembly::Bom bom = edit.tree().bom();
  std::vector<std::string> names;
  for (const auto& [name, expression] : parameters) {
    feature::add_parameter(bom, edit.tree().part_at(owner).id, name, expression, kind);
    names.push_back(name);
  }
  edit.take(std::move(bom));
  return fmt::format("Add the parameter{} {} to {}", names.size() == 1 ? "" : "s",
                     fmt::join(names, ", "), edit.tree().path_of(owner));
}

std::string rename_parameter(Edit& edit, const std::string& name, const std::string& new_name) {
  assembly::Bom bom = edit.tree().bom();
  feature::rename_parameter(bom, assembly::Parameters(bom).find(name), new_name,
                            process::design_follower);
  edit.take(std::move(bom));
  return fmt::format("Rename the parameter {} to {}", name, new_name);
}

std::string delete_parameter(Edit& edit, const std::string& name) {
  assembly::Bom bom = edit.tree().bom();
  feature::delete_parameter(bom, assembly::Parameters(bom).find(name), process::design_follower);
  edit.take(std::move(bom));
  return "Delete the parameter " + name;
}

std::string drive_position(Edit& edit, Occurrence node, std::span<const std::string> settings,
                           bool frees) {
  if (node == 0) {
    throw Error("The root has no parent to be placed in.");
  }
  edit.open_parents({node});
  assembly::Bom bom = edit.tree().bom();
  assembly::Relation& relation = bom.relations[edit.tree().use_of(node).relation];
  if (bom.attachments.contains(relation.id)) {
    throw Error("{} follows the layout. `layout detach` releases it.", edit.tree().path_of(node));
  }
  if (frees) {
    relation.driven.clear();
  }
  for (const auto& [key, typed] : feature::settings_in(settings)) {
    if (std::ranges::count(assembly::position_keys, key) == 0) {
      throw Error("'{}' is not one of {}.", key, fmt::join(assembly::position_keys, ", "));
    }
    if (typed == "none") {
      relation.driven.erase(key);
    } else {
      relation.driven[key] = feature::bind_value(bom, relation.parent.value(), as_utf8(typed),
                                                 key.size() == 1 ? Measure::length : Measure::angle)
                                 .expression;
    }
  }
  feature::follow_parameters(bom, edit.regeneration());
  const std::string path = edit.tree().path_of(node);
  edit.take(std::move(bom));
  return !settings.empty() ? fmt::format("Place {} at {}", path, fmt::join(settings, ", "))
                           : "Release the position of " + path;
}

std::string delete_saved_feature(Edit& edit, const std::string& name) {
  if (edit.records().saved_features.erase(name) == 0) {
    throw Error("No feature is saved as '{}'.", name);
  }
  return "Delete the saved feature " + name;
}

feature::Feature member_at(const assembly::Tree& tree, Occurrence node) {
  const feature::History history = feature::history_of(tree.part_at(node));
  const feature::Feature* member = member_in(history);
  if (member == nullptr) {
    throw Error("{} is not of a part family. `add --family` places one.", tree.path_of(node));
  }
  return *member;
}

std::string add_member(Edit& edit, Occurrence parent, assembly::Part part,
                       const family::Family& family, std::size_t row) {
  feature::Regeneration& regeneration = edit.regeneration();
  const std::string parent_path = edit.tree().path_of(parent);
  add_part(edit, parent, std::move(part));
  const std::string path = edit.last_in(parent_path);
  assembly::Bom bom = edit.tree().bom();
  feature::make_member(bom, edit.tree().part_at(edit.tree().find(path)).id, family, row,
                       regeneration);
  edit.take(std::move(bom));
  return fmt::format("Add {} in {}", path, title_of(family.rows()[row], row));
}

std::string change_size(Edit& edit, Occurrence node, const std::string& size) {
  const feature::Feature member = member_at(edit.tree(), node);
  const std::size_t row = find_size(member.family->family, size);
  edit.open(node);
  assembly::Bom bom = edit.tree().bom();
  feature::take_size(bom, edit.tree().part_at(node).id, row, edit.regeneration());
  edit.take(std::move(bom));
  return fmt::format("Change {} to {}", edit.tree().path_of(node),
                     title_of(member.family->family.rows()[row], row));
}

std::string change_design(Edit& edit, const process::Words& actions,
                          const process::Surroundings& around) {
  feature::Regeneration& regeneration = edit.regeneration();
  assembly::Bom bom = edit.tree().bom();
  regeneration.progress.begin("Solving the layout");
  process::Edited edited = process::edit_design(bom, actions, around);
  std::ranges::move(edited.notices, std::back_inserter(regeneration.warnings));
  feature::follow_parameters(bom, regeneration);
  edit.take(std::move(bom));
  return edited.description;
}

bool layout_is_stale(const assembly::Tree& tree, Progress& progress) {
  assembly::Bom trial = tree.bom();
  return solve_all(trial, tree, progress);
}

std::string solve_layout(Edit& edit) {
  feature::Regeneration& regeneration = edit.regeneration();
  assembly::Bom bom = edit.tree().bom();
  solve_all(bom, edit.tree(), regeneration.progress);
  feature::follow_parameters(bom, regeneration);
  edit.take(std::move(bom));
  return "Solve the layout";
}

}  // namespace maquette::project
