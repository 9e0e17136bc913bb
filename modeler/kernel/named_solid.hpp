// Solids whose faces have names, which every operation hands on to the faces that result. Whatever
// takes a `NamedSolid` runs the kernel in this process: call it in a job.
#pragma once

#include "modeler/kernel/shape.hpp"

#include <functional>
#include <memory>
#include <span>

class TopoDS_Shape;

namespace maquette::kernel {

/// A face's names, in rising order. A merged face has several, and the pieces of a split face share
/// theirs.
using Names = std::vector<std::string>;

struct FaceTag {
  Names names;
  Colour colour = {};

  static void fields(auto& self, auto& visit) { visit(self.names, self.colour); }
};

/// Any number of solids, or the loose faces of a blend. It never changes.
class NamedSolid {
 public:
  NamedSolid() = default;

  /// A tag for each face, in the kernel's order.
  NamedSolid(const TopoDS_Shape& shape, std::vector<FaceTag> tags);

  bool is_empty() const { return tags_.empty(); }
  const TopoDS_Shape& brep() const { return *brep_; }
  const std::vector<FaceTag>& tags() const { return tags_; }

  NamedSolid retagged(const std::function<void(FaceTag&)>& change) const;
  NamedSolid moved(const Pose& pose) const;

  /// Each of its solids alone.
  std::vector<NamedSolid> pieces() const;

  /// The tightest box that is upright in the frame.
  Box box(const Pose& own_from_frame = {}) const;
  /// A larger box, found much more quickly. The solid must not be empty.
  Box rough_box() const;

  double volume() const;

  /// The shape and its mesh. There must be exactly one solid.
  MeshedShape meshed() const;

  std::string encode() const;
  static NamedSolid decode(std::string_view bytes);

  /// The solids of an imported part. A face is named after its surface, so that it has the same
  /// name in a revision that leaves it alone. Throws `Error` if there is no exact solid.
  static NamedSolid import(const Geometry& geometry, const std::string& prefix);

 private:
  std::shared_ptr<const TopoDS_Shape> brep_;
  std::vector<FaceTag> tags_;
};

/// The solids as one compound. They may share faces.
NamedSolid together(std::span<const NamedSolid> pieces);

/// Whether two solids overlap or touch.
bool meet(const NamedSolid& a, const NamedSolid& b);

}  // namespace maquette::kernel
