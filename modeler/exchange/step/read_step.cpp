// STEP: the product structure of a file and of those that it refers to.
#include "modeler/assembly/authoring.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/export.hpp"
#include "modeler/exchange/importer.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

namespace fs = std::filesystem;

// The limit on products and uses that are made again, at another scale or under another name.
constexpr std::size_t most_repeats = 200'000;

struct Source {
  Source(const fs::path& where, std::string text, const std::string& encoding,
         const Progress& progress)
      : path(where),
        file(where.string(), std::move(text), encoding, progress),
        colours(file),
        structure(read_products(file, colours, progress)) {}

  fs::path path;
  StepFile file;
  StepColours colours;
  ProductStructure structure;
  std::unordered_map<EntityId, RelationId> uses;  ///< By each alias of a usage that was added.
};

bool is_generic(const std::string& name) {
  return name.empty() || name == "SOLID" || name == "COMPOUND" || name == "SHELL";
}

bool has_content(const Product& product) {
  return !product.items.empty() || !product.usages.empty() || !product.linked_file.empty() ||
         !product.problem.empty();
}

std::size_t pieces_in(const Product& product) {
  std::size_t count = 0;
  for (const Usage& usage : product.usages) {
    count += usage.count;
  }
  return count;
}

}  // namespace

class StepReader {
 public:
  explicit StepReader(Importer& importer)
      : importer_(importer),
        encoding_(importer.options.encoding.empty() ? ""
                                                    : encoding_named(importer.options.encoding)) {}

  PartId add_top_file(SourceFile& file) {
    top_folder_ = file.path.parent_path();
    above_.clear();
    open_.clear();
    return add_file(open(file.path, std::move(file.bytes)), stem_of(file.path), 1);
  }

 private:
  assembly::Bom& bom() { return importer_.bom; }

  // Reads the file unless its text is given.
  Source& open(const fs::path& path, std::string text = {}) {
    std::error_code ignored;
    std::unique_ptr<Source>& source = sources_[fs::weakly_canonical(path, ignored)];
    if (!source) {
      importer_.progress.begin("Reading " + as_utf8(path.filename().string()));
      source = std::make_unique<Source>(path,
                                        text.empty() ? importer_.files.read(path) : std::move(text),
                                        encoding_, importer_.progress);
      for (const std::string& notice : source->structure.notices) {
        importer_.notice(notice);
      }
      importer_.note_guess(path, source->file.guess_was_used() ? source->file.encoding() : "");
    }
    return *source;
  }

  PartId add_file(Source& source, const std::string& name, double scale) {
    const auto& products = source.structure.products;
    std::vector<EntityId> roots = source.structure.roots;
    const auto user = std::ranges::find_if(
        products, [](const auto& entry) { return !entry.second.usages.empty(); });
    if (roots.empty() && user != products.end()) {  // There is a cycle for the walk to name.
      roots.push_back(user->first);
    }
    std::erase_if(roots, [&](EntityId root) { return !has_content(products.at(root)); });
    if (roots.empty()) {
      throw no_geometry_in(source.path);
    }

    open_.insert(&source);
    const PartId top =
        roots.size() == 1 ? add_product(source, roots[0], name, scale) : bom().add({.name = name});
    for (const EntityId root : roots.size() == 1 ? std::span<const EntityId>() : roots) {
      bom().relate(top, add_product(source, root, name, scale));
    }
    open_.erase(&source);
    note_use_colours(source);
    return top;
  }

  void note_use_colours(const Source& source) {
    for (const auto& [context, colour] : source.colours.in_contexts()) {
      std::vector<RelationId> uses;
      for (const EntityId alias : context) {
        if (const auto use = source.uses.find(alias); use != source.uses.end()) {
          uses.push_back(use->second);
        }
      }
      if (uses.size() == context.size()) {
        importer_.use_colours.push_back({std::move(uses), colour});
      }
    }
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

    importer_.progress.throw_if_cancelled();
    refuse_cycle(source, product);
    repeats_ += added_.insert(&product).second ? 0 : 1 + pieces_in(product);
    if (repeats_ > most_repeats) {
      throw PastLimit("{}: its parts are used at so many scales that they come to more than {}.",
                      source.path.string(), grouped(most_repeats));
    }
    above_.push_back(&product);
    const PartId added =
        !product.linked_file.empty() ? add_link(source, product, std::move(part), scale)
        : product.usages.empty()     ? add_leaf(source, product, std::move(part), scale)
                                     : add_assembly(source, product, part, scale);
    above_.pop_back();
    return parts_[key] = added;
  }

  void refuse_cycle(const Source& source, const Product& product) const {
    if (above_.size() >= limit::levels) {
      throw Error("{}: the assembly is nested more than {} levels deep.", source.path.string(),
                  limit::levels);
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
    if (product.items.empty()) {
      return bom().add(std::move(part));
    }
    const auto [shape, is_new] = shapes_.try_emplace({&product, scale});
    if (is_new) {
      shape->second =
          importer_.add_shape(ProductShape{&source.file, &source.colours, &product, scale});
    }
    return importer_.add_part(std::move(part), shape->second);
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
      const PartId child = add_product(source, usage.child, part.name, placement.scale);
      bom().relate(added, child, placement.pose, usage.name);
      for (const EntityId alias : usage.aliases) {
        source.uses[alias] = bom().relations.back().id;
      }
      if (usage.count > 1) {
        const PartId others =
            unplaced(source.structure.products.at(usage.child), child, usage.count);
        for (std::size_t piece = 1; piece < usage.count; ++piece) {
          bom().relate(added, others, placement.pose);
        }
      }
    }
    return added;
  }

  // Only one piece of a quantity can be at its one position. The others have no geometry.
  PartId unplaced(const Product& product, PartId placed, std::size_t count) {
    if (product.items.empty() && product.usages.empty() && product.linked_file.empty()) {
      return placed;
    }
    assembly::Part part = importer_.part_of(placed);
    part.problem = fmt::format("{}: the file has one position for {} of it",
                               assembly::no_geometry_yet, grouped(count));
    return bom().add(std::move(part));
  }

  PartId add_link(const Source& source, const Product& product, assembly::Part part, double scale) {
    const std::string_view name = file_name_in(product.linked_file);
    part.problem = fmt::format("{} was not found", name);

    Source* linked = nullptr;
    try {
      const auto path = importer_.files.find_linked(
          product.linked_file, std::array{source.path.parent_path(), top_folder_});
      linked = path ? &open(*path) : nullptr;
    } catch (const PastLimit&) {
      throw;
    } catch (const Error& error) {
      part.problem = error.what();
    }

    if (linked != nullptr && open_.contains(linked)) {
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

  Importer& importer_;
  std::string encoding_;
  fs::path top_folder_;
  std::map<fs::path, std::unique_ptr<Source>> sources_;
  std::map<std::tuple<const Product*, std::string, double>, PartId> parts_;
  std::map<std::pair<const Product*, double>, std::size_t> shapes_;
  std::set<const Product*> added_;
  std::size_t repeats_ = 0;
  std::vector<const Product*> above_;
  std::set<const Source*> open_;  ///< Files being added: a link to one is a cycle.
};

bool is_step(std::string_view bytes) {
  const std::string opening = opening_of(bytes);
  return trim(opening).starts_with("ISO-10303-21") ||
         (trim(opening).starts_with("/*") && opening.find("ISO-10303-21;") != std::string::npos);
}

Top read_step(Importer& importer, SourceFile& file) {
  if (!importer.step) {
    importer.step = std::make_shared<StepReader>(importer);
  }
  return {importer.step->add_top_file(file)};
}

Format step_format() {
  return {"STEP",       Holds::solids, ".step .stp .p21 .stpz", is_step, read_step,
          ".step .stp", write_step};
}

}  // namespace maquette::exchange
