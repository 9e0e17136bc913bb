#include "app/ui/staging.hpp"

namespace maquette::ui {
namespace {

constexpr Colour intruder_tint{0xF5, 0xA0, 0x1E, 235};
constexpr Colour obstacle_tint{0xE8, 0x22, 0x3C, 225};
constexpr render::Style ghost_style{rgb(0x00B884), 0.5F};
constexpr float faded_opacity = 0.2F;
constexpr render::Style hidden{{}, 0};

}  // namespace

void Staging::dress(render::View& view, const assembly::Tree& tree) const {
  if (!obstacles.empty() || present || is_faded) {
    auto styles = std::make_shared<render::Styles>(*view.styles);
    const auto light = [&](const Occurrences& parts, Colour tint) {
      for (const Occurrence part : parts) {
        styles->change(part, 1, [&](render::Style& style) { style.tint = tint; });
      }
    };
    if (is_faded) {
      styles->change(0, tree.size(), [](render::Style& style) {
        style.opacity = std::min(style.opacity, faded_opacity);
      });
    }
    light(obstacles, obstacle_tint);
    light(intruders, intruder_tint);
    if (present) {
      styles->paint(0, present->first, hidden);
      styles->paint(present->second, tree.size() - present->second, hidden);
    }
    view.styles = styles;
  }

  if (ghost) {
    auto styles = std::make_shared<render::Styles>();
    styles->paint(0, tree.size(), hidden);
    styles->paint(ghost->node, tree.end_of(ghost->node) - ghost->node, ghost_style);
    view.echo = {ghost->motion, styles};
  }
  view.markers.insert(view.markers.end(), markers.begin(), markers.end());
  view.dimension = dimension ? dimension : view.dimension;
}

}  // namespace maquette::ui
