#include "modeler/design/direct/cells.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/kernel/heritage.hpp"

#include <BOPAlgo_BuilderSolid.hxx>
#include <BOPAlgo_MakerVolume.hxx>
#include <BOPTools_AlgoTools.hxx>
#include <BRep_Builder.hxx>
#include <IntTools_Context.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

#include <numeric>
#include <set>

namespace maquette::direct {
namespace {

// A piece of a wall, and the cells on its two sides. -1 is open space.
struct Piece {
  const Wall* wall = nullptr;
  TopoDS_Face face;
  int behind = -1;
  int before = -1;
};

std::vector<Piece> pieces_of(std::span<const Wall> walls, BOPAlgo_MakerVolume& maker,
                             const TopTools_IndexedMapOfShape& cells) {
  TopTools_IndexedMapOfShape faces;
  std::vector<std::vector<std::pair<int, TopoDS_Face>>> uses;
  for (int cell = 0; cell < cells.Extent(); ++cell) {
    for (TopExp_Explorer use(cells(cell + 1), TopAbs_FACE); use.More(); use.Next()) {
      const int index = faces.Add(use.Current());
      uses.resize(faces.Extent());
      uses[index - 1].emplace_back(cell, TopoDS::Face(use.Current()));
    }
  }

  std::vector<Piece> pieces;
  for (const Wall& wall : walls) {
    TopTools_ListOfShape whole;
    whole.Append(wall.face);
    const TopTools_ListOfShape* images = maker.Images().Seek(wall.face);
    for (const TopoDS_Shape& image : images != nullptr ? *images : whole) {
      Piece& piece = pieces.emplace_back(Piece{&wall, TopoDS::Face(image)});
      const int index = faces.FindIndex(image);
      for (const auto& [cell, face] : index > 0 ? uses[index - 1] : decltype(uses)::value_type()) {
        const bool is_reversed =
            BOPTools_AlgoTools::IsSplitToReverse(face, wall.face, maker.Context());
        (is_reversed ? piece.before : piece.behind) = cell;
      }
    }
  }
  return pieces;
}

bool is_one_piece(const TopTools_ListOfShape& faces) {
  std::vector<int> leaders(faces.Extent());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](int face) {
    while (leaders[face] != face) {
      face = leaders[face] = leaders[leaders[face]];
    }
    return face;
  };
  TopTools_DataMapOfShapeInteger first_faces;
  int pieces = faces.Extent();
  for (int index = 0; const TopoDS_Shape& face : faces) {
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
      if (const int* other = first_faces.Seek(edge.Current()); other == nullptr) {
        first_faces.Bind(edge.Current(), index);
      } else if (leader_of(*other) != leader_of(index)) {
        leaders[leader_of(index)] = leader_of(*other);
        --pieces;
      }
    }
    ++index;
  }
  return pieces == 1;
}

TopoDS_Shape solid_within(const TopTools_ListOfShape& skin) {
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  for (const TopoDS_Shape& face : skin) {
    builder.Add(shell, face);
  }
  shell.Closed(true);
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, shell);
  return solid;
}

TopoDS_Shape solids_within(const TopTools_ListOfShape& skin) {
  BOPAlgo_BuilderSolid builder;
  builder.SetShapes(skin);
  builder.SetAvoidInternalShapes(true);
  builder.Perform();
  if (builder.HasErrors() || builder.HasWarnings()) {
    throw Error("the kernel gives no valid solid for it");
  }
  std::vector<TopoDS_Shape> solids;
  std::copy(builder.Areas().begin(), builder.Areas().end(), std::back_inserter(solids));
  return kernel::compound_of(solids);
}

// The union of cells that share faces but do not overlap: the faces that only one cell uses.
TopoDS_Shape united(std::span<const TopoDS_Shape> cells) {
  TopTools_IndexedMapOfShape faces;
  std::vector<int> uses;
  for (const TopoDS_Shape& cell : cells) {
    for (TopExp_Explorer use(cell, TopAbs_FACE); use.More(); use.Next()) {
      const int index = faces.Add(use.Current());
      uses.resize(faces.Extent());
      ++uses[index - 1];
    }
  }
  TopTools_ListOfShape skin;
  for (int index = 1; index <= faces.Extent(); ++index) {
    if (uses[index - 1] == 1) {
      skin.Append(faces(index));
    }
  }
  return skin.Extent() == faces.Extent() ? kernel::compound_of(cells) : solids_within(skin);
}

}  // namespace

// The cell decomposition of Woo and Kang (docs/direct.md, "The method"). The kernel splits space by
// the walls. The cells behind the pieces that must bound the volume are chosen first. A chosen cell
// in front of a wall then brings in the cell behind that wall, until nothing changes.
std::optional<kernel::NamedSolid> enclosed(std::span<const Wall> walls, double gap) {
  BOPAlgo_MakerVolume maker;
  for (const Wall& wall : walls) {
    maker.AddArgument(wall.face);
  }
  maker.SetNonDestructive(true);
  maker.SetAvoidInternalShapes(true);
  maker.SetFuzzyValue(gap);
  maker.Perform();
  if (maker.HasErrors()) {
    return std::nullopt;
  }
  const TopTools_IndexedMapOfShape cells = kernel::sub_shapes(maker.Shape(), TopAbs_SOLID);
  const std::vector<Piece> pieces = pieces_of(walls, maker, cells);

  std::set<int> chosen;
  std::vector<const Piece*> bounding;
  std::set<const Vec3*> placed;
  for (const Piece& piece : pieces) {
    bool bounds = piece.wall->role == Wall::Role::whole;
    for (const Vec3& point : piece.wall->points) {
      if (maker.Context()->IsValidPointForFace(kernel::to_xyz(point), piece.face,
                                               tolerance::edge_noise)) {
        placed.insert(&point);
        bounds = true;
      }
    }
    if (bounds) {
      chosen.insert(piece.behind);
      bounding.push_back(&piece);
    }
  }
  for (std::size_t count = 0; std::exchange(count, chosen.size()) != chosen.size();) {
    for (const Piece& piece : pieces) {
      if (piece.wall->role != Wall::Role::divider && chosen.contains(piece.before)) {
        chosen.insert(piece.behind);
      }
    }
  }
  const auto is_buried = [&](const Piece* piece) { return chosen.contains(piece->before); };
  const auto is_missed = [&](const Wall& wall) {
    return std::ranges::any_of(wall.points,
                               [&](const Vec3& one) { return !placed.contains(&one); });
  };
  if (chosen.empty() || chosen.contains(-1) || std::ranges::any_of(bounding, is_buried) ||
      std::ranges::any_of(walls, is_missed)) {
    return std::nullopt;
  }

  std::vector<TopoDS_Shape> solids(chosen.size());
  std::ranges::transform(chosen, solids.begin(), [&](int cell) { return cells(cell + 1); });
  kernel::Heritage heritage(united(solids));
  for (const Piece& piece : pieces) {
    heritage.give(piece.face, piece.wall->tag);
  }
  return heritage.solid();
}

kernel::NamedSolid bounded_by(std::span<const Wall> walls) {
  TopTools_ListOfShape skin;
  for (const Wall& wall : walls) {
    skin.Append(wall.face);
  }
  kernel::Heritage heritage(is_one_piece(skin) ? solid_within(skin) : solids_within(skin));
  for (const Wall& wall : walls) {
    heritage.give(wall.face, wall.tag);
  }
  return heritage.solid();
}

}  // namespace maquette::direct
