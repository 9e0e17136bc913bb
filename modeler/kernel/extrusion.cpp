#include "modeler/kernel/extrusion.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/solid.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

namespace maquette::kernel {
namespace {

gp_Pnt lifted(const Vec2& point) {
  return {point.x(), point.y(), 0};
}

// Positive if it runs anticlockwise. An arc adds the segment of its circle to its chord's share.
double area_of(const Loop& loop) {
  const auto cross = [](const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); };
  double area = 0;
  for (std::size_t at = 0; at < loop.size(); ++at) {
    const Vec2 start = loop[at].start - loop[0].start;
    const Vec2 chord = loop[(at + 1) % loop.size()].start - loop[at].start;
    area += cross(start, chord) / 2;
    if (loop[at].is_arc != 0) {
      const double height = cross(loop[at].middle - loop[at].start, chord.normalized());
      const double sweep = 4 * std::atan(2 * height / chord.norm());
      area += std::pow(chord.norm() / (2 * std::sin(sweep / 2)), 2) * (sweep - std::sin(sweep)) / 2;
    }
  }
  return area;
}

TopoDS_Wire wire_of(const Loop& loop, bool anticlockwise) {
  BRepBuilderAPI_MakeWire wire;
  for (std::size_t at = 0; at < loop.size(); ++at) {
    const auto& [start, middle, is_arc] = loop[at];
    const gp_Pnt end = lifted(loop[(at + 1) % loop.size()].start);
    if (loop.size() == 1) {
      wire.Add(BRepBuilderAPI_MakeEdge(
          gp_Circ({lifted((start + middle) / 2), gp::DZ()}, (middle - start).norm() / 2)));
    } else if (is_arc != 0) {
      wire.Add(
          BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(lifted(start), lifted(middle), end).Value()));
    } else {
      wire.Add(BRepBuilderAPI_MakeEdge(lifted(start), end));
    }
  }
  return (loop.size() == 1 || area_of(loop) > 0) == anticlockwise
             ? wire.Wire()
             : TopoDS::Wire(wire.Wire().Reversed());
}

std::string extrude_here(std::string_view request) {
  std::vector<Region> regions;
  Pose part_from_plane;
  double depth = 0;
  ByteReader read(request);
  read(regions, part_from_plane, depth);

  std::vector<MeshedShape> bodies;
  for (const Region& region : regions) {
    BRepBuilderAPI_MakeFace face(gp_Pln(), wire_of(region.front(), true), false);
    for (const Loop& hole : std::span(region).subspan(1)) {
      face.Add(wire_of(hole, false));
    }
    const TopoDS_Shape solid = BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, depth)).Shape();
    if (!BRepCheck_Analyzer(solid).IsValid()) {
      throw Error("its outline gives no valid solid");
    }
    const Shape shape = Solid(placed(part_from_plane, solid)).to_shape();
    bodies.push_back({shape, mesh_here(shape)});
  }
  return to_bytes(bodies);
}

}  // namespace

std::vector<MeshedShape> extrude(const std::vector<Region>& regions, const Pose& part_from_plane,
                                 double depth, Workers& workers, const Progress& progress) {
  const std::string request = to_bytes(regions, part_from_plane, depth);
  return from_bytes<std::vector<MeshedShape>>(
      workers.run(extrusion_job, request, time_limit_for(request.size()), progress));
}

constinit const Job extrusion_job{"extrusion", extrude_here};

}  // namespace maquette::kernel
