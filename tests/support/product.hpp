// Builds a product in memory.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "tests/support/shapes.hpp"

namespace maquette::support {

inline Pose at(double x, double y = 0, double z = 0) {
  return translation({x, y, z});
}

class Product {
 public:
  explicit Product(const std::string& name = "top");

  PartId part(const std::string& name, const std::vector<Solid>& bodies, Colour colour = {});
  PartId group(const std::string& name);

  /// Puts `child` into the root, or into `parent`. Returns `child`.
  PartId place(PartId child, const Pose& pose = {});
  PartId place(PartId parent, PartId child, const Pose& pose = {});

  assembly::Draft draft() const;
  assembly::Mockup mockup() const;

 private:
  assembly::Draft draft_;
  PartId root_;
};

}  // namespace maquette::support
