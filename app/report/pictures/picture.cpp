#include "app/report/pictures/picture.hpp"

#include "modeler/assembly/use_colours.hpp"
#include "modeler/mechanism/mechanism.hpp"

#include <ranges>

namespace maquette::report {
namespace {

// The colours of parts that have none of their own: muted, so that a finding's colours stand out.
constexpr std::array quiet_colours{rgb(0xB9C2CC), rgb(0xA8BBA6), rgb(0xCBBFA8), rgb(0x9FB2C6),
                                   rgb(0xC4AFB2), rgb(0xA5BDBF), rgb(0xB4AEC6), rgb(0xC9C9C2)};

constexpr float see_through = 0.4F;

Colour colour_of(const assembly::Part& part, const mesh::Model* model) {
  const Colour own = model != nullptr && !model->bodies.empty()
                         ? model->bodies.front().faces.front().colour
                         : Colour{};
  return own.is_set() ? own : quiet_colours[hash_bytes(part.name) % quiet_colours.size()];
}

// A subassembly that is used at two levels may come apart at only one, and is then two nodes.
class SceneBuilder {
 public:
  SceneBuilder(const assembly::Mockup& mockup, double amount, render::Scene& scene)
      : mockup_(mockup), amount_(amount), scene_(scene) {}

  std::uint32_t node_for(std::uint32_t part, int levels) {
    const assembly::Tree& tree = mockup_.tree();
    const std::span<const assembly::Use> children = tree.children(part);
    const std::pair key(part, children.empty() ? 0 : levels);
    if (const auto known = nodes_.find(key); known != nodes_.end()) {
      return known->second;
    }

    const assembly::Part& source = tree.bom().parts[part];
    render::Scene::Node node{source.model ? mockup_.box(part) : Box(),
                             source.model ? mockup_.models().at(*source.model) : nullptr,
                             colour_of(source, mockup_.model(part)), tree.size(part)};
    for (const assembly::Use& child : children) {
      Pose pose = tree.pose(child);
      if (levels > 0 && !mockup_.box(child.part).isEmpty()) {
        pose.origin +=
            amount_ * (pose * Vec3(mockup_.box(child.part).center()) - mockup_.box(part).center());
      }

      // An only child has nothing to part from, so it does not count as a level.
      const std::uint32_t inner =
          node_for(child.part, std::max(children.size() > 1 ? levels - 1 : levels, 0));
      node.children.push_back({inner, child.offset, pose});
      node.box.extend(transformed(pose, scene_.nodes[inner].box));
    }
    scene_.nodes.push_back(std::move(node));
    return nodes_[key] = static_cast<std::uint32_t>(scene_.nodes.size() - 1);
  }

 private:
  const assembly::Mockup& mockup_;
  double amount_;
  render::Scene& scene_;
  std::map<std::pair<std::uint32_t, int>, std::uint32_t> nodes_;
};

}  // namespace

render::Scene scene_of(const assembly::Mockup& mockup, const project::Explosion& explosion) {
  const assembly::Use& root = mockup.tree().root();
  render::Scene scene;
  scene.is_exploded = explosion.amount > 0;
  scene.root = {SceneBuilder(mockup, explosion.amount, scene)
                    .node_for(root.part, explosion.amount > 0 ? explosion.levels : 0),
                0, mockup.tree().pose(root)};
  return scene;
}

render::Styles styles_of(const assembly::Tree& tree, const project::Looks& looks) {
  render::Styles styles;
  std::vector<std::pair<Occurrence, project::Look>> above{{tree.size(), {false, false, Colour{}}}};
  for (const auto& [occurrence, own] : looks) {
    while (above.back().first <= occurrence) {
      above.pop_back();
    }
    const project::Look& outer = above.back().second;
    const project::Look look{own.hidden.value_or(*outer.hidden),
                             own.transparent.value_or(*outer.transparent),
                             own.colour.value_or(*outer.colour)};
    above.emplace_back(tree.end_of(occurrence), look);
    styles.paint(occurrence, above.back().first - occurrence,
                 {*look.colour, *look.hidden        ? 0
                                : *look.transparent ? see_through
                                                    : 1});
  }
  for (const Occurrence volume : occurrences_where(tree, mechanism::is_a_swept_volume)) {
    styles.change(volume, 1, [](render::Style& style) {
      style.opacity = std::min(style.opacity, see_through);
    });
  }
  const auto given = assembly::coloured_occurrences(tree);
  for (const auto& [top, colour] : std::views::reverse(given)) {
    styles.change(top, tree.end_of(top) - top, [&](render::Style& style) {
      if (!style.tint.is_set()) {
        style.tint = colour;
      }
    });
  }
  return styles;
}

render::View view_of(const project::Viewpoint& viewpoint, const assembly::Tree& tree,
                     const render::Scene& scene, render::Size size) {
  render::View view{viewpoint.camera, size,
                    std::make_shared<render::Styles>(styles_of(tree, viewpoint.looks)),
                    viewpoint.sections};
  for (const project::Note& note : viewpoint.notes) {
    const project::Mark::End end{note.on, note.at};
    add_markup(view, scene,
               std::array{project::Mark{project::MarkKind::note, note.text, {end, end}}});
  }
  return view;
}

void add_markup(render::View& view, const render::Scene& scene,
                std::span<const project::Mark> marks) {
  using enum project::MarkKind;
  using Form = render::Stroke::Form;
  for (const project::Mark& mark : marks) {
    const auto& [first, second] = mark.ends;
    if (mark.is_lost || (first.on != 0 && view.styles->at(first.on).opacity == 0)) {
      continue;
    }
    const Vec3 from = scene.world_from(first.on) * first.at;
    const Vec3 to = scene.world_from(second.on) * second.at;
    render::Label label{to, caption_of(mark), markup_colour,
                        mark.kind != text && mark.kind != arrow};
    if (mark.kind == note) {
      view.markers.push_back({from, markup_colour});
    } else if (mark.kind == dimension) {
      label = {(from + to) / 2, label.text, mark.is_outdated ? conflict_colour : measure_colour};
      if (from != to) {
        view.strokes.push_back({from, to, label.colour, Form::dimension});
      }
    } else if (mark.kind != text) {
      view.strokes.push_back(
          {from, to, markup_colour, mark.kind == arrow ? Form::arrow : Form::cloud});
    }
    if (!label.text.empty()) {
      view.labels.push_back(std::move(label));
    }
  }
}

void frame_mark(render::View& view, const assembly::Mockup& mockup, const project::Mark& mark) {
  constexpr double share_of_the_node = 0.3;
  const auto& [first, second] = mark.ends;
  const Vec3 from = mockup.tree().world_from(first.on) * first.at;
  const Box node = mockup.world_box(first.on);
  const Vec3 reach =
      Vec3::Constant(std::max((mockup.tree().world_from(second.on) * second.at - from).norm(),
                              node.isEmpty() ? 0 : share_of_the_node * node.diagonal().norm()));
  view.camera.fit(Box(from - reach, from + reach), view.size);
}

void frame_all(render::View& view, const render::Scene& scene, std::vector<Vec3> more) {
  std::ranges::copy(scene.corners_of(*view.styles), std::back_inserter(more));
  view.camera.fit(more, view.size);
}

render::Section section_across(int axis, const Vec3& point, const render::Camera& camera) {
  return {point, Vec3::Unit(axis) * (camera.world_from_view().linear(axis, 2) < 0 ? -1 : 1)};
}

}  // namespace maquette::report
