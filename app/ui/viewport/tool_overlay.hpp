// What the tools add to the 3D view for the moment. None of it is in the project or a saved view.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/selector.hpp"
#include "render/scene.hpp"

namespace maquette::ui {

using assembly::Occurrence;
using assembly::Occurrences;

/// The colour of a gap, and of the way that a node can go.
inline constexpr Colour free_way_colour = rgb(0x00795A);

struct ToolOverlay {
  /// A node after a motion in the world.
  struct Shift {
    Occurrence node;
    Pose motion;
    bool alone = true;  ///< If false, the node moves in every use of its assembly.

    bool operator==(const Shift&) const = default;
  };

  /// Moved copies of nodes, which are drawn as well as the nodes themselves.
  struct Ghost {
    Occurrences nodes;
    Pose motion;

    bool operator==(const Ghost&) const = default;
  };

  bool is_assembled = false;  ///< The tool is about the parts in their places, so none explode.
  std::optional<Occurrence> in_focus;  ///< The node in focus. All others are only a backdrop.
  bool is_faded = false;               ///< Whether the node in focus is faded too.

  /// A mock-up that is drawn and picked in place of the real one, and has the same occurrences.
  std::shared_ptr<const assembly::Mockup> stand_in;
  std::optional<render::Overlay> overlay;
  std::vector<Shift> shifts;
  std::optional<Ghost> ghost;
  std::vector<std::pair<Occurrence, Colour>> tints;  ///< For nodes that are not selected.
  Occurrences companions;                            ///< Nodes that go along with the selection.
  Occurrences intruders;                             ///< Parts of the moving node that collide.
  Occurrences obstacles;                             ///< The parts that the intruders run into.

  /// If set, only the occurrences from the first up to the second are shown.
  std::optional<std::pair<Occurrence, Occurrence>> present;

  Occurrences absent;  ///< Nodes that are left out, with all under them.

  std::vector<render::Marker> markers;
  std::vector<render::Stroke> strokes;
  std::optional<render::Dimension> dimension;
  std::string caption;  ///< The dimension's caption.

  bool operator==(const ToolOverlay&) const = default;

  /// Changes the styles of a view of `tree`, and adds the marks.
  void apply_to(render::View& view, const assembly::Tree& tree) const;
};

}  // namespace maquette::ui
