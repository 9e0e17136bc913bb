#include "modeler/exchange/step/step_shapes.hpp"

#include "modeler/base/text.hpp"
#include "modeler/exchange/step/part21_syntax.hpp"

#include <algorithm>
#include <ranges>

namespace maquette::exchange {
namespace {

constexpr std::size_t most_items = 1'000'000;
constexpr std::size_t deepest_shape_nesting = 200;

template <typename Map>
std::span<const typename Map::mapped_type::value_type> entries(const Map& map, EntityId key) {
  const auto found = map.find(key);
  return found == map.end() ? std::span<const typename Map::mapped_type::value_type>()
                            : found->second;
}

bool is_any(const StepFile& file, EntityId id, std::initializer_list<std::string_view> types) {
  return std::ranges::any_of(types, [&](std::string_view type) { return file.is(id, type); });
}

// Whether any type of the entity has one of these words in its name.
bool has_word(const StepFile& file, EntityId id, std::string_view words) {
  const std::string_view own = file.type_of(id);
  return std::ranges::any_of(own.empty() ? types_of_complex(file.text_of(id)) : std::vector{own},
                             [&](std::string_view type) {
                               return std::ranges::any_of(split(type, '_'), [&](auto word) {
                                 return is_among(words, word);
                               });
                             });
}

bool is_curve(const StepFile& file, EntityId id) {
  return has_word(file, id,
                  "CURVE LINE POLYLINE CIRCLE ELLIPSE PARABOLA HYPERBOLA WIREFRAME WIRE EDGE PATH");
}

// The standard has hundreds of kinds of solid, so it is the harmless items that are told by name. A
// surface that comes here has no bounds.
bool is_never_material(const StepFile& file, EntityId id) {
  return !has_word(file, id, "SOLID BREP") &&
         (is_curve(file, id) ||
          has_word(
              file, id,
              "PLACEMENT POINT VERTEX DIRECTION VECTOR TRANSFORMATION PLANE SURFACE ITEM RANGE "
              "ANNOTATION CALLOUT TEXT SYMBOL CAMERA LIGHT PLANAR LOOP"));
}

std::optional<ItemKind> kind_of(const StepFile& file, EntityId id) {
  if (is_any(file, id,
             {"MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "CSG_SOLID",
              "EXTRUDED_AREA_SOLID", "REVOLVED_AREA_SOLID", "EXTRUDED_FACE_SOLID",
              "REVOLVED_FACE_SOLID", "SWEPT_DISK_SOLID", "SOLID_REPLICA"})) {
    return ItemKind::solid;
  }
  if (is_any(file, id,
             {"SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL", "ADVANCED_FACE",
              "FACE_SURFACE"})) {
    return ItemKind::surface_model;
  }
  if (is_any(file, id,
             {"TESSELLATED_SOLID", "TESSELLATED_SHELL", "TRIANGULATED_FACE",
              "COMPLEX_TRIANGULATED_FACE", "TRIANGULATED_SURFACE_SET",
              "COMPLEX_TRIANGULATED_SURFACE_SET"})) {
    return ItemKind::tessellation;
  }
  if (is_any(file, id,
             {"CURVE_BOUNDED_SURFACE", "RECTANGULAR_TRIMMED_SURFACE", "B_SPLINE_SURFACE_WITH_KNOTS",
              "RECTANGULAR_COMPOSITE_SURFACE"})) {
    return ItemKind::bare_surface;
  }
  if (is_any(file, id, {"CLOSED_SHELL", "OPEN_SHELL"})) {
    return ItemKind::shell;
  }
  return is_never_material(file, id) ? std::nullopt : std::optional(ItemKind::unreadable);
}

bool is_whole_body(const StepFile& file, const Item& item) {
  return item.kind == ItemKind::solid || item.kind == ItemKind::unreadable ||
         file.type_of(item.id) == "TESSELLATED_SOLID";
}

}  // namespace

ShapeGraph::ShapeGraph(const StepFile& file, const StepColours& colours)
    : file_(file), colours_(colours) {
  index_definitions();
  index_relationships();
}

void ShapeGraph::index_definitions() {
  for (const EntityId id : file_.all("SHAPE_DEFINITION_REPRESENTATION")) {
    const Record definition = file_.record(id);
    const std::optional<EntityId> shape = definition.optional_reference(1);
    const EntityId property = definition.reference(0);
    if (!shape || !is_any(file_, property, {"PRODUCT_DEFINITION_SHAPE", "PROPERTY_DEFINITION"})) {
      continue;
    }

    const EntityId subject = file_.record(property).reference(2);
    if (file_.type_of(subject) == "SHAPE_ASPECT") {
      const Record aspect = file_.record(subject);
      aspects_[file_.record(aspect.reference(2)).reference(2)].push_back(*shape);
      if (aspect.size() > 3 && aspect[3].text == "T") {
        defining_aspects_.insert(*shape);
      }
      continue;
    }
    shapes_[subject].push_back(*shape);
    if (file_.type_of(subject).starts_with("PRODUCT_DEFINITION")) {
      owners_[*shape].push_back(subject);
    }
  }
}

void ShapeGraph::index_relationships() {
  std::unordered_set<EntityId> placing;
  for (const EntityId id : file_.all("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION")) {
    const Record dependent = file_.record(id);
    placings_[file_.record(dependent.reference(1)).reference(2)] = dependent.reference(0);
    placing.insert(dependent.reference(0));
  }

  for (const EntityId id : file_.all("SHAPE_REPRESENTATION_RELATIONSHIP")) {
    if (placing.contains(id)) {
      continue;
    }
    const Record relationship = file_.record(id, "REPRESENTATION_RELATIONSHIP");
    const std::optional<EntityId> first = relationship.optional_reference(2);
    const std::optional<EntityId> second = relationship.optional_reference(3);
    if (first && second) {
      const bool moves = file_.is(id, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION");
      links_[*first].push_back({*second, moves ? std::optional(id) : std::nullopt});
      links_[*second].push_back({*first, moves ? std::optional(id) : std::nullopt});
    }
  }
}

const ShapeGraph::Representation& ShapeGraph::representation(EntityId id) {
  if (const auto known = representations_.find(id); known != representations_.end()) {
    return known->second;
  }

  const Record record = file_.record(id, "REPRESENTATION");
  Representation read{record.references(1), record.references(1), {}};
  std::ranges::sort(read.sorted_items);
  if (const std::optional<EntityId> context = record.optional_reference(2)) {
    if (!units_.contains(*context)) {
      units_.emplace(*context, read_units(file_, *context));
    }
    read.units = units_[*context];
  }
  return representations_[id] = std::move(read);
}

bool ShapeGraph::belongs_to(EntityId shape, EntityId product) const {
  const auto is_own = [&](EntityId one) {
    return std::ranges::count(entries(shapes_, product), one) > 0;
  };
  return is_own(shape) || (!owners_.contains(shape) &&
                           std::ranges::any_of(entries(links_, shape), is_own, &Link::other));
}

Placement ShapeGraph::second_from_first(EntityId relationship) {
  if (!file_.is(relationship, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")) {
    return {};
  }
  const Record ends = file_.record(relationship, "REPRESENTATION_RELATIONSHIP");
  const Representation& first = representation(ends.reference(2));
  const Representation& second = representation(ends.reference(3));
  const Record with = file_.record(relationship, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION");
  const EntityId transformation = with.reference(with.size() - 1);
  if (!file_.is(transformation, "ITEM_DEFINED_TRANSFORMATION")) {
    return read_placement(file_, transformation, second.units);
  }

  // The two frames are to coincide. Some exporters name them in the wrong order.
  const Record frames = file_.record(transformation);
  EntityId in_first = frames.reference(2);
  EntityId in_second = frames.reference(3);
  const auto has = [](const Representation& holder, EntityId item) {
    return std::ranges::binary_search(holder.sorted_items, item);
  };
  if (has(first, in_second) && has(second, in_first) &&
      !(has(first, in_first) && has(second, in_second))) {
    std::swap(in_first, in_second);
  }
  return read_placement(file_, in_second, second.units) *
         read_placement(file_, in_first, first.units).inverse();
}

ShapeGraph::Mapping ShapeGraph::mapping_of(EntityId mapped_item, const Units& units) {
  const Record item = file_.record(mapped_item);
  const Record source = file_.record(item.reference(1));
  const EntityId mapped = source.reference(1);
  const Placement origin = read_placement(file_, source.reference(0), representation(mapped).units);
  return {mapped, read_placement(file_, item.reference(2), units) * origin.inverse()};
}

std::optional<Placement> ShapeGraph::place(EntityId usage, EntityId parent, EntityId child) {
  if (const auto placing = placings_.find(usage); placing != placings_.end()) {
    // The child's shape should come first, but not every exporter thinks so.
    const Record ends = file_.record(placing->second, "REPRESENTATION_RELATIONSHIP");
    const bool reversed =
        belongs_to(ends.reference(3), child) && !belongs_to(ends.reference(2), child);
    const Placement placement = second_from_first(placing->second);
    return reversed ? placement.inverse() : placement;
  }

  for (const EntityId shape : entries(shapes_, usage)) {
    const Representation& holder = representation(shape);
    for (const EntityId item : holder.items) {
      if (file_.is(item, "MAPPED_ITEM") && placing_items_.insert(item).second) {
        return mapping_of(item, holder.units).holder_from_mapped;
      }
    }
  }
  return claim_mapped_item(parent, child);
}

std::vector<EntityId> ShapeGraph::aliases_of(EntityId usage) const {
  std::vector<EntityId> aliases{usage};
  std::ranges::copy(entries(shapes_, usage), std::back_inserter(aliases));
  if (const auto placing = placings_.find(usage); placing != placings_.end()) {
    aliases.push_back(placing->second);
  }
  return aliases;
}

// The oldest style: the parent's shape maps the child's, and only the order ties that to a usage.
std::optional<Placement> ShapeGraph::claim_mapped_item(EntityId parent, EntityId child) {
  const auto [by_child, is_new] = unclaimed_.try_emplace(parent);
  for (const EntityId shape : is_new ? entries(shapes_, parent) : std::span<const EntityId>()) {
    const Representation& holder = representation(shape);
    for (const EntityId item : std::views::reverse(holder.items)) {
      if (file_.is(item, "MAPPED_ITEM")) {
        const Mapping mapping = mapping_of(item, holder.units);
        for (const EntityId owner : entries(owners_, mapping.representation)) {
          by_child->second[owner].emplace_back(item, mapping.holder_from_mapped);
        }
      }
    }
  }

  for (auto& waiting = by_child->second[child]; !waiting.empty(); waiting.pop_back()) {
    if (placing_items_.insert(waiting.back().first).second) {
      return waiting.back().second;
    }
  }
  return std::nullopt;
}

std::vector<Item> ShapeGraph::take(std::vector<Item> items) {
  for (const Item& item : items) {
    taken_items_.insert(item.id);
  }
  return items;
}

std::vector<Item> ShapeGraph::items_of(EntityId product) {
  return take(collect(product, entries(shapes_, product)));
}

std::vector<Item> ShapeGraph::aspect_items_of(EntityId product) {
  return take(collect(product, entries(aspects_, product)));
}

std::vector<Item> ShapeGraph::further_solids_of(EntityId product) {
  std::vector<Item> further;
  for (const EntityId shape : entries(aspects_, product)) {
    std::vector<Item> items;
    try {
      items = collect(product, {&shape, 1});
    } catch (const Error&) {
      if (defining_aspects_.contains(shape)) {
        throw;
      }
    }
    std::erase_if(items, [&](const Item& item) {
      return !defining_aspects_.contains(shape) || !is_whole_body(file_, item) ||
             taken_items_.contains(item.id);
    });
    std::ranges::copy(take(std::move(items)), std::back_inserter(further));
  }
  return further;
}

std::size_t ShapeGraph::count_stray_solids() const {
  std::unordered_set<EntityId> strays;
  for (const std::string_view type :
       {"MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "TESSELLATED_SOLID"}) {
    std::ranges::copy_if(file_.all(type), std::inserter(strays, strays.end()),
                         [&](EntityId id) { return !met_items_.contains(id); });
  }

  // A solid that no shape holds is an operand of another, or construction geometry.
  std::size_t count = 0;
  for (const EntityId shape : strays.empty() ? std::vector<EntityId>() : all_shapes()) {
    for (const EntityId item : file_.record(shape, "REPRESENTATION").references(1)) {
      count += strays.erase(item);
    }
  }
  return count;
}

std::vector<Item> ShapeGraph::all_items() {
  return collect(std::nullopt, all_shapes());
}

std::vector<EntityId> ShapeGraph::all_shapes() const {
  std::vector<EntityId> shapes;
  for (const std::string_view type :
       {"SHAPE_REPRESENTATION", "ADVANCED_BREP_SHAPE_REPRESENTATION",
        "FACETED_BREP_SHAPE_REPRESENTATION", "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
        "TESSELLATED_SHAPE_REPRESENTATION"}) {
    std::ranges::copy(file_.all(type), std::back_inserter(shapes));
  }
  return shapes;
}

std::vector<Item> ShapeGraph::collect(std::optional<EntityId> product,
                                      std::span<const EntityId> shapes) {
  Walk walk;
  walk.product = product;
  for (const EntityId shape : shapes) {
    collect(walk, shape, {}, {});
  }

  // A tessellation that names its exact solid is a second picture of it. Other twins are told by
  // their shape, once they are loaded.
  std::unordered_set<EntityId> solids;
  for (const Item& item : walk.items) {
    if (item.kind == ItemKind::solid) {
      solids.insert(item.id);
    }
  }
  std::erase_if(walk.items, [&](const Item& item) {
    if (file_.type_of(item.id) != "TESSELLATED_SOLID") {
      return false;
    }
    const Record record = file_.record(item.id);
    return record.size() > 2 && solids.contains(record.optional_reference(2).value_or(item.id));
  });
  return std::move(walk.items);
}

void ShapeGraph::collect(Walk& walk, EntityId shape, const Placement& placement, Colour colour) {
  if (walk.above.contains(shape) || !walk.seen.emplace(shape, to_rows(placement.pose)).second) {
    return;
  }
  if (walk.seen.size() > most_items || walk.above.size() > deepest_shape_nesting) {
    throw file_.error(shape, fmt::format("is nested too deeply or unfolds to more than {}",
                                         counted(most_items, "item")));
  }

  walk.above.insert(shape);
  colour = colours_.of(shape, colour);
  const Representation& holder = representation(shape);
  for (const EntityId item : holder.items) {
    collect_item(walk, {item, ItemKind::solid, holder.units, placement, colours_.of(item, colour)});
  }

  for (const Link& link : entries(links_, shape)) {
    const auto owners = entries(owners_, link.other);
    if (!owners.empty() && std::ranges::count(owners, walk.product) == 0) {
      continue;
    }
    Placement onward;
    if (link.relationship) {
      const bool is_second =
          file_.record(*link.relationship, "REPRESENTATION_RELATIONSHIP").reference(3) == shape;
      onward = second_from_first(*link.relationship);
      if (!is_second) {
        onward = onward.inverse();
      }
    }
    collect(walk, link.other, placement * onward, colour);
  }
  walk.above.erase(shape);
}

void ShapeGraph::collect_item(Walk& walk, Item item) {
  const std::string_view type = file_.type_of(item.id);
  const auto note_curves = [&](EntityId id) {
    if (walk.product && !with_curves_.contains(*walk.product) && is_curve(file_, id)) {
      with_curves_.insert(*walk.product);
    }
  };
  if (type == "MAPPED_ITEM" && !placing_items_.contains(item.id)) {
    const Mapping mapping = mapping_of(item.id, item.units);
    collect(walk, mapping.representation, item.product_from_item * mapping.holder_from_mapped,
            item.colour);
  } else if (type == "GEOMETRIC_SET") {
    for (const EntityId element : file_.record(item.id).references(1)) {
      if (kind_of(file_, element) == ItemKind::bare_surface) {
        collect_item(walk, {element, item.kind, item.units, item.product_from_item,
                            colours_.of(element, item.colour)});
      } else {
        note_curves(element);
      }
    }
  } else if (const std::optional<ItemKind> kind = kind_of(file_, item.id)) {
    if (walk.seen.emplace(item.id, to_rows(item.product_from_item.pose)).second) {
      item.kind = *kind;
      assumed_a_unit_ = assumed_a_unit_ || !item.units.stated;
      walk.items.push_back(item);
      met_items_.insert(item.id);
    }
  } else {
    note_curves(item.id);
  }
}

}  // namespace maquette::exchange
