// The part that is being edited in its place. It knows nothing of widgets.
#pragma once

#include "app/commands/document.hpp"
#include "app/ui/part/feature_draft.hpp"
#include "app/ui/part/feature_finder.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "modeler/design/feature/machining.hpp"
#include "modeler/design/feature/tweak.hpp"

namespace maquette::ui {

class PartEditor {
 public:
  PartEditor(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background), feature_finder_(background) {}

  /// Begins to edit any part. Throws `Error` if its features are damaged.
  void begin(Occurrence node);
  void leave();
  bool is_active() const { return mockup_ != nullptr; }

  /// Call once a frame.
  void update(const std::shared_ptr<project::Document>& document,
              const std::shared_ptr<const assembly::Mockup>& mockup, LengthUnit unit);

  /// `review` may be null.
  void add_to(ToolOverlay& overlay, const project::Review* review) const;

  // The rest is only for an active editor.
  Occurrence node() const { return node_; }
  const std::string& path() const { return path_; }
  const assembly::Part& part() const { return mockup_->tree().part_at(node_); }
  const assembly::Parameters& parameters() const { return parameters_.value(); }
  const feature::History& history() const { return history_; }

  /// The part's history, with the value that is being tried, if one is.
  const feature::History& shown() const { return trial_ && tried_ ? trial_->history : history_; }

  /// The selected feature, or null.
  const feature::Feature* selected() const { return history_.find(selected_); }
  void select(feature::Number number);

  /// Selects the feature of a face, and brings the dimensions that move that face to the fore.
  void select_face(const measure::Pick& pick);
  void select_fault(const interference::Finding& finding);
  bool moves_clicked_face(const std::string& key) const { return keys_behind_.contains(key); }

  /// The clicked point on that face, in the world.
  const std::optional<Vec3>& place_on_face() const { return place_on_face_; }

  /// Selects the feature that the next edit adds, once it is there.
  void select_what_is_added() { last_number_ = history_.last_number; }

  /// The feature that made a face, or the later of an edge's two. 0 for a pick on another part.
  feature::Number maker_of(const measure::Pick& pick) const;

  /// Shows the part as it would be, as soon as that is known. An empty `tweak` ends the trial.
  void try_out(const std::optional<feature::Tweak>& tweak) { tried_ = tweak; }
  const std::optional<feature::Tweak>& tried() const { return tried_; }

  /// Whether the draft is of a new direct edit, and the feature that it has picked, or null.
  bool is_editing_directly() const {
    return draft && draft->is_new() && draft->feature.kind == "direct";
  }
  const direct::Sighting* sighting() const { return feature_finder_.sighting().get(); }

  /// Whether the feature, or what is to be done to it, is still being worked out.
  bool is_looking() const {
    return !feature_finder_.is_current() || (sighting() != nullptr && !is_filled_in_);
  }

  /// Shows that feature's volume after the motion at once, and the part after the actions as soon
  /// as that is known.
  void preview(std::vector<std::string> actions, const Pose& motion);

  /// Why what is being tried will not do, if so.
  std::string objection() const;

  void plan_machining(const feature::Shop& shop);
  const std::optional<feature::Machining>& machining() const { return machining_; }
  std::optional<std::size_t> cut() const { return cut_; }
  void show_cut(std::optional<std::size_t> place);

  /// The options of a new feature, or of the selected one, as they are being filled in.
  std::optional<FeatureDraft> draft;

  /// The feature whose deletion waits for a decision on its children.
  feature::Number deleting = 0;

 private:
  struct Trial {
    std::shared_ptr<const assembly::Mockup> mockup;
    feature::History history;
  };

  /// How the part is to be shown. At most one is set.
  struct PreviewRequest {
    std::optional<feature::Tweak> tweak;
    feature::Number before = 0;
    std::vector<std::string> actions;

    bool operator==(const PreviewRequest&) const = default;
  };

  void take(const std::shared_ptr<const assembly::Mockup>& mockup);
  void start_trial(const PreviewRequest& wish);
  void light_up();
  void select_face(const feature::Names& face, const Vec3& place);
  std::vector<feature::Names> faces_of(const measure::Pick& pick) const;

  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<project::Document> document_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  Occurrence node_ = 0;
  std::string path_;
  feature::History history_;
  std::optional<assembly::Parameters> parameters_;
  feature::Number selected_ = 0;
  std::set<std::string> keys_behind_;
  std::optional<Vec3> place_on_face_;
  std::optional<feature::Number> last_number_;

  std::optional<feature::Tweak> tried_;
  PreviewRequest asked_;
  std::optional<Trial> trial_;
  std::string objection_;

  FeatureFinder feature_finder_;
  bool is_filled_in_ = false;
  std::vector<std::string> previewed_;
  Pose previewed_motion_;

  std::optional<feature::Machining> machining_;
  std::optional<std::size_t> cut_;
  std::optional<render::Overlay> overlay_;
};

}  // namespace maquette::ui
