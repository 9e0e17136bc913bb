// What panels show of holes, joints, fits and tools. Each is worked out in the background when it
// is first asked for, and is null until then.
#pragma once

#include "app/commands/document.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/tool_overlay.hpp"
#include "modeler/check/fitup/conditions.hpp"
#include "modeler/check/fitup/fit_list.hpp"
#include "modeler/check/fitup/screws/tool_access.hpp"

namespace maquette::ui {

class FitQueries {
 public:
  struct Joints {
    std::vector<fitup::Hole> holes;  ///< The holes, if the node is a single part.
    std::vector<fitup::Coupling> couplings;
  };

  explicit FitQueries(Background& background) : background_(background) {}

  /// Call once a frame.
  void update(std::shared_ptr<project::Document> document,
              const std::shared_ptr<const assembly::Mockup>& mockup, double tolerance);

  /// The joints of one node with its neighbours, or of two with each other. Neither may hold the
  /// other.
  const Joints* joints_of(const assembly::Occurrences& nodes);

  const std::vector<fitup::FitGroup>* fits();

  const std::vector<fitup::ToolEnvelope>* tools_of(Occurrence fastener);

  /// Draws the shown tool while its fastener is all that is selected.
  void add_to(ToolOverlay& overlay, const Occurrences& selection) const;

  std::optional<std::size_t> shown_tool;  ///< An index into the result of `tools_of`.

 private:
  Background& background_;
  std::shared_ptr<project::Document> document_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  double tolerance_ = 0;

  // A task fills in the result that it was started for, which may be of no interest by then.
  assembly::Occurrences nodes_;
  std::shared_ptr<std::optional<Joints>> joints_;
  std::shared_ptr<std::optional<std::vector<fitup::FitGroup>>> fits_;
  Occurrence fastener_ = 0;
  std::shared_ptr<std::optional<std::vector<fitup::ToolEnvelope>>> tools_;
};

}  // namespace maquette::ui
