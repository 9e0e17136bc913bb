#include "app/ui/design/layout_mouse.hpp"

#include "app/commands/editing.hpp"
#include "app/ui/design/design_requests.hpp"
#include "app/ui/design/layout_picture.hpp"
#include "app/ui/design/layout_snapping.hpp"
#include "app/ui/viewport/view_bar.hpp"
#include "app/ui/viewport/view_marks.hpp"
#include "modeler/design/layout/drawing.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using commands::exact_text;
using layout::Id;
using layout::Ids;

constexpr std::array pens{
    LayoutPenInfo{"Select", 'S',
                  "Double-click a figure to change it. What is blue is free to drag."},
    LayoutPenInfo{"Point", 'P', "Click on an edge, a face, a solid or the work plane."},
    LayoutPenInfo{"Line", 'L', "Click from point to point. Esc ends the line."},
    LayoutPenInfo{"Rectangle", 'R', "Click two opposite corners in the work plane."},
    LayoutPenInfo{"Face", 'O', "Click its corners, and the first again."},
    LayoutPenInfo{"Joint", 'J', "Click its place, or with Ctrl a whole edge or face."}};

constexpr std::array<const char*, 3> plane_names{"YZ", "XZ", "XY"};

bool adds_to_pick() {
  return ImGui::GetIO().KeyCtrl || ImGui::GetIO().KeyShift;
}

// The corner opposite to `from`. If they differ in all coordinates, it takes `from`'s on `axis`.
Vec3 flattened(const Vec3& from, Vec3 to, int axis) {
  if ((to - from).cwiseAbs().minCoeff() > 1e-9) {
    to[axis] = from[axis];
  }
  return to;
}

// Sends a stroke. One that touches no owned geometry goes to the selected component.
void send_stroke(EditorServices& services, process::Words words, const LayoutSnap& last) {
  const LayoutEditor& layout_editor = services.layout_editor();
  const process::Ownership& ownership = layout_editor.analysis().ownership;
  const auto is_owned = [&](const LayoutSnap& snap) {
    const auto group =
        ownership.group_of.find(cell_at(layout_editor.shown(), snap.point).value_or(Id()));
    return group != ownership.group_of.end() && ownership.owners[group->second];
  };
  if (const Id node = layout_editor.node();
      node && node != process::product &&
      layout_editor.structure().is(node, process::Role::component) && !is_owned(last) &&
      std::ranges::none_of(layout_editor.clicks, is_owned)) {
    words.push_back("for=" + name_of(node));
  }
  edit_layout(services, std::move(words));
}

void draw_bar(EditorServices& services, Prompt& prompt, const Canvas& canvas) {
  LayoutEditor& layout_editor = services.layout_editor();
  std::vector<ViewButton> buttons;
  for (const LayoutPenInfo& pen : std::span(pens).first(pens.size() - 1)) {
    buttons.push_back({pen.label, name_of(Chord{pen.key}),
                       layout_editor.pen() == static_cast<LayoutPen>(buttons.size())});
  }
  const std::size_t count = buttons.size();
  buttons.push_back({"Dimension", "Of the one or two cells that are picked (D)"});
  buttons.push_back({fmt::format("On {}", plane_names.at(work_axis(canvas, layout_editor))),
                     "The work plane. It follows the view unless one is chosen here (W)",
                     layout_editor.work_plane > 0});
  buttons.push_back({"Solids", "Show the solids too", layout_editor.shows_solids});
  buttons.push_back({"Done", "Y"});
  const std::size_t clicked = draw_view_buttons(canvas, buttons).value_or(buttons.size());
  if (clicked < count) {
    layout_editor.use(static_cast<LayoutPen>(clicked));
  } else if (clicked == count) {
    dimension_picked(services, prompt);
  } else if (clicked == count + 1) {
    layout_editor.work_plane = (layout_editor.work_plane + 1) % 4;
  } else if (clicked == count + 2) {
    layout_editor.shows_solids = !layout_editor.shows_solids;
  } else if (clicked == count + 3) {
    layout_editor.leave();
  }
  if (!layout_editor.merged()) {
    const bool selects = layout_editor.pen() == LayoutPen::select;
    const bool is_bare =
        layout_editor.scheme() &&
        layout_editor.analysis().plan.schemes[*layout_editor.scheme()].vertices.empty();
    draw_view_hint(canvas, selects && layout_editor.shown().cells.empty()
                               ? "Lay the product out with points, lines and faces."
                           : selects && is_bare
                               ? "This scheme has no geometry of its own. Down goes on to the next."
                               : pens.at(static_cast<std::size_t>(layout_editor.pen())).hint);
  }
}

}  // namespace

std::span<const LayoutPenInfo> all_layout_pens() {
  return pens;
}

// A face goes along its normal, and a vertex within its face. Others go in the work plane, or
// across the view if their constraints let them follow the mouse better so.
void LayoutMouse::follow_hold(EditorServices& services, const Canvas& canvas) {
  LayoutEditor& layout_editor = services.layout_editor();
  const layout::Skeleton& skeleton = layout_editor.analysis().design.skeleton;
  const Id cell = hold_->cell;
  const layout::Locus own = skeleton.locus_of(cell);
  const Ids& hosts = skeleton.cells.at(cell).hosts;
  const auto attempt = [&](const Vec3& normal, bool is_along) {
    hold_->by = mouse_shift(canvas, hold_->start, {own.point, normal}, is_along, services.unit());
    layout_editor.try_drag(cell, hold_->by);
    const Vec3 miss = layout_editor.shown().locus_of(cell).point - own.point - hold_->by;
    return miss.norm() < em(0.2F) * canvas.view.camera.pixel_size_at(own.point, canvas.view.size);
  };
  if (cell.letter == 'F') {
    attempt(own.direction, true);
  } else if (!hosts.empty()) {
    attempt(skeleton.locus_of(hosts[0]).direction, hosts[0].letter == 'E');
  } else if (!attempt(Vec3::Unit(work_axis(canvas, layout_editor)), false)) {
    attempt(canvas.view.camera.world_from_view().linear.col(2), false);
  }
}

void LayoutMouse::draw_stroke(const EditorServices& services, const LayoutEditor& layout_editor,
                              const Canvas& canvas) const {
  std::vector<Vec3> points;
  points.reserve(layout_editor.clicks.size() + 1);
  for (const LayoutSnap& click : layout_editor.clicks) {
    points.push_back(click.point);
  }
  if (snap_) {
    points.push_back(snap_->point);
  }
  std::string figure = snap_ ? format_place(snap_->point, services.unit()) : "";
  if (layout_editor.pen() == LayoutPen::rectangle && points.size() == 2) {
    const Vec3 from = points[0];
    const Vec3 size = flattened(from, points[1], work_axis(canvas, layout_editor)) - from;
    int axis = 0;
    size.cwiseAbs().maxCoeff(&axis);
    const Vec3 side = size.cwiseProduct(Vec3::Unit(axis));
    points = {from, from + side, from + size, from + size - side, from};
    figure = format_length(side.norm(), services.unit()) + " × " +
             format_length((size - side).norm(), services.unit());
  } else if (points.size() > 1) {
    figure = format_length((points.back() - points[points.size() - 2]).norm(), services.unit());
  }

  for (std::size_t index = 1; index < points.size(); ++index) {
    canvas.line(points[index - 1], points[index], packed(theme().accent), em(0.1F));
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double arm = em(1.4F) * canvas.view.camera.pixel_size_at(Vec3::Zero(), canvas.view.size);
    canvas.line(Vec3::Zero(), arm * Vec3::Unit(axis), packed(axis_colours.at(axis)), em(0.1F));
  }
  if (const std::optional<Vec2> place = snap_ ? canvas.place_of(snap_->point) : std::nullopt) {
    ImGui::GetWindowDrawList()->AddCircle(to_imgui(*place), em(0.35F), packed(theme().accent), 0,
                                          em(0.1F));
    draw_label(canvas, *place, figure + (snap_->cell ? ", on " + name_of(snap_->cell) : ""),
               theme().accent);
  }
}

bool LayoutMouse::draw(EditorServices& services, Prompt& prompt, const Canvas& canvas, bool is_free,
                       const std::optional<Vec3>& on_solid) {
  LayoutEditor& layout_editor = services.layout_editor();
  const bool selects = layout_editor.pen() == LayoutPen::select;
  if (hold_ && (!layout_editor.analysis().design.skeleton.has(hold_->cell) || !selects)) {
    hold_.reset();
  }
  layout_editor.is_dragging =
      hold_ && (layout_editor.is_dragging || (canvas.mouse() - hold_->start).norm() > em(0.3F));
  if (layout_editor.is_dragging &&
      (!layout_editor.preview || !to_vec(ImGui::GetIO().MouseDelta).isZero())) {
    follow_hold(services, canvas);
  }

  const Ids cells = is_free && selects && !hold_ ? cells_under_mouse(canvas, layout_editor) : Ids();
  Id hovered = cells.empty() ? Id() : cells[0];
  for (const Id cell : cells) {
    hovered = std::ranges::count(layout_editor.picked, cell) > 0 ? cell : hovered;
  }
  hovered = is_free && selects && figure_ && hovered.letter != 'V' ? figure_ : hovered;
  on_solid_ = is_free ? on_solid : on_solid_;
  snap_ = is_free && !selects
              ? std::optional(snap_mouse(canvas, layout_editor, on_solid, services.unit()))
              : std::nullopt;
  figure_ = draw_layout(canvas, layout_editor,
                        hold_   ? hold_->cell
                        : snap_ ? snap_->cell
                                : hovered,
                        services.unit());
  layout_editor.pointed.clear();
  if (!selects) {
    draw_stroke(services, layout_editor, canvas);
  }
  draw_bar(services, prompt, canvas);

  // A face is held only once it is picked, so that the view can be turned over one.
  const bool takes =
      hovered && (hovered.letter != 'F' || std::ranges::count(layout_editor.picked, hovered) > 0);
  if (hovered.letter == 'D' && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    ask_for_value(services, prompt, hovered);
  } else if (hovered.letter == 'D' && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
    layout_editor.pick(hovered, adds_to_pick());
  } else if (takes && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
    hold_ = {hovered, canvas.mouse()};
  } else if (hold_ && !ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    if (!std::exchange(layout_editor.is_dragging, false)) {
      click(services, canvas);
    } else if (layout_editor.preview) {
      edit_layout(services, {"drag", name_of(hold_->cell), "by=" + exact_text(hold_->by)});
    }
    hold_.reset();
    return true;
  }
  return takes || hold_;
}

void LayoutMouse::put_pen(EditorServices& services, const Canvas& canvas, const LayoutSnap& snap) {
  LayoutEditor& layout_editor = services.layout_editor();
  std::vector<LayoutSnap>& clicks = layout_editor.clicks;
  const std::string point = exact_text(snap.point);
  const LayoutPen pen = layout_editor.pen();
  if (pen == LayoutPen::point) {
    send_stroke(services, {"vertex", point}, snap);
  } else if (pen == LayoutPen::joint) {
    const process::Joint& joint = layout_editor.structure()[layout_editor.node()].joint.value();
    edit_layout(services, {"joint", name_of(layout_editor.node()), std::string(name_of(joint.kind)),
                           "at=" + (snap.cell && adds_to_pick() ? name_of(snap.cell) : point)});
    layout_editor.use(LayoutPen::select);
  } else if (!clicks.empty() && clicks.back().point == snap.point) {
    clicks.resize(pen == LayoutPen::line ? 0 : clicks.size(), snap);
  } else if (pen == LayoutPen::line && !clicks.empty()) {
    send_stroke(services, {"edge", exact_text(clicks.back().point), point, "square=yes"}, snap);
    clicks = {snap};
  } else if (pen == LayoutPen::rectangle && !clicks.empty()) {
    send_stroke(
        services,
        {"rectangle", exact_text(clicks[0].point),
         exact_text(flattened(clicks[0].point, snap.point, work_axis(canvas, layout_editor)))},
        snap);
    clicks.clear();
  } else if (clicks.size() > 2 && clicks[0].point == snap.point) {
    process::Words words{"face", "square=yes"};
    for (const LayoutSnap& corner : clicks) {
      words.push_back(exact_text(corner.point));
    }
    send_stroke(services, words, snap);
    clicks.clear();
  } else {
    clicks.push_back(snap);
  }
}

bool LayoutMouse::click(EditorServices& services, const Canvas& canvas) {
  LayoutEditor& layout_editor = services.layout_editor();
  if (layout_editor.pen() != LayoutPen::select) {
    put_pen(services, canvas, snap_mouse(canvas, layout_editor, on_solid_, services.unit()));
    return true;
  }

  // Another click on a picked face goes on to the one behind it.
  const Ids cells = cells_under_mouse(canvas, layout_editor);
  const auto last = layout_editor.picked.empty()
                        ? cells.end()
                        : std::ranges::find(cells, layout_editor.picked.back());
  if (cells.empty()) {
    layout_editor.picked.resize(adds_to_pick() ? layout_editor.picked.size() : 0);
  } else if (last != cells.end() && last + 1 != cells.end()) {
    layout_editor.picked.resize(layout_editor.picked.size() -
                                (layout_editor.picked.size() > 1 ? 1 : 0));
    layout_editor.pick(*(last + 1), adds_to_pick());
  } else {
    layout_editor.pick(last != cells.end() && adds_to_pick() ? *last : cells[0], adds_to_pick());
  }
  return !cells.empty();
}

}  // namespace maquette::ui
