// The bill of materials as rows, after Jung: shape and position are kept apart, and each position
// is relative to the parent. An assembly has no geometry of its own.
#pragma once

#include "modeler/assembly/materials.hpp"
#include "modeler/base/colour.hpp"
#include "modeler/base/expression.hpp"
#include "modeler/base/geometry.hpp"
#include "modeler/base/ids.hpp"

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace maquette::assembly {

/// A named value. See parameters.hpp.
struct Parameter {
  std::string expression;
  Measure measure = Measure::length;

  bool operator==(const Parameter&) const = default;
};

/// A single part or an assembly, stored once however often it is used.
struct Part {
  PartId id{};
  std::string name;
  std::string number;
  std::string material;
  std::optional<ModelId> model;
  std::string problem;  ///< Why its geometry is missing or incomplete, if it is.
  std::map<std::string, std::string> attributes;

  /// The frame that people see and that exports use, within the one that the geometry and the
  /// position matrices refer to. So redefining it moves nothing, and changes no result.
  Pose datum;

  std::string owner;  ///< Who has claimed the part and all under it, if anyone.

  std::map<std::string, Parameter> parameters;

  /// The part's features as text, if it is made from features. Its model is then only the result.
  std::string features;
  /// The construction plans of the features' sketches. Missing ones are inferred again.
  std::string plans;
  std::optional<ModelId> base;  ///< The imported solid that is its first feature, if one is.

  bool operator==(const Part&) const = default;
};

/// One use of a part in an assembly.
struct Relation {
  RelationId id{};
  std::optional<PartId> parent;  ///< Nothing for the one relation that places the root.
  PartId child{};
  std::uint32_t sequence = 0;  ///< Orders the siblings.
  std::uint32_t ordinal = 1;   ///< Tells like-named siblings apart, and never changes.
  Pose parent_from_child;
  bool fixed = false;  ///< Whether the use and all under it stay where they are.

  /// Where its file put the use, in the frame of its present parent. Nothing for a use made here.
  std::optional<Pose> imported;

  /// The assembly whose file lists the use, and whose next revision may therefore move or remove
  /// it.
  std::optional<PartId> imported_in;

  /// The expressions that its position follows, in terms of the parent. See driven.hpp.
  std::map<std::string, std::string> driven = {};

  /// What its file calls this very use, such as R3. It is no part of a path, and may be empty.
  std::string name = {};

  /// The colours that its file gives to this very use, or to uses below it. See use_colours.hpp.
  std::map<std::string, Colour> colours = {};

  bool operator==(const Relation&) const = default;
};

struct Bom {
  std::vector<Part> parts;
  std::vector<Relation> relations;
  Densities densities = common_densities();

  /// The process tree and the concept geometry: the text form of each item, by its id.
  std::map<std::string, std::string> design = {};

  /// The uses whose frames follow that geometry, each with the text that says how.
  std::map<RelationId, std::string> attachments = {};

  bool operator==(const Bom&) const = default;

  /// The part with this id, which must exist.
  Part& part(PartId id);

  /// Adds the part under a new id.
  PartId add(Part part);

  /// Adds a use as a file gives it. Call `number_siblings` after the last one.
  void relate(std::optional<PartId> parent, PartId child, const Pose& parent_from_child = {},
              std::string name = {});

  /// Sets every sequence and ordinal from the order of `relations`.
  void number_siblings();

  /// Appends relations to one assembly, each after its siblings, with an ordinal that is free and
  /// with an id if it has none.
  void append(PartId parent, std::span<const Relation> more);

  /// Gives free ordinals to the relations, given by their indices, whose child has been renamed.
  void give_free_ordinals(const std::set<std::uint32_t>& renamed);

  /// Drops the parts and relations that cannot be reached from the root.
  void drop_unused();
};

}  // namespace maquette::assembly
