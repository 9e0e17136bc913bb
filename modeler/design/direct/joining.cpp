#include "modeler/design/direct/joining.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/cells.hpp"
#include "modeler/design/direct/merging.hpp"
#include "modeler/kernel/heritage.hpp"

#include <BOPAlgo_Builder.hxx>
#include <BOPTools_AlgoTools.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepGProp_Domain.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepGProp_Vinert.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>

namespace maquette::direct {
namespace {

using kernel::NamedSolid;
using kernel::sub_shapes;

// The error allowed in a volume, as a share of the volume that is added or removed.
constexpr double volume_error = 2e-3;

// The relative accuracy asked of the kernel's integration, far finer than `volume_error`.
constexpr double integration_accuracy = 1e-9;

// A tool and the faces of a body that come near it, split by each other.
class MutualSplit {
 public:
  MutualSplit(const NamedSolid& body, const NamedSolid& tool, double gap)
      : body_(body), tool_(tool) {
    Bnd_Box room;
    BRepBndLib::Add(tool.brep(), room, false);
    room.Enlarge(tolerance::crack);
    const TopTools_IndexedMapOfShape faces = sub_shapes(body.brep(), TopAbs_FACE);
    std::vector<TopoDS_Shape> near;
    for (int index = 1; index <= faces.Extent(); ++index) {
      if (comes_near(TopoDS::Face(faces(index)), room)) {
        near.push_back(faces(index));
      }
    }
    builder_.AddArgument(kernel::compound_of(near));
    for (TopExp_Explorer one(tool.brep(), TopAbs_SOLID); one.More(); one.Next()) {
      builder_.AddArgument(one.Current());
    }
    builder_.SetNonDestructive(true);
    builder_.SetCheckInverted(false);
    builder_.SetToFillHistory(false);
    builder_.SetRunParallel(true);
    builder_.SetFuzzyValue(gap);
    builder_.Perform();
    if (!builder_.HasErrors()) {
      take_faces(body, faces_, walls_);
      take_faces(tool, tool_faces_, tool_walls_);
    }
  }

  // The pieces that the tool falls into. None if the kernel has failed.
  std::vector<NamedSolid> pieces() const {
    std::vector<NamedSolid> all;
    double total = 0;
    for (TopExp_Explorer one(tool_.brep(), TopAbs_SOLID); one.More() && !walls_.empty();
         one.Next()) {
      for (const TopoDS_Shape& cell : images_of(one.Current())) {
        std::vector<Wall> walls;
        for (TopExp_Explorer face(cell, TopAbs_FACE); face.More(); face.Next()) {
          if (face.Current().Orientation() > TopAbs_REVERSED) {
            return {};
          }
          walls.push_back({TopoDS::Face(face.Current()), tag_of(face.Current())});
        }
        total += all.emplace_back(bounded_by(walls)).volume();
      }
    }
    return std::abs(total - tool_.volume()) < volume_error * total ? all : decltype(all)();
  }

  bool is_material(const NamedSolid& piece) const {
    for (TopExp_Explorer face(piece.brep(), TopAbs_FACE); face.More(); face.Next()) {
      if (const int index = faces_.FindIndex(face.Current()); index > 0) {
        return faces_(index).IsEqual(face.Current());
      }
    }
    const TopExp_Explorer corner(piece.brep(), TopAbs_VERTEX);
    const gp_Pnt point = BRep_Tool::Pnt(TopoDS::Vertex(corner.Current()));
    return BRepClass3d_SolidClassifier(body_.brep(), point, tolerance::figure).State() == TopAbs_IN;
  }

  // The body with these pieces cut out of it, or added to it.
  NamedSolid changed_by(std::span<const NamedSolid> pieces, bool cuts) const {
    TopTools_IndexedMapOfShape faces = faces_;
    std::vector<Wall> walls = walls_;
    for (const NamedSolid& piece : pieces) {
      for (TopExp_Explorer use(piece.brep(), TopAbs_FACE); use.More(); use.Next()) {
        const TopoDS_Shape face = cuts ? use.Current().Reversed() : use.Current();
        if (const int index = faces.Add(face); index > std::ssize(walls)) {
          walls.push_back({TopoDS::Face(face), tag_of(face)});
        } else {
          walls[index - 1].face.Nullify();
        }
      }
    }
    std::erase_if(walls, [](const Wall& wall) { return wall.face.IsNull(); });
    return walls.empty() ? NamedSolid() : bounded_by(walls);
  }

 private:
  static bool comes_near(const TopoDS_Face& face, const Bnd_Box& room) {
    const BRepAdaptor_Surface surface(face, false);
    if (surface.GetType() == GeomAbs_Plane && room.IsOut(surface.Plane())) {
      return false;
    }
    Bnd_Box box;
    BRepBndLib::Add(face, box, false);
    return !box.IsOut(room);
  }

  TopTools_ListOfShape images_of(const TopoDS_Shape& shape) const {
    const TopTools_ListOfShape* images = builder_.Images().Seek(shape);
    TopTools_ListOfShape same;
    same.Append(shape);
    return images != nullptr ? *images : same;
  }

  void take_faces(const NamedSolid& source, TopTools_IndexedMapOfShape& faces,
                  std::vector<Wall>& walls) {
    const TopTools_IndexedMapOfShape old = sub_shapes(source.brep(), TopAbs_FACE);
    for (int index = 1; index <= old.Extent(); ++index) {
      for (TopoDS_Shape image : images_of(old(index))) {
        if (!image.IsEqual(old(index)) &&
            BOPTools_AlgoTools::IsSplitToReverse(image, old(index), builder_.Context())) {
          image.Reverse();
        }
        if (faces.Add(image) > std::ssize(walls)) {
          walls.push_back({TopoDS::Face(image), source.tags()[index - 1]});
        }
      }
    }
  }

  kernel::FaceTag tag_of(const TopoDS_Shape& face) const {
    const int own = faces_.FindIndex(face);
    return own > 0 ? walls_[own - 1].tag : tool_walls_.at(tool_faces_.FindIndex(face) - 1).tag;
  }

  const NamedSolid& body_;
  const NamedSolid& tool_;
  BOPAlgo_Builder builder_;
  TopTools_IndexedMapOfShape faces_;  ///< The body's faces, in the order of `walls_`.
  std::vector<Wall> walls_;
  TopTools_IndexedMapOfShape tool_faces_;
  std::vector<Wall> tool_walls_;
};

// By the divergence theorem, a volume is the sum of the signed cones from one point to its faces.
// This sums the faces of `solid` that `other` lacks, since shared faces cancel in a difference.
double share_of(const NamedSolid& solid, const NamedSolid& other, const Vec3& apex) {
  const TopTools_IndexedMapOfShape shared = sub_shapes(other.brep(), TopAbs_FACE);
  double volume = 0;
  for (TopExp_Explorer use(solid.brep(), TopAbs_FACE); use.More(); use.Next()) {
    if (!shared.Contains(use.Current())) {
      BRepGProp_Face face(TopoDS::Face(use.Current()));
      BRepGProp_Domain domain(TopoDS::Face(use.Current()));
      volume +=
          BRepGProp_Vinert(face, domain, gp_Pnt(kernel::to_xyz(apex)), integration_accuracy).Mass();
    }
  }
  return volume;
}

TopTools_MapOfShape corners_and_edges(const NamedSolid& solid, const NamedSolid& but) {
  TopTools_MapOfShape all;
  for (const TopAbs_ShapeEnum type : {TopAbs_EDGE, TopAbs_VERTEX}) {
    for (TopExp_Explorer one(solid.brep(), type); one.More(); one.Next()) {
      all.Add(one.Current());
    }
    for (TopExp_Explorer one(but.brep(), type); !but.is_empty() && one.More(); one.Next()) {
      all.Remove(one.Current());
    }
  }
  return all;
}

void check(const NamedSolid& result, const NamedSolid& before, const Vec3& near, double growth) {
  kernel::validate(result, before);
  const double found = share_of(result, before, near) - share_of(before, result, near);
  if (std::abs(found - growth) > volume_error * std::abs(growth) + tolerance::edge_noise) {
    throw Error("the kernel's result differs by {:.6g} mm³, where the feature has {:.6g} mm³",
                std::abs(found), std::abs(growth));
  }
}

}  // namespace

Joined joined(const NamedSolid& body, const NamedSolid& tool, Sense sense,
              const std::function<bool(const NamedSolid&)>& wanted) {
  for (const double gap : {0.0, tolerance::edge_noise / 100, tolerance::edge_noise}) {
    const MutualSplit mutual(body, tool, gap);
    std::vector<NamedSolid> pieces = mutual.pieces();
    if (pieces.empty()) {
      continue;
    }
    const bool cuts = sense == Sense::depression;
    std::erase_if(pieces, [&](const NamedSolid& piece) {
      return mutual.is_material(piece) != cuts || (wanted && !wanted(piece));
    });
    return {mutual.changed_by(pieces, cuts), together(pieces)};
  }
  throw Error("the kernel cannot combine it with the part");
}

NamedSolid settled(const NamedSolid& result, const NamedSolid& before, const NamedSolid& gone,
                   double growth) {
  if (const int count = sub_shapes(result.brep(), TopAbs_SOLID).Extent(); count != 1) {
    throw Error("{}", count == 0 ? "it would leave nothing of the part"
                                 : "the part would fall into separate pieces");
  }
  const Vec3 near = (gone.is_empty() ? result : gone).rough_box().center();

  // If one kind of merging fails in the kernel, the other kinds are still tried.
  const TopTools_MapOfShape kept = corners_and_edges(before, gone);
  for (const auto& [curved_faces, edges] :
       {std::pair(true, true), {true, false}, {false, true}, {false, false}}) {
    try {
      NamedSolid simpler = with_flat_faces_merged(
          curved_faces ? with_curved_faces_merged(result, kept) : result, kept, edges);
      check(simpler, before, near, growth);
      return simpler;
    } catch (const Error&) {
      continue;
    } catch (const Standard_Failure&) {
      continue;
    }
  }
  check(result, before, near, growth);
  return result;
}

}  // namespace maquette::direct
