#include "modeler/design/sketch/snapping.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/sketch/curves.hpp"

#include <algorithm>

namespace maquette::sketch {
namespace {

// Guides that differ by a smaller sine are one direction, and the line gets the constraints of
// both.
constexpr double same_guide_sine = 1e-7;

// A direction that a line might be meant to have.
struct Guide {
  Vec2 way;
  std::optional<Kind> level;
  Id touches;
  std::optional<Vec2> end;  ///< The point of tangency, unless that is the line's start.
};

std::vector<Guide> guides_for(const Sketch& sketch, const Vec2& start, const Snap& end,
                              double reach) {
  std::vector<Guide> guides{{Vec2::UnitX(), Kind::horizontal}, {Vec2::UnitY(), Kind::vertical}};
  for (const Id id : curves_at(sketch, start)) {
    if (const Curve curve(sketch, id); curve.is_round()) {
      guides.push_back({curve.tangent_at(curve.place_of(start)), {}, id});
    }
  }
  for (const Id id : curves_at(sketch, end.at)) {
    const Curve circle(sketch, id);
    const Vec2 outward = start - circle.base;
    if (!circle.is_round() || outward.norm() < circle.radius + reach) {
      continue;
    }
    for (const double side : {1, -1}) {
      const Vec2 point =
          circle.base + circle.radius * turned(outward.normalized(),
                                               side * std::acos(circle.radius / outward.norm()));
      if ((point - end.at).norm() < 2 * reach) {
        guides.push_back({(point - start).normalized(), {}, id, point});
      }
    }
  }
  return guides;
}

// Moves `end` along the guide, to where it meets the curve under the pointer or to a round length.
void slide(const Sketch& sketch, const Vec2& start, const Vec2& way, const Vec2& pointer,
           double reach, Snap& end) {
  const Curve guide(sketch, Entity{.shape = Shape::line, .at = start, .direction = way});
  for (const Vec2& crossing :
       end.on ? crossings_of(guide, Curve(sketch, end.on)) : std::vector<Vec2>()) {
    if ((crossing - pointer).norm() < 2 * reach) {
      end.at = crossing;
      return;
    }
  }
  end.on = {};
  end.at = guide.at(round_within(guide.place_of(pointer), reach));
}

}  // namespace

double round_within(double length, double reach) {
  const double step = round_figure_below(reach / 2);
  return step * std::round(length / step);
}

Id entity_near(const Sketch& sketch, const Vec2& pointer, double reach) {
  Id nearest;
  double least = infinity;
  for (const auto& [id, entity] : sketch.entities) {
    const double distance = Curve(sketch, entity).distance_to(pointer);
    const double rank = distance + reach * (entity.shape == Shape::point ? 0
                                            : id.number != 0             ? 1
                                                                         : 2);
    if (distance <= reach && rank < least) {
      least = rank;
      nearest = id;
    }
  }
  return nearest;
}

std::vector<Id> curves_at(const Sketch& sketch, const Vec2& point) {
  std::vector<Id> curves;
  for (const auto& [id, entity] : sketch.entities) {
    if (id.number != 0 && entity.shape != Shape::point &&
        Curve(sketch, entity).distance_to(point) <= tolerance::recognition) {
      curves.push_back(id);
    }
  }
  return curves;
}

Snap snap(const Sketch& sketch, const Vec2& pointer, double reach) {
  const Vec2 rounded(round_within(pointer.x(), reach), round_within(pointer.y(), reach));
  const Id near = entity_near(sketch, pointer, reach);
  if (!near) {
    return {rounded};
  }
  const Curve curve(sketch, near);
  if (curve.shape == Shape::point) {
    return {curve.base, near};
  }
  const bool is_middle =
      curve.shape == Shape::segment && (curve.at(curve.length / 2) - pointer).norm() <= reach;
  return {is_middle ? curve.at(curve.length / 2) : curve.nearest(rounded), {}, near, is_middle};
}

Snap snap_from(const Sketch& sketch, const Vec2& start, const Vec2& pointer, double reach) {
  Snap end = snap(sketch, pointer, reach);
  const bool is_held = end.point || end.is_middle;
  const Vec2 line = (is_held ? end.at : pointer) - start;
  const std::vector<Guide> guides = guides_for(sketch, start, end, reach);
  const auto miss = [&](const Guide& guide) {
    return guide.end && !is_held ? 0 : std::abs(cross(guide.way, line));
  };
  const Guide& best = *std::ranges::min_element(guides, {}, miss);
  if (line.norm() < 2 * reach || miss(best) > (is_held ? reach / 2 : reach)) {
    return end;
  }

  for (const Guide& guide : guides) {
    if (std::abs(cross(guide.way, best.way)) < same_guide_sine) {
      if (guide.level) {
        end.level = guide.level;
      }
      if (guide.touches) {
        end.touches.push_back(guide.touches);
      }
    }
  }
  if (!is_held && best.end) {
    end.at = *best.end;
  } else if (!is_held) {
    slide(sketch, start, best.way, pointer, reach, end);
  }
  return end;
}

}  // namespace maquette::sketch
