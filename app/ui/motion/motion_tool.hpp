// The mechanism in the window: its links and joints, the posture that is shown, and a study.
#pragma once

#include "app/project/motion_setup.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "modeler/mechanism/pairing.hpp"
#include "modeler/mechanism/proof.hpp"

#include <chrono>

namespace maquette::ui {

/// The colour of a link other than the ground.
Colour colour_of_link(std::uint32_t link);

class MotionTool {
 public:
  /// A mechanism, with all that it takes to move it.
  struct Rig {
    std::shared_ptr<const assembly::Mockup> mockup;
    std::shared_ptr<const mechanism::Linkage> linkage;
    int freedom = 0;
    std::vector<mechanism::Coupling> proposals;
    /// Only tasks may touch these two.
    std::shared_ptr<const fitup::Surroundings> surroundings;
    std::shared_ptr<mechanism::CollisionFinder> collisions;
  };

  MotionTool(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background) {}

  /// Call once a frame. After an edit the mechanism is found, and the study is proved, once more.
  void update(const Snapshot& snapshot, bool is_on, double tolerance);
  void add_to(ToolOverlay& overlay) const;

  /// That of the study while one is shown. It is null until it has been found.
  const Rig* rig() const { return rig_ ? &*rig_ : nullptr; }
  bool is_searching() const { return background_.is_busy_with(Topic::motion); }
  const project::StoredSetup& stored() const { return stored_; }

  const mechanism::Posture& posture() const { return posture_; }
  const std::vector<Pose>& motions() const { return motions_; }
  bool is_at_rest() const { return !motions_.empty() && shifts_.empty(); }
  const std::vector<mechanism::Collision>& collisions() const { return collisions_; }
  void go_to_rest();
  void show_pose(const mechanism::SavedPose& pose);
  void drag(std::uint32_t link, const Vec3& point_at_rest, const mechanism::Axis& ray);

  /// The joint that the panel is about.
  std::optional<std::size_t> joint() const;
  void choose(std::size_t joint);

  /// Proves a study in the background, and then shows it at `time`, or else at its first hit.
  void prove(mechanism::Study study, std::string name = {}, std::optional<double> time = {});
  void close_study();
  const std::optional<mechanism::Study>& study() const { return study_; }
  const std::string& study_name() const { return study_name_; }
  void name_study(std::string name) { study_name_ = std::move(name); }
  const mechanism::Proof* proof() const { return proof_.get(); }
  /// Why the mechanism could not be found or the study not be proved, if so.
  const std::string& failure() const { return failure_; }

  double time() const { return time_; }
  void show_at(double time);
  void play();
  bool is_playing() const { return last_frame_.has_value(); }

 private:
  using Clock = std::chrono::steady_clock;
  using Finish = Background::Finish;

  void forget();
  void follow_edit(const std::shared_ptr<const assembly::Mockup>& later);
  void find();
  void start(const std::function<Finish(motion::HoldGraph&, Progress&)>& work);
  void take_rig(Rig rig);
  void take_posture(mechanism::Posture posture);
  void ask_for_collisions();

  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  std::map<std::string, std::string> rows_;
  project::StoredSetup stored_;
  double tolerance_ = 0;
  Occurrences seeds_;
  std::uint64_t era_ = 0;  ///< Answers to questions of an earlier era are dropped.

  std::optional<Rig> rig_;
  mechanism::Posture posture_;
  std::vector<Pose> motions_;
  std::vector<ToolOverlay::Shift> shifts_;
  std::vector<mechanism::Collision> collisions_;
  bool owes_collisions_ = false;
  std::optional<std::pair<Occurrence, Occurrence>> chosen_;  ///< The two parts of the joint.

  std::optional<mechanism::Study> study_;
  std::string study_name_;
  std::shared_ptr<const mechanism::Proof> proof_;
  std::string failure_;
  double time_ = 0;
  std::optional<double> wanted_time_;  ///< Where a study that is being proved is to be shown.
  std::optional<Clock::time_point> last_frame_;
};

}  // namespace maquette::ui
