#include "app/ui/widgets/graph_painter.hpp"

#include "app/report/pictures/concept_picture.hpp"
#include "app/ui/design/function_panel.hpp"
#include "app/ui/design/strategy_words.hpp"
#include "app/ui/widgets/fonts.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using process::Role;
using Line = ProcessGraph::Line;

constexpr double longest_label = 16;
constexpr double padding = 0.55;
constexpr double mark_width = 1;

// With more links than this, only those of the selected node are drawn.
constexpr std::ptrdiff_t most_links = 40;

std::string label_of(const process::Analysis& analysis, Id id, GraphKind kind) {
  std::string name = on_one_line(analysis.structure.name_of(id));
  if (kind != GraphKind::structure) {
    return name;
  }
  const bool has_children = !analysis.structure.children_of(id).empty();
  return fmt::format(
      "{}. {}{}{}", analysis.order.stages.at(id) + 1, name, has_children ? " · " : "",
      has_children ? to_lower(words_for(analysis.structure.strategy_of(id)).name) : "");
}

Colour colour_of(Role role) {
  return role == Role::function    ? theme().good
         : role == Role::connector ? report::joint_colour
                                   : theme().faint;
}

void write(const GraphPainter& painter, const Vec2& at, const std::string& content, Colour colour) {
  if (painter.scale > 5) {
    Fonts::current().need(content);
    ImGui::GetWindowDrawList()->AddText(nullptr, static_cast<float>(painter.scale),
                                        to_imgui(Vec2(painter.place_of(at).array().round())),
                                        packed(colour), content.c_str());
  }
}

void draw_path(const GraphPainter& painter, std::span<const Vec2> points, ImU32 colour,
               float width) {
  std::vector<ImVec2> places(points.size());
  std::ranges::transform(points, places.begin(),
                         [&](const Vec2& point) { return to_imgui(painter.place_of(point)); });
  ImGui::GetWindowDrawList()->AddPolyline(places.data(), static_cast<int>(places.size()), colour, 0,
                                          width);
}

void draw_branch(const GraphPainter& painter, const ProcessGraph::Rectangle& from,
                 const ProcessGraph::Rectangle& to, bool is_ordered) {
  const double level = to.min().y() - 0.6;
  const Vec2 end(to.center().x(), to.min().y());
  const ImU32 colour = is_ordered ? packed(theme().good) : packed(theme().faint);
  const std::array corners{Vec2(from.center().x(), from.max().y()), Vec2(from.center().x(), level),
                           Vec2(end.x(), level), end};
  const auto pixel = [&](std::size_t index) {
    return to_imgui(Vec2(painter.place_of(corners.at(index)).array().round()));
  };
  for (std::size_t index = 1; index < corners.size(); ++index) {
    ImGui::GetWindowDrawList()->AddLine(pixel(index - 1), pixel(index), colour);
  }
  if (is_ordered) {
    const auto at = [&](double x, double y) {
      return to_imgui(painter.place_of(end + Vec2(x, y)));
    };
    ImGui::GetWindowDrawList()->AddTriangleFilled(at(0, 0), at(-0.28, -0.5), at(0.28, -0.5),
                                                  colour);
  }
}

// Draws a curve between two boxes. It is straight between neighbours, hangs below other boxes in
// one row, and else runs from side to side.
void draw_curve(const GraphPainter& painter, const ProcessGraph::Rectangle& from,
                const ProcessGraph::Rectangle& to, ImU32 colour, float width, bool is_dashed) {
  const bool is_level = std::abs(from.min().y() - to.min().y()) < 0.1;
  const auto is_between = [&](const ProcessGraph::Node& node) {
    return node.box.intersects(from.merged(to)) && !node.box.intersects(from) &&
           !node.box.intersects(to);
  };
  if (is_level && std::ranges::none_of(painter.graph.nodes, is_between)) {
    const double way = to.center().x() > from.center().x() ? 1 : -1;
    const Vec2 start = from.center() + Vec2(way * from.sizes().x() / 2, 0);
    draw_path(painter, std::array{start, Vec2(start + Vec2(way * from.exteriorDistance(to), 0))},
              colour, width);
    return;
  }

  const double leaves = is_level || to.min().y() > from.min().y() ? 1 : -1;
  const double arrives = is_level ? 1 : -leaves;
  const double aside = std::clamp(to.center().x() - from.center().x(), -1.0, 1.0);
  const Vec2 start = from.center() + Vec2(aside, leaves * from.sizes().y() / 2);
  const Vec2 end = to.center() + Vec2(-aside, arrives * to.sizes().y() / 2);
  const double sag = is_level ? std::min(0.7 + 0.03 * (end - start).norm(), 2.2) : 1;
  const int pieces = 2 * std::clamp(static_cast<int>((end - start).norm()), 8, 100) + 1;
  std::vector<Vec2> points;
  for (int piece = 0; piece <= pieces; ++piece) {
    const double t = static_cast<double>(piece) / pieces;
    points.emplace_back(start + (end - start) * t * t * (3 - 2 * t) +
                        Vec2(0, 3 * sag * t * (1 - t) * (leaves * (1 - t) + arrives * t)));
  }
  for (std::size_t first = 0; first + 1 < points.size(); first += is_dashed ? 2 : points.size()) {
    draw_path(painter, std::span(points).subspan(first, is_dashed ? 2 : points.size()), colour,
              width);
  }
}

void draw_lines(const GraphPainter& painter, Id hovered) {
  const ProcessGraph& graph = painter.graph;
  const layout::Ids& loop = painter.layout_editor.loop;
  const bool shows_links =
      std::ranges::count(graph.lines, Line::Kind::link, &Line::kind) <= most_links;
  for (const auto& [from, box] : graph.frames) {
    draw_branch(painter, graph.nodes[from].box, box, false);
    ImGui::GetWindowDrawList()->AddRect(to_imgui(painter.place_of(box.min())),
                                        to_imgui(painter.place_of(box.max())),
                                        packed(theme().faint, 0.7F), em(0.3F));
  }
  for (const auto& [kind, from, to] : graph.lines) {
    const ProcessGraph::Node& a = graph.nodes[from];
    const ProcessGraph::Node& b = graph.nodes[to];
    // A link to another level would cross the branches, so it shows only for its own connector.
    const process::Structure& structure = painter.layout_editor.structure();
    const bool is_near = kind != Line::Kind::link || painter.kind == GraphKind::levels ||
                         structure.holder_of(a.id) == structure.holder_of(b.id);
    const bool is_lit =
        std::ranges::any_of(std::array{painter.layout_editor.node(), hovered},
                            [&](Id id) { return id == a.id || (is_near && id == b.id); });
    const bool is_in_loop = std::ranges::count(loop, a.id) > 0;
    const float width = em(is_lit || is_in_loop ? 0.12F : 0.07F);
    if (kind == Line::Kind::pointer) {
      draw_curve(painter, a.box, b.box, packed(theme().good), width, true);
    } else if (kind != Line::Kind::link) {
      draw_branch(painter, a.box, b.box, kind == Line::Kind::order);
    } else if ((shows_links && is_near) || is_lit || is_in_loop) {
      draw_curve(painter, a.box, b.box,
                 packed(is_in_loop ? theme().danger : report::joint_colour, 0.85F), width, false);
    }
  }
}

void draw_node(const GraphPainter& painter, const ProcessGraph::Node& node, bool is_hovered) {
  const LayoutEditor& layout_editor = painter.layout_editor;
  const process::Analysis& analysis = layout_editor.analysis();
  const process::Node& own = analysis.structure[node.id];
  const bool is_chosen = layout_editor.node() == node.id ||
                         (!layout_editor.node() && layout_editor.is_among_selected(node.id));
  const report::FunctionStanding* standing = layout_editor.standing_of(node.id);
  const bool is_at_fault =
      std::ranges::count(layout_editor.loop, node.id) > 0 ||
      (standing != nullptr && standing->word() == "failed") ||
      (own.role != Role::function && !analysis.states[analysis.order.stages.at(node.id)].is_solved);

  // Each role has a shape of its own: square, round, or with pointed ends.
  const Vec2 low = node.box.min();
  const Vec2 high = node.box.max();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (const bool is_filled : {true, false}) {
    if (own.role == Role::function) {
      const double point = own.is_held ? -0.25 : 0.4;
      for (const Vec2& corner :
           {Vec2(low.x() + point, low.y()), Vec2(high.x() - std::abs(point), low.y()),
            Vec2(high.x(), node.box.center().y()), Vec2(high.x() - std::abs(point), high.y()),
            Vec2(low.x() + point, high.y()),
            Vec2(low.x() + std::min(point, 0.0), node.box.center().y())}) {
        list.PathLineTo(to_imgui(painter.place_of(corner)));
      }
    } else {
      list.PathRect(to_imgui(painter.place_of(low)), to_imgui(painter.place_of(high)),
                    static_cast<float>(painter.scale * (own.role == Role::connector ? 0.8 : 0.12)));
    }
    if (is_filled) {
      list.PathFillConvex(packed(is_chosen    ? theme().chosen
                                 : is_hovered ? theme().hovered
                                              : theme().field));
    } else {
      list.PathStroke(packed(is_at_fault ? theme().danger
                             : is_chosen ? theme().accent
                                         : colour_of(own.role),
                             node.is_carried ? 0.45F : 1),
                      ImDrawFlags_Closed, is_chosen || is_at_fault ? em(0.13F) : 1);
    }
  }
  list.PushClipRect(to_imgui(painter.place_of(low)),
                    to_imgui(painter.place_of(high - Vec2(0.3, 0))), true);
  if (standing != nullptr) {
    const auto [shape, colour] = mark_of(*standing);
    symbol_at(
        to_imgui(Vec2(painter.place_of(low + Vec2(padding + 0.4, 0.8)) - em(1) * Vec2(0.38, 0.5))),
        shape, colour);
  }
  write(painter, low + Vec2(padding + (standing != nullptr ? mark_width : 0), 0.3),
        label_of(analysis, node.id, painter.kind), node.is_carried ? theme().faint : theme().ink);
  list.PopClipRect();
}

}  // namespace

double GraphPainter::width_for(const process::Analysis& analysis, Id id, GraphKind kind) {
  return std::min<double>(width_of(label_of(analysis, id, kind)) / em(1), longest_label) +
         2 * padding + (analysis.structure[id].type.empty() ? 0 : mark_width);
}

void GraphPainter::draw(const std::set<Id>& folded, Id hovered) const {
  draw_lines(*this, hovered);
  for (const auto& [at, caption] : graph.captions) {
    write(*this, at, caption, theme().faint);
  }
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (const ProcessGraph::Node& node : graph.nodes) {
    if (!ImGui::IsRectVisible(to_imgui(place_of(node.box.min())),
                              to_imgui(place_of(node.box.max())))) {
      continue;
    }
    draw_node(*this, node, node.id == hovered);
    if (node.can_fold && (folded.contains(node.id) || node.id == hovered)) {
      const Vec2 mark = fold_mark_of(node);
      list.AddCircleFilled(to_imgui(place_of(mark)), static_cast<float>(0.38 * scale),
                           packed(theme().accent));
      for (const Vec2& arm : {Vec2(0.22, 0), Vec2(0, folded.contains(node.id) ? 0.22 : 0)}) {
        draw_path(*this, std::array<Vec2, 2>{mark - arm, mark + arm}, packed(theme().on_accent),
                  em(0.09F));
      }
    }
  }
}

}  // namespace maquette::ui
