#include "modeler/exchange/step_properties.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

namespace maquette::exchange {
namespace {

// From foam to beyond osmium, in g/cm³. Exporters do mislabel the unit.
constexpr double least_density = 0.005;
constexpr double most_density = 30;

// In g/cm³, or 0.
double density_in(const StepFile& file, const Record& measure) {
  double density = 1000 * measure.number(measure[measure.size() - 2]);
  const Record unit = file.record(measure.reference(measure.size() - 1), "DERIVED_UNIT");
  double length_power = 0;
  for (const EntityId id : unit.references(0)) {
    const Record element = file.record(id);
    density *= std::pow(size_of(file, element.reference(0)), element.number(element[1]));
    length_power += file.is(element.reference(0), "LENGTH_UNIT") ? element.number(element[1]) : 0;
  }
  return length_power == -3 && density > least_density && density < most_density ? density : 0;
}

std::string value_of(const StepFile& file, EntityId item) {
  const std::string_view type = file.type_of(item);
  if (type == "DESCRIPTIVE_REPRESENTATION_ITEM") {
    return file.record(item).text(1);
  }
  if (type == "VALUE_REPRESENTATION_ITEM" || type == "INTEGER_REPRESENTATION_ITEM" ||
      type == "REAL_REPRESENTATION_ITEM") {
    const Record record = file.record(item);
    return format_number(record.number(record[1]), 9);
  }
  return {};
}

void read_property(const StepFile& file, const Record& link,
                   std::map<EntityId, Product>& products) {
  const Record property = file.record(link.reference(0), "PROPERTY_DEFINITION");
  EntityId owner = property.reference(2);
  if (file.is(owner, "PRODUCT_DEFINITION_SHAPE")) {
    owner = file.record(owner).reference(2);
  }
  const std::string name = property.text(0);
  if (!products.contains(owner) || mentions(name, "validation")) {
    return;
  }

  Product& product = products[owner];
  for (const EntityId item : file.record(link.reference(1), "REPRESENTATION").references(1)) {
    if (to_lower(name) != "material property") {
      if (const std::string value = value_of(file, item); !value.empty() && !name.empty()) {
        product.attributes[name] = value;
      }
    } else if (file.is(item, "DESCRIPTIVE_REPRESENTATION_ITEM")) {
      product.material = file.record(item).text(0);
    } else if (mentions(property.text(1), "density")) {
      product.density = density_in(file, file.record(item, "MEASURE_WITH_UNIT"));
    }
  }
}

}  // namespace

void read_properties(const StepFile& file, std::map<EntityId, Product>& products) {
  for (const EntityId id : file.all("PROPERTY_DEFINITION_REPRESENTATION")) {
    try {
      read_property(file, file.record(id), products);
    } catch (const Error&) {
      continue;
    }
  }

  // The older way: the material is a product of its own, from which the part is made.
  for (const EntityId id : file.all("MAKE_FROM_USAGE_OPTION")) {
    const Record option = file.record(id, "PRODUCT_DEFINITION_RELATIONSHIP");
    const auto made = products.find(option.reference(3));
    const auto stock = products.find(option.reference(4));
    if (made != products.end() && stock != products.end()) {
      made->second.material = stock->second.name;
      made->second.density = stock->second.density;
    }
  }
}

}  // namespace maquette::exchange
