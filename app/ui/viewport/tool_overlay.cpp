#include "app/ui/viewport/tool_overlay.hpp"

#include "app/report/pictures/colours.hpp"

namespace maquette::ui {
namespace {

constexpr Colour obstacle_tint{0xE8, 0x22, 0x3C, 225};
constexpr render::Style ghost_style{rgb(0x00B884), 0.5F};
constexpr float faded_opacity = 0.3F;
constexpr render::Style backdrop{rgb(0x9AA5B1), 0.16F, true};
constexpr render::Style hidden{{}, 0};

}  // namespace

void ToolOverlay::apply_to(render::View& view, const assembly::Tree& tree) const {
  if (!tints.empty() || !obstacles.empty() || !companions.empty() || present || in_focus ||
      !absent.empty()) {
    auto styles = std::make_shared<render::Styles>(*view.styles);
    const auto light = [&](const Occurrences& parts, Colour tint) {
      for (const Occurrence part : parts) {
        styles->change(part, 1, [&](render::Style& style) { style.tint = tint; });
      }
    };
    if (in_focus) {
      styles->change(0, tree.size(),
                     [](render::Style& style) { style = style.opacity > 0 ? backdrop : style; });
      styles->paint(*in_focus, 1, {{}, is_faded ? faded_opacity : 1});
    }
    for (const Occurrence node : companions) {
      styles->change(node, tree.end_of(node) - node,
                     [](render::Style& style) { style.tint = report::companion_colour; });
    }
    for (const auto& [node, tint] : tints) {
      styles->change(node, tree.end_of(node) - node, [own = tint](render::Style& style) {
        if (style.tint != report::selected_colour) {
          style.tint = own;
        }
      });
    }
    light(obstacles, obstacle_tint);
    light(intruders, report::first_part_colour);
    if (present) {
      styles->paint(0, present->first, hidden);
      styles->paint(present->second, tree.size() - present->second, hidden);
    }
    for (const Occurrence node : absent) {
      styles->paint(node, tree.end_of(node) - node, hidden);
    }
    view.styles = styles;
  }
  if (!obstacles.empty() || present || in_focus || !absent.empty()) {
    view.seen_through = nullptr;  // It would veil the collision, or show parts that are left out.
  }

  if (ghost) {
    auto styles = std::make_shared<render::Styles>();
    styles->paint(0, tree.size(), hidden);
    for (const Occurrence node : ghost->nodes) {
      styles->paint(node, tree.end_of(node) - node, ghost_style);
    }
    view.echo = {ghost->motion, styles};
  }
  view.markers.insert(view.markers.end(), markers.begin(), markers.end());
  view.strokes.insert(view.strokes.end(), strokes.begin(), strokes.end());
  view.overlay = overlay ? overlay : view.overlay;
  view.dimension = dimension ? dimension : view.dimension;
}

}  // namespace maquette::ui
