#include "app/ui/compare/compare_view.hpp"

#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/view_cube.hpp"
#include "app/ui/viewport/view_marks.hpp"
#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

// The slider is taken hold of within so many text heights.
constexpr float slider_reach = 0.6F;

void draw_tag(const Vec2& corner, const std::string& words, float room) {
  const Vec2 padding(em(0.5F), em(0.2F));
  room = std::min(width_of(words), room - em(2));
  if (room > em(2)) {
    ImGui::GetWindowDrawList()->AddRectFilled(
        to_imgui(corner), to_imgui(Vec2(corner + Vec2(room, em(1)) + 2 * padding)),
        packed(theme().ink, 0.8F), em(0.3F));
    lines_at(to_imgui(Vec2(corner + padding)), words, 1, room, theme().panel);
  }
}

void draw_divide(double x, const Vec2& corner, const Vec2& room, bool is_a_slider) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddLine(to_imgui(Vec2(x, corner.y())), to_imgui(Vec2(x, corner.y() + room.y())),
               packed(is_a_slider ? theme().accent : theme().faint), em(0.12F));
  if (!is_a_slider) {
    return;
  }
  const Vec2 knob(x, corner.y() + room.y() - em(3));
  list.AddCircleFilled(to_imgui(knob), em(0.9F), packed(theme().accent));
  for (const double way : {-1.0, 1.0}) {
    list.AddTriangleFilled(to_imgui(Vec2(knob + em(1) * Vec2(0.65 * way, 0))),
                           to_imgui(Vec2(knob + em(1) * Vec2(0.15 * way, 0.35 * way))),
                           to_imgui(Vec2(knob + em(1) * Vec2(0.15 * way, -0.35 * way))),
                           packed(theme().on_accent));
  }
  list_widget(Widget::compare_slider, "0", to_imgui(Vec2(knob.array() - em(0.5F))),
              to_imgui(Vec2(knob.array() + em(0.5F))));
}

}  // namespace

bool CompareView::is_settling() const {
  return std::ranges::any_of(std::span(pictures_).first(pane_count_),
                             [](const auto& picture) { return picture && picture->is_settling(); });
}

void CompareView::forget() {
  for (std::optional<ScenePicture>& picture : pictures_) {
    picture.reset();
  }
  keys_ = {};
  shots_ = {};
  scenes_ = nullptr;
  drag_.reset();
}

void CompareView::draw_pane(Session& session, const CompareTool& tool, std::size_t index,
                            const Pane& pane, const render::Camera& camera, render::Size size) {
  if (const ShotKey key(scenes_.get(), pane.side, tool.focus(), session.unit());
      std::exchange(keys_[index], key) != key) {
    shots_[index] = scenes_->shot_of(pane.side, tool.focus(), session.unit());
  }
  render::View view = shots_[index].view;
  view.camera = camera;
  view.size = size;
  view.backdrop_top = theme().sky;
  view.backdrop_bottom = theme().ground;
  view.shades = session.preferences().settings.shades;
  ScenePicture& picture = pictures_[index] ? *pictures_[index] : pictures_[index].emplace();
  picture.update(shots_[index].scene, view);

  const Canvas canvas{picture.view(), pane.corner};
  ImGui::PushClipRect(to_imgui(Vec2(pane.shown[0], pane.corner.y())),
                      to_imgui(Vec2(pane.shown[1], pane.corner.y() + size.height)), true);
  draw_picture(canvas, picture.renderer());
  draw_labels_apart(canvas, canvas.view.labels);
  if (pane.side != Side::both) {
    const bool is_old = pane.side == Side::before;
    draw_tag(Vec2(pane.shown[0], pane.corner.y()).array() + em(0.6F),
             (is_old ? "Old: " : "New: ") + tool.comparison().names[is_old ? 0 : 1],
             static_cast<float>(pane.shown[1] - pane.shown[0]) - (is_old ? 0 : em(7)));
  }
  ImGui::PopClipRect();
}

void CompareView::follow_mouse(Session& session, CompareTool& tool, std::size_t index,
                               const Pane& pane) {
  ScenePicture& picture = pictures_[index].value();
  const Canvas canvas{picture.view(), pane.corner};
  const MousePreset preset = session.preferences().settings.mouse;
  const auto hit = [&] {
    return picture.renderer().pick(*picture.scene(), canvas.view, canvas.mouse());
  };
  const auto point = [&] {
    const std::optional<render::Hit> found = hit();
    const render::Camera& camera = canvas.view.camera;
    return found ? found->point
                 : camera.point_at(canvas.mouse(), camera.distance, canvas.view.size);
  };
  const Vec2 mouse = to_vec(ImGui::GetIO().MousePos);
  if (!drag_) {
    if (!wheel_notches().isZero()) {
      turn_wheel(tool.grab_camera(), preset, point(), canvas.view.size);
    }
    if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) ||
        ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Middle)) {
      tool.fit();
    } else if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) ||
               ImGui::IsMouseClicked(ImGuiMouseButton_Middle) ||
               ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
      const std::optional<render::Hit> found = hit();
      drag_ = {mouse, found ? found->point : canvas.view.camera.target};
    }
    return;
  }

  drag_->has_moved = drag_->has_moved || (mouse - drag_->start).norm() > em(0.25F);
  drag_->gesture = gesture_of(preset, hand_now(), drag_->gesture);
  if (ImGui::IsAnyMouseDown()) {
    if (const Vec2 motion = to_vec(ImGui::GetIO().MouseDelta);
        drag_->has_moved && !motion.isZero()) {
      // Nothing is selected here, so the drag of a box orbits too.
      move_camera(tool.grab_camera(),
                  drag_->gesture == Gesture::box ? Gesture::orbit : drag_->gesture, motion,
                  drag_->pivot, canvas.view.size);
    }
  } else if (!std::exchange(drag_, std::nullopt)->has_moved &&
             ImGui::IsMouseReleased(ImGuiMouseButton_Left) && !tool.focus().problem) {
    const std::optional<render::Hit> found = hit();
    if (const auto change = found ? scenes_->change_at(pane.side, found->instance) : std::nullopt;
        change && change != tool.focus().change) {
      tool.focus_on({.change = change});
    }
  }
}

void CompareView::draw(Session& session, CompareTool& tool) {
  if (std::exchange(scenes_, tool.scenes()) != tool.scenes()) {
    keys_ = {};
  }
  const Vec2 corner = to_vec(ImGui::GetCursorScreenPos());
  const Vec2 room = to_vec(ImGui::GetContentRegionAvail()).cwiseMax(2);
  const bool has_halves = tool.mode() == CompareTool::Mode::side_by_side;
  const bool has_slider = tool.mode() == CompareTool::Mode::slider;
  const double divide = corner.x() + std::floor(room.x() * (has_slider ? tool.slider : 0.5));
  const double end = corner.x() + room.x();
  const render::Size size{static_cast<int>(has_halves ? end - divide : room.x()),
                          static_cast<int>(room.y())};
  const std::vector<Pane> panes =
      tool.mode() == CompareTool::Mode::overlay
          ? std::vector<Pane>{{Side::both, corner, {corner.x(), end}}}
          : std::vector<Pane>{
                {Side::before, corner, {corner.x(), divide}},
                {Side::after, {has_halves ? divide : corner.x(), corner.y()}, {divide, end}}};
  pane_count_ = panes.size();
  const render::Camera camera = tool.camera_for(size);
  for (std::size_t index = 0; index < panes.size(); ++index) {
    draw_pane(session, tool, index, panes[index], camera, size);
  }
  if (panes.size() > 1) {
    draw_divide(divide, corner, room, has_slider);
  }

  const render::View& view = pictures_[0].value().view();
  const bool is_hovered = ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem);
  draw_axes({view, corner});
  const std::optional<Vec3> side =
      draw_view_cube({view, panes.back().corner}, is_hovered && !drag_);
  const double x = ImGui::GetIO().MousePos.x;
  const bool is_at_the_slider = has_slider && is_hovered && std::abs(x - divide) < em(slider_reach);
  if (drag_ ? drag_->is_of_the_slider : is_at_the_slider) {
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
      drag_.reset();
    } else if (drag_ || ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
      drag_ = {.start = Vec2::Zero(), .pivot = Vec3::Zero(), .is_of_the_slider = true};
      tool.slider = static_cast<float>(std::clamp((x - corner.x()) / room.x(), 0.01, 0.99));
    }
  } else if (side) {
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
      tool.look_from(*side);
    }
  } else if (is_hovered || drag_) {
    const std::size_t index = panes.size() > 1 && (drag_ ? drag_->start.x() : x) >= divide ? 1 : 0;
    follow_mouse(session, tool, index, panes[index]);
  }
}

}  // namespace maquette::ui
