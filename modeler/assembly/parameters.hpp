// The named values of all parts and assemblies of a product, and expressions over them.
//
// A kept (stored) expression calls its owner's parameters by their bare names, and others' as
// `#ID.name`. So it survives renaming, and a copy of a part uses its own parameters.
#pragma once

#include "modeler/assembly/bom.hpp"

namespace maquette::assembly {

struct ParameterKey {
  PartId owner{};
  std::string name;

  auto operator<=>(const ParameterKey&) const = default;
};

/// The text `#ID` that stands for a part in a kept expression.
std::string tag_of(PartId part);

/// A view of a BOM's parameters, which may be changed but not added or removed while it lives. Each
/// member fails with an `Error` that names the parameters at fault.
class Parameters {
 public:
  explicit Parameters(const Bom& bom);

  /// All parameters, in the order of their owners' names and then of their own.
  std::vector<ParameterKey> all() const;

  const Part& owner_of(const ParameterKey& key) const { return *parts_.at(key.owner); }
  const Parameter& operator[](const ParameterKey& key) const {
    return owner_of(key).parameters.at(key.name);
  }

  /// Finds a parameter by a bare name that is unique, or by `OWNER.NAME`. The owner may be `#ID`.
  ParameterKey find(std::string_view text) const;

  /// The parameter that a name means in a part's expressions: the part's own, that of the nearest
  /// assembly above, or one that the text gives with its owner.
  std::optional<ParameterKey> seen_from(PartId part, const std::string& text) const;

  /// The shortest text that `find` takes.
  std::string name_of(const ParameterKey& key) const;

  /// Turns what someone typed for a part into a kept expression. It must fit the measure, if there
  /// is one. A bare name is the part's own, or else unique, or else that of the nearest assembly
  /// above.
  std::string bound(PartId part, std::string_view typed, std::optional<Measure> measure) const;
  std::optional<Measure> measure_in(PartId part, std::string_view kept) const;

  /// A kept expression as people read it.
  std::string shown(PartId part, std::string_view kept) const;

  double value_of(const ParameterKey& key) const;
  double value_of(PartId part, std::string_view kept) const;

 private:
  ParameterKey resolve(std::optional<PartId> part, const Name& name) const;
  std::optional<PartId> nearest_above(PartId part, const std::string& name) const;

  const Bom& bom_;
  std::map<PartId, const Part*> parts_;
  std::multimap<std::string, PartId> owners_;  ///< The owners of each parameter name.
  mutable std::map<ParameterKey, double> values_;
  /// The parameters being evaluated, each for the one before it.
  mutable std::vector<ParameterKey> open_;
};

}  // namespace maquette::assembly
