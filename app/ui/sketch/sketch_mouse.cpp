#include "app/ui/sketch/sketch_mouse.hpp"

#include "app/ui/sketch/constraint_marks.hpp"
#include "app/ui/sketch/sketch_picture.hpp"
#include "modeler/design/feature/part_snapping.hpp"
#include "modeler/design/sketch/constraints.hpp"
#include "modeler/design/sketch/dimension_lines.hpp"
#include "modeler/design/sketch/trimming.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using sketch::Curve;
using sketch::Id;
using sketch::Kind;
using sketch::Pen;
using sketch::Sketch;
using sketch::Snap;
using sketch::word_for;
using sketch::Words;

// Draws beside the pointer the size, and the constraints that a click would bring.
void draw_hint(const Snap& snap, const sketch::Stroke& stroke) {
  std::vector<Kind> kinds;
  if (snap.point || snap.on || snap.part_edge) {
    kinds.push_back(snap.point || snap.part_edge ? Kind::coincident
                    : snap.is_middle             ? Kind::midpoint
                                                 : Kind::on);
  }
  for (const Words& words : stroke.inferred) {
    const auto kind = static_cast<Kind>(std::ranges::find(sketch::kind_names, words[0]) -
                                        sketch::kind_names.begin());
    if (kind != Kind::midpoint && std::ranges::count(kinds, kind) == 0) {
      kinds.push_back(kind);
    }
  }

  Vec2 corner = to_vec(ImGui::GetIO().MousePos) + Vec2(em(1.3F), em(1.5F));
  if (!stroke.size.empty()) {
    draw_tag(corner + Vec2(width_of(stroke.size) / 2, 0), stroke.size, packed(theme().ink),
             packed(theme().field, 0.9F));
    corner.y() += em(1.25F);
  }
  for (const Kind kind : kinds) {
    const std::string label = label_of(kind);
    draw_mark(corner + Vec2(em(0.2F), 0), kind, packed(theme().on_accent), packed(theme().good));
    draw_tag(corner + Vec2(em(1) + width_of(label) / 2, 0), label, packed(theme().good),
             packed(theme().field, 0.9F));
    corner.y() += em(1.25F);
  }
}

void draw_preview(const SketchCanvas& sketch_canvas, const Sketch& sketch, const Words& words) try {
  std::vector<Id> made;
  const Sketch after = tried(sketch, words, &made);
  for (const Id id : made) {
    if (id.letter != 'P') {
      sketch_canvas.curve(Curve(after, id),
                          {packed(theme().accent, 0.8F), 0.1F, after[id].is_construction});
    }
  }
} catch (const Error&) {
  return;  // The new entity has no size yet.
}

Vec2 anchor_of(const Sketch& sketch, const sketch::Constraint& dimension) {
  return lines_of(sketch, dimension, Vec2::Zero(), 1).anchor;
}

}  // namespace

void SketchMouse::select(const MouseContext& hand) {
  std::vector<Id>& selection = hand.services.sketch_editor().selection;
  if (!hand.is_pressed || !hovered_) {
    return;
  }
  hand.services.view_state().select({});
  if (hovered_.letter == 'D' && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    press_.reset();
    selection.clear();
    ask_for_value(hand.services, hand.prompt, hovered_);
  } else if (!ImGui::GetIO().KeyCtrl && !ImGui::GetIO().KeyShift) {
    selection = {hovered_};
  } else if (std::erase(selection, hovered_) == 0) {
    selection.push_back(hovered_);
  }
}

// Each frame starts from the sketch as it is kept, so that the command gives what was shown.
void SketchMouse::drag(const MouseContext& hand, bool is_released) const {
  SketchEditor& sketch_editor = hand.services.sketch_editor();
  const sketch::Analysis& analysis = sketch_editor.analysis();
  const Press& press = press_.value();
  Words words;
  Sketch moved = analysis.sketch;
  if (press.held.letter == 'D' && moved.has(press.held)) {
    sketch::Constraint& dimension = moved.constraint(press.held);
    const sketch::DimensionLines lines =
        lines_of(moved, dimension, middle_of(moved), hand.sketch_canvas.letter());
    dimension.label = lines.text - lines.anchor + hand.at - press.at;
    words = {"label", name_of(press.held), word_for(dimension.label)};
  } else if (analysis.freedom.free.contains(press.held) && !analysis.solution.conflict) {
    sketch::Solver(analysis.solution.solver).drag(moved, press.held, press.at, hand.at);
    words = {"drag", name_of(press.held), word_for(press.at), word_for(hand.at)};
  } else {
    return;
  }

  // A point that is dropped on another entity stays on it.
  Sketch others = analysis.sketch;
  if (press.held.letter == 'P') {
    others.erase(press.held);
  }
  const Id target = press.held.letter == 'P' &&
                            (moved.at(press.held) - hand.at).norm() < hand.sketch_canvas.reach()
                        ? entity_near(others, hand.at, hand.sketch_canvas.reach())
                        : Id();
  const bool joins =
      target && (Curve(moved, target).distance_to(hand.at) < hand.sketch_canvas.reach()) &&
      Curve(analysis.sketch, target).distance_to(press.at) > hand.sketch_canvas.reach();
  sketch::Stroke stroke{words};
  if (joins) {
    stroke.inferred = {{"coincident", name_of(press.held), name_of(target)}};
    draw_hint({.point = target.letter == 'P' ? target : Id(), .on = target}, {});
  }
  if (is_released) {
    try_edit(hand.services, settled(analysis.sketch, stroke));
  } else {
    sketch_editor.preview = std::move(moved);
  }
}

void SketchMouse::stroke(const MouseContext& hand, bool is_click) {
  SketchEditor& sketch_editor = hand.services.sketch_editor();
  const Sketch& sketch = sketch_editor.shown();
  const Pen pen = sketch_editor.pen();
  const double reach = hand.sketch_canvas.reach();
  std::vector<Snap> clicks = sketch_editor.clicks;
  const bool is_line =
      clicks.size() == 1 && (pen == Pen::line || pen == Pen::centre_line || pen == Pen::slot);
  clicks.push_back(is_line              ? snap_from(sketch, clicks[0].at, hand.at, reach)
                   : clicks.size() == 2 ? Snap{hand.at}
                                        : snap(sketch, hand.at, reach));
  if (const mesh::Model* part = sketch_editor.part_to_snap_to();
      part != nullptr && clicks.size() < 3) {
    clicks.back() = feature::snapped_to_part(clicks.back(), *part, sketch, hand.at, reach);
  }
  if (pen == Pen::circle && clicks.size() == 2 && !clicks[1].point) {
    clicks[1] = {hand.at};
  }

  const sketch::Stroke stroke = stroke_of(sketch, pen, clicks, reach, hand.services.unit());
  if (!stroke.words.empty()) {
    draw_preview(hand.sketch_canvas, sketch, stroke.words);
  }
  for (const Snap& click : clicks) {
    hand.sketch_canvas.dot(click.at, packed(theme().accent), !click.point && !click.part_edge);
  }
  draw_hint(clicks.back(), stroke);
  if (!is_click) {
    return;
  }

  if (!stroke.is_whole) {
    // A second click on the same spot ends a chain of lines.
    const bool is_idle = clicks.size() > 1 && stroke.words.empty();
    sketch_editor.clicks = !is_idle && pen != Pen::point ? clicks
                           : pen == Pen::line            ? std::vector<Snap>()
                                                         : sketch_editor.clicks;
    return;
  }
  if (std::ranges::any_of(clicks, [](const Snap& click) { return click.part_edge.has_value(); })) {
    // Only the kernel can project an edge, so this stroke is not made on the spot.
    sketch_editor.send(feature::tied_to_part(settled(sketch, stroke), clicks),
                       pen == Pen::line && !clicks[1].point && hand.is_pressed
                           ? std::optional(clicks[1].at)
                           : std::nullopt);
    press_.reset();
    return;
  }
  const std::optional<std::vector<Id>> made = try_edit(hand.services, settled(sketch, stroke));
  sketch_editor.clicks.clear();
  if (made && pen == Pen::line && !clicks[1].point && hand.is_pressed) {
    const Id end = sketch_editor.shown()[made->back()].end;
    sketch_editor.clicks = {{sketch_editor.shown().at(end), end}};
  }
  press_.reset();
}

void SketchMouse::trim(const MouseContext& hand) const {
  const Sketch& sketch = hand.services.sketch_editor().shown();
  Id nearest;
  double least = hand.sketch_canvas.reach();
  for (const auto& [id, entity] : sketch.entities) {
    if (const double distance = Curve(sketch, entity).distance_to(hand.at);
        (entity.start || entity.is_round()) && distance < least) {
      least = distance;
      nearest = id;
    }
  }
  if (!nearest) {
    return;
  }
  Curve piece(sketch, nearest);
  const auto [from, to] = piece_at(sketch, nearest, hand.at);
  if (piece.is_round()) {
    piece.direction = (piece.at(from) - piece.base).normalized();
  } else {
    piece.base = piece.at(from);
  }
  piece.length = to - from;
  hand.sketch_canvas.curve(piece, {packed(theme().danger, 0.7F), 0.35F});
  if (hand.is_pressed) {
    try_edit(hand.services, {"trim", name_of(nearest), word_for(hand.at)});
  }
}

void SketchMouse::dimension(const MouseContext& hand) const {
  SketchEditor& sketch_editor = hand.services.sketch_editor();
  std::vector<Id>& picks = sketch_editor.selection;
  Sketch sketch = sketch_editor.shown();
  if (hand.is_pressed && hovered_.letter == 'D' && picks.empty()) {
    ask_for_value(hand.services, hand.prompt, hovered_);
    return;
  }
  if (hand.is_pressed && sketch.entities.contains(hovered_) && picks.size() < 2) {
    if (std::ranges::count(picks, hovered_) == 0) {
      picks.push_back(hovered_);
    }
    return;
  }
  const std::optional<Kind> kind = dimension_for(sketch, picks, hand.at);
  if (!kind) {
    picks.resize(hand.is_pressed ? 0 : picks.size());
    return;
  }

  constrain(sketch, *kind, picks);
  sketch::Constraint& added = sketch.constraints.back();
  added.label = hand.at - anchor_of(sketch, added);
  added.expression = format_number(added.value, 3);
  draw_dimension(hand.sketch_canvas, sketch, added, Vec2::Zero(),
                 figure_of(added, hand.services.unit()), theme().accent);
  if (!hand.is_pressed) {
    return;
  }

  Words words = sketch_editor.on_selection(name_of(*kind));
  const bool drives = adds_something(sketch_editor.shown(), words);
  words.insert(words.end(), {"then", "label", "last", word_for(added.label)});
  if (!drives) {
    words.insert(words.end(), {"then", "reference", "last"});
  }
  picks.clear();
  if (try_edit(hand.services, words) && drives) {
    ask_for_value(hand.services, hand.prompt, added.id);
  }
}

bool SketchMouse::draw(EditorServices& services, Prompt& prompt, const Canvas& canvas,
                       bool is_free) {
  SketchEditor& sketch_editor = services.sketch_editor();
  const SketchCanvas sketch_canvas(canvas, sketch_editor.world_from_sketch());
  const Id constraint = draw_sketch(sketch_canvas, sketch_editor, hovered_, services.unit());
  sketch_editor.pointed.clear();
  sketch_editor.sources.clear();
  sketch_editor.preview.reset();
  const std::optional<Vec2> pointer = sketch_canvas.pointer();
  if (!pointer || (!is_free && !press_) || sketch_editor.pen() == Pen::project) {
    hovered_ = {};
    press_.reset();
    return false;
  }

  const Pen pen = sketch_editor.pen();
  const Id entity = entity_near(sketch_editor.shown(), *pointer, sketch_canvas.reach());
  const bool takes_constraints =
      pen == Pen::select || (pen == Pen::dimension && constraint.letter == 'D');
  hovered_ = press_ && press_->has_moved && pen == Pen::select         ? press_->held
             : constraint && takes_constraints && entity.letter != 'P' ? constraint
             : pen == Pen::trim ||
                     (pen == Pen::round && !(entity && corner_at(sketch_editor.shown(), entity)))
                 ? Id()
                 : entity;
  const bool is_wanted = pen != Pen::select || hovered_ || press_;
  const MouseContext hand{services, prompt, sketch_canvas, *pointer,
                          is_wanted && ImGui::IsMouseClicked(ImGuiMouseButton_Left)};
  if (hand.is_pressed) {
    press_ = {canvas.mouse(), *pointer, hovered_};
  }
  const bool is_released = press_ && !ImGui::IsMouseDown(ImGuiMouseButton_Left);
  const bool is_dragged =
      press_ && (press_->has_moved ||
                 (canvas.mouse() - press_->pixel).norm() > em(pen == Pen::select ? 0.25F : 0.8F));
  if (press_) {
    press_->has_moved = is_dragged;
  }

  if (draws(pen)) {
    stroke(hand,
           hand.is_pressed || (is_released && is_dragged && sketch_editor.clicks.size() == 1));
  } else if (pen == Pen::trim) {
    trim(hand);
  } else if (pen == Pen::dimension) {
    dimension(hand);
  } else if (pen == Pen::round && hand.is_pressed && hovered_) {
    ask_for_radius(services, prompt, hovered_);
  } else if (pen == Pen::select) {
    is_dragged ? drag(hand, is_released) : select(hand);
  }
  if (is_released) {
    press_.reset();
  }
  return is_wanted;
}

void SketchMouse::select_box(SketchEditor& sketch_editor, const Canvas& canvas,
                             const Eigen::AlignedBox2d& box, bool only_whole) {
  constexpr int samples = 200;
  const SketchCanvas sketch_canvas(canvas, sketch_editor.world_from_sketch());
  const Sketch& sketch = sketch_editor.shown();
  if (!ImGui::GetIO().KeyCtrl) {
    sketch_editor.selection.clear();
  }
  for (const auto& [id, entity] : sketch.entities) {
    const Curve curve(sketch, entity);
    int inside = 0;
    for (int sample = 0; sample <= samples; ++sample) {
      const std::optional<Vec2> place =
          sketch_canvas.place_of(curve.at(curve.length * sample / samples));
      inside += place && box.contains(*place - canvas.corner) ? 1 : 0;
    }
    if (inside > (only_whole ? samples : 0) && id.number != 0 &&
        (id.letter != 'P' || !sketch.is_used(id)) &&
        std::ranges::count(sketch_editor.selection, id) == 0) {
      sketch_editor.selection.push_back(id);
    }
  }
}

}  // namespace maquette::ui
