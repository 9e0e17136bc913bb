#include "modeler/exchange/step/step_products.hpp"

#include "modeler/assembly/authoring.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/export.hpp"
#include "modeler/exchange/step/step_links.hpp"
#include "modeler/exchange/step/step_properties.hpp"
#include "modeler/exchange/step/step_shapes.hpp"
#include "modeler/exchange/table/table_structure.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

constexpr std::string_view next_usage = "NEXT_ASSEMBLY_USAGE_OCCURRENCE";
constexpr std::string_view quantified_usage = "QUANTIFIED_ASSEMBLY_COMPONENT_USAGE";

// The limit on all the pieces that quantities stand for.
constexpr std::size_t most_pieces = 2'000'000;

// Exporters fill fields that they have no value for.
bool is_meaningful(const std::string& text) {
  return std::ranges::count(
             std::array<std::string_view, 5>{"", "none", "unknown", "not specified", "void"},
             to_lower(text)) == 0;
}

// Whether a text looks like a revision. Where there is none, exporters write "any" in the
// designer's language.
bool is_revision(std::string_view raw) {
  const std::string_view text = trim(raw);
  return !text.empty() &&
         std::ranges::all_of(text, [](char letter) { return letter > 0 && letter != '\\'; }) &&
         (text.size() <= 2 || text.find_first_of("0123456789") != std::string_view::npos);
}

// Exporters give every usage a name, though the designer seldom did.
bool names_a_use(const std::string& text, const Product& child) {
  constexpr std::array<std::string_view, 4> fillers{"nauo*", "=>*", "next assembly*",
                                                    "assembly usage*"};
  return is_meaningful(text) && text != child.name && text != child.number &&
         std::ranges::none_of(fillers, [&](std::string_view one) { return matches(text, one); });
}

bool is_empty(const Product& product) {
  return product.items.empty() && product.usages.empty() && product.linked_file.empty() &&
         product.problem.empty();
}

// A flat pattern or a skeleton stands for no material. Curves within a solid part are reference
// geometry under any name; elsewhere they may be the path of a cable.
bool is_only_a_reference(const Product& product, bool has_curves, bool is_in_a_solid_part) {
  const std::string& name = product.name;
  return matches(name, "*flat?pattern*") || mentions(name, "flatpattern") ||
         (has_curves && (is_in_a_solid_part || mentions(name, "skel") || mentions(name, "sketch")));
}

class ProductReader {
 public:
  ProductReader(const StepFile& file, const StepColours& colours, const Progress& progress)
      : file_(file),
        shapes_(file, colours),
        progress_(progress),
        has_use_colours_(!colours.in_contexts().empty()) {}

  ProductStructure read() {
    read_names();
    read_properties(file_, result_.products);
    read_usages();
    read_shapes();
    read_links(file_, result_.products);
    find_roots();
    note_empty_parts();
    note_stray_solids();
    if (shapes_.assumed_a_unit()) {
      result_.notices.push_back(fmt::format(
          "{}: the file states no unit of length; millimetres were assumed.", file_.name()));
    }
    return std::move(result_);
  }

 private:
  Product* find(EntityId id) {
    const auto found = result_.products.find(id);
    return found == result_.products.end() ? nullptr : &found->second;
  }

  void read_names() {
    for (const std::string_view type : {std::string_view("PRODUCT_DEFINITION"), with_documents}) {
      for (const EntityId id : file_.all(type)) {
        const EntityId formation = file_.record(id, "PRODUCT_DEFINITION").reference(2);
        const Record names = file_.record(
            file_.record(formation, "PRODUCT_DEFINITION_FORMATION").reference(2), "PRODUCT");
        if (file_.record(id, "PRODUCT_DEFINITION").text(1) == empty_assembly_mark) {
          meant_empty_.insert(id);
        }
        Product& product = result_.products[id];
        product.number = names.text(0);
        product.name = names.text(1).empty() ? product.number : names.text(1);
        if (is_meaningful(names.text(2)) && names.text(2) != product.name) {
          product.attributes["Description"] = names.text(2);
        }
        if (const Record version = file_.record(formation, "PRODUCT_DEFINITION_FORMATION");
            is_revision(version[0].text)) {
          product.attributes["Revision"] = version.text(0);
        }
      }
    }
  }

  // A quantity in a unit, such as a length of hose, is one piece with that amount.
  std::size_t count_of(EntityId usage, Product& child) {
    if (!file_.is(usage, quantified_usage)) {
      return 1;
    }
    const Record own = file_.record(usage, quantified_usage);
    const EntityId quantity = own.reference(own.size() - 1);
    const Record measure = file_.record(quantity, "MEASURE_WITH_UNIT");
    const double value = measure.number(measure[0]);
    const bool is_count =
        value >= 0 && value == std::floor(value) &&
        (measure[0].text == "COUNT_MEASURE" || unit_name(file_, measure.reference(1)).empty());
    if (!is_count) {
      child.attributes[std::string(amount_attribute)] = measure_text(file_, quantity);
      return 1;
    }
    if (value > static_cast<double>(most_pieces - pieces_)) {
      throw PastLimit("{}: its quantities come to more than {}.", file_.name(),
                      grouped(most_pieces));
    }
    pieces_ += static_cast<std::size_t>(value);
    return static_cast<std::size_t>(value);
  }

  std::string name_of(EntityId usage, const Record& fields, const Product& child) const {
    const bool is_complex = file_.type_of(usage).empty();
    const std::string designator = !is_complex ? fields.text(5)
                                   : file_.is(usage, "ASSEMBLY_COMPONENT_USAGE")
                                       ? file_.record(usage, "ASSEMBLY_COMPONENT_USAGE").text(0)
                                       : "";
    for (const std::string& text : {designator, fields.text(1)}) {
      if (names_a_use(text, child)) {
        return on_one_line(text);
      }
    }
    return {};
  }

  void read_usages() {
    std::vector<EntityId> usages(file_.all(next_usage).begin(), file_.all(next_usage).end());
    const std::size_t next_count = usages.size();
    for (const std::string_view type : {quantified_usage, {"ASSEMBLY_COMPONENT_USAGE"}}) {
      std::ranges::copy_if(file_.all(type), std::back_inserter(usages),
                           [&](EntityId id) { return file_.type_of(id) == type; });
    }

    // A usage of one of the wider types may only sum up those that have a place.
    std::map<std::pair<EntityId, EntityId>, std::size_t> listed;
    std::size_t unplaced = 0;
    for (std::size_t at = 0; at < usages.size(); ++at) {
      progress_.throw_if_cancelled();
      const Record fields = file_.record(usages[at], "PRODUCT_DEFINITION_RELATIONSHIP");
      const EntityId parent = fields.reference(3);
      const EntityId child = fields.reference(4);
      if (find(parent) == nullptr || find(child) == nullptr) {
        throw fields.error("does not join two product definitions");
      }
      used_.insert(child);

      std::size_t count = count_of(usages[at], *find(child));
      std::size_t& so_far = listed[{parent, child}];
      if (at < next_count) {
        so_far += count;
      } else {
        count -= std::min(count, so_far);
      }
      if (count > 0) {
        const std::optional<Placement> placement = shapes_.place(usages[at], parent, child);
        unplaced += placement ? 0 : 1;
        find(parent)->usages.push_back(
            {child, placement.value_or(Placement{}), name_of(usages[at], fields, *find(child)),
             count, has_use_colours_ ? shapes_.aliases_of(usages[at]) : std::vector<EntityId>()});
      }
    }

    if (unplaced > 0) {
      result_.notices.push_back(
          fmt::format("{}: the file gives no position for {}; each is at its parent's origin.",
                      file_.name(), counted(unplaced, "part")));
    }
  }

  void read_shapes() {
    if (result_.products.empty()) {
      result_.products[0].items = shapes_.all_items();
      return;
    }

    // Aspects come second, since many only name a solid that some product has as its own.
    for (const bool of_aspects : {false, true}) {
      for (auto& [id, product] : result_.products) {
        progress_.throw_if_cancelled();
        try {
          const bool has_nothing = product.items.empty() && product.usages.empty();
          std::ranges::copy(!of_aspects   ? shapes_.items_of(id)
                            : has_nothing ? shapes_.aspect_items_of(id)
                                          : shapes_.further_solids_of(id),
                            std::back_inserter(product.items));
        } catch (const Error& error) {
          product.problem = error.what();
        }
      }
    }
  }

  void find_roots() {
    const std::set<EntityId> documents = document_definitions(file_);
    const std::set<EntityId> stock = stock_definitions(file_);
    std::vector<std::string> left_out;
    for (const auto& [id, product] : result_.products) {
      const bool has_own_content = !product.items.empty() || !product.usages.empty();
      if (used_.contains(id) || (documents.contains(id) && !has_own_content)) {
        continue;
      }
      if (!stock.contains(id)) {
        result_.roots.push_back(id);
      } else if (!is_empty(product)) {
        left_out.push_back(product.name);
      }
    }
    if (!left_out.empty()) {
      result_.notices.push_back(
          fmt::format("{}: raw material that parts are made from was left out: {}.", file_.name(),
                      some_of(left_out)));
    }
  }

  void note_empty_parts() {
    std::set<EntityId> in_plain_assemblies;
    for (const auto& [id, product] : result_.products) {
      for (const Usage& usage : product.usages) {
        if (product.items.empty()) {
          in_plain_assemblies.insert(usage.child);
        }
      }
    }

    std::set<std::string> references;
    for (auto& [id, product] : result_.products) {
      if (!used_.contains(id) || !is_empty(product) || meant_empty_.contains(id)) {
        continue;
      }
      const bool has_curves = shapes_.has_curves(id);
      if (is_only_a_reference(product, has_curves, !in_plain_assemblies.contains(id))) {
        references.insert(product.name);
      } else {
        product.problem =
            has_curves ? "it has only curves, and no surfaces" : assembly::no_geometry_yet;
      }
    }
    if (!references.empty()) {
      result_.notices.push_back(fmt::format(
          "{}: {} {} no solids or surfaces, and {} taken to be only for reference.", file_.name(),
          some_of(std::vector(references.begin(), references.end())),
          references.size() == 1 ? "has" : "have", references.size() == 1 ? "is" : "are"));
    }
  }

  void note_stray_solids() {
    const std::size_t count = shapes_.count_stray_solids();
    const auto root =
        std::ranges::find_if(result_.roots, [&](EntityId id) { return !is_empty(*find(id)); });
    const bool is_explained = std::ranges::any_of(result_.products, [](const auto& entry) {
      return !entry.second.problem.empty() && entry.second.problem != assembly::no_geometry_yet;
    });
    if (count > 0 && root != result_.roots.end() && !is_explained) {
      find(*root)->problem =
          fmt::format("the file has {} that it gives to no part", counted(count, "solid"));
    }
  }

  const StepFile& file_;
  ShapeGraph shapes_;
  const Progress& progress_;
  bool has_use_colours_;
  ProductStructure result_;
  std::unordered_set<EntityId> used_;
  std::unordered_set<EntityId> meant_empty_;  ///< Assemblies that were empty in Maquette.
  std::size_t pieces_ = 0;
};

}  // namespace

ProductStructure read_products(const StepFile& file, const StepColours& colours,
                               const Progress& progress) {
  return ProductReader(file, colours, progress).read();
}

}  // namespace maquette::exchange
