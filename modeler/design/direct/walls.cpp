#include "modeler/design/direct/walls.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/face_edits.hpp"
#include "modeler/design/direct/recognition.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/design/direct/volume_edits.hpp"

namespace maquette::direct {
namespace {

using kernel::NamedSolid;

constexpr const char* held_mark = "#held";

// Blends and holes are taken away in at most so many rounds, since one may uncover another.
constexpr int most_clearing_rounds = 50;

// A face that the offset would turn inside out.
std::optional<int> too_tight_for(Blends& blends, double distance) {
  const Adjacency& solid = blends.solid();
  for (int face = 0; face < solid.size(); ++face) {
    const Blend* blend = is_free_blend(blends, face) ? blends.at(face) : nullptr;
    const double room = blend != nullptr ? blend->size + blend->convexity * distance
                        : solid.surface(face).kind == mesh::SurfaceKind::cylinder
                            ? solid.surface(face).radius + solid.curving_around(face) * distance
                            : infinity;
    if (room < tolerance::contact) {
      return face;
    }
  }
  return std::nullopt;
}

NamedSolid without_what_is_too_tight(NamedSolid body, double distance) {
  for (int round = 0; round < most_clearing_rounds; ++round) {
    const Adjacency solid(body);
    Blends blends(solid);
    const std::optional<int> face = too_tight_for(blends, distance);
    if (!face) {
      break;
    }
    body = edit(body, {.faces = {*face}, .alike = true}, {Operation::Kind::erase}, "")
               .body.pieces()
               .at(0);
  }
  return body;
}

NewSurface sloped(const Adjacency& solid, int face, const Pose& plane, double degrees) {
  constexpr double parallel_sine = 1e-4;
  const mesh::Surface& wall = solid.surface(face);
  const Vec3 up = plane.linear.col(2);
  const Vec3 inner = solid.point_on(face).point;
  if (is_flat(wall) && wall.axis.cross(up).norm() > parallel_sine) {
    const Vec3 climb = across(up, wall.axis).normalized();
    const Vec3 hinge = inner - climb * up.dot(inner - plane.origin) / up.dot(climb);
    const double has = std::asin(wall.axis.dot(up)) * 180 / pi;
    return moved_surface(solid, face,
                         rotation(wall.axis.cross(up).normalized(), degrees - has, hinge));
  }
  if (wall.kind != mesh::SurfaceKind::cylinder || wall.axis.cross(up).norm() > parallel_sine) {
    throw Error("the face at {} is neither a flat wall, nor a cylinder square to the plane",
                format_point(inner));
  }
  const double slope = -solid.curving_around(face) * std::tan(degrees * pi / 180);
  const Vec3 centre = wall.origin - up * up.dot(wall.origin - plane.origin);
  const Image image = [=](const Vec3& point) {
    return Vec3(point + across(point - centre, up).normalized() * slope * up.dot(point - centre));
  };
  return {surface_for(solid, face,
                      {.kind = mesh::SurfaceKind::cone,
                       .origin = centre - up * wall.radius / slope,
                       .axis = slope > 0 ? up : Vec3(-up),
                       .slope = std::abs(slope)},
                      image),
          image};
}

}  // namespace

NamedSolid offset_solid(const NamedSolid& solid, double distance, const std::set<int>& held) {
  const Adjacency rest(
      without_what_is_too_tight(simplified(marked(solid, held, held_mark)), distance));
  const Faces still_held = rest.named(held_mark);
  Surgery surgery;
  for (int face = 0; face < rest.size(); ++face) {
    if (!still_held.contains(face)) {
      surgery.surfaces.emplace(face, offset_surface(rest, face, distance));
    }
  }
  return unmarked(operate(rest, surgery).body);
}

std::vector<NamedSolid> cavities_of(const NamedSolid& body, const std::vector<int>& open,
                                    double thickness, const std::string& prefix) {
  const Adjacency whole(body);
  Faces all_open;
  for (const int face : open) {
    all_open.merge(whole_face(whole, face));
  }
  constexpr const char* open_mark = "#open";
  std::vector<NamedSolid> cavities;
  for (const NamedSolid& solid : marked(body, all_open, open_mark).pieces()) {
    // An open face cannot stay while a round that is tangent to it moves in. The cavity is then
    // closed at first, and its lid is pushed out through the wall.
    const Edited cavity = first_of(
        {[&] { return Edited{offset_solid(solid, -thickness, Adjacency(solid).named(open_mark))}; },
         [&] {
           const Adjacency closed(offset_solid(solid.retagged([&](kernel::FaceTag& tag) {
             std::ranges::replace(tag.names, std::string(open_mark), std::string("open"));
           }),
                                               -thickness));
           return extrude_faces(closed, closed.named("open"), thickness, "");
         }});
    cavities.push_back(unmarked(cavity.body).retagged([&](kernel::FaceTag& tag) {
      for (std::string& name : tag.names) {
        name.insert(0, prefix);
      }
    }));
  }
  return cavities;
}

NamedSolid drafted(const NamedSolid& body, const std::vector<int>& faces, const Pose& plane,
                   double degrees) {
  const Focus focus(body, {faces});
  const Adjacency solid(simplified(focus.solid()));
  Blends blends(solid);
  Following following(blends, {.takes_chamfers = false});
  for (const int picked : focus.selection.faces) {
    for (const int face : whole_face(solid, picked)) {
      following.give(face, sloped(solid, face, plane, degrees));
    }
  }
  return focus.body_with(operate(solid, following.surgery()).body);
}

}  // namespace maquette::direct
