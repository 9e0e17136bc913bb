#include "modeler/kernel/sweep.hpp"

#include "modeler/base/planar.hpp"
#include "modeler/kernel/brep.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepSweep_Prism.hxx>
#include <BRepSweep_Revol.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

namespace maquette::kernel {
namespace {

constexpr double degree = pi / 180;

// The loop must have more than one edge.
bool is_anticlockwise(const Loop& loop) {
  std::vector<Segment> segments(loop.size());
  for (std::size_t at = 0; at < loop.size(); ++at) {
    const Vec2& from = loop[at].start;
    const Vec2& to = loop[(at + 1) % loop.size()].start;
    const std::optional<Vec2>& middle = loop[at].middle;
    segments[at] =
        Segment::bent(from, to, middle ? 2 * turn_between(*middle - from, to - *middle) : 0);
  }
  return area_of(segments) > 0;
}

// One region as a face, with the names of its edges.
class FlatFace {
 public:
  FlatFace(const Region& region, const Pose& frame, double seam) : frame_(frame), seam_(seam) {
    BRepBuilderAPI_MakeFace maker(gp_Pln(gp_Ax3(to_xyz(frame.origin), to_xyz(frame.linear.col(2)),
                                                to_xyz(frame.linear.col(0)))),
                                  wire_of(region.front(), true), false);
    for (const Loop& hole : std::span(region).subspan(1)) {
      maker.Add(wire_of(hole, false));
    }
    face = maker.Face();
  }

  TopoDS_Face face;
  std::vector<std::pair<TopoDS_Edge, std::string>> edges;

 private:
  gp_Pnt lifted(const Vec2& point) const { return to_xyz(frame_ * Vec3(point.x(), point.y(), 0)); }

  TopoDS_Edge edge_of(const ProfileEdge& edge, const Vec2& end, bool is_alone) const {
    if (!edge.middle) {
      return BRepBuilderAPI_MakeEdge(lifted(edge.start), lifted(end));
    }
    if (!is_alone) {
      return BRepBuilderAPI_MakeEdge(
          GC_MakeArcOfCircle(lifted(edge.start), lifted(*edge.middle), lifted(end)).Value());
    }
    const gp_Ax2 axes(lifted((edge.start + *edge.middle) / 2), to_xyz(frame_.linear.col(2)),
                      to_xyz(frame_.linear * (rotation(Vec3::UnitZ(), seam_) * Vec3::UnitX())));
    return BRepBuilderAPI_MakeEdge(gp_Circ(axes, (*edge.middle - edge.start).norm() / 2));
  }

  TopoDS_Wire wire_of(const Loop& loop, bool anticlockwise) {
    BRepBuilderAPI_MakeWire wire;
    for (std::size_t at = 0; at < loop.size(); ++at) {
      wire.Add(edge_of(loop[at], loop[(at + 1) % loop.size()].start, loop.size() == 1));
      edges.emplace_back(wire.Edge(), loop[at].name);
    }
    return (loop.size() == 1 || is_anticlockwise(loop)) == anticlockwise
               ? wire.Wire()
               : TopoDS::Wire(wire.Wire().Reversed());
  }

  Pose frame_;
  double seam_;
};

NamedSolid swept(const Section& section, const Pose& frame, const auto& sweep_of) {
  std::vector<TopoDS_Shape> solids;
  std::vector<FaceTag> tags;
  for (const Region& region : section.regions) {
    const FlatFace flat(region, frame, section.seam);
    auto sweep = sweep_of(flat.face);
    const TopTools_IndexedMapOfShape faces =
        sub_shapes(solids.emplace_back(sweep.Shape()), TopAbs_FACE);

    const std::size_t before = tags.size();
    tags.resize(before + faces.Extent());
    const auto name = [&](const TopoDS_Shape& face, const std::string& role) {
      if (const int index = face.IsNull() ? 0 : faces.FindIndex(face); index > 0) {
        tags[before + index - 1].names = {section.prefix + role};
      }
    };
    name(sweep.FirstShape(), "start");
    name(sweep.LastShape(), "end");
    for (const auto& [edge, role] : flat.edges) {
      name(sweep.Shape(edge), role);
    }
  }
  return {compound_of(solids), std::move(tags)};
}

}  // namespace

Loop rounded_rectangle(const Vec2& centre, const Vec2& half, double corner) {
  constexpr std::array sides{"right", "back", "left", "front"};
  const Vec2 inner = half - Vec2::Constant(corner);
  Loop loop;
  for (int side = 0; side < 4; ++side) {
    const Vec2 out = turned(Vec2::UnitX(), side * pi / 2);
    const Vec2 along = left_of(out);
    const Vec2 pivot = centre + (out + along).cwiseProduct(inner);
    loop.push_back({sides[side], centre + (out - along).cwiseProduct(inner) + corner * out});
    if (corner > 0) {
      loop.push_back({"corner" + std::to_string(side + 1), pivot + corner * out,
                      pivot + corner * (out + along).normalized()});
    }
  }
  return loop;
}

NamedSolid extruded(const Section& section, double from, double to) {
  const gp_Vec way(to_xyz(section.part_from_plane.linear.col(2) * (to - from)));
  return swept(section, section.part_from_plane * translation({0, 0, from}),
               [&](const TopoDS_Face& face) { return BRepSweep_Prism(face, way, true); });
}

NamedSolid revolved(const Section& section, const Vec2& point, const Vec2& direction, double from,
                    double to) {
  const Vec3 base = section.part_from_plane * Vec3(point.x(), point.y(), 0);
  const Vec3 axis = section.part_from_plane.linear * Vec3(direction.x(), direction.y(), 0);
  const double angle = std::abs(to - from);
  const Pose start = rotation(axis, angle == 360 ? section.seam : from, base);
  return swept(section, start * section.part_from_plane, [&](const TopoDS_Face& face) {
    return BRepSweep_Revol(face, {to_xyz(base), to_xyz(to > from ? axis : Vec3(-axis))},
                           angle * degree);
  });
}

}  // namespace maquette::kernel
