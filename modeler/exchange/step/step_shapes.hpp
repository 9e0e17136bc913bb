// The representations of a STEP file: which belong to a product, and how they are joined.
#pragma once

#include "modeler/exchange/step/step_products.hpp"

#include <set>
#include <unordered_set>

namespace maquette::exchange {

class ShapeGraph {
 public:
  ShapeGraph(const StepFile& file, const StepColours& colours);

  /// Where a usage puts its child, if the file says. Call it for all usages before `items_of`,
  /// since it tells the mapped items that place a child from those that are geometry.
  std::optional<Placement> place(EntityId usage, EntityId parent, EntityId child);

  /// A usage, its shapes, and the relationship that places it.
  std::vector<EntityId> aliases_of(EntityId usage) const;

  /// The solids and surfaces of a product's own shape.
  std::vector<Item> items_of(EntityId product);

  /// The items in the shapes of a product's aspects, where some exporters keep all its geometry.
  std::vector<Item> aspect_items_of(EntityId product);

  /// The solids on a product's defining aspects that no product has so far. Call it after
  /// `items_of` for all products.
  std::vector<Item> further_solids_of(EntityId product);

  /// Whether `items_of` met curves in the product's shape.
  bool has_curves(EntityId product) const { return with_curves_.contains(product); }

  /// The solids in the file's shapes that none of those calls has met.
  std::size_t count_stray_solids() const;

  /// For a file that has shapes and no products.
  std::vector<Item> all_items();

  /// Whether some shape so far was taken to be in millimetres for want of a unit.
  bool assumed_a_unit() const { return assumed_a_unit_; }

 private:
  struct Representation {
    std::vector<EntityId> items;
    std::vector<EntityId> sorted_items;
    Units units;
  };

  struct Link {
    EntityId other;
    std::optional<EntityId> relationship;  ///< If it has a transformation.
  };

  struct Mapping {
    EntityId representation;
    Placement holder_from_mapped;
  };

  struct Walk {
    std::optional<EntityId> product;
    std::set<EntityId> above;
    std::set<std::pair<EntityId, std::array<double, 12>>> seen;
    std::vector<Item> items;
  };

  void index_definitions();
  void index_relationships();

  const Representation& representation(EntityId id);
  bool belongs_to(EntityId shape, EntityId product) const;
  Placement second_from_first(EntityId relationship);
  Mapping mapping_of(EntityId mapped_item, const Units& units);
  std::optional<Placement> claim_mapped_item(EntityId parent, EntityId child);

  std::vector<Item> take(std::vector<Item> items);
  std::vector<EntityId> all_shapes() const;
  std::vector<Item> collect(std::optional<EntityId> product, std::span<const EntityId> shapes);
  void collect(Walk& walk, EntityId shape, const Placement& placement, Colour colour);
  void collect_item(Walk& walk, Item item);

  const StepFile& file_;
  const StepColours& colours_;
  std::unordered_map<EntityId, std::vector<EntityId>> shapes_;  ///< Of products and usages.
  std::unordered_map<EntityId, std::vector<EntityId>>
      aspects_;  ///< The shapes of aspects, by product.
  std::unordered_map<EntityId, std::vector<EntityId>> owners_;  ///< Products, by shape.
  std::unordered_map<EntityId, EntityId> placings_;             ///< Relationships, by usage.
  std::unordered_map<EntityId, std::vector<Link>> links_;
  std::unordered_map<EntityId, Representation> representations_;
  std::unordered_map<EntityId, Units> units_;
  std::unordered_set<EntityId> placing_items_;
  std::unordered_set<EntityId> defining_aspects_;  ///< The shapes of aspects that define a product.
  std::unordered_set<EntityId> met_items_;
  std::unordered_set<EntityId> taken_items_;
  std::unordered_set<EntityId> with_curves_;

  /// By parent, then child: the parent's mapped items that no usage has claimed, last first.
  std::unordered_map<EntityId, std::map<EntityId, std::vector<std::pair<EntityId, Placement>>>>
      unclaimed_;

  bool assumed_a_unit_ = false;
};

}  // namespace maquette::exchange
