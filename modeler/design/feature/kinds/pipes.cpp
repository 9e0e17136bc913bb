// Pipes, rods and cables: a round section along a sketch, or through points in space.
#include "modeler/base/tolerances.hpp"
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds/sweeps.hpp"
#include "modeler/design/sketch/profile.hpp"
#include "modeler/kernel/pipe.hpp"

namespace maquette::feature {
namespace {

using kernel::PathPiece;

// Unless it is given, a bend's radius is so many diameters.
constexpr double usual_bend = 1.5;

Tool pipe_for(Feature& feature, std::vector<PathPiece> path) {
  const double diameter = feature.value("diameter");
  const double wall = feature.value("wall");
  if (wall < 0 || wall > diameter / 2 - tolerance::edge_noise) {
    throw Error("its wall must be thinner than half its diameter, or 0 for a solid rod");
  }
  const double bend = feature.value("bend");
  path = with_bends(std::move(path), bend == 0 ? usual_bend * diameter : bend);
  const PathPiece& first = path.front();
  const Vec3 half =
      (first.middle.value_or(first.end) - first.start).unitOrthogonal() * diameter / 2;
  feature.gauges.try_emplace("diameter", first.start - half, first.start + half, true);
  return {
      painted(pipe_along(path, diameter, wall > 0 ? diameter - 2 * wall : 0, prefix_of(feature)),
              feature),
      mode_of(feature), feature.kind};
}

void build_sweep(Feature& feature, Site& site) {
  const auto lifted = [&](const Vec2& point) {
    return feature.sketch.value().part_from_sketch * Vec3(point.x(), point.y(), 0);
  };
  std::vector<Tool> tools;
  for (const sketch::Chain& chain : chains_of(feature.sketch.value())) {
    if (chain.is_closed) {
      throw Error("its path is closed at {}, and needs two ends", chain.pieces[0].first);
    }
    std::vector<PathPiece> path;
    path.reserve(chain.pieces.size());
    for (const auto& [name, segment] : chain.pieces) {
      path.push_back({name, lifted(segment.from), lifted(segment.to),
                      segment.is_arc() ? std::optional(lifted(segment.at(0.5))) : std::nullopt});
    }
    tools.push_back(pipe_for(feature, std::move(path)));
  }
  site.apply(feature, std::move(tools));
}

void build_route(Feature& feature, Site& site) {
  const std::span<const Reference> points = feature.references_for("through");
  std::vector<PathPiece> path;
  for (std::size_t next = 1; next < points.size(); ++next) {
    path.push_back({fmt::format("run{}", next), points[next - 1].point, points[next].point});
    if ((path.back().end - path.back().start).norm() < tolerance::edge_noise) {
      throw Error("its points {} and {} are the same", next, next + 1);
    }
  }
  if (path.empty()) {
    throw Error("it needs two points or more");
  }
  site.apply(feature, {pipe_for(feature, std::move(path))});
}

}  // namespace

std::vector<Kind> pipe_kinds() {
  using enum Option::Type;
  const std::initializer_list<Option> section{{"diameter", size},
                                              {"wall", length, "0"},
                                              {"bend", length, "0"},
                                              {"mode", choice, "add", "add remove"},
                                              {"colour", colour, "none"}};
  std::vector<Option> route{{"through", points}};
  route.insert(route.end(), section);
  return {{"sweep", "A pipe or a cable along its sketch", on_a_plane(section), Drawing::outline},
          {"route", "A pipe or a cable through points in space", route}};
}

Builders pipe_builders() {
  return {{"sweep", build_sweep}, {"route", build_route}};
}

}  // namespace maquette::feature
