#include "app/project/structure_edits.hpp"

#include "modeler/assembly/claims.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace maquette::project {

std::string name_of(const assembly::Tree& tree, const Occurrences& nodes) {
  return nodes.size() == 1 ? tree.path_of(nodes.front()) : counted(nodes.size(), "node");
}

std::string add_part(Edit& edit, Occurrence parent, assembly::Part part) {
  edit.open(parent);
  const std::string path = edit.tree().path_of(parent);
  edit.take(with_new_child(edit.tree(), parent, std::move(part)));
  return "Add " + edit.last_in(path);
}

std::string add_use(Edit& edit, Occurrence parent, Occurrence source) {
  edit.open(parent);
  const std::string path = edit.tree().path_of(parent);
  edit.take(with_use_of(edit.tree(), parent, source));
  return "Add " + edit.last_in(path);
}

std::string add_product(Edit& edit, Occurrence parent, const assembly::Draft& product,
                        const std::string& file_name) {
  edit.open(parent);
  const std::string path = edit.tree().path_of(parent);
  edit.use_shapes_of(product);
  edit.take(with_product(edit.tree(), parent, assembly::Tree(product.bom)));
  return fmt::format("Import {} as {}", file_name, edit.last_in(path));
}

std::string delete_nodes(Edit& edit, const Occurrences& nodes) {
  std::string description = "Delete " + name_of(edit.tree(), nodes);
  edit.open_parents(nodes);
  edit.take(without(edit.tree(), nodes));
  return description;
}

std::string duplicate(Edit& edit, Occurrence node, const Vec3& by) {
  const std::string path = edit.tree().path_of(node);
  const std::string parent = edit.tree().path_of(edit.tree().parent_of(node));
  edit.open_parents({node});
  edit.take(repeated(edit.tree(), node, std::array{translation(by)}));
  return fmt::format("Duplicate {} as {}", path, edit.last_in(parent));
}

std::string add_pattern(Edit& edit, Occurrence node, std::span<const Pose> motions, bool is_line) {
  const std::string path = edit.tree().path_of(node);
  edit.open_parents({node});
  edit.take(repeated(edit.tree(), node, motions));
  return fmt::format("Pattern {} as {} in a {}", path, motions.size() + 1,
                     is_line ? "line" : "circle");
}

std::string rename(Edit& edit, Occurrence node, const std::string& name) {
  const std::string path = edit.tree().path_of(node);
  edit.open(node);
  edit.take(renamed(edit.tree(), node, name));
  return fmt::format("Rename {} to {}", path, edit.tree().step_of(edit.tree().use_of(node)));
}

std::string reorder(Edit& edit, Occurrence node, std::size_t place) {
  std::string description =
      fmt::format("Make {} number {} in its assembly", edit.tree().path_of(node), place + 1);
  edit.open_parents({node});
  edit.take(reordered(edit.tree(), node, place));
  return description;
}

std::string reparent(Edit& edit, const Occurrences& nodes, Occurrence parent,
                     std::optional<Occurrence> next) {
  std::string description =
      fmt::format("Put {} into {}", name_of(edit.tree(), nodes), edit.tree().path_of(parent));
  edit.open_parents(nodes);
  edit.open(parent);
  edit.take(reparented(edit.tree(), nodes, parent, next));
  return description;
}

std::string group(Edit& edit, const Occurrences& nodes, const std::string& name) {
  Occurrence holder = edit.tree().parent_of(nodes.front());
  std::vector<std::string> paths;
  for (const Occurrence node : nodes) {
    holder = edit.tree().common_holder(holder, edit.tree().parent_of(node));
    paths.push_back(edit.tree().path_of(node));
  }
  const std::string subject = name_of(edit.tree(), nodes);
  const std::string holder_path = edit.tree().path_of(holder);
  add_part(edit, holder, {.name = name});

  // The new assembly may have given the nodes other numbers.
  const std::string path = edit.last_in(holder_path);
  Occurrences members(paths.size());
  std::ranges::transform(paths, members.begin(),
                         [&](const std::string& one) { return edit.tree().find(one); });
  reparent(edit, topmost_of(edit.tree(), members), edit.tree().find(path), std::nullopt);
  return fmt::format("Make {} of {}", path, subject);
}

std::string replace(Edit& edit, const Occurrences& nodes, Occurrence source) {
  std::string description = fmt::format("Replace {} with {}", name_of(edit.tree(), nodes),
                                        edit.tree().part_at(source).name);
  edit.open_parents(nodes);
  edit.take(replaced(edit.tree(), nodes, source));
  return description;
}

std::string set_fixed(Edit& edit, const Occurrences& nodes, bool is_fixed) {
  edit.open_parents(nodes);
  assembly::Bom bom = edit.tree().bom();
  for (const Occurrence node : nodes) {
    bom.relations[edit.tree().use_of(node).relation].fixed = is_fixed;
  }
  edit.take(std::move(bom));
  return (is_fixed ? "Fix " : "Free ") + name_of(edit.tree(), nodes);
}

std::string set_frame(Edit& edit, Occurrence node, const std::optional<Pose>& frame) {
  edit.open(node);
  const Pose wanted = frame.value_or(edit.tree().world_from(node));
  edit.take(
      with_frame(edit.tree(), node, wanted.origin, wanted.linear.col(2), wanted.linear.col(0)));
  return (frame ? "Redefine the frame of " : "Reset the frame of ") + edit.tree().path_of(node);
}

std::string claim(Edit& edit, Occurrence node) {
  edit.take(claimed(edit.tree(), node, db::user_name()));
  return "Claim " + edit.tree().path_of(node);
}

std::string release(Edit& edit, Occurrence node, bool force) {
  const std::string path = edit.tree().path_of(node);
  assembly::Bom bom = edit.tree().bom();
  const std::string owner = std::exchange(bom.parts[edit.tree().use_of(node).part].owner, "");
  if (owner.empty()) {
    throw Error("{} is not claimed itself. `maquette claim` lists what is.", path);
  }
  if (owner != db::user_name() && !force) {
    throw Error("{} is claimed by {}. If they cannot release it, give --force.", path, owner);
  }
  edit.take(std::move(bom));
  return owner == db::user_name() ? "Release " + path
                                  : fmt::format("End {}'s claim on {}", owner, path);
}

}  // namespace maquette::project
