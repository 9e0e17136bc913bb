#include "tests/support/product.hpp"

namespace maquette::support {

Product::Product(const std::string& name) : root_(group(name)) {
  draft_.bom.relate(std::nullopt, root_);
}

PartId Product::part(const std::string& name, const std::vector<Solid>& bodies, Colour colour) {
  std::vector<kernel::MeshedShape> meshed;
  for (const Solid& body : bodies) {
    const kernel::Shape shape = body.to_shape(colour);
    meshed.push_back({shape, kernel::mesh_here(shape)});
  }
  return draft_.bom.add({.name = name, .model = draft_.add_model(std::move(meshed))});
}

PartId Product::group(const std::string& name) {
  return draft_.bom.add({.name = name});
}

PartId Product::place(PartId child, const Pose& pose) {
  return place(root_, child, pose);
}

PartId Product::place(PartId parent, PartId child, const Pose& pose) {
  draft_.bom.relate(parent, child, pose);
  return child;
}

assembly::Draft Product::draft() const {
  assembly::Draft numbered = draft_;
  numbered.bom.number_siblings();
  return numbered;
}

assembly::Mockup Product::mockup() const {
  return {assembly::Tree(draft().bom), draft_.models};
}

}  // namespace maquette::support
