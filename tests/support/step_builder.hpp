// Writes STEP files entity by entity, in the ways that CAD systems do. Only the B-reps come from
// OpenCASCADE's writer.
#pragma once

#include "tests/support/shapes.hpp"

#include <map>

namespace maquette::support {

enum class Unit : std::uint8_t { millimetre, metre, inch };

class StepBuilder {
 public:
  /// `#12`.
  using Entity = std::string;

  struct Product {
    Entity definition;
    Entity shape;
    Entity origin;
  };

  explicit StepBuilder(std::string schema = "AUTOMOTIVE_DESIGN");

  Entity add(const std::string& text);

  /// The solid or shell as a representation item. Its numbers are in the unit of its product.
  Entity item(const Solid& solid, const std::string& name = "");

  /// Another representation, in millimetres, which no product has yet.
  Entity shape_of(const std::vector<Entity>& items);

  /// The first face of the last item.
  const Entity& first_face() const { return first_face_; }

  /// The name and the number go between the quotes as they are.
  Product product(const std::string& name, const std::vector<Entity>& items = {},
                  Unit unit = Unit::millimetre, const std::string& number = "");
  Product part(const std::string& name, const Solid& solid) { return product(name, {item(solid)}); }

  /// A product whose content is in another file.
  Product link(const std::string& name, const std::string& file);

  /// Places by two frames, as most systems do. The pose is in the parent's unit.
  /// It returns the relationship that places the child.
  Entity use(const Product& parent, const Product& child, const Pose& pose = {},
             const std::string& designator = "");

  /// Places by a mapped item, which can mirror and scale.
  void map(const Product& parent, const Product& child, const Pose& pose, double scale = 1);

  void paint(const Entity& item, Colour colour);

  /// Paints a product only where it is reached by these placements, from the top down.
  void paint_use(const Product& product, const std::vector<Entity>& placements, Colour colour);

  std::string text() const;

 private:
  struct Representation {
    std::vector<Entity> items;
    Entity context;
  };

  Entity reserve();
  Entity style_of(Colour colour);
  Entity triple(std::string_view type, const Vec3& values);
  Entity frame(const Pose& pose);
  Entity context_for(Unit unit);
  Entity usage(const Product& parent, const Product& child, const std::string& designator = "");

  std::string schema_;
  std::string data_;
  std::size_t last_ = 0;
  Entity product_context_;
  Entity definition_context_;
  Entity first_face_;
  std::map<Unit, Entity> contexts_;
  std::map<Entity, Representation> representations_;
};

}  // namespace maquette::support
