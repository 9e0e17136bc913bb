#include "app/ui/sketch/sketch_picture.hpp"

#include "app/ui/sketch/constraint_marks.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/sketch/dimension_lines.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using sketch::Constraint;
using sketch::Id;
using sketch::Kind;
using sketch::Shape;
using sketch::Sketch;

constexpr Colour projected = rgb(0xA457D6);
constexpr Colour highlight = rgb(0xF5A01E);

bool holds(std::span<const Id> ids, Id id) {
  return std::ranges::count(ids, id) > 0;
}

class Picture {
 public:
  Picture(const SketchCanvas& sketch_canvas, const SketchEditor& sketch_editor, Id hovered)
      : sketch_canvas_(sketch_canvas),
        sketch_editor_(sketch_editor),
        sketch_(sketch_editor.shown()),
        middle_(middle_of(sketch_)) {
    for (const Id id : sketch_editor.sources) {
      glows_[id] = packed(theme().good, 0.35F);
    }
    std::vector<Id> lit = sketch_editor.pointed;
    lit.push_back(hovered);
    for (const Constraint& constraint : sketch_.constraints) {
      if (holds(lit, constraint.id) || holds(sketch_editor.selection, constraint.id)) {
        lit.insert(lit.end(), constraint.of.begin(), constraint.of.end());
      }
    }
    for (const Id id : lit) {
      glows_[id] = packed(highlight, 0.45F);
    }
    for (const Id id : sketch_editor.selection) {
      glows_[id] = packed(highlight, 0.9F);
    }
  }

  void draw_curves() const {
    for (const auto& [id, entity] : sketch_.entities) {
      if (entity.shape == Shape::point) {
        continue;
      }
      const sketch::Curve curve(sketch_, entity);
      if (const auto glow = glows_.find(id); glow != glows_.end()) {
        sketch_canvas_.curve(curve, {glow->second, id.number == 0 ? 0.2F : 0.4F});
      }
      sketch_canvas_.curve(
          curve, id.number == 0 ? Ink{packed(theme().faint, 0.3F), 0}
                                : Ink{packed(colour(id)), entity.is_construction ? 0.07F : 0.13F,
                                      entity.is_construction});
    }
  }

  void draw_points() const {
    for (const auto& [id, entity] : sketch_.entities) {
      if (entity.shape != Shape::point) {
        continue;
      }
      if (const auto glow = glows_.find(id); glow != glows_.end()) {
        sketch_canvas_.dot(entity.at, glow->second, false, 0.45F);
      }
      sketch_canvas_.dot(
          entity.at, packed(colour(id)),
          id == sketch::origin || sketch_editor_.analysis().freedom.free.contains(id),
          id == sketch::origin ? 0.3F : 0.17F);
      if (id == sketch::origin) {
        sketch_canvas_.dot(entity.at, packed(theme().ink), false, 0.1F);
      }
    }
  }

  // Draws the names of the entities that a message or a panel speaks about.
  void draw_names() const {
    std::vector<Id> named = sketch_editor_.pointed;
    for (const std::string_view word : split(sketch_editor_.feature().reason, ' ')) {
      if (const std::optional<Id> id = sketch::id_named(word); id && id->number != 0) {
        named.push_back(*id);
      }
    }
    for (const Id id : named) {
      if (!sketch_.entities.contains(id)) {
        continue;
      }
      const sketch::Curve curve(sketch_, id);
      if (const std::optional<Vec2> place = sketch_canvas_.place_of(curve.at(curve.length / 3))) {
        draw_tag(*place + Vec2(em(1.2F), -em(0.9F)), name_of(id), packed(theme().on_accent),
                 packed(theme().warning));
      }
    }
  }

  Id draw_constraints(LengthUnit unit) const {
    MarkPlaces places(sketch_canvas_, sketch_, middle_);
    Id under_mouse;
    for (const Constraint& one : sketch_.constraints) {
      const bool is_sound = standing_of(sketch_editor_.analysis(), one.id) == Standing::constrained;
      const auto glow = glows_.find(one.id);
      if (is_dimension(one.kind)) {
        const std::string content = origin_of(one) + figure_of(one, unit);
        const Colour ink = glow != glows_.end() ? theme().warning
                           : one.is_reference() ? theme().faint
                                                : colour(one.id);
        under_mouse = draw_dimension(sketch_canvas_, sketch_, one, middle_, content, ink)
                          ? one.id
                          : under_mouse;
        continue;
      }
      for (const Vec2& place : places.for_constraint(one)) {
        const ImU32 plate = !is_sound              ? packed(colour(one.id))
                            : glow != glows_.end() ? packed(highlight, 0.7F)
                                                   : packed(theme().good, 0.16F);
        const Colour ink = !is_sound              ? theme().on_accent
                           : glow != glows_.end() ? theme().ink
                                                  : theme().good;
        under_mouse = draw_mark(place, one.kind, packed(ink), plate) ? one.id : under_mouse;
      }
    }
    return under_mouse;
  }

 private:
  // The expression that stands before a figure, if that uses parameters.
  std::string origin_of(const Constraint& dimension) const {
    constexpr std::size_t longest_shown = 24;
    if (dimension.is_reference() || try_number(dimension.expression) ||
        !has_names(dimension.expression)) {
      return "";
    }
    const std::string shown =
        sketch_editor_.parameters().shown(sketch_editor_.analysis().part, dimension.expression);
    return (shown.size() > longest_shown ? "…" : shown) + " = ";
  }

  Colour colour(Id id) const {
    const Standing standing = standing_of(sketch_editor_.analysis(), id);
    const bool is_projected = sketch_.entities.contains(id) && sketch_[id].is_projected;
    return is_projected && standing == Standing::constrained ? projected : colour_of(standing);
  }

  const SketchCanvas& sketch_canvas_;
  const SketchEditor& sketch_editor_;
  const Sketch& sketch_;
  Vec2 middle_;
  std::map<Id, ImU32> glows_;
};

}  // namespace

Colour colour_of(Standing standing) {
  return std::array{theme().accent, theme().ink, theme().warning, theme().danger}.at(
      static_cast<std::size_t>(standing));
}

Standing standing_of(const sketch::Analysis& analysis, Id id) {
  if (analysis.troubled.contains(id)) {
    return analysis.solution.conflict ? Standing::conflicting : Standing::redundant;
  }
  return analysis.freedom.free.contains(id) ? Standing::free : Standing::constrained;
}

Vec2 middle_of(const Sketch& sketch) {
  Eigen::AlignedBox2d box;
  for (const auto& [id, entity] : sketch.entities) {
    for (const Id point : {entity.start, entity.end, entity.centre}) {
      if (point) {
        box.extend(sketch.at(point));
      }
    }
  }
  return box.isEmpty() ? Vec2::Zero() : Vec2(box.center());
}

Id draw_sketch(const SketchCanvas& sketch_canvas, const SketchEditor& sketch_editor, Id hovered,
               LengthUnit unit) {
  const Picture picture(sketch_canvas, sketch_editor, hovered);
  picture.draw_curves();
  const Id under_mouse = picture.draw_constraints(unit);
  picture.draw_points();
  picture.draw_names();
  return under_mouse;
}

bool draw_dimension(const SketchCanvas& sketch_canvas, const Sketch& sketch,
                    const Constraint& dimension, const Vec2& middle, std::string_view content,
                    Colour colour) {
  const sketch::DimensionLines drawn = lines_of(sketch, dimension, middle, sketch_canvas.letter());
  for (const auto& [from, to] : drawn.lines) {
    sketch_canvas.line(from, to, {packed(colour, 0.75F), 0});
  }
  for (const auto& [tip, way] : drawn.arrows) {
    sketch_canvas.arrow(tip, way, packed(colour));
  }
  const std::optional<Vec2> place = sketch_canvas.place_of(drawn.text);
  return place && draw_tag(*place, content, packed(colour), packed(theme().panel));
}

std::string figure_of(const Constraint& dimension, LengthUnit unit) {
  const Kind kind = dimension.kind;
  const std::string figure = kind == Kind::angle
                                 ? format_number(dimension.value, 2) + "°"
                                 : (kind == Kind::radius     ? "R"
                                    : kind == Kind::diameter ? "Ø"
                                                             : "") +
                                       format_number(dimension.value / millimetres_in(unit),
                                                     unit == LengthUnit::inch ? 4 : 3);
  return dimension.is_reference() ? '(' + figure + ')' : figure;
}

}  // namespace maquette::ui
