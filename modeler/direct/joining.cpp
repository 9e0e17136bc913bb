#include "modeler/direct/joining.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/direct/cells.hpp"
#include "modeler/direct/merging.hpp"
#include "modeler/kernel/heritage.hpp"

#include <BOPAlgo_Builder.hxx>
#include <BRepGProp_Domain.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepGProp_Vinert.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace maquette::direct {
namespace {

using kernel::NamedSolid;
using kernel::sub_shapes;

// Of the volume that has come or gone.
constexpr double volume_error = 2e-3;

// Not the history, which leaves out what the builder's own result does not hold.
struct Images {
  const BOPAlgo_Builder& builder;

  TopTools_ListOfShape Modified(const TopoDS_Shape& shape) const {  // NOLINT: the kernel's name.
    const TopTools_ListOfShape* images = builder.Images().Seek(shape);
    TopTools_ListOfShape same;
    same.Append(shape);
    return images != nullptr ? *images : same;
  }

  TopTools_IndexedMapOfShape cells_of(const NamedSolid& solid) const {
    TopTools_IndexedMapOfShape cells;
    for (TopExp_Explorer one(solid.brep(), TopAbs_SOLID); one.More(); one.Next()) {
      for (const TopoDS_Shape& cell : Modified(one.Current())) {
        cells.Add(cell);
      }
    }
    return cells;
  }
};

// What the faces that only `solid` has add to its volume, as cones from one point.
double share_of(const NamedSolid& solid, const NamedSolid& other, const Vec3& apex) {
  const TopTools_IndexedMapOfShape shared = sub_shapes(other.brep(), TopAbs_FACE);
  double volume = 0;
  for (TopExp_Explorer use(solid.brep(), TopAbs_FACE); use.More(); use.Next()) {
    if (!shared.Contains(use.Current())) {
      BRepGProp_Face face(TopoDS::Face(use.Current()));
      BRepGProp_Domain domain(TopoDS::Face(use.Current()));
      volume += BRepGProp_Vinert(face, domain, gp_Pnt(kernel::to_xyz(apex)), 1e-9).Mass();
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

std::optional<Joined> joined_within(double gap, const NamedSolid& body, const NamedSolid& tool,
                                    Sense sense,
                                    const std::function<bool(const NamedSolid&)>& wanted) {
  BOPAlgo_Builder builder;
  builder.AddArgument(body.brep());
  for (TopExp_Explorer one(tool.brep(), TopAbs_SOLID); one.More(); one.Next()) {
    builder.AddArgument(one.Current());
  }
  builder.SetNonDestructive(true);
  builder.SetCheckInverted(false);
  builder.SetToFillHistory(false);
  builder.SetRunParallel(true);
  builder.SetFuzzyValue(gap);
  builder.Perform();
  if (builder.HasErrors()) {
    return std::nullopt;
  }
  const Images images{builder};
  const auto named = [&](const TopoDS_Shape& shape) {
    kernel::Heritage heritage(shape);
    heritage.take(body, images);
    heritage.take(tool, images);
    return heritage.solid();
  };

  const bool cuts = sense == Sense::depression;
  const TopTools_IndexedMapOfShape material = images.cells_of(body);
  const TopTools_IndexedMapOfShape pieces = images.cells_of(tool);
  std::vector<TopoDS_Shape> kept(material.cbegin(), material.cend());
  std::vector<TopoDS_Shape> changed;
  double total = 0;
  for (int index = 1; index <= pieces.Extent(); ++index) {
    const NamedSolid piece = named(pieces(index));
    total += piece.volume();
    if (material.Contains(piece.brep()) == cuts && (!wanted || wanted(piece))) {
      changed.push_back(piece.brep());
      std::erase_if(kept, [&](const TopoDS_Shape& one) { return one.IsSame(piece.brep()); });
      kept.resize(kept.size() + (cuts ? 0 : 1), piece.brep());
    }
  }
  if (!(std::abs(total - tool.volume()) < volume_error * total)) {
    return std::nullopt;
  }
  return Joined{named(united(kept)), named(kernel::compound_of(changed))};
}

}  // namespace

Joined joined(const NamedSolid& body, const NamedSolid& tool, Sense sense,
              const std::function<bool(const NamedSolid&)>& wanted) {
  for (const double gap : {0.0, tolerance::edge_noise / 100, tolerance::edge_noise}) {
    if (std::optional<Joined> result = joined_within(gap, body, tool, sense, wanted)) {
      return *result;
    }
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

  // Where the kernel fails at one sort of merging, the others are still made.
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
