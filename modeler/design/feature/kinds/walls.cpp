// Shells and drafts.
#include "modeler/design/direct/walls.hpp"

#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/site.hpp"

namespace maquette::feature {
namespace {

constexpr double least_draft = 0.01;
constexpr double most_draft = 60;

void build_shell(Feature& feature, Site& site) {
  if (site.body().is_empty()) {
    throw Error("there is no solid yet to hollow out");
  }
  std::vector<Tool> tools;
  for (kernel::NamedSolid& cavity : direct::cavities_of(
           site.body(), site.faces(feature, "open"), feature.value("wall"), prefix_of(feature))) {
    tools.push_back({std::move(cavity), kernel::Mode::remove, feature.kind});
  }
  site.apply(feature, std::move(tools));
}

void build_draft(Feature& feature, Site& site) {
  const double angle = feature.value("angle");
  if (std::abs(angle) < least_draft || std::abs(angle) > most_draft) {
    throw Error("its angle must be from 0.01° to 60°, either way");
  }

  // The walls rise from a face of the part on the side that they are on.
  const std::vector<int> faces = site.faces(feature, "face");
  Pose plane = site.plane(feature, "from");
  double height = 0;
  for (const kernel::Topology::Edge& edge : site.topology().edges) {
    if (std::ranges::find_first_of(faces, edge.faces, {}, [](int face) {
          return static_cast<std::uint32_t>(face);
        }) != faces.end()) {
      height += (plane.inverse() * edge.along.middle).z();
    }
  }
  if (height < 0) {
    plane = plane * rotation(Vec3::UnitX(), 180);
  }
  site.reshape(feature, direct::drafted(site.body(), faces, plane, angle));
}

}  // namespace

std::vector<Kind> wall_kinds() {
  using enum Option::Type;
  return {{"shell",
           "The part hollowed out, with some faces left open",
           {{"open", faces, "none"}, {"wall", size}}},
          {"draft",
           "Walls that lean inwards, away from a plane",
           {{"face", faces}, {"from", plane}, {"angle", angle}}}};
}

Builders wall_builders() {
  return {{"shell", build_shell}, {"draft", build_draft}};
}

}  // namespace maquette::feature
