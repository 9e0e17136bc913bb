#include "modeler/assembly/tree.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"

#include <algorithm>
#include <cassert>
#include <mutex>
#include <ranges>
#include <unordered_map>

namespace maquette::assembly {
namespace {

// The limit on a position is much farther than an edit may go, since a plant may come in the
// coordinates of a map.
constexpr double farthest_position = 100 * tolerance::farthest;

bool ends_like_an_ordinal(std::string_view name, std::size_t colon) {
  return colon + 1 < name.size() &&
         name.find_first_not_of("0123456789", colon + 1) == std::string_view::npos;
}

// The path up to the first slash that is not escaped.
std::string_view first_step(std::string_view path) {
  std::size_t end = 0;
  while (end < path.size() && path[end] != '/') {
    end += path[end] == '\\' ? 2 : 1;
  }
  return path.substr(0, end);
}

}  // namespace

// The children of large assemblies by their steps. An assembly gets its table when it is searched
// for the second time, since one search is quicker than making the table.
struct Tree::StepIndex {
  std::mutex mutex;
  std::unordered_map<std::uint32_t, std::unordered_map<std::string, Use>> children;
};

Tree::Tree(Bom bom)
    : bom_(std::move(bom)),
      nodes_(bom_.parts.size()),
      has_fixed_uses_(std::ranges::any_of(bom_.relations, &Relation::fixed)),
      has_claims_(
          std::ranges::any_of(bom_.parts, [](const Part& part) { return !part.owner.empty(); })),
      step_index_(std::make_shared<StepIndex>()) {
  link();
  std::vector<std::uint32_t> above;
  measure(root_.part, above);

  nodes_[root_.part].use_count = 1;
  for (const std::uint32_t part : std::views::reverse(bottom_up_)) {
    for (const Use& child : children(part)) {
      nodes_[child.part].use_count += nodes_[part].use_count;
    }
  }
}

void Tree::replace(std::uint32_t index, Relation relation) {
  Relation& old = bom_.relations[index];
  assert(std::tie(old.id, old.parent, old.child, old.sequence, old.ordinal, old.fixed) ==
         std::tie(relation.id, relation.parent, relation.child, relation.sequence, relation.ordinal,
                  relation.fixed));
  old = std::move(relation);
}

void Tree::replace(std::uint32_t index, Part part) {
  Part& old = bom_.parts[index];
  assert(std::tie(old.id, old.name, old.owner) == std::tie(part.id, part.name, part.owner));
  old = std::move(part);
}

void Tree::link() {
  std::unordered_map<PartId, std::uint32_t> indices;
  for (std::uint32_t index = 0; index < bom_.parts.size(); ++index) {
    indices[bom_.parts[index].id] = index;
  }
  const auto index_of = [&](PartId id) {
    const auto found = indices.find(id);
    if (found == indices.end()) {
      throw Error("a relation refers to a part that does not exist");
    }
    return found->second;
  };

  std::size_t roots = 0;
  for (std::uint32_t index = 0; index < bom_.relations.size(); ++index) {
    const Relation& relation = bom_.relations[index];
    const Use use{index, index_of(relation.child), relation.parent ? relation.sequence : 0};
    if (!is_rigid(relation.parent_from_child)) {
      throw Error("the position of '{}' is not a rigid motion", part(use).name);
    }
    if (relation.parent_from_child.origin.cwiseAbs().maxCoeff() > farthest_position) {
      throw Error("'{}' is more than 100,000 km away", part(use).name);
    }
    if (relation.parent) {
      nodes_[index_of(*relation.parent)].children.push_back(use);
    } else {
      root_ = use;
      ++roots;
    }
  }
  if (roots != 1) {
    throw Error("the assembly has {}, not one", counted(roots, "root"));
  }

  // The offsets are not set yet, and hold the sequence numbers meanwhile: looking those up in a
  // large BOM is slow.
  for (Node& node : nodes_) {
    std::ranges::stable_sort(node.children, {}, &Use::offset);
  }
}

void Tree::measure(std::uint32_t part, std::vector<std::uint32_t>& above) {
  Node& node = nodes_[part];
  if (above.size() + std::max<std::size_t>(node.levels, 1) > limit::levels) {
    throw Error("the assembly is nested more than {} levels deep", limit::levels);
  }
  if (node.size > 0) {
    return;
  }
  if (const auto again = std::ranges::find(above, part); again != above.end()) {
    std::string cycle;
    for (const std::uint32_t member : std::span(again, above.end())) {
      cycle += bom_.parts[member].name + " > ";
    }
    throw Error("'{0}' contains itself: {1}{0}", bom_.parts[part].name, cycle);
  }
  if (bom_.parts[part].model && !node.children.empty()) {
    throw Error("the assembly '{}' has geometry of its own", bom_.parts[part].name);
  }

  above.push_back(part);
  std::size_t size = 1;
  std::size_t levels_below = 0;
  for (Use& child : node.children) {
    measure(child.part, above);
    child.offset = static_cast<Occurrence>(size);
    size += nodes_[child.part].size;
    levels_below = std::max(levels_below, nodes_[child.part].levels);
    if (size > limit::occurrences) {
      throw Error("'{}' has more than {}", bom_.parts[part].name,
                  counted(limit::occurrences, "occurrence"));
    }
  }
  above.pop_back();

  node.size = static_cast<Occurrence>(size);
  node.levels = levels_below + 1;
  bottom_up_.push_back(part);
}

std::size_t Tree::placed_parts() const {
  std::size_t count = 0;
  for (const std::uint32_t part : bottom_up_) {
    count += bom_.parts[part].model || !bom_.parts[part].problem.empty() ? use_count(part) : 0;
  }
  return count;
}

void Tree::descend(Occurrence occurrence, const auto& visit) const {
  assert(occurrence < size());
  const Use* use = &root_;
  for (visit(*use); occurrence > 0; occurrence -= use->offset) {
    // Single parts have consecutive offsets, so a child among them needs no search.
    const std::span<const Use> uses = children(use->part);
    const bool is_direct = occurrence <= uses.size() && uses[occurrence - 1].offset == occurrence;
    use = is_direct ? &uses[occurrence - 1]
                    : &*(std::ranges::upper_bound(uses, occurrence, {}, &Use::offset) - 1);
    visit(*use);
  }
}

std::vector<Use> Tree::route(Occurrence occurrence) const {
  std::vector<Use> uses;
  uses.reserve(nodes_[root_.part].levels);
  descend(occurrence, [&](const Use& use) { uses.push_back(use); });
  return uses;
}

Use Tree::use_of(Occurrence occurrence) const {
  Use last{};
  descend(occurrence, [&](const Use& use) { last = use; });
  return last;
}

Pose Tree::world_from(Occurrence occurrence) const {
  Pose world_from_part;
  descend(occurrence, [&](const Use& use) { world_from_part = world_from_part * pose(use); });
  return world_from_part;
}

bool Tree::holds(Occurrence outer, Occurrence inner) const {
  return inner >= outer && inner - outer < size(use_of(outer).part);
}

Occurrence Tree::common_holder(Occurrence a, Occurrence b) const {
  Occurrence holder = 0;
  Occurrence next = 0;
  for (const Use& use : route(a)) {
    next += use.offset;
    holder = b >= next && b - next < size(use.part) ? next : holder;
  }
  return holder;
}

void Tree::add_step(const Use& use, std::string& path) const {
  const std::string& name = part(use).name;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const char letter = name[at];
    const bool is_control = static_cast<unsigned char>(letter) < ' ';
    if (is_control || letter == '/' || letter == '\\' ||
        (letter == ':' && ends_like_an_ordinal(name, at))) {
      path.append(name, copied, at - copied);
      path += is_control ? fmt::format("\\x{:02x}", static_cast<int>(letter)) : "\\";
      copied = is_control ? at + 1 : at;
    }
  }
  path.append(name, copied);

  if (const std::uint32_t ordinal = bom_.relations[use.relation].ordinal; ordinal != 1) {
    path += ':';
    path += std::to_string(ordinal);
  }
}

std::string Tree::step_of(const Use& use) const {
  std::string step;
  add_step(use, step);
  return step;
}

std::string Tree::path_of(Occurrence occurrence) const {
  std::string path;
  descend(occurrence, [&](const Use& use) { add_step(use, path += '/'); });
  return path;
}

std::optional<Use> Tree::child_named(std::uint32_t part, std::string_view step) const {
  constexpr std::size_t most_without_index = 16;
  const std::span<const Use> uses = children(part);
  if (uses.size() > most_without_index) {
    const std::scoped_lock lock(step_index_->mutex);
    if (const auto [entry, is_first] = step_index_->children.try_emplace(part); !is_first) {
      auto& by_step = entry->second;
      for (const Use& use : by_step.empty() ? uses : std::span<const Use>()) {
        by_step.emplace(step_of(use), use);
      }
      const auto found = by_step.find(std::string(step));
      return found == by_step.end() ? std::nullopt : std::optional(found->second);
    }
  }
  const auto found =
      std::ranges::find_if(uses, [&](const Use& use) { return step_of(use) == step; });
  return found == uses.end() ? std::nullopt : std::optional(*found);
}

std::optional<Occurrence> Tree::follow(std::string_view& path) const {
  std::optional<Occurrence> reached;
  std::optional<Use> use;
  while (path.starts_with('/')) {
    const std::string_view step = first_step(path.substr(1));
    use = use                      ? child_named(use->part, step)
          : step_of(root_) == step ? std::optional(root_)
                                   : std::nullopt;
    if (!use) {
      break;
    }
    reached = reached.value_or(0) + use->offset;
    path.remove_prefix(1 + step.size());
  }
  return reached;
}

std::optional<Occurrence> Tree::try_find(std::string_view path) const {
  const std::optional<Occurrence> reached = follow(path);
  return path.empty() || path == "/" ? reached : std::nullopt;
}

Occurrence Tree::find(std::string_view path) const {
  if (const std::optional<Occurrence> found = try_find(path)) {
    return *found;
  }

  std::string_view rest = path;
  const std::optional<Occurrence> reached = follow(rest);
  if (!reached) {
    throw Error("There is no '{}': every path starts with '{}'. `maquette tree` lists them.", path,
                path_of(0));
  }
  std::vector<std::string_view> names;
  std::ranges::transform(children(use_of(*reached).part), std::back_inserter(names),
                         [this](const Use& use) -> std::string_view { return part(use).name; });
  const std::string_view step = first_step(rest.substr(1));
  const bool is_a_name = std::ranges::count(names, step.substr(0, step.rfind(':'))) > 0;
  throw Error("There is no '{}': '{}' holds no '{}'.{} `maquette tree` lists the paths.", path,
              path_of(*reached), step, is_a_name ? "" : did_you_mean(step, names));
}

void Tree::walk(Occurrence from, const std::function<bool(const Visit&)>& visit) const {
  const auto go_down = [&](const auto& self, const Visit& at) -> void {
    if (visit(at)) {
      for (const Use& child : children(at.use.part)) {
        self(self,
             {at.occurrence + child.offset, child, at.world_from_part * pose(child), at.level + 1});
      }
    }
  };
  go_down(go_down, {from, use_of(from), world_from(from), 0});
}

std::vector<bool> Tree::with_contents(std::vector<bool> marked) const {
  for (const std::uint32_t part : std::views::reverse(bottom_up_)) {
    for (const Use& child : children(part)) {
      marked[child.part] = marked[child.part] || marked[part];
    }
  }
  return marked;
}

std::vector<bool> Tree::with_holders(std::vector<bool> marked) const {
  for (const std::uint32_t part : bottom_up_) {
    for (const Use& child : children(part)) {
      marked[part] = marked[part] || marked[child.part];
    }
  }
  return marked;
}

void Tree::walk_marked(Occurrence from, const std::vector<bool>& marked,
                       const std::function<void(const Visit&)>& visit) const {
  const std::vector<bool> fertile = with_holders(marked);
  walk(from, [&](const Visit& at) {
    if (marked[at.use.part]) {
      visit(at);
    }
    return static_cast<bool>(fertile[at.use.part]);
  });
}

}  // namespace maquette::assembly
