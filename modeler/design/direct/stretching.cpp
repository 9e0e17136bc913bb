#include "modeler/design/direct/stretching.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/face_edits.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/design/direct/volume_edits.hpp"
#include "modeler/kernel/booleans.hpp"
#include "modeler/kernel/sweep.hpp"

#include <BRepPrimAPI_MakePrism.hxx>

namespace maquette::direct {
namespace {

using kernel::NamedSolid;

// The least and the largest Z of each face in a frame.
std::vector<std::array<double, 2>> extents_in(const Adjacency& solid, const Pose& frame) {
  const NamedSolid placed = solid.solid().moved(frame.inverse());
  const Adjacency upright(placed);
  std::vector<std::array<double, 2>> extents(solid.size());
  for (int face = 0; face < solid.size(); ++face) {
    extents[face] = {upright.box(face).min().z(), upright.box(face).max().z()};
  }
  return extents;
}

// Cuts the solid at the plane, and fills the gap with the prism of its section.
Edited with_a_prism(const NamedSolid& solid, const Pose& frame, double distance,
                    const std::string& prefix) {
  const double size =
      2 * transformed(frame.inverse(), solid.rough_box()).extend(Vec3::Zero()).diagonal().norm();
  const kernel::Loop square{
      {"1", {-size, -size}}, {"2", {size, -size}}, {"3", {size, size}}, {"4", {-size, size}}};
  const std::array beyond{kernel::extruded({{{square}}, frame, "#"}, 0, size)};
  const NamedSolid near = combined(solid, beyond, kernel::Mode::remove).value_or(solid);
  const Vec3 by = distance * frame.linear.col(2);
  std::vector<NamedSolid> rest{
      combined(solid, beyond, kernel::Mode::intersect).value_or(solid).moved(translation(by))};
  const Adjacency cut(near);
  for (const int face : cut.named("#start")) {
    const TopoDS_Shape prism =
        BRepPrimAPI_MakePrism(cut.face(face), gp_Vec(kernel::to_xyz(by)), true).Shape();
    rest.emplace_back(prism, std::vector(kernel::sub_shapes(prism, TopAbs_FACE).Extent(),
                                         kernel::FaceTag{{prefix + "side"}}));
  }
  const NamedSolid whole = combined(near, rest, kernel::Mode::add).value_or(near);
  if (whole.pieces().size() != 1 || !Adjacency(whole).named("#start").empty()) {
    throw Error("the kernel cannot join its two ends again");
  }
  return {.body = whole,
          .growth = whole.volume() - solid.volume(),
          .remark = "its section changes at the plane, so the new length is a straight piece"};
}

Edited stretch_solid(const NamedSolid& own, const Pose& frame, double distance,
                     const std::string& prefix) {
  const Adjacency solid(own);
  const Vec3 way = frame.linear.col(2);
  const Pose motion = translation(distance * way);
  Surgery surgery;
  std::optional<int> in_the_way;
  const std::vector<std::array<double, 2>> extents = extents_in(solid, frame);
  for (int face = 0; face < solid.size(); ++face) {
    // A face in the plane goes with the material behind it.
    const bool is_before = extents[face][1] < tolerance::edge_noise;
    const bool is_beyond = extents[face][0] > -tolerance::edge_noise;
    if (is_beyond && (!is_before || solid.surface(face).axis.dot(way) < 0)) {
      surgery.surfaces.emplace(face, moved_surface(solid, face, motion));
    } else if (!is_before && !slides_within(solid, face, motion)) {
      in_the_way = face;
    }
  }
  if (in_the_way && distance < 0) {
    throw Error(
        "the face at {} crosses the plane at a slant or in a curve, so choose a plane where "
        "the section does not change",
        format_point(solid.point_on(*in_the_way).point));
  }
  std::vector<std::function<Edited()>> ways;
  if (!in_the_way) {
    ways.emplace_back([&]() -> Edited {
      const Operated result = operate(solid, surgery);
      return {.body = result.body, .growth = result.growth};
    });
  }
  if (distance > 0) {
    ways.emplace_back([&] { return with_a_prism(own, frame, distance, prefix); });
  }
  return first_of(ways);
}

}  // namespace

Edited stretch(const NamedSolid& body, const Vec3& point, const Vec3& way, double distance,
               const std::string& prefix) {
  const Pose frame = frame_at(point, way);
  const Box whole = body.box(frame);
  if (whole.min().z() > -tolerance::edge_noise || whole.max().z() < tolerance::edge_noise) {
    throw Error("the plane through {} misses the part", format_point(point));
  }
  Edited edited{.body = body, .noun = "part", .is_idle = std::abs(distance) < tolerance::figure};
  if (edited.is_idle) {
    return edited;
  }
  std::vector<NamedSolid> solids = body.pieces();
  for (NamedSolid& solid : solids) {
    const Box box = solids.size() == 1 ? whole : solid.box(frame);
    if (box.min().z() > -tolerance::edge_noise) {
      solid = solid.moved(translation(distance * way));
    } else if (box.max().z() > tolerance::edge_noise) {
      const Edited one = stretch_solid(simplified(solid), frame, distance, prefix);
      solid = one.body.pieces().at(0);
      edited.growth += one.growth;
      edited.remark += edited.remark.empty() ? one.remark : "";
    }
  }
  edited.body = kernel::together(solids);
  return edited;
}

double depth_to_stretch_at(const Adjacency& solid, int face) {
  const mesh::Surface& plane = solid.surface(face);
  std::vector<std::array<double, 2>> extents =
      extents_in(solid, frame_at(plane.origin, -plane.axis));
  double length = 0;
  std::vector<std::array<double, 2>> changes;
  for (int other = 0; other < solid.size(); ++other) {
    length = std::max(length, extents[other][1]);
    if (!slides_within(solid, other, translation(plane.axis))) {
      changes.push_back(extents[other]);
    }
  }
  std::ranges::sort(changes);
  double reached = 0;
  std::pair best(tolerance::contact, length / 2);
  for (const auto& [from, to] : changes) {
    if (from - reached > best.first) {
      best = {from - reached, (reached + from) / 2};
    }
    reached = std::max(reached, to);
  }
  return best.second;
}

}  // namespace maquette::direct
