#include "app/ui/design/process_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

using layout::Id;
using layout::Ids;
using process::Role;
using Line = ProcessGraph::Line;

constexpr double box_height = 1.6;
constexpr double row_pitch = 2.75;
constexpr double packed_pitch = 2;
constexpr double gap = 0.7;
constexpr double caption_width = 4;
constexpr std::size_t longest_row = 8;

class Builder {
 public:
  Builder(const process::Structure& structure, GraphKind kind, const std::set<Id>& folded,
          const std::function<double(Id)>& width_of)
      : structure_(structure), kind_(kind), folded_(folded), width_of_(width_of) {
    if (kind == GraphKind::levels) {
      add_levels();
    } else {
      add_subtree(process::product, {0, 0});
      add_cross_lines();
    }
  }

  ProcessGraph graph;

 private:
  const Ids& all_below(Id id) const {
    return kind_ == GraphKind::process ? structure_.under(id) : structure_.children_of(id);
  }

  // Each connector follows the first of its ends, so that a chain reads as one.
  Ids in_chains(const Ids& nodes, const std::function<Ids(Id)>& ends_of) const {
    std::map<Id, std::size_t> places;
    for (const Id id : nodes) {
      places.emplace(id, 2 * places.size());
    }
    for (const Id id : nodes) {
      std::optional<std::size_t> first;
      for (const Id end : ends_of(id)) {
        first = places.contains(end) ? std::min(first.value_or(places[end]), places[end]) : first;
      }
      places[id] = first ? *first + 1 : places[id];
    }
    Ids ordered = nodes;
    std::ranges::stable_sort(ordered, {}, [&](Id id) { return places[id]; });
    return ordered;
  }

  Ids below(Id id) const {
    return in_chains(folded_.contains(id) ? Ids() : all_below(id), [&](Id child) {
      Ids ends = structure_[child].ends;
      for (Id& end : ends) {
        end = structure_.lifted(end, structure_.level_of(child));
      }
      return ends;
    });
  }

  std::size_t add_node(Id id, const Vec2& corner) {
    graph.nodes.push_back({id,
                           {corner, corner + Vec2(width_of_(id), box_height)},
                           kind_ != GraphKind::levels && !all_below(id).empty()});
    graph.bounds.extend(graph.nodes.back().box);
    return places_[id] = graph.nodes.size() - 1;
  }

  // Places leaves in columns, as a block about three times as wide as high.
  ProcessGraph::Rectangle add_block(const Ids& leaves, const Vec2& corner) {
    const auto rows = static_cast<std::size_t>(
        std::ceil(std::sqrt(1.2 * static_cast<double>(leaves.size())) * 0.8));
    ProcessGraph::Rectangle block(corner, corner + Vec2(0, 0));
    double left = 0;
    for (std::size_t index = 0; index < leaves.size(); ++index) {
      left = index % rows == 0 ? block.max().x() + gap / 2 : left;
      const Vec2 at(left, corner.y() + gap / 2 + packed_pitch * static_cast<double>(index % rows));
      block.extend(graph.nodes[add_node(leaves[index], at)].box);
    }
    block.max() += Vec2::Constant(gap / 2);
    graph.bounds.extend(block);
    return block;
  }

  // Places a node and all under it, and returns their right end.
  double add_subtree(Id id, const Vec2& corner) {
    Ids children = below(id);
    Ids leaves;
    const auto is_leaf = [&](Id child) {
      return folded_.contains(child) || all_below(child).empty();
    };
    if (std::cmp_greater(std::ranges::count_if(children, is_leaf), longest_row)) {
      std::ranges::copy_if(children, std::back_inserter(leaves), is_leaf);
      std::erase_if(children, is_leaf);
      std::ranges::stable_sort(leaves, {}, [&](Id leaf) { return structure_[leaf].role; });
    }

    const std::size_t own = add_node(id, corner);
    const std::size_t first_frame = graph.frames.size();
    Vec2 next = corner + Vec2(0, row_pitch);
    Eigen::AlignedBox1d middles;
    for (const Id child : children) {
      next.x() = add_subtree(child, next) + gap;
      middles.extend(graph.nodes[places_[child]].box.center().head<1>());
      const bool is_ordered =
          structure_.is(id, Role::function) && structure_.is(child, Role::function);
      graph.lines.push_back(
          {is_ordered ? Line::Kind::order : Line::Kind::branch, own, places_[child]});
    }
    if (!leaves.empty()) {
      const ProcessGraph::Rectangle block = add_block(leaves, next);
      graph.frames.push_back({own, block});
      middles.extend(block.center().head<1>());
      next.x() = block.max().x() + gap;
    }

    // The node stands over the middle of its children, or they under its middle if they are
    // narrower.
    const Vec2 shift(
        middles.isEmpty() ? 0 : middles.center()[0] - graph.nodes[own].box.center().x(), 0);
    if (shift.x() >= 0) {
      graph.nodes[own].box.translate(shift);
    } else {
      for (ProcessGraph::Node& node : std::span(graph.nodes).subspan(own + 1)) {
        node.box.translate(-shift);
      }
      for (ProcessGraph::Frame& frame : std::span(graph.frames).subspan(first_frame)) {
        frame.box.translate(-shift);
      }
    }
    const double right =
        std::max(graph.nodes[own].box.max().x(), next.x() - gap - std::min(shift.x(), 0.0));
    graph.bounds.extend(Vec2(right, corner.y()));
    return right;
  }

  // Adds a line to a node, or to the folded node that hides it.
  void add_line(Line::Kind kind, std::size_t from, Id to) {
    while (!places_.contains(to)) {
      to = kind_ == GraphKind::process ? structure_[to].parent : structure_.holder_of(to);
    }
    graph.lines.push_back({kind, from, places_[to]});
  }

  void add_cross_lines() {
    for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
      const process::Node& node = structure_[graph.nodes[index].id];
      for (const Id target : node.shared) {
        add_line(Line::Kind::pointer, index, target);
      }
      for (const Id end : node.ends) {
        add_line(Line::Kind::link, index, end);
      }
    }
  }

  void add_levels() {
    for (int number = 0; number <= deepest_level(structure_); ++number) {
      const process::Level level = level_at(structure_, number);
      Ids nodes = level.components;
      std::set<Id> known(nodes.begin(), nodes.end());
      std::map<Id, Ids> ends;
      for (const auto& [connector, a, b] : level.links) {
        for (const Id id : {a, b, connector}) {
          if (known.insert(id).second) {
            nodes.push_back(id);
          }
        }
        ends[connector] = {a, b};
      }

      Vec2 corner(caption_width, (row_pitch + 0.8) * number);
      graph.captions.emplace_back(Vec2(0, corner.y() + 0.3), fmt::format("Level {}", number));
      graph.bounds.extend(Vec2(0, corner.y() + row_pitch));
      for (const Id id : in_chains(nodes, [&](Id one) { return ends[one]; })) {
        ProcessGraph::Node& node = graph.nodes[add_node(id, corner)];
        node.is_carried = structure_.level_of(id) < number;
        corner.x() = node.box.max().x() + gap;
      }
      for (const auto& [connector, a, b] : level.links) {
        add_line(Line::Kind::link, places_[connector], a);
        add_line(Line::Kind::link, places_[connector], b);
      }
    }
  }

  const process::Structure& structure_;
  GraphKind kind_;
  const std::set<Id>& folded_;
  const std::function<double(Id)>& width_of_;
  std::map<Id, std::size_t> places_;
};

}  // namespace

ProcessGraph graph_of(const process::Structure& structure, GraphKind kind,
                      const std::set<Id>& folded, const std::function<double(Id)>& width_of) {
  return std::move(Builder(structure, kind, folded, width_of).graph);
}

}  // namespace maquette::ui
