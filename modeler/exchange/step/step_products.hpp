// The product structure of one STEP file: what uses what, where, and which items are its shape.
#pragma once

#include "modeler/exchange/step/step_colours.hpp"
#include "modeler/exchange/step/step_placement.hpp"

#include <map>

namespace maquette::exchange {

enum class ItemKind : std::uint8_t {
  solid,          ///< A B-rep.
  surface_model,  ///< Shells or faces.
  shell,          ///< One shell, taken out of a surface model.
  bare_surface,   ///< A bounded surface from a geometric set.
  tessellation,
  unreadable,  ///< It may be material, but is of a type that nothing here can build.
};

/// One piece of a product's own shape.
struct Item {
  EntityId id;
  ItemKind kind;
  Units units;
  Placement product_from_item;
  Colour colour;  ///< From the representation that holds it.
};

struct Usage {
  EntityId child;
  Placement parent_from_child;
  std::string name = {};  ///< This use's own name. Empty if the file gives no meaningful one.

  /// The number of pieces that the usage stands for. The placement is that of the first alone.
  std::size_t count = 1;

  std::vector<EntityId> aliases = {};  ///< What a `ColourInContext` may name the usage by.
};

struct Product {
  std::string name;
  std::string number;
  std::string material;
  double density = 0;  ///< In g/cm³; 0 if the file gives none.
  std::map<std::string, std::string> attributes;
  std::vector<Item> items;
  std::vector<Usage> usages;
  std::string linked_file;  ///< Where its content is, as written, if not in this file.
  std::string problem;      ///< Why its shape is missing or incomplete, if so.
};

struct ProductStructure {
  std::map<EntityId, Product> products;  ///< By PRODUCT_DEFINITION.
  std::vector<EntityId> roots;           ///< The parts and assemblies that no other uses.
  std::vector<std::string> notices;
};

/// Takes time in proportion to the number of usages. Throws `Error` if the structure is damaged; a
/// damaged shape is only that product's `problem`.
ProductStructure read_products(const StepFile& file, const StepColours& colours,
                               const Progress& progress);

}  // namespace maquette::exchange
