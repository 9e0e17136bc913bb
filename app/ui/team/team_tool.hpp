// The window's part in a team: it keeps the project live, follows a presenter, and watches over the
// user's claims.
#pragma once

#include "app/project/team/live.hpp"
#include "app/ui/shell/editor_services.hpp"

namespace maquette::ui {

class TeamTool {
 public:
  /// A problem in a subassembly that the user has claimed, which came with another's edit.
  struct Arrival {
    std::uint64_t problem;
    std::string cause;
  };

  /// `wake` is called from another thread when there is news.
  explicit TeamTool(std::function<void()> wake) : wake_(std::move(wake)) {}

  /// Call it once a frame. `review` is null unless it is that of the snapshot.
  void update(EditorServices& services, const std::shared_ptr<const project::Review>& review);
  void close();

  bool has_news() const { return has_news_; }
  bool is_active() const { return live_ != nullptr; }
  const project::Live::State& state() const { return state_; }
  const std::vector<Arrival>& arrivals() const { return arrivals_; }

  /// The name of the person whose camera and selection are followed, or an empty text.
  const std::string& followed() const { return followed_; }
  void follow(std::string name);

 private:
  void take_state(EditorServices& services);
  void present_and_follow(ViewState& view_state);
  void note_arrivals(EditorServices& services, const project::Review& review);

  std::function<void()> wake_;
  std::shared_ptr<const Snapshot> snapshot_;
  std::shared_ptr<const project::Review> review_;
  std::vector<db::Step> reviewed_steps_;
  project::Live::State state_;
  std::vector<Arrival> arrivals_;
  std::string followed_;
  std::string shown_;  ///< The presenter's viewpoint that was last gone to.
  std::atomic<bool> has_news_ = false;
  std::unique_ptr<project::Live> live_;
};

}  // namespace maquette::ui
