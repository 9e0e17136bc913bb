#include "modeler/design/feature/site.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/projection.hpp"
#include "modeler/design/sketch/analysis.hpp"
#include "modeler/design/sketch/profile.hpp"
#include "modeler/design/sketch/solver.hpp"

namespace maquette::feature {
namespace {

using kernel::Topology;
using mesh::SurfaceKind;
using Is = Reference::Kind;

struct StoredTool {
  std::string solid;
  Tool rest;

  static void fields(auto& self, auto& visit) {
    visit(self.solid, self.rest.mode, self.rest.kind, self.rest.direction, self.rest.across,
          self.rest.diameter);
  }
};

// A name for each outline that is not a hole in another. Nothing if the sketch has no valid
// profile.
std::optional<Names> outsides_of(const sketch::Sketch& sketch) try {
  Names names;
  for (const kernel::Region& region : profile_of(sketch)) {
    names.push_back(region[0][0].name);
  }
  return names;
} catch (const Error&) {
  return std::nullopt;
}

// A point may be this far from what it picks, as a share of the part's size.
constexpr double picking_reach = 0.05;

// A point picks an edge unless a face is nearer by more than this many millimetres.
constexpr double edge_preference = 0.01;

// A remembered x axis at a smaller sine to the face's normal cannot orient the sketch.
constexpr double least_x_axis_sine = 1e-6;

}  // namespace

std::string encode(std::span<const Tool> tools) {
  std::vector<StoredTool> stored;
  for (const Tool& tool : tools) {
    stored.push_back({tool.solid.encode(), tool});
  }
  return to_bytes(stored);
}

std::vector<Tool> decode_tools(std::string_view bytes) {
  std::vector<Tool> tools;
  for (const StoredTool& stored : from_bytes<std::vector<StoredTool>>(bytes)) {
    tools.emplace_back(stored.rest).solid = kernel::NamedSolid::decode(stored.solid);
  }
  return tools;
}

mesh::Model mesh_of(const kernel::Geometry& geometry) {
  mesh::Model model;
  for (const kernel::Shape& shape : geometry) {
    if (shape.construction == 0 && shape.form != kernel::Form::curves) {
      model.bodies.push_back(kernel::mesh_here(shape));
    }
  }
  return model;
}

std::string prefix_of(const Feature& feature) {
  return std::to_string(feature.number) + '.';
}

const Topology& Site::topology() {
  if (!topology_) {
    topology_ = topology_of(body_);
  }
  return *topology_;
}

void Site::set_body(kernel::NamedSolid body) {
  body_ = std::move(body);
  topology_.reset();
}

auto Site::finding(Feature& feature, std::string_view key, const Reference& reference,
                   const auto& find) try {
  return find();
} catch (const LostReference& lost) {
  feature.lost_key = key;
  throw LostReference("{}{} {}",
                      reference.kind == Is::edge   ? "the edge "
                      : reference.kind == Is::face ? "the face "
                                                   : "",
                      history_.shown(reference), lost.what());
}

void Site::pin_down(Reference& reference, Wanted wanted) {
  if (reference.kind != Is::pick) {
    return;
  }
  if (reference.word == "face") {
    wanted = Wanted::face;
  } else if (reference.word == "edge") {
    wanted = Wanted::edge;
  }
  const std::string place = format_point(reference.point);
  if (body_.is_empty()) {
    throw Error("there is no solid yet to pick at {}", place);
  }
  const kernel::Closest faces =
      wanted == Wanted::edge ? kernel::Closest() : closest_faces(body_, reference.point);
  const kernel::Closest edges = wanted == Wanted::face
                                    ? kernel::Closest()
                                    : closest_edges(body_, topology(), reference.point);
  const bool is_edge = edges.distance <= faces.distance + edge_preference;
  const kernel::Closest& closest = is_edge && wanted != Wanted::face ? edges : faces;
  const char* what = &closest == &edges ? "edge" : "face";
  if (closest.distance > picking_reach * body_.rough_box().diagonal().norm()) {
    throw Error("there is no {} near {}", what, place);
  }

  std::vector<Reference> found;
  found.reserve(closest.places.size());
  for (const std::uint32_t one : closest.places) {
    found.push_back(&closest == &edges
                        ? reference_to_edge(topology(), one)
                        : Reference{.kind = Is::face, .faces = {topology().faces[one].names}});
  }
  if (std::ranges::count(found, found[0]) != std::ssize(found)) {
    throw Error("{} is as near to one {} as to another", place, what);
  }
  reference = found[0];
}

Reference& Site::settled(Feature& feature, std::string_view key, Wanted wanted) {
  const auto found = feature.references.find(key);
  if (found == feature.references.end() || found->second.empty()) {
    return usual_ = {.word = std::string(kind_of(feature)[key].usual)};
  }
  pin_down(found->second[0], wanted);
  return found->second[0];
}

const Feature& Site::datum(const Reference& reference) const {
  const Feature* found = history_.find(reference.number);
  if (found == nullptr || !found->is_built()) {
    throw LostReference("is gone");
  }
  return *found;
}

Pose Site::plane(Feature& feature, std::string_view key) {
  Reference& reference = settled(feature, key, Wanted::face);
  return finding(feature, key, reference, [&]() -> Pose {
    if (reference.kind == Is::fixed) {
      Pose frame = sketch::frame_on(reference.way.normalized(), reference.point, Vec3::UnitZ());
      return reference.word == "y"
                 ? sketch::frame_on(frame.linear.col(2), frame.origin, Vec3::UnitY())
                 : frame;
    }
    if (reference.kind == Is::base && is_among("xy xz yz", reference.word)) {
      return sketch::frame_on(reference.word == "xy"   ? Vec3::UnitZ().eval()
                              : reference.word == "yz" ? Vec3::UnitX().eval()
                                                       : (-Vec3::UnitY()).eval(),
                              Vec3::Zero(), Vec3::UnitZ());
    }
    if (reference.kind == Is::feature && datum(reference).kind == "plane") {
      return datum(reference).frame;
    }
    const mesh::Surface surface =
        reference.kind == Is::face ? topology().faces[find_faces(topology(), reference)[0]].surface
                                   : mesh::Surface();
    if (surface.kind != SurfaceKind::plane) {
      throw Error("{} is not flat; beside a round face, add a datum plane and build on that",
                  history_.shown(reference));
    }

    // The x axis stays as near as it can to where it was at first, however the face turns.
    const Vec3& normal = surface.axis;
    Pose frame = sketch::frame_on(normal, normal * normal.dot(surface.origin), Vec3::UnitZ());
    if (const Vec3 x = across(reference.way, normal); x.norm() > least_x_axis_sine) {
      frame.linear << x.normalized(), normal.cross(x.normalized()), normal;
    } else {
      reference.way = frame.linear.col(0);
    }
    return frame;
  });
}

Axis Site::axis(Feature& feature, std::string_view key) {
  const Reference& reference = settled(feature, key, Wanted::either);
  return finding(feature, key, reference, [&]() -> Axis {
    if (reference.kind == Is::base && is_among("x y z", reference.word)) {
      return {Vec3::Zero(), parse_direction(reference.word)};
    }
    if (reference.kind == Is::feature && datum(reference).kind == "axis") {
      return {datum(reference).frame.origin, datum(reference).frame.linear.col(2)};
    }
    if (reference.kind == Is::edge) {
      const auto [curve, start, middle, end] = find_edges(topology(), reference)[0].along;
      if (curve.kind != mesh::CurveKind::spline) {
        return curve.kind == mesh::CurveKind::line ? Axis{start, (end - start).normalized()}
                                                   : Axis{curve.centre, curve.axis};
      }
    } else if (reference.kind == Is::face) {
      const mesh::Surface surface = topology().faces[find_faces(topology(), reference)[0]].surface;
      if (surface.kind == SurfaceKind::cylinder || surface.kind == SurfaceKind::cone ||
          surface.kind == SurfaceKind::torus) {
        return {surface.origin, surface.axis};
      }
    }
    throw Error("{} gives no axis, as a straight or round edge or a turned face would",
                history_.shown(reference));
  });
}

Vec3 Site::direction(Feature& feature, std::string_view key) {
  const Reference& reference = settled(feature, key, Wanted::either);
  const Feature* named = history_.find(reference.number);
  const bool is_flat = reference.kind == Is::face ? !curved_face(feature, key)
                       : named != nullptr         ? named->kind == "plane"
                                                  : reference.word.size() == 2;
  return is_flat ? Vec3(plane(feature, key).linear.col(2)) : axis(feature, key).direction;
}

std::optional<std::uint32_t> Site::curved_face(Feature& feature, std::string_view key) {
  const Reference& reference = settled(feature, key, Wanted::face);
  if (reference.kind != Is::face) {
    return std::nullopt;
  }
  const std::uint32_t face =
      finding(feature, key, reference, [&] { return find_faces(topology(), reference)[0]; });
  return topology().faces[face].surface.kind == SurfaceKind::plane ? std::nullopt
                                                                   : std::optional(face);
}

std::vector<Topology::Edge> Site::edges(Feature& feature, std::string_view key) {
  std::vector<Topology::Edge> all;
  for (Reference& reference : feature.references[std::string(key)]) {
    pin_down(reference, Wanted::edge);
    finding(feature, key, reference, [&] {
      if (reference.kind == Is::edge) {
        std::ranges::copy(find_edges(topology(), reference), std::back_inserter(all));
        return;
      }
      const std::vector<std::uint32_t> faces = find_faces(topology(), reference);
      std::ranges::copy_if(topology().edges, std::back_inserter(all), [&](const auto& edge) {
        return std::ranges::count(faces, edge.faces[0]) != std::ranges::count(faces, edge.faces[1]);
      });
    });
  }
  return all;
}

const kernel::Geometry& Site::neighbour(Feature& feature, std::string_view key) {
  const Reference& reference = feature.references_for(key)[0];
  return *finding(feature, key, reference, [&] {
    const auto found =
        reference.neighbour
            ? std::ranges::find(neighbours_, reference.neighbour->model, &NeighbourShape::model)
            : neighbours_.end();
    if (found == neighbours_.end()) {
      throw LostReference("is gone");
    }
    return &found->geometry;
  });
}

std::vector<int> Site::faces(Feature& feature, std::string_view key) {
  std::vector<int> all;
  const auto given = feature.references.find(key);
  for (Reference& reference :
       given != feature.references.end() ? given->second : std::span<Reference>()) {
    const Vec3 point = reference.point;
    pin_down(reference, Wanted::face);
    reference.point = point;
    all.push_back(static_cast<int>(finding(feature, key, reference, [&] {
      return find_piece(topology(), reference, [&] { return closest_faces(body_, point).places; });
    })));
  }
  return all;
}

void Site::follow(Reference& reference, sketch::Id& id, sketch::Sketch& sketch) {
  if (reference.kind == Is::edge) {
    std::vector<kernel::EdgeCurve> pieces;
    for (const Topology::Edge& edge : find_edges(topology(), reference)) {
      pieces.push_back(edge.along);
    }
    project_edge(sketch, id, pieces);
  } else if (reference.kind == Is::face) {
    project_face(sketch, id, topology(), find_faces(topology(), reference));
  } else if (const std::optional<Neighbour>& other = reference.neighbour) {
    // The edge of a neighbour that is gone stays where it was.
    const auto found = std::ranges::find(neighbours_, other->model, &NeighbourShape::model);
    if (found != neighbours_.end()) {
      project_edge(sketch, id,
                   std::array{edge_near(mesh_of(found->geometry), other->picked.value(),
                                        other->part_from_other)});
    }
  } else {
    project_datum(sketch, id, datum(reference).frame, datum(reference).kind == "plane");
  }
}

void Site::settle_sketch(Feature& feature) {
  sketch::Sketch& drawn = feature.sketch.value();
  drawn.part_from_sketch =
      plane(feature, "on") *
      translation({feature.value("x"), feature.value("y"), feature.value("offset")}) *
      rotation(Vec3::UnitZ(), feature.value("turn"));

  if (auto fresh = feature.projections.extract(sketch::Id())) {
    pin_down(fresh.mapped(), Wanted::either);
    finding(feature, "project", fresh.mapped(),
            [&] { follow(fresh.mapped(), fresh.key(), drawn); });
    feature.projections.insert(std::move(fresh));
  }
  sketch::Sketch moved = drawn;
  for (auto& entry : feature.projections) {
    sketch::Id id = entry.first;
    pin_down(entry.second, Wanted::either);
    finding(feature, name_of(id), entry.second, [&] { follow(entry.second, id, moved); });
  }

  sketch::Solver solver(drawn, feature.plan);
  solver.follow(moved);
  const std::optional<Names> outsides = outsides_of(drawn);
  drawn = std::move(moved);
  feature.plan = encode(solver.plan(), solver.graph());
  if (solver.replay(drawn)) {
    throw Error("constraints of its sketch conflict");
  }
  if (const std::optional<Names> now = outsides_of(drawn);
      kind_of(feature).drawing == Drawing::outline && outsides && now && now != outsides) {
    throw Error("a hole in its outline would come to lie outside it, or the reverse");
  }
}

kernel::Section Site::section(const Feature& feature, std::vector<kernel::Region> regions) const {
  return {std::move(regions), feature.sketch.value().part_from_sketch, prefix_of(feature), seam_};
}

double Site::reach(const Pose& plane, double sense, bool is_exact) const {
  if (body_.is_empty()) {
    throw Error("there is no solid yet for it to go through");
  }
  const Box box = is_exact ? body_.box(plane) : transformed(plane.inverse(), body_.rough_box());
  return std::max(sense > 0 ? box.max().z() : -box.min().z(), 0.0);
}

void Site::apply(Feature& feature, std::vector<Tool> own) {
  bool has_changed = false;
  for (auto tool = own.begin(); tool != own.end();) {
    const kernel::Mode mode = tool->mode;
    if (mode != kernel::Mode::add && body_.is_empty()) {
      throw Error("there is no solid yet to take it from");
    }
    std::vector<kernel::NamedSolid> solids;
    for (; tool != own.end() && tool->mode == mode; ++tool) {
      solids.push_back(tool->solid);
    }
    is_at_kernel = true;
    std::optional<kernel::NamedSolid> result = combined(body_, solids, mode);
    is_at_kernel = false;
    if (result && result->is_empty()) {
      throw Error("it would leave nothing of the part");
    }
    if (result) {
      set_body(std::move(*result));
      has_changed = true;
    }
  }
  if (!has_changed) {
    feature.state = State::useless;
    feature.reason =
        !own.empty() && own[0].mode == kernel::Mode::add ? "it adds nothing" : "it cuts nothing";
  }
  tools[feature.number] = std::move(own);
}

void Site::reshape(const Feature& feature, kernel::NamedSolid body) {
  set_body(std::move(body));
  tools.try_emplace(feature.number);
}

void Site::blend(Feature& feature, const kernel::Blend& blend) {
  is_at_kernel = true;
  kernel::Blended result = blended(body_, topology(), blend);
  is_at_kernel = false;
  set_body(std::move(result.body));
  tools[feature.number] = {{std::move(result.faces), kernel::Mode::remove, feature.kind}};
}

}  // namespace maquette::feature
