#include "modeler/exchange/import.hpp"

#include "modeler/base/encoding.hpp"
#include "modeler/base/files.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/linked_files.hpp"
#include "modeler/exchange/step_bodies.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

namespace fs = std::filesystem;

struct Source {
  Source(const fs::path& where, const std::string& encoding, const Progress& progress)
      : path(where),
        file(where.string(), read_file(where), encoding, progress),
        colours(file),
        structure(read_products(file, colours, progress)) {}

  fs::path path;
  StepFile file;
  StepColours colours;
  ProductStructure structure;
  bool is_open = false;  // Its products are being added, so a link to it would be a cycle.
};

bool is_generic(const std::string& name) {
  return name.empty() || name == "SOLID" || name == "COMPOUND" || name == "SHELL";
}

bool has_content(const Product& product) {
  return !product.items.empty() || !product.usages.empty() || !product.linked_file.empty() ||
         !product.problem.empty();
}

Error no_geometry(const fs::path& file) {
  return Error(
      "{}: the file holds no solids or surfaces. Export the parts' geometry too, not only curves "
      "or the structure.",
      file.string());
}

class Importer {
 public:
  Importer(const ImportOptions& options, Progress& progress)
      : encoding_(options.encoding.empty() ? "" : encoding_named(options.encoding)),
        progress_(progress) {}

  assembly::Bom& bom() { return result_.draft.bom; }

  PartId add_top_file(const fs::path& path) {
    top_folder_ = path.parent_path();
    return add_file(open(path), as_utf8(path.stem().string()), 1);
  }

  Imported finish(kernel::Workers& workers) {
    bom().number_siblings();
    const assembly::Tree validated(bom());

    std::vector<LoadedShape> loaded = load_shapes(shapes_, workers, progress_);
    for (std::size_t index = 0; index < loaded.size(); ++index) {
      std::optional<ModelId> model;
      if (!loaded[index].bodies.empty()) {
        model = result_.draft.add_model(std::move(loaded[index].bodies));
      }
      for (const std::size_t part : shape_users_[index]) {
        bom().parts[part].model = model;
        bom().parts[part].problem = loaded[index].problem;
      }
    }

    for (assembly::Part& part : bom().parts) {
      if (!part.problem.empty()) {
        part.problem = as_utf8(part.problem.substr(0, part.problem.find_last_not_of('.') + 1));
        result_.notices.push_back(
            fmt::format("'{}' cannot be checked: {}.", part.name, part.problem));
      }
    }
    return std::move(result_);
  }

 private:
  Source& open(const fs::path& path) {
    std::error_code ignored;
    std::unique_ptr<Source>& source = sources_[fs::weakly_canonical(path, ignored)];
    if (!source) {
      progress_.begin("Reading " + as_utf8(path.filename().string()));
      source = std::make_unique<Source>(path, encoding_, progress_);
      std::ranges::copy(source->structure.notices, std::back_inserter(result_.notices));
      if (source->file.guess_was_used()) {
        result_.notices.push_back(fmt::format(
            "{}: names were read as {}, which is a guess. If they look wrong, give --encoding "
            "(cp949, gbk, shift-jis, latin1 or cp1251), or in the window use File > Read names as.",
            path.string(), source->file.encoding()));
      }
    }
    return *source;
  }

  PartId add_file(Source& source, const std::string& name, double scale) {
    const auto& products = source.structure.products;
    std::vector<EntityId> roots = source.structure.roots;
    if (roots.empty()) {  // Every product is used, so there is a cycle for the walk to name.
      roots.push_back(std::ranges::find_if(products, [](const auto& entry) {
                        return !entry.second.usages.empty();
                      })->first);
    }
    std::erase_if(roots, [&](EntityId root) { return !has_content(products.at(root)); });
    if (roots.empty()) {
      throw no_geometry(source.path);
    }

    source.is_open = true;
    const PartId top =
        roots.size() == 1 ? add_product(source, roots[0], name, scale) : bom().add({.name = name});
    for (const EntityId root : roots.size() == 1 ? std::span<const EntityId>() : roots) {
      bom().relate(top, add_product(source, root, name, scale));
    }
    source.is_open = false;
    return top;
  }

  // A part at another scale, or under another inherited name, is another part.
  PartId add_product(Source& source, EntityId id, const std::string& inherited, double scale) {
    const Product& product = source.structure.products.at(id);
    assembly::Part part{
        .name = is_generic(product.name) ? inherited : product.name,
        .number = is_generic(product.number) ? "" : product.number,
        .material = assembly::adopt_material(bom().densities, product.material, product.density),
        .problem = product.problem,
        .attributes = product.attributes};
    const std::tuple key(&product, part.name, scale);
    if (const auto known = parts_.find(key); known != parts_.end()) {
      return known->second;
    }

    progress_.throw_if_cancelled();
    refuse_cycle(source, product);
    above_.push_back(&product);
    const PartId added =
        !product.linked_file.empty() ? add_link(source, product, std::move(part), scale)
        : product.usages.empty()     ? add_leaf(source, product, std::move(part), scale)
                                     : add_assembly(source, product, part, scale);
    above_.pop_back();
    return parts_[key] = added;
  }

  void refuse_cycle(const Source& source, const Product& product) const {
    if (above_.size() >= assembly::most_levels) {
      throw Error("{}: the assembly is nested more than {} levels deep.", source.path.string(),
                  assembly::most_levels);
    }
    std::string cycle;
    for (const Product* member : std::span(std::ranges::find(above_, &product), above_.end())) {
      cycle += member->name + " > ";
    }
    if (!cycle.empty()) {
      throw Error("{0}: '{1}' contains itself: {2}{1}.", source.path.string(), product.name, cycle);
    }
  }

  PartId add_leaf(const Source& source, const Product& product, assembly::Part part, double scale) {
    if (!product.items.empty()) {
      const auto [shape, is_new] = shape_indices_.try_emplace({&product, scale}, shapes_.size());
      if (is_new) {
        shapes_.push_back({&source.file, &source.colours, &product, scale});
        shape_users_.emplace_back();
      }
      shape_users_[shape->second].push_back(bom().parts.size());
    }
    return bom().add(std::move(part));
  }

  PartId add_assembly(Source& source, const Product& product, const assembly::Part& part,
                      double scale) {
    const PartId added =
        bom().add({.name = part.name, .number = part.number, .attributes = part.attributes});
    if (!product.items.empty() || !product.problem.empty()) {
      bom().relate(added, add_leaf(source, product, part, scale));
    }
    for (const Usage& usage : product.usages) {
      const Placement placement = Placement{{}, scale} * usage.parent_from_child;
      bom().relate(added, add_product(source, usage.child, part.name, placement.scale),
                   placement.pose);
    }
    return added;
  }

  PartId add_link(const Source& source, const Product& product, assembly::Part part, double scale) {
    const std::string_view name = file_name_in(product.linked_file);
    const auto path =
        find_linked_file(product.linked_file, std::array{source.path.parent_path(), top_folder_});
    part.problem = fmt::format("{} was not found", name);

    Source* linked = nullptr;
    try {
      linked = path ? &open(*path) : nullptr;
    } catch (const Error& error) {
      part.problem = error.what();
    }

    if (linked != nullptr && linked->is_open) {
      part.problem = fmt::format("{} refers to itself", name);
    } else if (linked != nullptr) {
      const bool is_empty = std::ranges::none_of(
          linked->structure.products, [](const auto& entry) { return has_content(entry.second); });
      if (!is_empty) {
        return add_file(*linked, part.name, scale);
      }
      part.problem = fmt::format("{} holds no solids or surfaces", name);
    }
    return bom().add(std::move(part));
  }

  std::string encoding_;
  Progress& progress_;
  Imported result_;
  fs::path top_folder_;
  std::map<fs::path, std::unique_ptr<Source>> sources_;
  std::map<std::tuple<const Product*, std::string, double>, PartId> parts_;
  std::vector<const Product*> above_;

  std::vector<ProductShape> shapes_;
  std::vector<std::vector<std::size_t>> shape_users_;
  std::map<std::pair<const Product*, double>, std::size_t> shape_indices_;
};

}  // namespace

Imported import_files(std::span<const fs::path> sources, const ImportOptions& options,
                      kernel::Workers& workers, Progress& progress) {
  Importer importer(options, progress);
  std::optional<PartId> holder;
  if (sources.size() > 1) {
    holder = importer.bom().add({.name = as_utf8(options.root_name)});
    importer.bom().relate(std::nullopt, *holder);
  }
  for (const fs::path& source : sources) {
    const PartId top = importer.add_top_file(source);
    importer.bom().relate(holder, top);
  }

  Imported imported = importer.finish(workers);
  const auto& parts = imported.draft.bom.parts;
  if (imported.draft.models.empty()) {
    const auto failed = std::ranges::find_if(
        parts, [](const assembly::Part& part) { return !part.problem.empty(); });
    if (failed == parts.end()) {
      throw no_geometry(sources.front());
    }
    if (parts.size() == 1) {
      throw Error("{}: its one part could not be loaded: {}.", sources.front().string(),
                  failed->problem);
    }
  }
  return imported;
}

}  // namespace maquette::exchange
