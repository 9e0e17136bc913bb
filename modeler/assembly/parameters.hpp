// The named values of all parts and assemblies of a product, and expressions over them.
//
// A kept expression calls its owner's parameters by their bare names, and others' as `#ID.name`. So
// it survives renaming, and a copy of a part uses its own.
#pragma once

#include "modeler/assembly/bom.hpp"

namespace maquette::assembly {

struct ParameterKey {
  PartId owner{};
  std::string name;

  auto operator<=>(const ParameterKey&) const = default;
};

/// `#ID`.
std::string tag_of(PartId part);

/// It points into the BOM, whose parameters may be changed but not added or removed meanwhile.
/// Everything throws an `Error` that names the parameters at fault.
class Parameters {
 public:
  explicit Parameters(const Bom& bom);

  /// By owner in the order of their names, and then by name.
  std::vector<ParameterKey> all() const;

  const Part& owner_of(const ParameterKey& key) const { return *parts_.at(key.owner); }
  const Parameter& operator[](const ParameterKey& key) const {
    return owner_of(key).parameters.at(key.name);
  }

  /// From a bare name that is unique, or `OWNER.NAME`. The owner may be `#ID` too.
  ParameterKey find(std::string_view text) const;

  /// What a name means in the expressions of a part: its own, that of the nearest assembly above,
  /// or one that the text gives with its owner.
  std::optional<ParameterKey> seen_from(PartId part, const std::string& text) const;

  /// The shortest text that `find` takes.
  std::string name_of(const ParameterKey& key) const;

  /// What someone typed for a part, as it is kept. It must fit the measure, if there is one. A bare
  /// name is the part's own, or else unique, or else that of the nearest assembly above.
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
  std::multimap<std::string, PartId> owners_;  ///< By the parameter's name.
  mutable std::map<ParameterKey, double> values_;
  mutable std::vector<ParameterKey> open_;  ///< Each is being evaluated for the one before it.
};

}  // namespace maquette::assembly
