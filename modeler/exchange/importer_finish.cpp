// The end of an import: its shapes are loaded, and what is missing is named.
#include "modeler/assembly/authoring.hpp"
#include "modeler/base/parallel.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/arrivals.hpp"
#include "modeler/exchange/importer.hpp"

#include <algorithm>
#include <utility>

namespace maquette::exchange {
namespace {

LoadedShape load(const kernel::Geometry& geometry, kernel::Workers& workers,
                 const Progress& progress) {
  LoadedShape loaded;
  std::vector<BodyFault> faults;
  std::size_t count = 0;
  for (const kernel::Shape& shape : geometry) {
    const auto note = [&](const std::string& fault) {
      if (shape.construction == 0 && !fault.empty()) {
        faults.push_back({count, shape.name, fault});
      }
      count += shape.construction == 0 ? 1 : 0;
    };
    try {
      for (kernel::MeshedShape& meshed : kernel::bodies_of(shape, workers, progress)) {
        note(meshed.body.flaw);
        loaded.bodies.push_back(std::move(meshed));
      }
    } catch (const Error& error) {
      note(error.what());
    }
  }

  // Construction geometry alone is no part.
  if (std::ranges::all_of(loaded.bodies,
                          [](const auto& meshed) { return meshed.shape.construction != 0; })) {
    loaded.bodies.clear();
  }
  loaded.problem = describe_faults(faults, count);
  return loaded;
}

}  // namespace

// Given ordinals are kept only if they tell all namesakes apart.
void Importer::number_uses() {
  bom.number_siblings();
  if (ordinals_.empty()) {
    return;
  }
  std::unordered_map<PartId, std::string_view> names;
  for (const assembly::Part& part : bom.parts) {
    names[part.id] = part.name;
  }
  std::set<std::tuple<std::optional<PartId>, std::string_view, std::uint32_t>> taken;
  for (assembly::Relation& relation : bom.relations) {
    relation.ordinal = ordinals_.try_emplace(relation.id, relation.ordinal).first->second;
    if (!taken.emplace(relation.parent, names[relation.child], relation.ordinal).second) {
      bom.number_siblings();
      return;
    }
  }
}

void Importer::load_shapes(assembly::Draft& draft) {
  std::map<std::size_t, std::vector<assembly::Part*>> users;
  for (assembly::Part& part : draft.bom.parts) {
    if (const auto shape = shape_of_.find(part.id); shape != shape_of_.end()) {
      users[shape->second].push_back(&part);
    }
  }
  std::vector<std::size_t> order;
  std::vector<std::size_t> others;
  std::vector<ProductShape> products;
  for (const auto& [shape, parts] : users) {
    if (const auto* product = std::get_if<ProductShape>(&shapes_[shape])) {
      products.push_back(*product);
      order.push_back(shape);
    } else {
      others.push_back(shape);
    }
  }

  {
    Arrivals arrivals(draft, options);
    std::vector<std::string> reasons(products.size());
    exchange::load_shapes(products, workers, progress, [&](std::size_t at, LoadedShape loaded) {
      reasons[at] = loaded.left_to_kernel;
      arrivals.add(users.at(order[at]), std::move(loaded));
    });
    for (std::size_t at = 0; at < products.size(); ++at) {
      if (!reasons[at].empty()) {
        left_to_kernel_.push_back(products[at].product->name + ": " + reasons[at]);
      }
    }

    progress.begin("Loading parts", others.size() > 1 ? others.size() : 0);
    side_by_side(others.size(), [&](std::size_t at) {
      arrivals.add(users.at(others[at]),
                   load(std::get<kernel::Geometry>(std::exchange(shapes_[others[at]], {})), workers,
                        progress));
      progress.advance();
    });
  }

  std::vector<std::string> open;
  for (const std::size_t shape : others) {
    for (const assembly::Part* part : users[shape]) {
      if (part->model && std::ranges::count(draft.models.at(*part->model)->bodies,
                                            mesh::Role::sheet, &mesh::Body::role) > 0) {
        open.push_back(part->name);
      }
    }
  }
  if (!open.empty()) {
    notice(fmt::format(
        "{} {} open, and so checked as surfaces: a part that lies wholly inside is not found.",
        some_of(open), open.size() == 1 ? "is" : "are"));
  }
}

void Importer::note_construction(const assembly::Draft& draft) {
  std::set<std::string> names;
  for (const assembly::Part& part : draft.bom.parts) {
    if (part.model && std::ranges::count(draft.models.at(*part.model)->bodies,
                                         mesh::Role::construction, &mesh::Body::role) > 0) {
      names.insert(part.name);
    }
  }
  if (!names.empty()) {
    notice(
        fmt::format("The loose surfaces beside the solids of {} are taken as construction "
                    "geometry, and are not checked.",
                    some_of(std::vector(names.begin(), names.end()))));
  }
}

// A placeholder is named by itself only if there is a reason to give.
void Importer::note_faults(const assembly::Draft& draft) {
  std::vector<std::string> placeholders;
  std::set<std::string_view> named;
  for (const assembly::Part& part : draft.bom.parts) {
    if (is_placeholder(part) && part.problem.find(':') == std::string::npos) {
      if (named.insert(part.name).second) {
        placeholders.push_back(part.name);
      }
    } else if (!part.problem.empty()) {
      notice(fmt::format("'{}' cannot be {}checked: {}.", part.name,
                         part.problem.starts_with("in body") ? "wholly " : "", part.problem));
    }
  }
  if (!placeholders.empty()) {
    notice(fmt::format("{} {} no geometry yet.", some_of(placeholders),
                       placeholders.size() == 1 ? "has" : "have"));
  }
  if (options.unit && !has_read_a_mesh_) {
    notice("--unit was not used: it is for STL and OBJ files, or for one glTF file by itself.");
  }
}

Imported Importer::finish() {
  bom.drop_unused();
  number_uses();
  give_colours(bom, use_colours);
  const assembly::Tree validated(bom);

  assembly::Draft draft{std::move(bom)};
  load_shapes(draft);
  for (assembly::Part& part : draft.bom.parts) {
    part.problem = as_utf8(part.problem.substr(0, part.problem.find_last_not_of('.') + 1));
  }
  note_construction(draft);
  note_faults(draft);
  return {std::move(draft), std::move(notices_), std::move(left_to_kernel_)};
}

}  // namespace maquette::exchange
