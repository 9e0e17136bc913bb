#include "app/ui/part/direct_marks.hpp"

#include "app/report/sketches.hpp"
#include "app/ui/viewport/view_marks.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/sketch/snapping.hpp"

#include <fmt/format.h>

namespace maquette::ui {
namespace {

// A shallow round hardly moves as it grows, so its size follows the hand no faster than this.
constexpr double most_blend_rate = 2.5;

double scale_of(const std::string& key, LengthUnit unit) {
  return key == "angle" ? 1 : millimetres_in(unit);
}

// The number typed for a key, or 0 if it is no plain number. The previewed result shows such a
// value too, a moment later.
double typed_in(const FeatureDraft& draft, const std::string& key, LengthUnit unit) {
  const auto typed = draft.typed.find(key);
  return typed == draft.typed.end()
             ? 0
             : try_number(trim(typed->second)).value_or(0) * scale_of(key, unit);
}

// The handle and the motion that it gives, all in the part's frame.
struct Arrangement {
  Pose motion;  ///< The motion of the feature's volume.
  Pose frame;
  std::array<const char*, 6> keys{};  ///< The key of each arrow and arc that is there.
  double rate = 1;                    ///< How much an arrow's value changes for a millimetre.
};

Arrangement arrangement_of(const FeatureDraft& draft, const direct::Traits& traits,
                           LengthUnit unit) {
  const auto value = [&](const char* key) { return typed_in(draft, key, unit); };
  const std::string action = draft.feature.choice("action");
  const mesh::Surface& face = traits.picked;
  if (action == "move" || action == "copy") {
    const Vec3 by(value("x"), value("y"), value("z"));
    return {translation(by), translation(traits.anchor + by), {"x", "y", "z"}};
  }
  if (action == "rotate" && !draft.picked.contains("about")) {
    return {rotation(traits.axis, value("angle"), traits.anchor),
            frame_at(traits.anchor, traits.axis),
            {{{}, {}, {}, {}, {}, "angle"}}};
  }
  const auto along = [&](const Vec3& place, const Vec3& way, const char* key, double rate = 1) {
    return Arrangement{{}, frame_at(place, way), {{{}, {}, key}}, rate};
  };
  if (action == "offset" || action == "stretch") {
    const Vec3 by = traits.normal * value("distance");
    Arrangement pull = along(traits.on_picked + by, traits.normal, "distance");
    pull.motion = translation(face.kind == mesh::SurfaceKind::plane ? by : Vec3::Zero());
    return pull;
  }
  if ((action == "radius" || action == "width") && traits.blend_size > 0) {
    const char* key = action == "radius" ? "radius" : "width";
    const Vec3 way = traits.normal * traits.blend_rate;
    return along(traits.on_picked + way * (value(key) - traits.blend_size), way.normalized(), key,
                 std::min(1 / way.norm(), most_blend_rate));
  }
  if (const Vec3 span = traits.span[1] - traits.span[0]; action == "dimension" && !span.isZero()) {
    return along(traits.span[0] + span.normalized() * value("apart"), span.normalized(), "apart");
  }
  if (action == "resize" && face.kind == mesh::SurfaceKind::cylinder) {
    const Vec3 out = across(traits.on_picked - face.origin, face.axis).normalized();
    const Vec3 level = face.axis * face.axis.dot(traits.anchor - traits.on_picked);
    return along(traits.on_picked + level + out * (value("diameter") / 2 - face.radius), out,
                 "diameter", 2);
  }
  return {};
}

// Writes a round number near the value into its field, and shows it beside the mouse.
void type_in(FeatureDraft& draft, const Canvas& canvas, const std::string& key, double value,
             double reach, LengthUnit unit) {
  const double scale = scale_of(key, unit);
  double round = sketch::round_within(value / scale, reach / scale);
  if (kind_of(draft.feature)[key].type == feature::Option::Type::size && round <= 0) {
    round = sketch::round_within(2 * reach / scale, reach / scale);
  }
  draft.typed[key] = format_number(round, 6);
  if (!is_among("x y z", key)) {
    draw_label(canvas, canvas.corner + canvas.mouse(),
               key + " = " +
                   report::value_text(round * scale,
                                      key == "angle" ? Measure::angle : Measure::length, unit),
               theme().accent);
  }
}

void label_slide(const FeatureDraft& draft, const Canvas& canvas, LengthUnit unit) {
  std::vector<std::string> parts;
  for (const char* key : {"x", "y", "z"}) {
    if (typed_in(draft, key, unit) != 0) {
      parts.push_back(fmt::format("{} = {}", key, format_length(typed_in(draft, key, unit), unit)));
    }
  }
  if (!parts.empty()) {
    draw_label(canvas, canvas.corner + canvas.mouse(), fmt::format("{}", fmt::join(parts, ", ")),
               theme().accent);
  }
}

double reach_at(const Canvas& canvas, const Vec3& place) {
  return em(0.4F) * canvas.view.camera.pixel_size_at(place, canvas.view.size);
}

// The plane of a stretch, or the line of a dimension.
void draw_guides(const FeatureDraft& draft, const direct::Sighting& sighting, const Canvas& canvas,
                 const Pose& world_from_part, LengthUnit unit) {
  const direct::Traits& traits = sighting.traits;
  if (draft.feature.choice("action") == "dimension") {
    canvas.line(world_from_part * traits.span[0], world_from_part * traits.span[1],
                packed(theme().ink), em(0.1F));
  }
  if (draft.feature.choice("action") != "stretch" || sighting.model.bodies.empty()) {
    return;
  }
  const Pose plane =
      frame_at(traits.on_picked - traits.normal * typed_in(draft, "depth", unit), traits.normal);
  const Box box = transformed(plane.inverse(), sighting.model.bodies[0].box);
  const auto corner = [&](int which) {
    const Vec2 half = box.sizes().head<2>().array() / 2 + box.sizes().maxCoeff() / 5;
    return world_from_part * plane *
           Vec3(box.center().x() + (which % 4 < 2 ? half.x() : -half.x()),
                box.center().y() + (which % 4 % 3 == 0 ? half.y() : -half.y()), 0);
  };
  for (int side = 0; side < 4; ++side) {
    canvas.line(corner(side), corner(side + 1), packed(theme().accent), em(0.1F));
  }
}

}  // namespace

void DirectMarks::follow(FeatureDraft& draft, const Canvas& canvas, const Vec3& place,
                         LengthUnit unit) {
  const Drag drag = drag_.value();
  type_in(draft, canvas, drag.key, drag.from + drag.rate * handle_.follow(canvas),
          drag.key == "angle" ? 3 : reach_at(canvas, place), unit);
  label_slide(draft, canvas, unit);
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    drag_.reset();
  }
}

// A feature slides across its axis. Any other face goes along its handle's arrow, or with the
// mouse's height if that arrow points at the eye.
bool DirectMarks::follow_face(EditorServices& services, const Canvas& canvas, const Vec2& motion,
                              std::optional<FeatureDraft>& at_start) {
  PartEditor& part_editor = services.part_editor();
  FeatureDraft& draft = part_editor.draft.value();
  const LengthUnit unit = services.unit();
  if (part_editor.sighting() == nullptr || draft.chooses_action) {
    return false;
  }
  const direct::Traits& traits = part_editor.sighting()->traits;
  const Arrangement start = arrangement_of(at_start.value_or(draft), traits, unit);
  const char* key = start.keys[2];
  if (key == nullptr || (kind_of(draft.feature)[key].type == feature::Option::Type::size &&
                         !draft.typed.contains(key))) {
    return false;
  }
  if (!at_start) {
    at_start = draft;
  }
  const Pose world_from_part = services.view_state().tree().world_from(part_editor.node());
  const Vec3 place = world_from_part * start.frame.origin;
  const double reach = reach_at(canvas, place);
  const auto on_screen = [&](const Vec3& way) {
    return Vec2(
        (canvas.place_of(place + reach * (world_from_part.linear * way)).value_or(Vec2::Zero()) -
         canvas.place_of(place).value_or(Vec2::Zero())) /
        reach);
  };
  const double pixels = em(0.4F) / reach;  // For a millimetre across the view.
  constexpr double least_share_seen = 0.2;
  if (start.keys[0] == nullptr) {
    Vec2 way = on_screen(start.frame.linear.col(2));
    if (way.norm() < least_share_seen * pixels) {
      way = {0, -pixels};
    }
    type_in(draft, canvas, key,
            typed_in(*at_start, key, unit) + start.rate * motion.dot(way) / way.squaredNorm(),
            reach, unit);
    return true;
  }
  const Eigen::Matrix<double, 3, 2> plane =
      frame_at(Vec3::Zero(), traits.axis).linear.leftCols<2>();
  Eigen::Matrix2d seen;
  seen << on_screen(plane.col(0)), on_screen(plane.col(1));
  const double damping = std::pow(least_share_seen * pixels / 4, 2);
  Vec2 by = (seen.transpose() * seen + damping * Eigen::Matrix2d::Identity()).inverse() *
            seen.transpose() * motion;
  by = by.unaryExpr([&](double one) {
    return millimetres_in(unit) *
           sketch::round_within(one / millimetres_in(unit), reach / millimetres_in(unit));
  });
  for (const int axis : {0, 1, 2}) {
    type_in(draft, canvas, start.keys[axis],
            typed_in(*at_start, start.keys[axis], unit) + (plane * by)[axis], tolerance::figure,
            unit);
  }
  label_slide(draft, canvas, unit);
  return true;
}

bool DirectMarks::draw(EditorServices& services, const Canvas& canvas, bool is_free) {
  PartEditor& part_editor = services.part_editor();
  FeatureDraft& draft = part_editor.draft.value();
  const LengthUnit unit = services.unit();
  if (part_editor.sighting() == nullptr || !draft.picking.empty() || draft.chooses_action) {
    drag_.reset();
    part_editor.preview({}, {});
    return false;
  }

  const auto [motion, frame, keys, rate] =
      arrangement_of(draft, part_editor.sighting()->traits, unit);
  const bool is_untouched = !draft.has_own_values() && draft.feature.choice("action") != "delete";
  part_editor.preview(
      is_untouched || !draft.missing().empty() ? std::vector<std::string>() : draft.words(unit),
      motion);
  draw_guides(draft, *part_editor.sighting(), canvas,
              services.view_state().tree().world_from(part_editor.node()), unit);

  const Pose handle = services.view_state().tree().world_from(part_editor.node()) * frame;
  MoveHandle::Grips grips;
  for (std::size_t grip = 0; grip < keys.size(); ++grip) {
    grips[grip] = keys.at(grip) != nullptr;
  }
  const std::optional<int> lit = handle_.draw(canvas, handle, grips, drag_.has_value());
  if (drag_) {
    follow(draft, canvas, handle.origin, unit);
    return true;
  }
  if (lit && is_free && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
    const std::string key = keys.at(*lit);
    drag_ = {key, typed_in(draft, key, unit), key == "angle" ? handle.linear.determinant() : rate};
    handle_.grab(canvas, handle);
  }
  return lit && is_free;
}

}  // namespace maquette::ui
