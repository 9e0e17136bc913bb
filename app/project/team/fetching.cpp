#include "app/project/team/fetching.hpp"

#include "db/team/server.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"

namespace maquette::project {
namespace {

constexpr std::string_view stand_in_problem =
    "its shape has not been fetched from the team's server";

// The surroundings of a subassembly reach so many millimetres beyond its parts and the clearance.
constexpr double surroundings_reach = 25;

// A shape whose box is not known counts as near.
std::set<ModelId> shapes_around(const assembly::Tree& tree, PartId top, double reach,
                                db::Server& server) {
  std::vector<ModelId> all;
  std::vector<bool> is_inside(tree.bom().parts.size());
  for (const std::uint32_t index : tree.bottom_up()) {
    const assembly::Part& part = tree.bom().parts[index];
    is_inside[index] = part.id == top;
    if (part.model) {
      all.push_back(*part.model);
    }
  }
  std::map<ModelId, Box> boxes = server.boxes(all);
  const auto walk_parts = [&](assembly::Occurrence from, const auto& visit) {
    tree.walk(from, [&](const assembly::Tree::Visit& at) {
      if (const std::optional<ModelId>& model = tree.part(at.use).model) {
        visit(*model, transformed(at.world_from_part, boxes[*model]));
      }
      return true;
    });
  };

  std::set<ModelId> wanted;
  std::vector<Box> own;
  tree.walk_marked(0, is_inside, [&](const assembly::Tree::Visit& use) {
    walk_parts(use.occurrence, [&](ModelId id, const Box& box) {
      wanted.insert(id);
      if (!box.isEmpty()) {
        own.push_back(interference::widened(box, reach));
      }
    });
  });
  const std::vector<mesh::Node> nodes = mesh::tree_over(own);
  walk_parts(0, [&](ModelId id, const Box& box) {
    if (box.isEmpty()) {
      wanted.insert(id);
    } else if (!nodes.empty()) {
      mesh::walk_where(
          nodes, 0,
          [&](const mesh::Node& node) {
            return !wanted.contains(id) && node.box().intersects(box);
          },
          [&](std::uint32_t) { wanted.insert(id); });
    }
  });
  return wanted;
}

}  // namespace

std::set<ModelId> absent_shapes_in(const db::Project& project, const assembly::Tree& tree) {
  const std::set<ModelId> all = project.absent_shapes();
  std::set<ModelId> absent;
  for (const assembly::Part& part :
       all.empty() ? std::span<const assembly::Part>() : tree.bom().parts) {
    for (const std::optional<ModelId>& id : {part.model, part.base}) {
      if (id && all.contains(*id)) {
        absent.insert(*id);
      }
    }
  }
  return absent;
}

std::size_t fetch_wanted(const db::Project& project, const assembly::Tree& tree, Progress& progress,
                         db::Server* server) {
  std::set<ModelId> wanted = absent_shapes_in(project, tree);
  if (wanted.empty()) {
    return 0;
  }
  const std::size_t absent = wanted.size();
  std::optional<db::Server> own;
  if (server == nullptr) {
    server = &own.emplace(db::trusted_address_of(project.database()), progress);
  }
  if (const std::optional<PartId> top =
          db::read_link(project.database()).value_or(db::Link()).within) {
    const std::set<ModelId> near =
        shapes_around(tree, *top, surroundings_reach + project.read_records().clearance, *server);
    std::erase_if(wanted, [&](ModelId id) { return !near.contains(id); });
  }
  project.fetch(std::vector(wanted.begin(), wanted.end()), progress, server);
  return absent - absent_shapes_in(project, tree).size();
}

std::set<ModelId> absent_after_fetching(const db::Project& project, const assembly::Tree& tree,
                                        const std::set<ModelId>& asked_for,
                                        const Services& services) {
  std::set<ModelId> absent = absent_shapes_in(project, tree);
  if (std::ranges::includes(asked_for, absent)) {
    return absent;
  }
  try {
    fetch_wanted(project, tree, services.progress);
  } catch (const Error& error) {
    services.notice(
        fmt::format("Some parts have no shape here, and cannot be checked. {}", error.what()));
  }
  return absent_shapes_in(project, tree);
}

std::shared_ptr<const assembly::Tree> without_shapes(std::shared_ptr<const assembly::Tree> tree,
                                                     const std::set<ModelId>& absent) {
  if (absent.empty()) {
    return tree;
  }
  assembly::Bom bom = tree->bom();
  for (assembly::Part& part : bom.parts) {
    if (part.model && absent.contains(*part.model)) {
      part.model.reset();
      part.problem = stand_in_problem;
    }
  }
  return std::make_shared<assembly::Tree>(std::move(bom));
}

void refuse_stand_ins(const assembly::Bom& written) {
  if (std::ranges::count(written.parts, stand_in_problem, &assembly::Part::problem) > 0) {
    throw Error(
        "This edit needs shapes that are only on the team's server. `sync --all` fetches them.");
  }
}

}  // namespace maquette::project
