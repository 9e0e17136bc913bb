#include "app/report/web/excerpt.hpp"

#include "modeler/base/error.hpp"
#include "modeler/check/measure/outer_skin.hpp"

#include <numeric>

namespace maquette::report {
namespace {

std::uint32_t node_at(const render::Scene& scene, render::Instance instance) {
  std::uint32_t node = scene.root.node;
  while (instance > 0) {
    const auto& children = scene.nodes[node].children;
    const render::Scene::Child& child =
        *std::prev(std::ranges::upper_bound(children, instance, {}, &render::Scene::Child::offset));
    instance -= child.offset;
    node = child.node;
  }
  return node;
}

}  // namespace

Excerpt::Excerpt(const assembly::Mockup& mockup, Occurrence top, bool only_skin, Progress& progress)
    : scene_(scene_of(mockup)), is_skin_(only_skin) {
  const assembly::Tree& tree = mockup.tree();
  only_skin ? take_skin(mockup, top, progress) : take_subassembly(tree, top);
  if (is_whole()) {
    return;
  }
  for (const assembly::Part& part : tree.bom().parts) {
    names_left_out_.insert(part.name);
  }
  for (const Occurrence node : kept_) {
    names_left_out_.erase(tree.part_at(node).name);
  }
}

void Excerpt::take_subassembly(const assembly::Tree& tree, Occurrence top) {
  scene_.root = {node_at(scene_, top), 0, tree.world_from(top)};
  kept_.resize(tree.end_of(top) - top);
  std::iota(kept_.begin(), kept_.end(), top);
}

void Excerpt::take_skin(const assembly::Mockup& mockup, Occurrence top, Progress& progress) {
  const measure::OuterSkin outer = measure::outer_skin_of(mockup, top, progress);
  render::Scene flat;
  render::Scene::Node holder;
  std::map<std::uint32_t, std::uint32_t> nodes;
  kept_ = {top};
  for (const Occurrence part : outer.parts) {
    const std::uint32_t node = node_at(scene_, part);
    const auto [entry, is_new] = nodes.try_emplace(node, flat.nodes.size());
    if (is_new) {
      const auto& skin = outer.skins.at(scene_.nodes[node].model.get());
      flat.nodes.push_back({box_of(*skin), skin, scene_.nodes[node].colour});
    }
    const Pose pose = mockup.tree().world_from(part);
    holder.box.extend(transformed(pose, flat.nodes[entry->second].box));
    holder.children.push_back({entry->second, holder.size++, pose});
    kept_.push_back(part);
  }
  flat.root = {static_cast<std::uint32_t>(flat.nodes.size()), 0, {}};
  flat.nodes.push_back(std::move(holder));
  scene_ = std::move(flat);
}

bool Excerpt::gives_away(std::string_view text) const {
  return std::ranges::any_of(names_left_out_, [&](std::string_view name) {
    return text.find(name) != std::string_view::npos;
  });
}

render::View Excerpt::adapted(render::View view) const {
  render::Styles styles;
  for (const auto& [first, style] : view.styles->runs()) {
    const auto from =
        static_cast<render::Instance>(std::ranges::lower_bound(kept_, first) - kept_.begin());
    if (from < kept_.size()) {
      styles.paint(from, static_cast<render::Instance>(kept_.size()) - from, style);
    }
  }
  view.styles = std::make_shared<render::Styles>(std::move(styles));
  return view;
}

}  // namespace maquette::report
