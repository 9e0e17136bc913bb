// One edit of a project while it is being made. It holds no lock and writes nothing:
// `Document::edit` takes what has changed from it, and writes that.
#pragma once

#include "app/project/document.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/motion/align.hpp"

namespace maquette::project {

/// An edit's functions throw an `Error` for what cannot be done, and the whole edit is then
/// dropped.
class Edit {
 public:
  Edit(Document& document, Sharing sharing, const Services& services);

  const Services& services() const { return services_; }
  Sharing sharing() const { return sharing_; }

  /// The product with the changes so far. A reference to it ends with the next change.
  const assembly::Tree& tree() const;

  /// The product before this edit, with its meshes.
  const assembly::Mockup& original_mockup();

  /// The product with the changes so far, and its meshes. The cost grows with the product.
  std::shared_ptr<const assembly::Mockup> mockup();

  /// The decisions, rules and views, which may be changed in place.
  db::Records& records();

  /// Builds the parts whose features change. The edit keeps the shapes that this makes.
  feature::Regeneration& regeneration();

  /// Gives the shapes of parts that come from elsewhere. The draft must outlive the edit.
  void use_shapes_of(const assembly::Draft& draft) { shapes_ = &draft; }

  /// The mesh of a shape that the project has or that this edit has made.
  std::shared_ptr<const mesh::Model> model_of(ModelId id);

  /// Says that the part of this occurrence is about to change. If the part is used several times,
  /// `Sharing` decides what happens. Occurrence numbers stay as they are.
  void open(assembly::Occurrence occurrence);

  /// Opens the assemblies that hold these nodes.
  void open_parents(const assembly::Occurrences& nodes);

  /// Goes on with this BOM, in which occurrences may have other numbers. The decisions, rules and
  /// views follow their parts. The cost grows with the product.
  void take(assembly::Bom bom, const assembly::SameShapes& same_shapes = {});

  /// Gives a node another position in its parent, unless something fixed would move. The cost does
  /// not grow with the product.
  void place(assembly::Occurrence node, const std::function<Pose(const assembly::Tree&)>& position);

  /// Lets `change` set parameters, and then makes all follow that depends on them. Unless there is
  /// a layout, `change` gets only the `parametric_rows`, and the cost grows only with those.
  void change_parameters(const std::function<void(assembly::Bom&)>& change);

  /// The path of an assembly's last child.
  std::string last_in(std::string_view parent_path) const;

 private:
  friend class Document;

  bool can_change_rows_alone() const;
  void apply_rows_to(assembly::Tree& tree) const;

  /// Rebuilds the parts whose features refer to a neighbour that has moved or changed.
  void follow_neighbours();

  /// Throws an `Error` if the result is not allowed.
  db::Update finish(std::string description);

  Document& document_;
  Sharing sharing_;
  const Services& services_;
  const assembly::Tree& original_;

  // While only single rows have changed, they are kept by their indices. The whole tree is copied
  // once it is asked for or is replaced.
  mutable std::map<std::uint32_t, assembly::Part> parts_;
  mutable std::map<std::uint32_t, assembly::Relation> relations_;
  mutable std::optional<assembly::Tree> changed_;

  std::optional<db::Records> records_;
  std::optional<feature::Regeneration> regeneration_;
  const assembly::Draft* shapes_ = nullptr;
  std::map<PartId, std::string> notices_;
};

}  // namespace maquette::project
