#include "app/ui/design/layout_picture.hpp"

#include "app/report/design.hpp"
#include "app/report/pictures/concept_picture.hpp"
#include "app/ui/sketch/sketch_canvas.hpp"
#include "app/ui/viewport/view_bar.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/layout/constraints.hpp"
#include "modeler/geometry/mesh/polygon.hpp"

#include <algorithm>
#include <numeric>

namespace maquette::ui {
namespace {

using layout::Id;
using layout::Ids;

// More figures than these would only cover each other. Those of one scheme can still be shown.
constexpr std::size_t most_figures = 80;
constexpr std::size_t most_names = 8;
constexpr std::size_t most_named_figures = 10;
constexpr std::ptrdiff_t most_symbols = 24;

class Painter {
 public:
  Painter(const Canvas& canvas, const LayoutEditor& layout_editor, Id hovered)
      : canvas_(canvas),
        layout_editor_(layout_editor),
        analysis_(layout_editor.analysis()),
        skeleton_(layout_editor.shown()) {
    for (layout::Stage stage = 0; stage < analysis_.states.size() && layout_editor.is_active();
         ++stage) {
      free_.insert(analysis_.states[stage].free.begin(), analysis_.states[stage].free.end());
      for (const Id id : layout_editor.conflict_of(stage).value_or(Ids())) {
        with_its_cells(id, troubled_);
      }
    }
    for (const report::FunctionStanding& standing : layout_editor.standings()) {
      for (const Id id : standing.is_current&& standing.result ? standing.result->cells : Ids()) {
        if (skeleton_.cells.contains(id)) {
          cut_.insert(id);
          troubled_.insert(id);
          troubled_.insert(skeleton_.cells.at(id).edges.begin(),
                           skeleton_.cells.at(id).edges.end());
        }
      }
    }
    for (const Id id : layout_editor.picked) {
      with_its_cells(id, picked_);
    }
    for (const Id id : layout_editor.pointed) {
      with_its_cells(id, lit_);
    }
    with_its_cells(hovered, lit_);
  }

  void draw_cells() const {
    for (const char letter : {'F', 'E', 'V'}) {
      for (const auto& [id, cell] : skeleton_.cells) {
        if (id.letter == letter && !layout_editor_.is_hidden(id)) {
          letter == 'F' ? draw_face(id) : letter == 'E' ? draw_edge(id) : draw_vertex(id);
        }
      }
    }
  }

  // Names the cells that are picked, pointed at or cut, unless those are a whole group.
  void draw_names() const {
    for (const std::set<Id>* ids : {&picked_, &lit_, &cut_}) {
      for (const Id id : ids->size() <= most_names ? *ids : std::set<Id>()) {
        if (const auto place = skeleton_.cells.contains(id)
                                   ? canvas_.place_of(skeleton_.locus_of(id).point)
                                   : std::nullopt) {
          draw_tag(*place + Vec2(em(0.7F) + width_of(name_of(id)) / 2, em(0.8F)), name_of(id),
                   packed(ids == &cut_ ? theme().danger : theme().good),
                   packed(theme().panel, 0.88F));
        }
      }
    }
  }

  // If there are many joints, only those of the selected node or the edited scheme get symbols.
  void draw_joints() const {
    const bool are_many = std::ranges::count_if(analysis_.design.nodes, [](const auto& entry) {
                            return entry.second.joint.has_value();
                          }) > most_symbols;
    for (const auto& [id, node] : analysis_.design.nodes) {
      if (!node.joint || !node.joint->at || layout_editor_.is_hidden(node.joint->at)) {
        continue;
      }
      const bool is_chosen = is_selected(id);
      if (are_many && !is_chosen && std::ranges::count(node.ends, layout_editor_.node()) == 0 &&
          layout_editor_.scheme() != analysis_.order.stages.at(id)) {
        continue;
      }
      const layout::Locus place = locus_of(skeleton_, *node.joint);
      const double size =
          em(0.85F) * canvas_.view.camera.pixel_size_at(place.point, canvas_.view.size);
      for (const render::Stroke& stroke : report::symbol_of(node.joint->kind, place, size)) {
        canvas_.line(stroke.from, stroke.to, packed(stroke.colour), em(is_chosen ? 0.14F : 0.08F));
      }
    }
  }

  // Draws the dimensions of the edited scheme, or else of the selected node's, or else all.
  Id draw_dimensions(LengthUnit unit) {
    std::optional<layout::Stage> stage = layout_editor_.scheme();
    if (const auto own = analysis_.order.stages.find(layout_editor_.node());
        !stage && own != analysis_.order.stages.end() && own->first != process::product) {
      stage = own->second;
    }
    std::vector<std::pair<Id, Vec2>> middles;
    for (const auto& [id, constraint] : skeleton_.constraints) {
      const bool is_wanted = !stage || analysis_.plan.stage_of(id) == *stage || is_strong(id);
      if (const auto middle =
              is_dimension(constraint.kind) && is_wanted && middles.size() < most_figures
                  ? draw_dimension_line(id, constraint)
                  : std::nullopt) {
        middles.emplace_back(id, *middle);
      }
    }

    // When all schemes are shown, only a figure that is picked or pointed at has room for its name.
    const bool are_named = stage || middles.size() <= most_named_figures;
    Id under_mouse;
    std::vector<std::pair<Id, Vec2>> in_front;
    for (const auto& [id, middle] : middles) {
      const Eigen::AlignedBox2d box = draw_figure(id, middle, text_of(id, are_named, unit));
      under_mouse = box.contains(canvas_.mouse() + canvas_.corner) ? id : under_mouse;
      if (!are_named && is_strong(id)) {
        in_front.emplace_back(id, box.center());
      }
    }
    for (const auto& [id, middle] : in_front) {
      draw_tag(middle, text_of(id, true, unit), packed(ink_of(id, theme().ink)),
               packed(theme().panel));
    }
    return under_mouse;
  }

 private:
  void with_its_cells(Id id, std::set<Id>& all) const {
    all.insert(id);
    if (const auto found = skeleton_.constraints.find(id); found != skeleton_.constraints.end()) {
      all.insert(found->second.of.begin(), found->second.of.end());
    }
  }

  bool is_selected(Id node) const {
    const Id chosen = layout_editor_.node();
    return chosen && chosen != process::product && analysis_.order.stages.contains(chosen) &&
           analysis_.structure.holds(chosen, node);
  }

  Colour colour_of(Id id) const {
    if (picked_.contains(id)) {
      return theme().good;
    }
    if (troubled_.contains(id)) {
      return theme().danger;
    }
    if (layout_editor_.scheme() && analysis_.plan.stage_of(id) < *layout_editor_.scheme()) {
      return {theme().faint.red, theme().faint.green, theme().faint.blue, 130};
    }
    const auto is_free = [&](Id vertex) { return free_.contains(vertex); };
    return id.letter != 'D' && std::ranges::any_of(skeleton_.vertices_of(id), is_free)
               ? theme().accent
           : layout_editor_.is_active() ? theme().ink
                                        : theme().faint;
  }

  bool is_strong(Id id) const { return picked_.contains(id) || lit_.contains(id); }

  void draw_face(Id id) const {
    const std::vector<Vec3> points = skeleton_.points_of(id);
    std::vector<std::uint32_t> corners(points.size());
    std::iota(corners.begin(), corners.end(), 0);
    std::vector<std::array<std::uint32_t, 3>> triangles;
    mesh::triangulate(points, corners, triangles);

    const bool is_own = is_selected(analysis_.ownership.node_of.at(id));
    const bool is_marked = picked_.contains(id) || troubled_.contains(id);
    const ImU32 colour = packed(is_marked                 ? colour_of(id)
                                : is_own || is_strong(id) ? theme().accent
                                                          : theme().faint,
                                is_marked       ? 0.24F
                                : is_strong(id) ? 0.16F
                                                : 0.05F);

    // Smoothed triangles would show their seams.
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImDrawListFlags flags =
        std::exchange(list.Flags, list.Flags & ~ImDrawListFlags_AntiAliasedFill);
    for (const auto& [a, b, c] : triangles) {
      const std::array places{canvas_.place_of(points[a]), canvas_.place_of(points[b]),
                              canvas_.place_of(points[c])};
      if (places[0] && places[1] && places[2]) {
        list.AddTriangleFilled(to_imgui(*places[0]), to_imgui(*places[1]), to_imgui(*places[2]),
                               colour);
      }
    }
    list.Flags = flags;
  }

  void draw_edge(Id id) const {
    const std::vector<Vec3> ends = skeleton_.points_of(id);
    if (is_selected(analysis_.ownership.node_of.at(id))) {
      canvas_.line(ends[0], ends[1], packed(theme().accent, 0.2F), em(0.4F));
    }
    canvas_.line(ends[0], ends[1], packed(colour_of(id)),
                 em(is_strong(id) || troubled_.contains(id) ? 0.22F : 0.09F));
  }

  void draw_vertex(Id id) const {
    if (const std::optional<Vec2> place = canvas_.place_of(skeleton_.at(id))) {
      ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(*place),
                                                  em(is_strong(id)                ? 0.34F
                                                     : layout_editor_.is_active() ? 0.22F
                                                                                  : 0.13F),
                                                  packed(colour_of(id)));
    }
  }

  static void draw_arrow(const Vec2& tip, const Vec2& from, ImU32 colour) {
    const Vec2 back = (from - tip).normalized() * em(0.55F);
    const Vec2 wing = Vec2(-back.y(), back.x()) * 0.28;
    ImGui::GetWindowDrawList()->AddTriangleFilled(to_imgui(tip), to_imgui(Vec2(tip + back + wing)),
                                                  to_imgui(Vec2(tip + back - wing)), colour);
  }

  // Reserves a box near a place, where it covers no earlier figure.
  Eigen::AlignedBox2d room_for(const Vec2& middle, const Vec2& size) {
    Eigen::AlignedBox2d box;
    for (const int step : {0, 1, -1, 2, -2, 3, -3, 4}) {
      const Vec2 corner = (middle - size / 2 + Vec2(0, step * (size.y() + 2))).array().round();
      box = {corner, corner + size};
      if (std::ranges::none_of(taken_, [&](const auto& other) { return other.intersects(box); })) {
        break;
      }
    }
    return taken_.emplace_back(box);
  }

  Colour ink_of(Id dimension, Colour otherwise) const {
    return picked_.contains(dimension) || troubled_.contains(dimension) ? colour_of(dimension)
           : lit_.contains(dimension)                                   ? theme().accent
                                                                        : otherwise;
  }

  // Draws a dimension line, and returns the place for its figure. Lines from a face each start at
  // another corner, so that they do not all cross in the middle.
  std::optional<Vec2> draw_dimension_line(Id id, const layout::Constraint& dimension) const {
    const auto [start, end] = ends_of(skeleton_, dimension);
    const bool is_from_face =
        dimension.kind == layout::Kind::distance && dimension.of[0].letter == 'F';
    const std::vector<Vec3> corners =
        is_from_face ? skeleton_.points_of(dimension.of[0]) : std::vector{start};
    const Vec3 shift = 1.08 * (corners[id.number % corners.size()] - start);
    std::optional<Vec2> from = canvas_.place_of(start + shift);
    std::optional<Vec2> to = canvas_.place_of(end + shift);
    if (!from || !to) {
      return std::nullopt;
    }
    const Colour colour = ink_of(id, theme().faint);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const Vec2 along = (*to - *from).normalized();
    const Vec2 aside = Vec2(-along.y(), along.x()) * (along.x() > 0 ? -1 : 1);

    // The line stands beside an edge that it would cover.
    for (Vec2* place : {&*from, &*to}) {
      const Vec2 shifted = *place + aside * (dimension.of.size() == 1 ? em(1.2F) : 0);
      list.AddLine(to_imgui(*place), to_imgui(shifted), packed(colour, 0.6F));
      *place = shifted;
    }
    list.AddLine(to_imgui(*from), to_imgui(*to), packed(colour, 0.8F));
    if (dimension.kind == layout::Kind::distance && (*to - *from).norm() > em(1.4F)) {
      draw_arrow(*from, *to, packed(colour));
      draw_arrow(*to, *from, packed(colour));
    }

    return (*from + *to) / 2;
  }

  std::string text_of(Id id, bool is_named, LengthUnit unit) const {
    layout::Constraint now = skeleton_.constraints.at(id);
    now.value = now.is_measured ? measured(skeleton_, now) : now.value;
    now.expression = is_named ? now.expression : "";
    return figure_of(now, unit);
  }

  Eigen::AlignedBox2d draw_figure(Id id, const Vec2& middle, const std::string& figure) {
    const layout::Constraint& dimension = skeleton_.constraints.at(id);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const Vec2 padding(em(0.25F), em(0.05F));
    const Eigen::AlignedBox2d box = room_for(middle, Vec2(width_of(figure), em(1)) + 2 * padding);
    list.AddRectFilled(to_imgui(box.min()), to_imgui(box.max()), packed(theme().panel, 0.88F),
                       em(0.2F));
    text_at(to_imgui(Vec2(box.min() + padding)), figure,
            packed(ink_of(id, dimension.is_measured ? theme().faint : theme().ink)));
    return box;
  }

  const Canvas& canvas_;
  const LayoutEditor& layout_editor_;
  const process::Analysis& analysis_;
  const layout::Skeleton& skeleton_;
  std::set<Id> free_;
  std::set<Id> troubled_;
  std::set<Id> cut_;  ///< The cells where a function has failed.
  std::set<Id> picked_;
  std::set<Id> lit_;
  std::vector<Eigen::AlignedBox2d> taken_;
};

}  // namespace

std::string figure_of(const layout::Constraint& dimension, LengthUnit unit) {
  const std::string figure = (is_name(dimension.expression) ? dimension.expression + " = " : "") +
                             (dimension.kind == layout::Kind::angle
                                  ? format_number(dimension.value) + "°"
                                  : format_number(dimension.value / millimetres_in(unit)));
  return dimension.is_measured ? '(' + figure + ')' : figure;
}

Id draw_layout(const Canvas& canvas, const LayoutEditor& layout_editor, Id hovered,
               LengthUnit unit) {
  Painter painter(canvas, layout_editor, hovered);
  painter.draw_cells();
  painter.draw_joints();
  painter.draw_names();
  return layout_editor.is_active() ? painter.draw_dimensions(unit) : Id();
}

void draw_merged_set(const Canvas& canvas, const process::MergedSolids& merged) {
  for (const kernel::MergedSet::Face& face : merged.set.shared) {
    for (std::size_t end = 1; end < face.outline.size(); end += 2) {
      canvas.line(face.outline[end - 1], face.outline[end], packed(theme().good), em(0.12F));
    }
  }
  draw_view_hint(
      canvas, fmt::format("The merged set has {}, and outlined.{}", report::summary_of(merged.set),
                          merged.set.doubtful.empty() ? "" : " Not all solids could be merged."));
}

}  // namespace maquette::ui
