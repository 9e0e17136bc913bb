#include "app/ui/part/feature_marks.hpp"

#include "app/commands/part/modelling.hpp"
#include "app/report/sketches.hpp"
#include "app/ui/part/feature_requests.hpp"
#include "app/ui/sketch/sketch_canvas.hpp"
#include "app/ui/sketch/sketch_picture.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/sketch/dimension_lines.hpp"
#include "modeler/design/sketch/snapping.hpp"

namespace maquette::ui {
namespace {

using feature::Dimension;
using feature::Feature;

constexpr double nudge = 1e-3;
constexpr std::size_t most_handles = 60;

// If a feature has more dimensions than this, only those that move the clicked face are drawn.
constexpr std::size_t most_at_once = 6;

// What one dimension offers to the mouse.
struct Mark {
  bool is_hovered = false;
  /// In the world, as is `way`, the handle's motion for one millimetre or degree.
  Vec3 handle = Vec3::Zero();
  Vec3 way = Vec3::Zero();
};

Vec3 lifted(const Pose& frame, const Vec2& point) {
  return frame * Vec3(point.x(), point.y(), 0);
}

std::string caption_of(const PartEditor& part_editor, const Dimension& dimension,
                       const std::string& figure) {
  const std::string shown =
      part_editor.parameters().shown(part_editor.part().id, dimension.expression);
  constexpr std::size_t longest_shown = 24;
  return has_names(dimension.expression) && shown.size() <= longest_shown ? shown + " = " + figure
                                                                          : figure;
}

// Where the middle of a tag that belongs at `wanted` has to be for all of it to be seen.
Vec2 kept_in_view(const Canvas& canvas, const Vec2& wanted, std::string_view content) {
  const Vec2 half(width_of(content) / 2 + em(0.5F), em(0.8F));
  return wanted.cwiseMin(canvas.corner + canvas.size() - half).cwiseMax(canvas.corner + half);
}

Mark draw_gauge(const Canvas& canvas, const Pose& world_from_part, const feature::Gauge& gauge,
                double value, const std::string& caption) {
  const Vec3 from = world_from_part * gauge.from;
  const Vec3 to = world_from_part * gauge.to;
  const std::optional<Vec2> start = canvas.place_of(from);
  const std::optional<Vec2> end = canvas.place_of(to);
  if (!start || !end) {
    return {};
  }

  // A short dimension has its figure beyond its end.
  const Vec2 way = (*end - *start).norm() > 1 ? (*end - *start).normalized() : Vec2(0, -1);
  const double half = std::abs(way.x()) * width_of(caption) / 2 + em(0.8F);
  const bool has_room = (*end - *start).norm() > 2 * half + em(1.6F);
  const Vec2 middle = (*start + *end) / 2;
  const bool is_seen =
      Eigen::AlignedBox2d(canvas.corner, canvas.corner + canvas.size()).contains(middle);
  const Vec2 wanted = has_room ? middle : Vec2(*end + way * (half + em(1)));
  const Vec2 text = is_seen ? kept_in_view(canvas, wanted, caption) : wanted;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddLine(to_imgui(*start), to_imgui(has_room ? *end : text), packed(theme().ink), em(0.08F));
  const Vec2 side = em(0.17F) * left_of(way);
  for (const auto& [tip, sense] : {std::pair(*start, 1.0), {*end, -1.0}}) {
    const Vec2 back = tip + sense * em(0.6F) * way;
    list.AddTriangleFilled(to_imgui(tip), to_imgui(Vec2(back + side)), to_imgui(Vec2(back - side)),
                           packed(theme().ink));
  }
  return {draw_tag(text, caption, packed(theme().ink), packed(theme().panel)), to,
          value == 0 ? Vec3::Zero() : Vec3((to - from) / value / (gauge.is_centred ? 2 : 1))};
}

// Draws a sketch's dimension, with its handle on the arrow that moves the most.
Mark draw_in_sketch(const SketchCanvas& paper, const Pose& frame, const sketch::Sketch& sketch,
                    const sketch::Sketch* nudged, sketch::Id id, const std::string& caption) {
  const Vec2 middle = middle_of(sketch);
  Mark mark{draw_dimension(paper, sketch, sketch.constraint(id), middle, caption, theme().ink)};
  if (nudged == nullptr) {
    return mark;
  }
  const auto arrows = lines_of(sketch, sketch.constraint(id), middle, paper.letter()).arrows;
  const auto moved = lines_of(*nudged, nudged->constraint(id), middle, paper.letter()).arrows;
  for (std::size_t at = 0; at < std::min(arrows.size(), moved.size()); ++at) {
    const Vec3 tip = lifted(frame, arrows[at][0]);
    const Vec2 along = arrows[at][1] * arrows[at][1].dot(moved[at][0] - arrows[at][0]) / nudge;
    if (const Vec3 way = lifted(frame, arrows[at][0] + along) - tip; way.norm() > mark.way.norm()) {
      mark = {mark.is_hovered, tip, way};
    }
  }
  return mark;
}

void draw_datum(const Canvas& canvas, const Pose& frame, const Vec3& near, double reach,
                bool is_plane, Colour colour) {
  const Vec3 seen = frame.inverse() * near;
  if (!is_plane) {
    canvas.line(frame * Vec3(0, 0, seen.z() - reach), frame * Vec3(0, 0, seen.z() + reach),
                packed(colour), em(0.1F));
    return;
  }
  for (int side = 0; side < 4; ++side) {
    const auto corner = [&](int which) {
      return lifted(frame, seen.head<2>() + turned({0.7 * reach, 0.7 * reach}, which * pi / 2));
    };
    canvas.line(corner(side), corner(side + 1), packed(colour, 0.8F), em(0.08F));
  }
}

void draw_scenery(EditorServices& services, const Canvas& canvas, const Pose& world_from_part) {
  const PartEditor& part_editor = services.part_editor();
  const Box box = services.view_state().mockup().world_box(part_editor.node());
  for (const Feature& one : part_editor.shown().features) {
    const bool is_selected =
        part_editor.selected() != nullptr && one.number == part_editor.selected()->number;
    if (one.is_built() && (one.kind == "plane" || one.kind == "axis")) {
      draw_datum(canvas, world_from_part * one.frame,
                 box.isEmpty() ? world_from_part.origin : Vec3(box.center()),
                 box.isEmpty() ? 50 : box.diagonal().norm() / 2, one.kind == "plane",
                 is_selected ? theme().warning : theme().faint);
    }
    if (one.sketch && (is_selected || (one.kind == "sketch" && one.is_built()))) {
      const SketchCanvas paper(canvas, world_from_part * one.sketch->part_from_sketch);
      for (const auto& [id, entity] : one.sketch->entities) {
        if (id.number != 0 && entity.shape != sketch::Shape::point) {
          paper.curve(sketch::Curve(*one.sketch, entity),
                      {packed(theme().accent), 0.08F, entity.is_construction});
        }
      }
    }
  }
  for (const auto& [key, list] :
       part_editor.draft ? part_editor.draft->picked : decltype(FeatureDraft::picked)()) {
    for (const FeatureDraft::Picked& one : list) {
      if (key == "through" && &one != list.data() && one.point && (&one - 1)->point) {
        canvas.line(world_from_part * *(&one - 1)->point, world_from_part * *one.point,
                    packed(theme().accent), em(0.15F));
      }
      for (const auto& [from, to] : one.outline) {
        canvas.line(world_from_part * from, world_from_part * to, packed(theme().accent), em(0.2F));
      }
      if (const auto place =
              one.point ? canvas.place_of(world_from_part * *one.point) : std::nullopt) {
        ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(*place), em(0.3F),
                                                    packed(theme().accent));
      }
    }
  }
}

std::map<std::string, sketch::Sketch> nudged_by_each(const Feature& own) {
  std::map<std::string, sketch::Sketch> all;
  const sketch::Solver solver(own.sketch.value(), own.plan);
  for (const sketch::Constraint& one : own.sketch->constraints) {
    if (sketch::Sketch moved = *own.sketch; !one.expression.empty() && all.size() < most_handles) {
      moved.constraint(one.id).value += nudge;
      if (!sketch::Solver(solver).replay(moved)) {
        all[name_of(one.id)] = std::move(moved);
      }
    }
  }
  return all;
}

}  // namespace

void FeatureMarks::follow(EditorServices& services, const Canvas& canvas) {
  PartEditor& part_editor = services.part_editor();
  const Drag drag = drag_.value();
  feature::Tweak tweak = drag.tweak;
  const double scale = tweak.measure == Measure::length ? millimetres_in(services.unit()) : 1;
  const double by = (canvas.mouse() - drag.start).dot(drag.way) / drag.way.squaredNorm();
  if ((canvas.mouse() - drag.start).norm() > em(0.2F)) {
    tweak.to =
        scale * sketch::round_within((tweak.from + by) / scale, em(0.5F) / drag.way.norm() / scale);
  }
  part_editor.try_out(tweak.to != tweak.from ? std::optional(tweak) : std::nullopt);
  if (ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    return;
  }
  drag_.reset();
  if (tweak.to != tweak.from) {
    const auto [command, arguments] =
        commands::command_for(tweak, services.view_state().tree(), part_editor.node());
    services.run(command, arguments);
  }
}

bool FeatureMarks::draw(EditorServices& services, Prompt& prompt, const Canvas& canvas,
                        bool is_free) {
  PartEditor& part_editor = services.part_editor();
  const Pose world_from_part = services.view_state().tree().world_from(part_editor.node());
  draw_scenery(services, canvas, world_from_part);
  if (part_editor.is_editing_directly()) {
    return direct_marks_.draw(services, canvas, is_free);
  }
  const Feature* own = part_editor.selected() != nullptr
                           ? part_editor.shown().find(part_editor.selected()->number)
                           : nullptr;
  drag_ = own != nullptr && !is_pressed(ImGuiKey_Escape) ? drag_ : std::nullopt;
  const bool was_dragging = drag_.has_value();
  if (!was_dragging && !services.background().is_busy_with(Topic::edit)) {
    part_editor.try_out(std::nullopt);
  }
  if (own == nullptr || !part_editor.draft.value().picking.empty()) {
    return false;
  }
  if (own->sketch != nudged_from_) {
    nudged_from_ = own->sketch;
    nudged_ = own->sketch ? nudged_by_each(*own) : decltype(nudged_)();
  }

  bool is_wanted = was_dragging;
  const bool is_clicked = is_free && !was_dragging && ImGui::IsMouseClicked(ImGuiMouseButton_Left);
  const std::optional<Vec2> clicked_face =
      part_editor.place_on_face() ? canvas.place_of(*part_editor.place_on_face()) : std::nullopt;
  Vec2 callout = clicked_face.value_or(Vec2::Zero()) + Vec2(em(2), -em(2));
  const std::vector<Dimension> dimensions = dimensions_of(*own);
  for (const Dimension& dimension : dimensions) {
    const bool is_behind = part_editor.moves_clicked_face(dimension.key);
    if ((clicked_face && !is_behind && dimensions.size() > most_at_once) ||
        (dimension.value == 0 && !was_dragging)) {
      continue;
    }
    Mark mark;
    if (const auto gauge = own->gauges.find(dimension.key); gauge != own->gauges.end()) {
      const std::string sign = dimension.key == "radius"                  ? "R"
                               : is_among("diameter head", dimension.key) ? "Ø"
                                                                          : "";
      mark = draw_gauge(canvas, world_from_part, gauge->second, dimension.value,
                        caption_of(part_editor, dimension,
                                   sign + figure_of({.expression = "1", .value = dimension.value},
                                                    services.unit())));
    } else if (const sketch::Id id = sketch::id_named(dimension.key).value_or(sketch::Id());
               id.letter == 'D') {
      const Pose frame = world_from_part * own->sketch.value().part_from_sketch;
      const auto nudged = nudged_.find(dimension.key);
      mark = draw_in_sketch(SketchCanvas(canvas, frame), frame, *own->sketch,
                            nudged == nudged_.end() ? nullptr : &nudged->second, id,
                            caption_of(part_editor, dimension,
                                       figure_of(own->sketch->constraint(id), services.unit())));
    }

    // A dimension that moves the clicked face is offered there, wherever its dimension line is.
    if (clicked_face && is_behind && !was_dragging) {
      const std::string figure =
          report::value_text(dimension.value, dimension.measure, services.unit());
      const std::string caption = caption_of(part_editor, dimension, figure);
      const std::string content = caption == figure ? dimension.key + " = " + figure : caption;
      const Vec2 to_middle(width_of(content) / 2, 0);
      const Vec2 middle = kept_in_view(canvas, callout + to_middle, content);
      ImGui::GetWindowDrawList()->AddLine(to_imgui(*clicked_face),
                                          to_imgui(Vec2(middle - to_middle)),
                                          packed(theme().accent), em(0.08F));
      mark.is_hovered =
          draw_tag(middle, content, packed(theme().on_accent), packed(theme().accent)) ||
          mark.is_hovered;
      callout.y() = std::max(callout.y(), middle.y()) + em(1.4F);
    }

    const std::vector<feature::Tweak> tweaks =
        tweaks_of(part_editor.parameters(), part_editor.part().id, dimension);
    const std::optional<Vec2> handle = canvas.place_of(mark.handle);
    const Vec2 way =
        handle
            ? Vec2((canvas.place_of(mark.handle + nudge * mark.way).value_or(*handle) - *handle) /
                   nudge)
            : Vec2::Zero();
    const bool can_drag =
        handle &&
        way.norm() > 0.1 * mark.way.norm() /
                         canvas.view.camera.pixel_size_at(mark.handle, canvas.view.size) &&
        tweaks.size() == 1 && (was_dragging || tweaks[0].from == dimension.value);
    const bool is_on_handle = can_drag && is_free && !is_wanted &&
                              (canvas.mouse() + canvas.corner - *handle).norm() < em(0.6F);
    if (can_drag) {
      ImGui::GetWindowDrawList()->AddCircleFilled(
          to_imgui(*handle), em(is_on_handle ? 0.45F : 0.32F), packed(theme().field));
      ImGui::GetWindowDrawList()->AddCircleFilled(
          to_imgui(*handle), em(is_on_handle ? 0.36F : 0.24F), packed(theme().accent));
    }
    if (is_clicked && is_on_handle) {
      drag_ = {tweaks[0], canvas.mouse(), way};
    } else if (is_clicked && mark.is_hovered && !is_wanted) {
      ask_for_dimension(services, prompt, dimension);
    }
    is_wanted = is_wanted || is_on_handle || (mark.is_hovered && is_free);
  }
  if (was_dragging) {
    follow(services, canvas);
  }
  return is_wanted;
}

}  // namespace maquette::ui
