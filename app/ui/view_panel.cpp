#include "app/ui/view_panel.hpp"

#include "app/ui/widgets.hpp"

#include <bit>
#include <chrono>

namespace maquette::ui {
namespace {

constexpr double zoom_per_notch = 1.2;
constexpr double settling_seconds = 0.2;
constexpr kernel::Seconds slow_frame{0.03};

Vec2 to_vec(const ImVec2& point) {
  return {point.x, point.y};
}

void draw_axes(const render::Camera& camera, const ImVec2& origin) {
  constexpr std::array colours{rgb(0xD2483C), rgb(0x2E9457), rgb(0x2F6FD0)};
  constexpr std::array names{"X", "Y", "Z"};
  const Eigen::Matrix3f view_from_world = camera.world_from_view().linear.transpose().cast<float>();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (int axis = 0; axis < 3; ++axis) {
    const auto at = [&](float length) {
      return ImVec2(origin.x + length * view_from_world(0, axis),
                    origin.y - length * view_from_world(1, axis));
    };
    list.AddLine(origin, at(em(1.6F)), packed(colours[axis]), em(1) / 9);
    list.AddText({at(em(2.2F)).x - em(0.3F), at(em(2.2F)).y - em(0.5F)}, packed(colours[axis]),
                 names[axis]);
  }
}

}  // namespace

Vec3 ViewPanel::point_under(Session& session, const Vec2& pixel) {
  const render::View& view = session.view();
  const std::optional<render::Hit> hit = renderer_.pick(session.snapshot()->scene, view, pixel);
  return hit ? hit->point : view.camera.point_at(pixel, view.camera.distance, view.size);
}

void ViewPanel::follow_mouse(Session& session, const Vec2& pixel) {
  const ImGuiIO& io = ImGui::GetIO();
  render::View& view = session.view();
  const render::Camera before = view.camera;
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    view.camera.zoom(std::pow(zoom_per_notch, io.MouseWheel), point_under(session, pixel));
  }

  if (ImGui::IsItemActivated()) {
    was_dragged_ = false;
    const std::optional<render::Hit> hit = renderer_.pick(session.snapshot()->scene, view, pixel);
    pivot_ = view.marker ? view.marker->point : hit ? hit->point : view.camera.target;
    if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) ||
        ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Middle)) {
      session.fit_selected();
      was_dragged_ = true;
    }
  }

  const bool left_drag = ImGui::IsMouseDragging(ImGuiMouseButton_Left);
  const bool middle_drag = ImGui::IsMouseDragging(ImGuiMouseButton_Middle);
  if (ImGui::IsItemActive() &&
      (left_drag || middle_drag || ImGui::IsMouseDragging(ImGuiMouseButton_Right))) {
    was_dragged_ = true;
    if ((left_drag || middle_drag) && !io.KeyShift && !io.KeyCtrl) {
      view.camera.orbit(to_vec(io.MouseDelta), pivot_);
    } else {
      view.camera.pan(to_vec(io.MouseDelta), pivot_, view.size);
    }
  }

  if (ImGui::IsItemDeactivated() && ImGui::IsMouseReleased(ImGuiMouseButton_Left) &&
      !was_dragged_) {
    const std::optional<render::Hit> hit = renderer_.pick(session.snapshot()->scene, view, pixel);
    session.select(hit ? std::optional(hit->instance) : std::nullopt);
  }
  if (view.camera != before) {
    last_motion_ = ImGui::GetTime();
  }
}

void ViewPanel::draw(Session& session) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  render::View& view = session.view();
  if (room.x < 1 || room.y < 1) {
    return;
  }

  ImGui::InvisibleButton("view", room,
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonMiddle |
                             ImGuiButtonFlags_MouseButtonRight);
  follow_mouse(session, to_vec(ImGui::GetIO().MousePos) - to_vec(corner) + Vec2::Constant(0.5));
  view.moving = is_slow_ && ImGui::GetTime() - last_motion_ < settling_seconds;

  if (view != drawn_view_ || session.snapshot() != drawn_snapshot_) {
    const auto start = std::chrono::steady_clock::now();
    renderer_.draw(session.snapshot()->scene, view);
    if (!view.moving) {
      renderer_.wait();
      is_slow_ = std::chrono::steady_clock::now() - start > slow_frame;
    }
    drawn_view_ = view;
    drawn_snapshot_ = session.snapshot();
  }

  const auto texture = std::bit_cast<ImTextureID>(std::uintptr_t{renderer_.texture()});
  ImGui::GetWindowDrawList()->AddImage(texture, corner, {corner.x + room.x, corner.y + room.y},
                                       {0, 1}, {1, 0});
  draw_axes(view.camera, {corner.x + em(3), corner.y + room.y - em(3)});
}

}  // namespace maquette::ui
