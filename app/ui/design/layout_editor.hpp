// The product's design as the window shows it, and the state of the tool that edits its layout. It
// knows nothing of widgets.
#pragma once

#include "app/commands/document.hpp"
#include "app/report/functions.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "modeler/design/process/analysis.hpp"
#include "modeler/design/process/editing.hpp"
#include "modeler/design/process/merged_solids.hpp"

namespace maquette::ui {

enum class LayoutPen : std::uint8_t { select, point, line, rectangle, face, joint };

/// Where a click falls.
struct LayoutSnap {
  Vec3 point;
  layout::Id cell = {};  ///< The vertex there, or the edge or face that it is on.
};

class LayoutEditor {
 public:
  using Id = layout::Id;

  LayoutEditor(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background) {}

  /// Call once a frame. Throws an `Error` once if the design is damaged.
  void update(const std::shared_ptr<const assembly::Mockup>& mockup,
              const std::shared_ptr<const db::Records>& records, bool edits_are_on_their_way);
  void add_to(ToolOverlay& overlay) const;

  /// Forgets the design, to make way for another document.
  void forget();

  /// The members below need an analysis. An `update` invalidates the references that they return.
  bool has_analysis() const { return analysis_ != nullptr; }
  const process::Analysis& analysis() const { return *analysis_; }
  const process::Structure& structure() const { return analysis_->structure; }
  const layout::Skeleton& shown() const { return preview ? *preview : analysis_->design.skeleton; }

  /// A scheme's conflict, or nothing while it is being looked for.
  std::optional<layout::Ids> conflict_of(layout::Stage stage) const;

  /// The standings of the functions that have a type. `standing_of` is null for any other node.
  const std::vector<report::FunctionStanding>& standings() const { return standings_; }
  const report::FunctionStanding* standing_of(Id function) const;

  /// The selected node. It follows the selection of parts, which in turn follows `select`.
  Id node() const { return node_; }
  void select(Id node);

  bool has_function_selected() const {
    return analysis_ && node_ && structure().is(node_, process::Role::function);
  }

  /// Whether the node is a component whose own part is selected.
  bool is_among_selected(Id node) const;

  /// Picks a cell, a datum or a constraint. A cell that is picked alone also selects its node.
  void pick(Id id, bool is_added);

  /// Whether the mouse works on the layout.
  bool is_active() const { return is_active_; }
  void begin();
  void leave();

  LayoutPen pen() const { return pen_; }
  void use(LayoutPen pen);

  /// Ends the stroke, the pen, the picks, the scheme or the tool, whichever comes first.
  void step_back();

  /// The scheme that is being edited. The cells of later schemes are hidden meanwhile.
  std::optional<layout::Stage> scheme() const;
  void edit_scheme(std::optional<layout::Stage> stage);
  void step(int by);  ///< Steps through the schemes. Past either end, all are shown again.
  bool is_hidden(Id cell) const { return scheme() && analysis_->plan.stage_of(cell) > *scheme(); }

  /// The arguments of the `layout` command for these actions.
  commands::Arguments arguments_for(process::Words words) const;

  /// Shows the skeleton, and the solids that are attached to it, as they would be after a drag.
  void try_drag(Id cell, const Vec3& by);

  /// The merged solids, or null unless they were asked for since the last edit.
  const std::shared_ptr<const process::MergedSolids>& merged() const { return merged_; }
  void toggle_merged(const std::shared_ptr<project::Document>& document);

  layout::Ids picked;              ///< The picked ids, in the order picked.
  std::vector<LayoutSnap> clicks;  ///< The clicks of the stroke so far.
  std::optional<layout::Skeleton> preview;
  bool is_dragging = false;
  int work_plane = 0;  ///< 0 for the plane that faces the camera, or from 1 on: YZ, XZ and XY.
  bool shows_solids = true;
  bool wants_failure = false;  ///< The next `update` selects the first function that has failed.

  layout::Ids loop;     ///< The loop for which SQ was just refused.
  layout::Ids pointed;  ///< The cells that a panel points at. They hold for one frame.

 private:
  void take(const std::shared_ptr<const assembly::Mockup>& mockup);

  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  std::shared_ptr<const process::Analysis> analysis_;
  std::vector<layout::Ids> conflicts_;
  std::shared_ptr<const db::Records> records_;
  std::vector<report::FunctionStanding> standings_;
  std::shared_ptr<const process::MergedSolids> merged_;

  Id node_;
  Id scheme_node_;
  Occurrences mirrored_;  ///< The selection of parts that `node_` goes with.
  bool is_active_ = false;
  LayoutPen pen_ = LayoutPen::select;
};

}  // namespace maquette::ui
