// The surface colours that a STEP file gives to its solids, shells and faces, and to single uses of
// its products.
#pragma once

#include "modeler/base/colour.hpp"
#include "modeler/exchange/step/part21.hpp"

namespace maquette::exchange {

/// A colour that holds only where a product is used in one way.
struct ColourInContext {
  /// What names each usage on the way to the product: the usage itself, its shape, or the
  /// relationship that places it.
  std::vector<EntityId> context;
  Colour colour;
};

class StepColours {
 public:
  /// A style that cannot be read is passed over: its item keeps the colour that it inherits.
  explicit StepColours(const StepFile& file);

  Colour of(EntityId item, Colour inherited) const;
  std::span<const ColourInContext> in_contexts() const { return in_contexts_; }

 private:
  std::vector<ColourInContext> in_contexts_;
  std::unordered_map<EntityId, Colour> colours_;
};

}  // namespace maquette::exchange
