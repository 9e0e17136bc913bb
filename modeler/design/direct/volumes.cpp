#include "modeler/design/direct/volumes.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/cells.hpp"
#include "modeler/kernel/heritage.hpp"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Pln.hxx>

namespace maquette::direct {
namespace {

using kernel::FaceTag;
using kernel::NamedSolid;

TopoDS_Face facing(const TopoDS_Shape& face, bool is_same_way) {
  return TopoDS::Face(is_same_way ? face : face.Reversed());
}

FaceTag as_cap(FaceTag tag) {
  tag.names.insert(std::ranges::lower_bound(tag.names, cap), cap);
  return tag;
}

Faces neighbours_of(const Adjacency& solid, const Faces& faces) {
  Faces neighbours;
  for (const Link& link : solid.border_of(faces)) {
    neighbours.insert(link.other);
  }
  return neighbours;
}

bool has_free_form(const Adjacency& solid, const Faces& faces) {
  return std::ranges::any_of(
      faces, [&](int face) { return solid.surface(face).kind == mesh::SurfaceKind::spline; });
}

// Tries `enclosed` with no gap, and then with the gap that the tolerances of the faces' edges
// allow.
std::optional<NamedSolid> enclosed_within_tolerance(std::span<const Wall> walls,
                                                    const Adjacency& solid, const Faces& faces) {
  double slack = tolerance::recognition;
  for (const int face : faces) {
    slack = std::max(slack, BRep_Tool::MaxTolerance(solid.face(face), TopAbs_EDGE));
  }
  for (const double gap : {0.0, std::min(2 * slack, tolerance::crack)}) {
    if (std::optional<NamedSolid> volume = enclosed(walls, gap)) {
      return volume;
    }
  }
  return std::nullopt;
}

// Adds the extended neighbours as walls. At a convex edge, the volume is on the neighbour's
// material side.
void add_neighbours(std::vector<Wall>& walls, const Adjacency& solid, std::span<const Link> border,
                    double reach, Sense sense, Wall::Role role) {
  std::map<int, std::set<bool>> ways;
  Faces neighbours;
  for (const Link& link : border) {
    const Bend bend = solid.bend(link);
    neighbours.insert(link.other);
    ways[link.other].insert(bend <= Bend::smooth ? sense == Sense::depression
                                                 : bend == Bend::convex);
  }
  const auto closes = [&](const Link& link) {
    return neighbours.contains(link.other) && solid.bend(link) == Bend::smooth;
  };
  for (const Faces& group : by_surface(solid, neighbours)) {
    std::set<bool> own;
    for (const int face : group) {
      own.merge(ways[face]);
    }
    walls.push_back({facing(extended(solid, group, closes, reach).face, *own.begin()),
                     as_cap(solid.tag(*group.begin())),
                     own.size() > 1 ? Wall::Role::divider : role});
  }
}

// The feature's faces as walls. A face is extended unless it is unchanged and all its edges close
// it.
std::vector<Wall> own_walls(const Adjacency& solid, const Region& region, double reach,
                            const std::map<int, Reshape>& changes) {
  const bool is_proud = region.sense == Sense::protrusion;
  const auto closes = [&](const Link& link) {
    const bool is_smooth = solid.bend(link) <= Bend::smooth;
    return region.faces.contains(link.other)
               ? is_smooth || (!changes.contains(link.face) && !changes.contains(link.other))
               : solid.bend(link) == Bend::smooth;
  };
  std::vector<Wall> walls;
  Faces open;
  for (const int face : region.faces) {
    if (changes.contains(face) || !std::ranges::all_of(solid.links(face), closes)) {
      open.insert(face);
    } else {
      walls.push_back({facing(solid.face(face), is_proud), solid.tag(face), Wall::Role::whole});
    }
  }
  for (const Faces& group : by_surface(solid, open)) {
    const int first = *group.begin();
    const auto change = changes.find(first);
    Extended wall =
        extended(solid, group, closes, reach, change != changes.end() ? change->second : Reshape());

    // A floor ends at the walls, so its old place may now be outside them.
    const auto ends_at_change = [&](const Link& link) {
      return changes.contains(link.other) &&
             solid.bend(link) == (is_proud ? Bend::convex : Bend::concave);
    };
    if (change == changes.end() && std::ranges::any_of(solid.border_of(group), ends_at_change)) {
      wall.points.clear();
    }
    walls.push_back(
        {facing(wall.face, is_proud), solid.tag(first), Wall::Role::limit, wall.points});
  }
  return walls;
}

// The region's border, without the edges at which another depression breaks in.
std::vector<Link> mouths_of(const Adjacency& solid, const Region& region) {
  std::vector<Link> border = solid.border_of(region.faces);
  std::map<int, bool> breaks_in;
  for (const int face : neighbours_of(solid, region.faces)) {
    const std::vector<Region> other = grown_from(solid, face);
    breaks_in[face] = !other.empty() && other[0].sense == Sense::depression;
  }
  std::erase_if(border, [&](const Link& link) {
    return solid.twin(link).loop == 0 && (link.loop != 0 || breaks_in[link.other]);
  });
  return border;
}

// A hole that opens into a bore is taken to end at the bore's axis.
void add_ends_at_bores(std::vector<Wall>& walls, const Adjacency& solid, const Region& region,
                       double reach) {
  constexpr double least_crossing_sine = 0.1;  // A nearly parallel bore gives the hole no end.
  const mesh::Surface* own = axis_of(solid, region.faces);
  if (own == nullptr || region.sense != Sense::depression) {
    return;
  }
  const Vec3 middle = solid.box(region.faces).center();
  const std::vector<Link> border = solid.border_of(region.faces);
  for (const Faces& group : by_surface(solid, neighbours_of(solid, region.faces))) {
    const mesh::Surface& bore = solid.surface(*group.begin());
    const Vec3 way = across(own->axis, bore.axis);
    if (bore.kind != mesh::SurfaceKind::cylinder || solid.curving_around(*group.begin()) > 0 ||
        way.norm() < least_crossing_sine) {
      continue;
    }
    const Vec3 out = way.normalized() * (way.dot(bore.origin - middle) > 0 ? 1 : -1);
    const auto stays_short = [&](const Link& link) {
      return std::ranges::all_of(points_along(link.edge, 9), [&](const Vec3& point) {
        return out.dot(point - bore.origin) < tolerance::edge_noise;
      });
    };
    if (std::ranges::all_of(border, stays_short)) {
      const gp_Pln end(kernel::to_xyz(middle + out * out.dot(bore.origin - middle)),
                       kernel::to_xyz(out));
      walls.push_back({BRepBuilderAPI_MakeFace(end, -reach, reach, -reach, reach),
                       {{"end"}, solid.tag(*region.faces.begin()).colour}});
    }
  }
}

// A feature's neighbours with the feature's loops closed, and the lids that close those loops.
struct ClosedLoops {
  std::map<int, TopoDS_Face> mended;
  std::vector<std::pair<int, TopoDS_Face>> caps;  ///< They face as the neighbours do.
};

// Nothing unless each edge of the border is in a hole of a neighbour that only the feature borders.
std::optional<ClosedLoops> parting_at_loops(const Adjacency& solid, const Faces& faces) {
  TopTools_IndexedMapOfShape border;
  for (const Link& link : solid.border_of(faces)) {
    if (solid.twin(link).loop == 0) {
      return std::nullopt;
    }
    border.Add(link.edge);
  }

  ClosedLoops parting;
  const BRep_Builder builder;
  for (const int neighbour : neighbours_of(solid, faces)) {
    const TopoDS_Shape forwards = solid.face(neighbour).Oriented(TopAbs_FORWARD);
    const TopAbs_Orientation way = solid.face(neighbour).Orientation();
    TopoDS_Shape mended = forwards.EmptyCopied();
    for (TopExp_Explorer wire(forwards, TopAbs_WIRE); wire.More(); wire.Next()) {
      const TopTools_IndexedMapOfShape edges = kernel::sub_shapes(wire.Current(), TopAbs_EDGE);
      const auto count = std::count_if(edges.cbegin(), edges.cend(),
                                       [&](const auto& edge) { return border.Contains(edge); });
      if (count == 0) {
        builder.Add(mended, wire.Current());
        continue;
      }
      if (count != edges.Extent()) {
        return std::nullopt;
      }
      TopoDS_Shape lid = forwards.EmptyCopied();
      builder.Add(lid, wire.Current().Reversed());
      parting.caps.emplace_back(neighbour, TopoDS::Face(lid.Oriented(way)));
    }
    parting.mended[neighbour] = TopoDS::Face(mended.Oriented(way));
  }
  return parting;
}

}  // namespace

void require_work_for_the_kernel(const Adjacency& solid, const Faces& faces,
                                 std::size_t most_faces) {
  constexpr int most_poles = 200;  // A thread's flank has more.
  const auto is_intricate = [&](int face) {
    const auto spline = Handle(Geom_BSplineSurface)::DownCast(solid.face_surface(face).geometry());
    return spline && spline->NbUPoles() * spline->NbVPoles() > most_poles;
  };
  Faces around = faces;
  for (const Link& link : solid.border_of(faces)) {
    around.insert(link.other);
  }
  if (around.size() > most_faces || std::ranges::any_of(around, is_intricate)) {
    throw Error("the faces there are too many or too intricate for the kernel");
  }
}

NamedSolid net_volume(const Adjacency& solid, const Region& region) {
  const bool is_hollow = region.sense == Sense::depression;
  std::vector<Wall> walls;
  for (const int face : region.faces) {
    walls.push_back({facing(solid.face(face), !is_hollow), solid.tag(face), Wall::Role::whole});
  }
  if (const std::optional<ClosedLoops> parting = parting_at_loops(solid, region.faces)) {
    for (const auto& [neighbour, lid] : parting->caps) {
      walls.push_back({facing(lid, is_hollow), as_cap(solid.tag(neighbour))});
    }
    return bounded_by(walls);
  }

  const double size = solid.box(region.faces).diagonal().norm();
  const auto closed_at = [&](const std::vector<Link>& border) {
    add_neighbours(walls, solid, border, size, region.sense, Wall::Role::limit);
    const std::optional<NamedSolid> net = enclosed_within_tolerance(walls, solid, region.faces);
    return net && net->box().diagonal().norm() < 2 * size ? net : std::nullopt;
  };
  std::optional<NamedSolid> net = closed_at(solid.border_of(region.faces));

  // Try again with the feature's own faces extended over the openings of other depressions.
  if (!net && is_hollow) {
    walls = own_walls(solid, region, size, {});
    net = closed_at(mouths_of(solid, region));
  }
  if (!net) {
    throw Error("{}", has_free_form(solid, neighbours_of(solid, region.faces))
                          ? "it borders on a free-form face, which cannot be extended to close it"
                          : "the faces around it do not close it when they are extended");
  }
  return *net;
}

std::optional<NamedSolid> without_loops(const Adjacency& solid, const Region& region) {
  const std::optional<ClosedLoops> parting = parting_at_loops(solid, region.faces);
  if (!parting) {
    return std::nullopt;
  }
  std::vector<Wall> kept;
  for (int face = 0; face < solid.size(); ++face) {
    const auto mended = parting->mended.find(face);
    if (!region.faces.contains(face)) {
      kept.push_back(
          {mended != parting->mended.end() ? mended->second : solid.face(face), solid.tag(face)});
    }
  }

  // A post between two plates leaves two solids.
  const NamedSolid rest = bounded_by(kept);
  return kernel::sub_shapes(rest.brep(), TopAbs_SOLID).Extent() == 1 ? std::optional(rest)
                                                                     : std::nullopt;
}

NamedSolid feature_volume(const Adjacency& solid, const Region& region, double reach,
                          const std::map<int, Reshape>& changes) {
  Box room = solid.box(region.faces);
  room = {room.min().array() - reach, room.max().array() + reach};
  const double length = 2 * room.diagonal().norm();
  std::vector<Wall> walls = own_walls(solid, region, length, changes);

  // A blend on the rim cannot go on, so the face that it runs into closes that end.
  std::vector<Link> blended = solid.border_of(region.faces);
  std::erase_if(blended, [&](const Link& link) { return solid.bend(link) != Bend::smooth; });
  add_neighbours(walls, solid, blended, length, region.sense, Wall::Role::limit);
  add_ends_at_bores(walls, solid, region, length);
  const TopoDS_Shape box =
      BRepPrimAPI_MakeBox(gp_Pnt(kernel::to_xyz(room.min())), gp_Pnt(kernel::to_xyz(room.max())));
  for (TopExp_Explorer side(box, TopAbs_FACE); side.More(); side.Next()) {
    walls.push_back({TopoDS::Face(side.Current()), {{cap}}});
  }

  const std::optional<NamedSolid> volume = enclosed_within_tolerance(walls, solid, region.faces);
  if (!volume) {
    throw Error("{}", has_free_form(solid, region.faces)
                          ? "it has a free-form face that cannot be extended"
                      : changes.empty() ? "its faces enclose nothing when they are extended"
                                        : "its faces would no longer meet");
  }
  return *volume;
}

NamedSolid with_shafts(const NamedSolid& net, double reach) {
  const Adjacency solid(net);
  std::vector<Wall> walls;
  const Faces caps = solid.named(cap);
  for (int face = 0; face < solid.size(); ++face) {
    if (!caps.contains(face) || !is_flat(solid.surface(face))) {
      walls.push_back({solid.face(face), solid.tag(face)});
      continue;
    }
    BRepPrimAPI_MakePrism shaft(solid.face(face),
                                gp_Vec(kernel::to_xyz(solid.surface(face).axis * reach)));
    for (TopExp_Explorer side(shaft.Shape(), TopAbs_FACE); side.More(); side.Next()) {
      if (!side.Current().IsSame(solid.face(face))) {
        walls.push_back(
            {TopoDS::Face(side.Current()), side.Current().IsSame(shaft.LastShape())
                                               ? FaceTag{{cap}}
                                               : FaceTag{{"shaft"}, solid.tag(face).colour}});
      }
    }
  }
  return bounded_by(walls);
}

NamedSolid swept_volume(const Adjacency& solid, const Faces& faces, const Reshape& reshape,
                        double distance) {
  const bool is_inward = distance < 0;
  const double reach = solid.box(faces).diagonal().norm() + 4 * std::abs(distance);
  const auto is_smooth = [&](const Link& link) { return solid.bend(link) == Bend::smooth; };
  if (std::ranges::any_of(solid.border_of(faces), is_smooth)) {
    throw Error("the face runs tangent into a neighbour, which would no longer meet it");
  }
  std::vector<Wall> walls;
  for (const int face : faces) {
    walls.push_back({facing(solid.face(face), is_inward), {{cap}}, Wall::Role::whole});
  }
  walls.push_back({facing(extended(solid, faces, is_smooth, reach, reshape).face, !is_inward),
                   solid.tag(*faces.begin()), Wall::Role::divider});
  add_neighbours(walls, solid, solid.border_of(faces), reach, Sense::depression,
                 Wall::Role::divider);
  const std::optional<NamedSolid> volume = enclosed_within_tolerance(walls, solid, faces);
  if (!volume || Adjacency(*volume).named(cap).size() == volume->tags().size()) {
    throw Error("{}",
                has_free_form(solid, neighbours_of(solid, faces))
                    ? "it borders on a free-form face, which cannot be extended that far"
                    : "the faces around it do not reach its new place when they are extended");
  }
  return *volume;
}

}  // namespace maquette::direct
