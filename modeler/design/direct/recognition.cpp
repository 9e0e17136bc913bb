#include "modeler/design/direct/recognition.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/patterns.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/design/direct/volumes.hpp"

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>

namespace maquette::direct {

using kernel::NamedSolid;

std::optional<std::array<int, 2>> facing_walls_of(const Adjacency& solid, const Faces& faces) {
  constexpr double opposite_cosine = -0.8;
  std::optional<std::array<int, 2>> nearest;
  double least = infinity;
  for (const int one : faces) {
    for (const int other : faces) {
      const mesh::Surface& wall = solid.surface(one);
      if (!is_flat(wall) || !is_flat(solid.surface(other)) ||
          wall.axis.dot(solid.surface(other).axis) > opposite_cosine) {
        continue;
      }
      if (const double width = wall.axis.dot(solid.point_on(other).point - wall.origin);
          width > 0 && width < least) {
        least = width;
        nearest = {one, other};
      }
    }
  }
  return nearest;
}

std::string noun_for(const Adjacency& solid, const Region& region) {
  if (region.sense == Sense::protrusion) {
    return "boss";
  }
  if (axis_of(solid, region.faces) != nullptr) {
    const auto bulges = [&](int face) { return solid.curving_around(face) > 0; };
    return std::ranges::any_of(region.faces, bulges) ? "groove" : "hole";
  }
  const std::vector<Link> border = solid.border_of(region.faces);
  const auto is_closed = [&](const Link& link) { return solid.twin(link).loop != 0; };
  if (3 * std::ranges::count_if(border, is_closed) >= std::ssize(border)) {
    return "pocket";
  }
  const std::size_t surfaces = by_surface(solid, region.faces).size();
  return surfaces <= 2                                           ? "step"
         : surfaces <= 8 && facing_walls_of(solid, region.faces) ? "slot"
                                                                 : "recess";
}

bool is_open(const Adjacency& solid, const Region& region) {
  return !is_among("hole pocket boss", noun_for(solid, region));
}

void require_plain_volume(const Adjacency& solid, const Region& region) {
  constexpr std::size_t most_faces_of_a_slot = 40;
  if (std::ranges::any_of(solid.border_of(region.faces),
                          [&](const Link& link) { return solid.twin(link).loop == 0; })) {
    require_work_for_the_kernel(solid, region.faces,
                                is_open(solid, region) ? most_faces_of_a_slot : solid.size());
  }
}

std::string noun_at(const Adjacency& solid, int face) {
  const std::vector<Region> regions = grown_from(solid, face);
  return regions.empty() ? "face" : noun_for(solid, regions[0]);
}

Span span_between(const Adjacency& solid, int from, int to) {
  constexpr double parallel_sine = 1e-4;
  const mesh::Surface& start = solid.surface(from);
  const mesh::Surface& end = solid.surface(to);
  if (std::ranges::any_of(std::array{start, end},
                          [](const auto& one) { return !is_flat(one) && !is_turned(one); })) {
    throw Error("a distance lies between flat faces, or the axes of round ones");
  }
  if ((is_flat(start) == is_flat(end) ? start.axis.cross(end.axis).norm()
                                      : std::abs(start.axis.dot(end.axis))) > parallel_sine) {
    throw Error("the two faces are not parallel");
  }
  Vec3 point = solid.point_on(to).point;
  if (!is_flat(end)) {
    point -= across(point - end.origin, end.axis);
  }
  const Vec3 off = point - start.origin;
  const Vec3& normal = is_flat(start) ? start.axis : end.axis;
  const Vec3 way =
      is_flat(start) || is_flat(end) ? Vec3(normal * normal.dot(off)) : across(off, start.axis);
  if (way.norm() < tolerance::edge_noise) {
    throw Error("the two faces are at no distance, so it has no direction");
  }
  return {point, way.normalized(), way.norm()};
}

Focus::Focus(const NamedSolid& body, const Selection& in_body)
    : solids(body.pieces()), selection(in_body) {
  while (selection.faces.at(0) >= first_face + std::ssize(solids.at(place).tags())) {
    first_face += static_cast<int>(solids[place++].tags().size());
  }
  const auto renumber = [&](int& face) {
    face -= first_face;
    if (face < 0 || face >= std::ssize(solid().tags())) {
      throw Error("the faces belong to different solids");
    }
  };
  std::ranges::for_each(selection.faces, renumber);
  std::ranges::for_each(selection.without, renumber);
  if (selection.from) {
    renumber(*selection.from);
  }
}

NamedSolid Focus::body_with(const NamedSolid& other) const {
  std::vector<TopoDS_Shape> shapes;
  std::vector<kernel::FaceTag> tags;
  for (const NamedSolid& one : solids) {
    const NamedSolid own = &one == &solid() ? other.pieces().at(0) : one;
    shapes.push_back(own.brep());
    tags.insert(tags.end(), own.tags().begin(), own.tags().end());
  }
  return {kernel::compound_of(shapes), std::move(tags)};
}

Pose frame_of(const Adjacency& solid, const Region& region, const NamedSolid& net) {
  // The mouth is the largest cap. A slight bias breaks ties, upwards first. For a turned feature, a
  // cap counts by its area across the axis, but never as nothing.
  constexpr double tie_bias = 1e-4;
  constexpr double least_cap_weight = 1e-3;
  const Adjacency volume(net);
  const double out = region.sense == Sense::depression ? 1 : -1;
  const mesh::Surface* turned = axis_of(solid, region.faces);
  Vec3 anchor = solid.box(region.faces).center();
  Vec3 axis = Vec3::UnitZ();
  double largest = -infinity;
  for (const Faces& caps : by_surface(volume, volume.named(cap))) {
    GProp_GProps all;
    for (const int face : caps) {
      GProp_GProps own;
      BRepGProp::SurfaceProperties(volume.face(face), own);
      all.Add(own);
    }
    const Vec3 normal = out * volume.point_on(*caps.begin()).normal;
    const double area =
        all.Mass() * (1 + tie_bias * normal.dot(Vec3(1, 2, 4))) *
        (turned != nullptr ? std::abs(normal.dot(turned->axis)) + least_cap_weight : 1);
    if (area > largest) {
      largest = area;
      anchor = kernel::to_vec(all.CentreOfMass().XYZ());
      axis = normal;
    }
  }
  if (turned != nullptr) {
    axis = turned->axis * (turned->axis.dot(axis) < 0 ? -1 : 1);
    anchor = turned->origin + axis * axis.dot(anchor - turned->origin);
  }

  Vec3 x = axis.unitOrthogonal();
  for (const int face : region.faces) {
    if (const Vec3 along = axis.cross(solid.surface(face).axis);
        is_flat(solid.surface(face)) && along.norm() > 0.5) {
      x = along.normalized();
    }
  }
  Pose frame{.origin = anchor};
  frame.linear << x, axis.cross(x), axis;
  return frame;
}

int face_near(const NamedSolid& body, const Vec3& point) {
  const std::vector<std::uint32_t> nearest = closest_faces(body, point).places;
  if (nearest.size() == 1) {
    return static_cast<int>(nearest[0]);
  }
  const Adjacency solid(body);
  for (const std::uint32_t place : nearest) {
    const int face = static_cast<int>(place);
    Faces same = whole_face(solid, face);
    for (Region& region : grown_from(solid, face)) {
      same.merge(region.faces);
    }
    if (std::ranges::all_of(nearest,
                            [&](auto one) { return same.contains(static_cast<int>(one)); })) {
      return face;
    }
  }
  throw Error("{} is as near to one face as to another", format_point(point));
}

namespace {

// How far a blend's middle goes out of the material as its size grows. With h half the angle
// between the supports' normals, a round's middle is r (1 / cos h - 1) from the edge, and a
// chamfer's w sin h.
double rate_of(const Adjacency& solid, const Blend& blend) {
  const auto normal_of = [&](int side) {
    return solid.face_surface(blend.support(side))
        .foot(middle_of(blend.sides[side].front()))
        .normal;
  };
  const double half = std::acos(std::clamp(normal_of(0).dot(normal_of(1)), -0.9, 0.95)) / 2;
  return -blend.convexity * (blend.is_round ? 1 / std::cos(half) - 1 : std::sin(half));
}

void add_regions(Recognised& found, const Adjacency& solid, const Selection& selection,
                 bool at_any_cost) {
  Traits& traits = found.traits;
  for (const Region& region : regions_of(solid, selection)) {
    found.faces.insert(found.faces.end(), region.faces.begin(), region.faces.end());
    try {
      if (traits.noun == "face") {
        traits.noun = noun_for(solid, region);
      }
      if (!at_any_cost) {
        require_plain_volume(solid, region);
      }
      found.volumes.push_back({net_volume(solid, region), region.sense});
      if (found.volumes.size() == 1 && region.faces.contains(selection.faces[0])) {
        const Pose frame = frame_of(solid, region, found.volumes[0].solid);
        traits.anchor = frame.origin;
        traits.axis = frame.linear.col(2);
      }
    } catch (const Error&) {
      continue;  // The faces still show the feature, and an edit reports the error.
    }
  }
}

}  // namespace

Recognised recognise(const NamedSolid& body, const Selection& selection,
                     const Operation& operation) {
  using enum Operation::Kind;
  const Focus focus(body, selection);
  const Adjacency solid(operation.by_volumes_only ? focus.solid() : simplified(focus.solid()));
  Blends blends(solid);
  Selection own = focus.selection;
  const int first = own.faces[0];
  const mesh::Foot foot = solid.point_on(first);
  Recognised found{
      {"face", foot.point, foot.normal, solid.surface(first), foot.point, foot.normal}};
  Traits& traits = found.traits;
  const bool is_blend = !operation.by_volumes_only && is_free_blend(blends, first);
  if (is_blend) {
    traits.blend_size = blends.at(first)->size;
    traits.blend_rate = rate_of(solid, *blends.at(first));
  }
  if (own.from) {
    const Span span = span_between(solid, *own.from, first);
    traits.span = {span.end - span.length * span.way, span.end};
  }

  const Operation::Kind kind = operation.kind;
  const bool as_a_blend = is_blend && (kind == radius || kind == width || kind == erase);
  const bool is_arranged = kind == spacing || kind == pitch_circle;
  if (own.alike || (is_arranged && own.faces.size() == 1)) {
    const std::vector<int> like = faces_like(blends, first, as_a_blend);
    own.faces.insert(own.faces.end(), like.begin() + 1, like.end());
  }
  traits.count = static_cast<std::uint32_t>(own.faces.size());
  if (is_arranged) {
    const Arrangement arrangement(solid, own.faces);
    traits.spacing = arrangement.spacing();
    traits.pitch_circle = arrangement.pitch_circle();
  }

  if (as_a_blend || own.faces_only || kind == offset || kind == stretch ||
      (kind == distance && is_flat(traits.picked)) || grown_from(solid, first).empty()) {
    Faces faces;
    for (const int face : own.faces) {
      faces.merge(as_a_blend && !own.faces_only && blends.at(face) != nullptr
                      ? blends.chain_of(face)
                      : whole_face(solid, face));
    }
    found.faces.assign(faces.begin(), faces.end());
    traits.noun = !as_a_blend ? "face" : blends.at(first)->is_round ? "round" : "chamfer";
  } else {
    add_regions(found, solid, own, operation.by_volumes_only);
  }
  for (int& face : found.faces) {
    face += focus.first_face;
  }
  return found;
}

std::vector<int> faces_within(const NamedSolid& body, const Box& box) {
  const Vec3 margin = Vec3::Constant(tolerance::edge_noise);
  const Adjacency solid(body);
  std::vector<int> faces;
  for (int face = 0; face < solid.size(); ++face) {
    if (Box(box.min() - margin, box.max() + margin).contains(solid.box(face))) {
      faces.push_back(face);
    }
  }
  return faces;
}

}  // namespace maquette::direct
