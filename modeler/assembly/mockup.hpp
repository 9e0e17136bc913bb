// A product as it is drawn and checked: its tree, and a model for each part that has geometry.
#pragma once

#include "modeler/assembly/tree.hpp"
#include "modeler/assembly/weight.hpp"
#include "modeler/geometry/mesh/model.hpp"
#include "modeler/kernel/shape.hpp"

#include <map>

namespace maquette::assembly {

/// A mock-up never changes, so threads can share one; an edit makes another with the same models.
class Mockup {
 public:
  /// `models` has an entry for every model that the tree's parts name. A null one is left out.
  Mockup(std::shared_ptr<const Tree> tree, mesh::Models models);
  Mockup(Tree tree, mesh::Models models)
      : Mockup(std::make_shared<const Tree>(std::move(tree)), std::move(models)) {}

  const Tree& tree() const { return *tree_; }
  const mesh::Models& models() const { return models_; }

  /// These take an index into `Bom::parts`. The model is null, and the box may be empty, for a
  /// part with no geometry. The box is in the part's frame and holds all under it.
  const mesh::Model* model(std::uint32_t part) const { return part_models_[part]; }
  const Box& box(std::uint32_t part) const { return boxes_[part]; }

  const Weight& weight(std::uint32_t part) const { return weights_[part]; }

  Box world_box(Occurrence occurrence) const;

  /// The trees of boxes over each assembly's children. `interference::BroadPhase` fills it in.
  const Memo& index() const { return index_; }

 private:
  std::shared_ptr<const Tree> tree_;
  mesh::Models models_;
  std::vector<const mesh::Model*> part_models_;
  std::vector<Box> boxes_;
  std::vector<Weight> weights_;
  Memo index_;
};

/// A product that is not in a project file yet, as an importer or a demo builds it.
struct Draft {
  Bom bom;
  mesh::Models models;
  std::map<ModelId, kernel::Geometry> geometries;

  /// Stores one part's bodies, unless the same geometry is here already.
  ModelId add_model(std::vector<kernel::MeshedShape> bodies);
};

}  // namespace maquette::assembly
