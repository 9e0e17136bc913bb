#include "app/report/picture.hpp"

namespace maquette::report {
namespace {

// For parts with no colour of their own: muted, so that a finding's colours stand out.
constexpr std::array quiet_colours{rgb(0xB9C2CC), rgb(0xA8BBA6), rgb(0xCBBFA8), rgb(0x9FB2C6),
                                   rgb(0xC4AFB2), rgb(0xA5BDBF), rgb(0xB4AEC6), rgb(0xC9C9C2)};

constexpr render::Style faded{rgb(0x9AA5B1), 0.13F, true};
constexpr float see_through = 0.38F;

Colour colour_of(const assembly::Part& part, const mesh::Model* model) {
  const Colour own = model != nullptr ? model->bodies.front().faces.front().colour : Colour{};
  return own.is_set() ? own : quiet_colours[hash_bytes(part.name) % quiet_colours.size()];
}

double size_of(const assembly::Mockup& mockup, assembly::Occurrence occurrence) {
  return mockup.box(mockup.tree().use_of(occurrence).part).diagonal().norm();
}

}  // namespace

render::Scene scene_of(const assembly::Mockup& mockup) {
  const assembly::Tree& tree = mockup.tree();
  render::Scene scene;
  scene.nodes.resize(tree.bom().parts.size());
  scene.root = {tree.root().part, 0, tree.pose(tree.root())};
  for (const std::uint32_t index : tree.bottom_up()) {
    const assembly::Part& part = tree.bom().parts[index];
    render::Scene::Node& node = scene.nodes[index];
    node.box = mockup.box(index);
    node.colour = colour_of(part, mockup.model(index));
    node.model = part.model ? mockup.models().at(*part.model) : nullptr;
    for (const assembly::Use& child : tree.children(index)) {
      node.children.push_back({child.part, child.offset, tree.pose(child)});
    }
  }
  return scene;
}

void frame(render::View& view, const assembly::Mockup& mockup, assembly::Occurrence occurrence) {
  view.camera.fit(mockup.world_box(occurrence), view.size);
}

void frame(render::View& view, const assembly::Mockup& mockup,
           const interference::Finding& finding) {
  const Vec3& point = finding.verdict.point;
  const Box shared = mockup.world_box(finding.a).intersection(mockup.world_box(finding.b));
  const double smaller = std::min(size_of(mockup, finding.a), size_of(mockup, finding.b));

  double reach = 0.35 * smaller;
  if (!shared.isEmpty()) {
    reach = std::max(reach, (shared.max() - point).cwiseMax(point - shared.min()).maxCoeff());
  }
  view.camera.fit({point - Vec3::Constant(reach), point + Vec3::Constant(reach)}, view.size);
}

void highlight(render::View& view, const assembly::Mockup& mockup,
               const interference::Finding& finding) {
  const bool a_is_larger = size_of(mockup, finding.a) >= size_of(mockup, finding.b);
  view.styles.paint(0, mockup.tree().size(), faded);
  view.styles.paint(finding.b, 1, {second_part_colour, a_is_larger ? 1 : see_through});
  view.styles.paint(finding.a, 1, {first_part_colour, a_is_larger ? see_through : 1});
  view.marker = {finding.verdict.point, witness_colour};
}

}  // namespace maquette::report
