// Edits that move nodes. Each returns the description for the history.
#pragma once

#include "app/project/edit.hpp"

namespace maquette::project {

/// Moves a node in the world.
std::string move(Edit& edit, Occurrence node, const motion::Motion& motion);

/// Moves several nodes as one. None of them may hold another.
std::string move_together(Edit& edit, const assembly::Occurrences& nodes,
                          const motion::Motion& motion);

/// A move as it is asked for. It names its nodes by their paths, so it outlasts others' edits.
struct MoveRequest {
  std::vector<std::string> paths;
  motion::Motion motion;
  bool only_here = false;
  bool with_holes = false;
};

struct Repositioned {
  std::string description;
  motion::Aftermath
      aftermath;  ///< The joints that the move has broken, and the holes that followed.
};

/// The graph of what holds what in the product before this edit.
motion::HoldGraph hold_graph_of(Edit& edit);

/// As `move_together`, with an eye on the joints between the nodes and the rest. `with_holes` moves
/// the holes that the nodes are screwed to as well. It must be the edit's first change.
Repositioned reposition(Edit& edit, motion::HoldGraph& graph, const Occurrences& nodes,
                        const motion::Motion& motion, bool with_holes);

/// The edit's sharing must suit the request.
std::string move(Edit& edit, const MoveRequest& request);

/// Carries out a plan that was made for `mockup`. Throws an `Error` if the product has changed
/// since. The edit's sharing must suit the plan.
std::string carry_out(Edit& edit, const remedy::Plan& plan, const assembly::Mockup& mockup);

inline Sharing sharing_for(bool only_here) {
  return only_here ? Sharing::only_here : Sharing::all_uses_with_notice;
}

/// Returns a node to where its file put it.
std::string send_home(Edit& edit, Occurrence node);

}  // namespace maquette::project
