// Measures the geometry in the view. The answers are worked out in the background.
#pragma once

#include "app/commands/document.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "modeler/check/measure/readings.hpp"

namespace maquette::ui {

std::string figure_of(const measure::Reading& reading, LengthUnit unit);

class MeasureTool {
 public:
  MeasureTool(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background) {}

  /// Call once a frame while a document is open.
  void update(const std::shared_ptr<project::Document>& document,
              const std::shared_ptr<const assembly::Mockup>& mockup);

  void add_to(ToolOverlay& overlay) const;

  /// Measuring starts between the two selected nodes, if there are two.
  void start();

  measure::Snap snap() const { return snap_; }
  void snap_to(measure::Snap snap);

  /// A third pick starts the next measurement.
  void pick(const measure::Pick& pick);
  void clear_picks();
  const std::vector<measure::Pick>& picks() const { return picks_; }
  const std::optional<measure::Between>& between() const { return between_; }

  /// The figures to write into the view: the picks' own sizes, and last the one between them.
  std::vector<render::Label> labels(LengthUnit unit) const;

  /// The measurement as a dimension for the project, if it has a figure.
  std::optional<project::Mark> to_keep(LengthUnit unit) const;

  /// The verdict of the finding in focus with its volume, once its overlap has been shown.
  const std::optional<interference::Verdict>& overlap() const { return overlap_; }

  /// Adds the parts within `reach` to the selection.
  void select_neighbours(double reach);

 private:
  void shape_overlap(const std::shared_ptr<project::Document>& document);

  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  measure::Snap snap_ = measure::Snap::features;
  std::vector<measure::Pick> picks_;
  std::optional<measure::Between> between_;
  std::uint64_t overlap_id_ = 0;  ///< The id of the finding whose overlap was asked for.
  std::optional<interference::Verdict> overlap_;
};

}  // namespace maquette::ui
