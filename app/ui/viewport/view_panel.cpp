#include "app/ui/viewport/view_panel.hpp"

#include "app/ui/design/layout_picture.hpp"
#include "app/ui/viewport/reminders.hpp"
#include "app/ui/viewport/view_cube.hpp"
#include "app/ui/viewport/view_marks.hpp"
#include "render/box_selection.hpp"

#include <bit>
#include <chrono>

namespace maquette::ui {

std::optional<render::Hit> ViewPanel::hit_at(const ViewState& view_state, const Vec2& pixel) {
  return picture_.renderer().pick(*view_state.scene(), view_state.view(), pixel);
}

Vec3 ViewPanel::point_at(const ViewState& view_state, const Vec2& pixel) {
  const render::View& view = view_state.view();
  const std::optional<render::Hit> hit = hit_at(view_state, pixel);
  return hit ? hit->point : view.camera.point_at(pixel, view.camera.distance, view.size);
}

std::optional<measure::Pick> ViewPanel::pick_at(Session& session, const Vec2& pixel) {
  const ViewState& view_state = session.view_state();
  const Picking picking = session.mouse_tool().picking();
  const float radius = picking.only_faces ? 0 : em(0.4F);

  // An edge attracts the mouse from both its sides: from the backdrop, and from a part behind it.
  std::optional<measure::Pick> found;
  for (const Vec2& offset : std::array<Vec2, 5>{{{0, 0}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}}) {
    const std::optional<render::Hit> hit = hit_at(view_state, pixel + offset * radius * 0.6);
    if (!hit) {
      continue;
    }
    const auto within = [&](double pixels) {
      return measure::pick_at(
          view_state.shown(), hit->instance, hit->point,
          pixels * view_state.view().camera.pixel_size_at(hit->point, view_state.view().size),
          picking.snap);
    };

    // A coarser level of detail may be drawn, up to a pixel or so from the face.
    measure::Pick pick = within(radius);
    if (radius == 0) {
      return pick.kind == measure::Pick::Kind::point ? within(2) : pick;
    }
    if (!found && pick.kind != measure::Pick::Kind::face) {
      return pick;
    }
    if (!found) {
      found = pick;
    } else if (pick.kind == measure::Pick::Kind::edge &&
               (pick.occurrence != found->occurrence ||
                std::ranges::count(pick.body->edges[pick.index].faces, found->index) == 0)) {
      return pick;
    }
  }
  return found;
}

void ViewPanel::follow_wheel(Session& session, const Canvas& canvas) {
  if (!wheel_notches().isZero()) {
    const Vec3 anchor = point_at(session.view_state(), canvas.mouse());
    turn_wheel(session.view_state().grab_camera(), session.preferences().settings.mouse, anchor,
               canvas.view.size);
  }
}

void ViewPanel::follow_drag(Session& session, const Canvas& canvas) {
  ViewState& view_state = session.view_state();
  Drag& drag = *drag_;
  const bool had_moved = std::exchange(
      drag.has_moved, drag.has_moved || (canvas.mouse() - drag.start).norm() > em(0.25F));
  const Vec2 motion = !drag.has_moved ? Vec2::Zero().eval()
                      : had_moved     ? to_vec(ImGui::GetIO().MouseDelta)
                                      : canvas.mouse() - drag.start;
  if (drag.tool != nullptr) {
    if (drag.has_moved) {
      drag.tool->drag(canvas);
    }
    return;
  }
  if (drag.section) {
    if (*drag.section < view_state.sections().size() && !motion.isZero()) {
      render::Section& section = view_state.edit_sections()[*drag.section];
      section.point += section.normal * section_shift(canvas, section, motion);
    }
    return;
  }

  drag.gesture = gesture_of(session.preferences().settings.mouse, hand_now(), drag.gesture);
  if (drag.gesture == Gesture::box && drag.has_moved) {
    const ImVec2 low = to_imgui(Vec2(canvas.corner + drag.start.cwiseMin(canvas.mouse())));
    const ImVec2 high = to_imgui(Vec2(canvas.corner + drag.start.cwiseMax(canvas.mouse())));
    const Colour colour = canvas.mouse().x() > drag.start.x() ? theme().accent : theme().good;
    ImGui::GetWindowDrawList()->AddRectFilled(low, high, packed(colour, 0.12F));
    ImGui::GetWindowDrawList()->AddRect(low, high, packed(colour));
  } else if (!motion.isZero() && drag.gesture != Gesture::none) {
    move_camera(view_state.grab_camera(), drag.gesture, motion, drag.pivot, canvas.view.size);
  }
}

// A box dragged to the right takes what is wholly inside, and to the left all that it touches.
void ViewPanel::select_box(Session& session, const Canvas& canvas) const {
  ViewState& view_state = session.view_state();
  const Eigen::AlignedBox2d box(drag_->start.cwiseMin(canvas.mouse()),
                                drag_->start.cwiseMax(canvas.mouse()));
  const bool only_whole = canvas.mouse().x() > drag_->start.x();
  if (session.mouse_tool().select_box(canvas, box, only_whole) != MouseTool::Reply::ignored) {
    return;
  }
  Occurrences inside = render::instances_in(*view_state.scene(), canvas.view, box, only_whole);
  if (ImGui::GetIO().KeyCtrl) {
    inside.insert(inside.end(), view_state.selection().begin(), view_state.selection().end());
  }
  view_state.select(std::move(inside));
}

void ViewPanel::double_click(Session& session) {
  const DoubleClick click{ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left),
                          std::exchange(clicked_, std::nullopt), clicked_finding_};
  if (session.mouse_tool().double_click(click) == MouseTool::Reply::ignored) {
    session.view_state().fit_chosen();
  }
}

void ViewPanel::click(Session& session, Prompt& prompt, const Canvas& canvas) {
  ViewState& view_state = session.view_state();
  const Vec2 pixel = canvas.mouse();
  const std::optional<render::Hit> hit = hit_at(view_state, pixel);
  const std::optional<measure::Pick> pick = pick_at(session, pixel);
  clicked_ = hit ? pick : std::nullopt;
  const interference::Finding* finding = view_state.finding();
  const std::optional<Vec2> marker =
      finding != nullptr && hit && (hit->instance == finding->a || hit->instance == finding->b)
          ? view_state.view().camera.pixel_of(finding->verdict.point, view_state.view().size)
          : std::nullopt;
  clicked_finding_ =
      marker && (*marker - pixel).norm() < em(2.5F) ? std::optional(*finding) : std::nullopt;

  const MouseTool::Reply reply = session.mouse_tool().click({canvas, prompt, hit, pick});
  if (reply == MouseTool::Reply::close_tool) {
    session.use_tool(ToolId::select);
  } else if (reply == MouseTool::Reply::taken) {
    return;
  } else if (!ImGui::GetIO().KeyCtrl && !ImGui::GetIO().KeyShift) {
    view_state.select(hit ? Occurrences{hit->instance} : Occurrences());
  } else if (hit) {
    view_state.toggle(hit->instance);
  }
}

// Returns whether the menu for parts is wanted.
bool ViewPanel::end_drag(Session& session, Prompt& prompt, const Canvas& canvas) {
  ViewState& view_state = session.view_state();
  if (drag_->tool != nullptr) {
    follow_drag(session, canvas);
    drag_->tool->finish();
  }
  const bool is_click = !drag_->has_moved && !drag_->section && drag_->tool == nullptr;
  const bool wants_menu = is_click && ImGui::IsMouseReleased(ImGuiMouseButton_Right);
  if (drag_->gesture == Gesture::box && drag_->has_moved) {
    select_box(session, canvas);
  } else if (is_click && ImGui::IsMouseReleased(ImGuiMouseButton_Left)) {
    click(session, prompt, canvas);
  } else if (const auto hit = wants_menu && !view_state.tool_overlay().in_focus
                                  ? hit_at(view_state, canvas.mouse())
                                  : std::nullopt;
             hit && !cover(view_state.tree(), view_state.subjects())[hit->instance]) {
    view_state.select({hit->instance});
  }
  drag_.reset();
  return wants_menu;
}

void ViewPanel::draw_scene(const ViewState& view_state) {
  clicked_ = view_state.scene() == picture_.scene() ? clicked_ : std::nullopt;
  if (picture_.update(view_state.scene(), view_state.view())) {
    hovered_pick_.reset();
  }
}

MouseTool::Hover ViewPanel::draw_tool(Session& session, Prompt& prompt, const Canvas& canvas) {
  const ViewState& view_state = session.view_state();
  const LayoutEditor& layout_editor = session.layout_editor();
  if (layout_editor.merged()) {
    draw_merged_set(canvas, *layout_editor.merged());
  }
  const bool is_editor = kind_of(session.tool_in_hand()).is_open != nullptr;
  const MouseTool::Hover hover =
      session.mouse_tool().draw({canvas, prompt, was_free_ && !drag_, hovered_pick_});
  if (!is_editor) {
    if (layout_editor.has_analysis() && view_state.shows_concept &&
        !view_state.scene()->is_exploded) {
      draw_layout(canvas, layout_editor, {}, session.unit());
    }
    draw_reminders(session, to_imgui(canvas.corner));
  }
  return hover;
}

bool ViewPanel::draw(Session& session, Prompt& prompt) {
  ViewState& view_state = session.view_state();
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  draw_scene(view_state);
  const Canvas canvas{picture_.view(), to_vec(corner)};
  draw_picture(canvas, picture_.renderer());
  if (view_state.shows_frames) {
    draw_frames(canvas, view_state);
  }
  draw_picks(canvas, session,
             session.mouse_tool().picking().is_highlighted ? hovered_pick_ : std::nullopt);
  draw_labels(canvas, session);
  draw_axes(canvas);
  bearings_.draw(canvas, view_state, picture_.renderer(), session.unit());
  const MouseTool::Hover hover = draw_tool(session, prompt, canvas);
  const bool is_on_marks = hover == MouseTool::Hover::marks;
  const bool is_hovered = ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem) &&
                          !ImGui::IsAnyItemHovered();
  const std::optional<std::size_t> handle =
      draw_section_handles(canvas, view_state.bounds(), drag_ ? drag_->section : std::nullopt);
  const std::optional<Vec3> side = draw_view_cube(canvas, is_hovered && !drag_);

  const bool is_free = is_hovered && !side && !handle && !drag_;
  was_free_ = is_free;
  if (const Picking picking = session.mouse_tool().picking();
      !picking.follows_mouse || !is_free || is_on_marks) {
    hovered_pick_.reset();
  } else if (std::exchange(hovered_pixel_, canvas.mouse()) != canvas.mouse()) {
    hovered_pick_ = pick_at(session, canvas.mouse());
    if (hovered_pick_ && picking.only_on && hovered_pick_->occurrence != *picking.only_on) {
      hovered_pick_.reset();
    }
  }

  const bool is_pressed = (ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !is_on_marks) ||
                          ImGui::IsMouseClicked(ImGuiMouseButton_Middle) ||
                          ImGui::IsMouseClicked(ImGuiMouseButton_Right);
  if (is_hovered) {
    follow_wheel(session, canvas);
  }
  if (side && is_pressed) {
    render::Camera camera = view_state.viewpoint().camera;
    camera.look_from(*side);
    view_state.remember();
    view_state.glide_to(camera);
  } else if (is_free && (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Middle) ||
                         (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) && !is_on_marks &&
                          kind_of(session.tool_in_hand()).has_double_click))) {
    double_click(session);
  } else if (is_hovered && is_pressed && !drag_) {
    const std::optional<render::Hit> hit = hit_at(view_state, canvas.mouse());
    drag_ = {canvas.mouse(), hit ? hit->point : canvas.view.camera.target, Gesture::none, false,
             handle};
    if (handle) {
      view_state.remember();
    } else if (hover == MouseTool::Hover::handle && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
      drag_->tool = &session.mouse_tool();
      drag_->tool->grab(canvas);
    } else if (hit && ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !ImGui::GetIO().KeyCtrl &&
               !ImGui::GetIO().KeyShift &&
               session.mouse_tool().seize(*hit) == MouseTool::Reply::taken) {
      drag_->tool = &session.mouse_tool();
    }
  }

  if (drag_ && ImGui::IsAnyMouseDown()) {
    follow_drag(session, canvas);
    return false;
  }
  return drag_ && end_drag(session, prompt, canvas);
}

}  // namespace maquette::ui
