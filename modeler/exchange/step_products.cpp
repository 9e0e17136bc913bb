#include "modeler/exchange/step_products.hpp"

#include "modeler/base/text.hpp"
#include "modeler/exchange/step_properties.hpp"
#include "modeler/exchange/step_shapes.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

constexpr std::string_view with_documents = "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS";

bool is_drawing_or_text(const std::string& file) {
  return std::ranges::any_of(std::array{".pdf", ".doc", ".docx", ".txt", ".xls", ".xlsx", ".dxf",
                                        ".dwg", ".png", ".jpg", ".tif"},
                             [&](const char* ending) { return to_lower(file).ends_with(ending); });
}

bool is_step_name(const std::string& file) {
  return std::ranges::any_of(std::array{".stp", ".step", ".p21"},
                             [&](const char* ending) { return to_lower(file).ends_with(ending); });
}

// Exporters fill fields that they have no value for.
bool says_something(const std::string& text) {
  return std::ranges::count(
             std::array<std::string_view, 5>{"", "none", "unknown", "not specified", "void"},
             to_lower(text)) == 0;
}

// Where there is none, they write "any" in the designer's language.
bool is_revision(std::string_view raw) {
  const std::string_view text = trim(raw);
  return !text.empty() &&
         std::ranges::all_of(text, [](char letter) { return letter > 0 && letter != '\\'; }) &&
         (text.size() <= 2 || text.find_first_of("0123456789") != std::string_view::npos);
}

class ProductReader {
 public:
  ProductReader(const StepFile& file, const StepColours& colours, const Progress& progress)
      : file_(file), shapes_(file, colours), progress_(progress) {}

  ProductStructure read() {
    read_names();
    read_properties(file_, result_.products);
    read_usages();
    read_shapes();
    read_links();

    for (const auto& [id, product] : result_.products) {
      if (!used_.contains(id)) {
        result_.roots.push_back(id);
      }
    }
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
        Product& product = result_.products[id];
        product.number = names.text(0);
        product.name = names.text(1).empty() ? product.number : names.text(1);
        if (says_something(names.text(2)) && names.text(2) != product.name) {
          product.attributes["Description"] = names.text(2);
        }
        if (const Record version = file_.record(formation, "PRODUCT_DEFINITION_FORMATION");
            is_revision(version[0].text)) {
          product.attributes["Revision"] = version.text(0);
        }
      }
    }
  }

  void read_usages() {
    std::size_t unplaced = 0;
    for (const EntityId id : file_.all("NEXT_ASSEMBLY_USAGE_OCCURRENCE")) {
      progress_.throw_if_cancelled();
      const Record usage = file_.record(id, "PRODUCT_DEFINITION_RELATIONSHIP");
      const EntityId parent = usage.reference(3);
      const EntityId child = usage.reference(4);
      if (find(parent) == nullptr || find(child) == nullptr) {
        throw usage.error("does not join two product definitions");
      }

      const std::optional<Placement> placement = shapes_.place(id, parent, child);
      unplaced += placement ? 0 : 1;
      find(parent)->usages.push_back({child, placement.value_or(Placement{})});
      used_.insert(child);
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

    for (auto& [id, product] : result_.products) {
      progress_.throw_if_cancelled();
      try {
        product.items = shapes_.items_of(id);
        if (product.items.empty() && product.usages.empty()) {
          product.items = shapes_.aspect_items_of(id);
        }
      } catch (const Error& error) {
        product.problem = error.what();
      }
    }
  }

  // AP214 and AP242 assign a document file to the product, and perhaps a location to that. AP203
  // lists documents in the product's definition, with the name in any of their fields.
  void read_links() {
    std::unordered_map<EntityId, std::vector<std::string>> locations;
    for (const EntityId id : file_.all("APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT")) {
      const Record assignment = file_.record(id);
      const std::string name = assignment.text(0);
      const std::string source = file_.record(assignment.reference(2)).text(0);
      for (const EntityId document : assignment.references(3)) {
        locations[document] = {
            source.empty() || is_step_name(source) ? name : fmt::format("{}/{}", source, name),
            source};
      }
    }

    const auto link = [&](EntityId to, EntityId document) {
      const Record fields = file_.record(document);
      std::vector<std::string> names = locations[document];
      names.insert(names.end(), {fields.text(0), fields.text(1), fields.text(2)});
      const auto step = std::ranges::find_if(names, is_step_name);
      const bool is_model =
          file_.is(document, "DOCUMENT_FILE") && !is_drawing_or_text(fields.text(0));

      Product* product = find(to);
      if (product != nullptr && product->items.empty() && product->usages.empty() &&
          !is_step_name(product->linked_file) && (step != names.end() || is_model)) {
        product->linked_file = step != names.end() ? *step : fields.text(0);
      }
    };

    for (const EntityId id : file_.all("APPLIED_DOCUMENT_REFERENCE")) {
      const Record reference = file_.record(id);
      for (const EntityId product : reference.references(2)) {
        link(product, reference.reference(0));
      }
    }
    for (const EntityId id : file_.all(with_documents)) {
      const Record definition = file_.record(id, with_documents);
      for (const EntityId document : definition.references(definition.size() - 1)) {
        link(id, document);
      }
    }
  }

  const StepFile& file_;
  ShapeGraph shapes_;
  const Progress& progress_;
  ProductStructure result_;
  std::unordered_set<EntityId> used_;
};

}  // namespace

ProductStructure read_products(const StepFile& file, const StepColours& colours,
                               const Progress& progress) {
  return ProductReader(file, colours, progress).read();
}

}  // namespace maquette::exchange
