// What the window shows, and all that can be done to it. It knows nothing of widgets.
#pragma once

#include "app/commands/demo.hpp"
#include "app/commands/document.hpp"
#include "app/ui/background.hpp"
#include "render/scene.hpp"

namespace maquette::ui {

using assembly::Occurrence;

/// A document at one moment. Only tasks may touch `document`; the rest never changes.
struct Snapshot {
  std::shared_ptr<commands::Document> document;
  std::string name;
  bool is_project = false;
  std::shared_ptr<const assembly::Mockup> mockup;
  render::Scene scene;
  std::vector<db::Step> history;
};

class Session {
 public:
  explicit Session(std::function<void()> wake) : background_(std::move(wake)) {}

  /// Call once a frame.
  void update();

  // These start work in the background. A check follows each by itself.
  void open(const std::filesystem::path& file, const std::string& encoding = {});
  void open(const commands::Demo& demo);
  void keep_as(const std::filesystem::path& file);
  void move_selected(const Vec3& by, bool only_here);
  void undo();
  void redo();
  void check();

  bool can_undo() const;
  bool can_redo() const;

  /// Selecting a part ends the showing of a finding, and the reverse.
  void select(std::optional<Occurrence> occurrence);
  void show_finding(std::size_t index);

  void fit_all();

  /// The selected part, or the finding that is shown.
  void fit_selected();

  /// Null while nothing is open.
  const std::shared_ptr<const Snapshot>& snapshot() const { return snapshot_; }

  /// Null until a check has ended. After an edit it is the old one until the next has.
  const std::shared_ptr<const report::Review>& review() const { return review_; }
  bool review_is_current() const { return review_ && review_->mockup == snapshot_->mockup; }

  std::optional<Occurrence> selected() const { return selected_; }

  /// Null if none is shown.
  const interference::Finding* finding() const;

  /// Call `check` after changing them.
  interference::Settings& settings() { return settings_; }

  render::View& view() { return view_; }
  Background& background() { return background_; }
  const std::vector<Message>& messages() const { return messages_; }
  void say(Message::Level level, std::string text) {
    messages_.push_back({level, std::move(text)});
  }

 private:
  using Opener = std::function<commands::Document(const commands::Context&)>;
  using Change = std::function<std::string(commands::Document&, const commands::Context&)>;

  void start_opening(std::string name, Opener opener);
  void start_editing(Change change);
  void restyle();

  std::shared_ptr<const Snapshot> snapshot_;
  std::shared_ptr<const report::Review> review_;
  interference::Settings settings_;
  std::optional<Occurrence> selected_;
  std::optional<std::size_t> shown_;
  render::View view_;
  std::vector<Message> messages_;
  Background background_;  // Last, so that its task ends first.
};

}  // namespace maquette::ui
