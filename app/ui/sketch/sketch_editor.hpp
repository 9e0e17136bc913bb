// The sketch that is being edited in the view. It knows nothing of widgets.
//
// An edit is made here at once, on a copy of the BOM, and is handed on as a command. So the next
// click never waits for the kernel or the file, and a refusal is known before anything is sent.
#pragma once

#include "app/commands/command.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "modeler/design/feature/editing.hpp"
#include "modeler/design/sketch/analysis.hpp"
#include "modeler/design/sketch/strokes.hpp"

namespace maquette::ui {

class SketchEditor {
 public:
  SketchEditor(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background) {}

  /// Begins to edit a feature's sketch. Throws `Error` if that is damaged.
  void begin(Occurrence node, feature::Number number);

  /// Both end the editing. `finish` also brings the view back to where it was.
  void finish();
  void leave();

  bool is_active() const { return analysis_.has_value(); }

  /// Call once a frame, after `take_commands`.
  void update(const std::shared_ptr<const assembly::Mockup>& mockup, bool edits_are_on_their_way);
  std::vector<commands::Arguments> take_commands() { return std::exchange(commands_, {}); }
  void add_to(ToolOverlay& overlay) const;

  // The rest is only for an active editor. An edit invalidates the references that these return.
  const sketch::Analysis& analysis() const { return analysis_.value(); }
  const assembly::Parameters& parameters() const { return parameters_.value(); }
  const sketch::Sketch& shown() const { return preview ? *preview : analysis().sketch; }
  const assembly::Part& part() const;
  const feature::Feature& feature() const { return feature_; }
  Occurrence node() const { return node_; }
  const std::string& path() const { return path_; }
  Pose world_from_sketch() const;

  /// Edits the sketch, and returns the ids of what it has made. Throws `Error`, and then nothing
  /// has changed.
  std::vector<sketch::Id> edit(const sketch::Words& words);

  /// Leaves an edit to the command, and ends the stroke. Once the edit is made, the next stroke
  /// begins at `go_on_from`, if that is given.
  void send(const sketch::Words& words, const std::optional<Vec2>& go_on_from);

  /// The part's shape, if all its edges are older than the sketch or are the sketch's own. Else
  /// null.
  const mesh::Model* part_to_snap_to() const;

  /// The arguments of the `sketch` command for these actions.
  commands::Arguments arguments_for(const sketch::Words& words) const;

  /// An action on all that is selected.
  sketch::Words on_selection(std::string_view action) const;

  /// Turns the view square on to the sketch, with all of it in sight.
  void face();

  sketch::Pen pen() const { return pen_; }
  void use(sketch::Pen pen);

  /// Whether there is a stroke, a pen or a selection, which `step_back` ends in this order.
  bool can_step_back() const;
  void step_back();

  std::vector<sketch::Snap> clicks;       ///< The clicks of the stroke so far.
  std::vector<sketch::Id> selection;      ///< The selected ids, in the order picked.
  std::optional<sketch::Sketch> preview;  ///< The sketch while something is dragged.

  /// The entities that a panel points at, and those that they are found from. Both last one frame.
  std::vector<sketch::Id> pointed;
  std::vector<sketch::Id> sources;

 private:
  void take(assembly::Bom bom);
  void analysis_in_background();

  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  Occurrence node_ = 0;
  std::string path_;
  PartId part_{};
  feature::Feature feature_;
  render::Camera camera_before_;

  assembly::Bom bom_;
  bool is_ahead_ = false;  ///< Whether `bom_` has edits that the mock-up lacks.
  std::optional<assembly::Parameters> parameters_;
  std::optional<sketch::Analysis> analysis_;
  std::vector<commands::Arguments> commands_;
  std::optional<Vec2> go_on_from_;
  bool is_last_feature_ = false;  ///< Whether features come before this one, and none after it.
  sketch::Pen pen_ = sketch::Pen::select;
};

}  // namespace maquette::ui
