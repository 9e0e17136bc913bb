// Which use in a new revision of an assembly is which in the old one.
#pragma once

#include "modeler/assembly/mockup.hpp"

namespace maquette::assembly {

/// Whether two models have the same surfaces, however those are written.
bool is_same_shape(const mesh::Model& a, const mesh::Model& b, const Pose& a_from_b = {});

/// Both mock-ups must outlive the matcher. Parts are given by their indices into `Bom::parts`.
class Matcher {
 public:
  Matcher(const Mockup& before, const Mockup& after) : before_(before), after_(after) {}

  /// For each of the later uses, the earlier one that it continues, if any. Parts are matched by
  /// number and name, then by either, then by geometry; uses of like parts by their places.
  std::vector<std::optional<Use>> match(std::span<const Use> earlier, std::span<const Use> later);

  /// Whether two single parts have the same surfaces in their own frames, however they are written.
  bool have_same_shape(std::uint32_t earlier, std::uint32_t later);

 private:
  bool have_same_geometry(std::uint32_t earlier, std::uint32_t later);

  const Mockup& before_;
  const Mockup& after_;
  std::map<std::pair<ModelId, ModelId>, bool> compared_;
};

}  // namespace maquette::assembly
