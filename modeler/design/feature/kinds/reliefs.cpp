// Features that make room for a neighbour, and follow it: a relief, and a hole for a screw or a
// shaft.
#include "modeler/base/tolerances.hpp"
#include "modeler/check/fasteners/standard_part.hpp"
#include "modeler/design/direct/relieving.hpp"
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds/sweeps.hpp"
#include "modeler/design/feature/neighbours.hpp"

namespace maquette::feature {
namespace {

using kernel::Mode;
using kernel::NamedSolid;
using Wall = std::array<double, 2>;

// A drill goes on for this far beyond a wall, unless the next wall is nearer.
constexpr double drill_overrun = 1;

double gap_of(const Feature& feature) {
  if (feature.value("gap") < 0) {
    throw Error("its gap cannot be less than 0");
  }
  return feature.value("gap");
}

// The cylinders that a standard part needs as it turns: one for a screw's head, and one for the
// rest.
std::vector<Tool> cylinders_around(Feature& feature, Site& site) {
  const mesh::Model model = mesh_of(site.neighbour(feature, "around"));
  const mesh::Body* body = fasteners::main_body_of(model);
  if (body == nullptr || fasteners::recognise(*body).kind == fasteners::PartKind::none) {
    return {};
  }
  const fasteners::StandardPart& part = fasteners::recognise(*body);
  const double gap = gap_of(feature);
  std::vector<Tool> tools;
  const auto add = [&](const std::string& role, double diameter, double from, double to) {
    const Vec2 out(diameter / 2 + gap, 0);
    const kernel::Section section{{{{{"wall", out, Vec2(-out)}}}},
                                  feature.references_for("around")[0].neighbour->part_from_other *
                                      frame_at(part.axis.origin, part.axis.direction),
                                  prefix_of(feature) + role,
                                  site.seam()};
    tools.push_back({extruded(section, from - gap, to + gap), Mode::remove, feature.kind});
  };
  double head_end = part.span.to;
  if (part.kind == fasteners::PartKind::screw && part.male) {
    const double shank = std::max(part.male->size->major, part.male->drawn);
    add("shank.", shank, part.span.from, part.span.to);

    // The fillet under a head is left to the gap.
    constexpr double widest_fillet = 1.2;
    head_end = part.span.from;
    for (const mesh::Vertex& vertex : body->vertices) {
      if (2 * part.axis.radius_of(vertex.point) > widest_fillet * shank) {
        head_end = std::max(head_end, part.axis.height_of(vertex.point));
      }
    }
  }
  add("", part.outside, part.span.from, head_end);
  return tools;
}

std::vector<Tool> tools_to_relieve(Feature& feature, Site& site, const NamedSolid& other) {
  std::vector<Tool> tools;
  if (feature.choice("shape") == "exact") {
    try {
      for (NamedSolid& solid : direct::envelope_of(other, site.body(), gap_of(feature))) {
        tools.push_back({std::move(solid), Mode::remove, feature.kind});
      }
    } catch (const Error& error) {
      if (tools = cylinders_around(feature, site); !tools.empty()) {
        feature.reason = "the neighbour's details cannot be widened, so plain cylinders are cut";
        return tools;
      }
      throw Error("the neighbour's shape cannot be widened by the gap, since {}. A pocket may do",
                  error.what());
    }
    return tools;
  }
  direct::PocketRequest request{
      gap_of(feature),
      std::max(feature.value("corner"), 0.0),
      {},
      feature.references_for("around")[0].neighbour->part_from_other.linear,
      prefix_of(feature)};
  if (!feature.references_for("from").empty()) {
    request.up = site.direction(feature, "from") * (feature.choice("flip") == "yes" ? -1 : 1);
  }
  if (const std::optional<direct::Pocket> pocket = pocket_for(site.body(), other, request)) {
    tools.push_back({pocket->solid, Mode::remove, feature.kind, pocket->down, pocket->across});
  }
  return tools;
}

// The material in a neighbour's holes comes loose, and goes too. Any other loose piece is refused.
void drop_cores(Site& site, std::size_t solids_before, const Box& neighbour) {
  std::vector<NamedSolid> pieces = site.body().pieces();
  if (pieces.size() <= solids_before) {
    return;
  }
  std::erase_if(pieces, [&](const NamedSolid& piece) { return neighbour.contains(piece.box()); });
  if (pieces.empty() || pieces.size() > solids_before) {
    throw Error("the part would fall into separate pieces");
  }
  site.set_body(together(pieces));
}

void build_relief(Feature& feature, Site& site) {
  const kernel::Geometry& geometry = site.neighbour(feature, "around");
  const NamedSolid other =
      NamedSolid::import(geometry, prefix_of(feature))
          .moved(feature.references_for("around")[0].neighbour->part_from_other)
          .retagged([](kernel::FaceTag& tag) { tag.colour = {}; });
  if (site.body().is_empty()) {
    throw Error("there is no solid yet to take it from");
  }
  const std::size_t solids = site.body().pieces().size();
  site.apply(feature, tools_to_relieve(feature, site, other));
  const Box box = other.rough_box();
  drop_cores(site, solids,
             {box.min().array() - gap_of(feature), box.max().array() + gap_of(feature)});
}

double diameter_for(const Feature& feature, const Rod& rod) {
  const bool is_tapped = feature.choice("type") == "tapped";
  if (is_tapped && rod.thread == nullptr) {
    throw Error("only a screw, or a screw's hole, tells the size of a thread");
  }
  if (is_tapped || (rod.thread != nullptr && !rod.is_hole && gap_of(feature) == 0)) {
    return is_tapped ? rod.thread->drill : clearance_hole_for(rod.thread->major);
  }
  return rod.diameter + 2 * gap_of(feature);
}

// A screw or a shaft is drilled for in the walls that it reaches, and a hole in the nearest wall.
std::vector<Tool> tools_to_drill(const Feature& feature, const Site& site, const Rod& rod) {
  const double radius = diameter_for(feature, rod) / 2;
  const std::vector<Wall> walls = direct::walls_along(site.body(), rod.start, rod.way, radius);
  const auto distance_to = [&](const Wall& wall) {
    return std::max(wall[0] - rod.length, -wall[1]);
  };
  std::vector<Tool> tools;
  for (const Wall& wall : walls) {
    if (rod.is_hole ? &wall != &*std::ranges::min_element(walls, {}, distance_to)
                    : distance_to(wall) > -tolerance::contact) {
      continue;
    }
    double from = wall[0] - (&wall == &walls.front()
                                 ? drill_overrun
                                 : std::min(drill_overrun, (wall[0] - (&wall)[-1][1]) / 2));
    double to =
        wall[1] + (&wall == &walls.back() ? drill_overrun
                                          : std::min(drill_overrun, ((&wall)[1][0] - wall[1]) / 2));
    if (feature.choice("end") == "blind" && !rod.is_hole) {
      from = std::max(from, -feature.value("beyond"));
      to = std::min(to, rod.length + feature.value("beyond"));
    }
    const Pose frame = frame_at(rod.start, rod.way);
    const kernel::Section section{
        {{{{"wall", {radius, 0}, Vec2(-radius, 0)}}}}, frame, prefix_of(feature), site.seam()};
    tools.push_back({extruded(section, from, to), Mode::remove, feature.kind, rod.way,
                     frame.linear.col(0), 2 * radius});
  }
  return tools;
}

// Without a picked point, the longest shaft that reaches the part is meant.
void build_drilling(Feature& feature, Site& site) {
  const mesh::Model model = mesh_of(site.neighbour(feature, "for"));
  if (site.body().is_empty()) {
    throw Error("there is no solid yet to take it from");
  }
  std::vector<Tool> tools;
  for (const Rod& rod : rods_of(model, *feature.references_for("for")[0].neighbour)) {
    tools = tools_to_drill(feature, site, rod);
    if (!tools.empty()) {
      break;
    }
  }
  site.apply(feature, std::move(tools));
}

}  // namespace

std::vector<Kind> relief_kinds() {
  using enum Option::Type;
  return {{.name = "relieve",
           .summary = "Room for a neighbour, which follows it",
           .options = {{"around", neighbour},
                       {"gap", length, "0"},
                       {"shape", choice, "exact", "exact pocket"},
                       {"from", direction, "auto", "", "shape pocket"},
                       {"flip", choice, "no", "no yes", "shape pocket"},
                       {"corner", length, "0", "", "shape pocket"}},
           .has_own_parameters = true},
          {.name = "drill",
           .summary = "A hole for a neighbour's screw, shaft or hole, which follows it",
           .options = {{"for", neighbour},
                       {"type", choice, "plain", "plain tapped"},
                       {"gap", length, "0", "", "type plain"},
                       {"end", choice, "through", "through blind"},
                       {"beyond", length, "2", "", "end blind"}},
           .has_own_parameters = true}};
}

Builders relief_builders() {
  return {{"relieve", build_relief}, {"drill", build_drilling}};
}

}  // namespace maquette::feature
