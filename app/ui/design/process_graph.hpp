// Lays a design out as boxes and lines. All is in text heights, from the top left.
#pragma once

#include "modeler/design/process/structure.hpp"

#include <functional>

namespace maquette::ui {

enum class GraphKind : std::uint8_t { process, structure, levels };

struct ProcessGraph {
  using Rectangle = Eigen::AlignedBox2d;

  struct Node {
    layout::Id id;
    Rectangle box;
    bool can_fold = false;
    bool is_carried = false;  ///< Whether the node is carried over unchanged from a level above.
  };

  struct Line {
    enum class Kind : std::uint8_t {
      branch,   ///< From a node down to what it is decomposed into.
      order,    ///< From a function down to one that comes after it.
      pointer,  ///< From a function to structure that it shares.
      link,     ///< From a connector to one of its ends.
    };

    Kind kind;
    std::size_t from;  ///< With `to`, an index into `nodes`.
    std::size_t to;
  };

  /// A frame around more leaves than a row would hold. One branch leads to it.
  struct Frame {
    std::size_t from;
    Rectangle box;
  };

  std::vector<Node> nodes;
  std::vector<Line> lines;
  std::vector<Frame> frames;
  std::vector<std::pair<Vec2, std::string>> captions;
  Rectangle bounds;
};

/// Lays the graph out so that no two boxes overlap. What is under a `folded` node is left out.
ProcessGraph graph_of(const process::Structure& structure, GraphKind kind,
                      const std::set<layout::Id>& folded,
                      const std::function<double(layout::Id)>& width_of);

}  // namespace maquette::ui
