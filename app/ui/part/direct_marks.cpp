#include "app/ui/part/direct_marks.hpp"

#include "app/report/sketches.hpp"
#include "app/ui/viewport/view_marks.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/sketch/snapping.hpp"

namespace maquette::ui {
namespace {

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

Pose frame_along(const Vec3& origin, const Vec3& z) {
  Pose frame{.origin = origin};
  frame.linear << z.unitOrthogonal(), z.cross(z.unitOrthogonal()), z;
  return frame;
}

// The handle and the motion that it gives, all in the part's frame.
struct Arrangement {
  Pose motion;  ///< The motion of the feature's volume.
  Pose frame;
  std::array<const char*, 6> keys{};  ///< The key of each arrow and arc that is there.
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
            frame_along(traits.anchor, traits.axis),
            {{{}, {}, {}, {}, {}, "angle"}}};
  }
  if (action == "offset" && face.kind == mesh::SurfaceKind::plane) {
    return {{},
            frame_along(traits.on_picked + face.axis * value("distance"), face.axis),
            {{{}, {}, "distance"}}};
  }
  if (action == "resize" && face.kind == mesh::SurfaceKind::cylinder) {
    const Vec3 out = across(traits.on_picked - face.origin, face.axis).normalized();
    const Vec3 level = face.axis * face.axis.dot(traits.anchor - traits.on_picked);
    return {
        {},
        frame_along(traits.on_picked + level + out * (value("diameter") / 2 - face.radius), out),
        {{{}, {}, "diameter"}}};
  }
  return {};
}

}  // namespace

void DirectMarks::follow(FeatureDraft& draft, const Canvas& canvas, const Vec3& place,
                         LengthUnit unit) {
  const Drag drag = drag_.value();
  const double scale = scale_of(drag.key, unit);
  const double reach = drag.key == "angle"
                           ? 3
                           : em(0.4F) * canvas.view.camera.pixel_size_at(place, canvas.view.size);
  const double value =
      sketch::round_within((drag.from + drag.rate * handle_.follow(canvas)) / scale, reach / scale);
  draft.typed[drag.key] = format_number(value, 6);
  draw_label(canvas, canvas.corner + canvas.mouse(),
             drag.key + " = " +
                 report::value_text(value * scale,
                                    drag.key == "angle" ? Measure::angle : Measure::length, unit),
             theme().accent);
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    drag_.reset();
  }
}

bool DirectMarks::draw(EditorServices& services, const Canvas& canvas, bool is_free) {
  PartEditor& part_editor = services.part_editor();
  FeatureDraft& draft = part_editor.draft.value();
  const LengthUnit unit = services.unit();
  if (part_editor.sighting() == nullptr || !draft.picking.empty()) {
    drag_.reset();
    offered_diameter_.reset();
    part_editor.preview({}, {});
    return false;
  }

  // The field for the diameter starts with the present one.
  const direct::Traits& traits = part_editor.sighting()->traits;
  const std::optional<double> diameter = draft.feature.choice("action") == "resize"
                                             ? std::optional(2 * traits.picked.radius)
                                             : std::nullopt;
  if (std::exchange(offered_diameter_, diameter) != diameter && diameter > 0 &&
      !draft.typed.contains("diameter")) {
    draft.typed["diameter"] = format_number(*diameter / millimetres_in(unit), 6);
  }

  const auto [motion, frame, keys] = arrangement_of(draft, traits, unit);
  const bool is_untouched = draft.typed.empty() && draft.feature.choice("action") != "delete";
  part_editor.preview(
      is_untouched || !draft.missing().empty() ? std::vector<std::string>() : draft.words(unit),
      motion);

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
    drag_ = {key, typed_in(draft, key, unit),
             key == "diameter" ? 2
             : key == "angle"  ? handle.linear.determinant()
                               : 1};
    handle_.grab(canvas, handle);
  }
  return lit && is_free;
}

}  // namespace maquette::ui
