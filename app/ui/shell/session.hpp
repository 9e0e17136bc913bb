// The open document, and all that can be done to it. It knows nothing of widgets.
#pragma once

#include "app/commands/project/demo.hpp"
#include "app/ui/assembly/align_tool.hpp"
#include "app/ui/assembly/mount_tool.hpp"
#include "app/ui/assembly/move_tool.hpp"
#include "app/ui/assembly/removal_tool.hpp"
#include "app/ui/assembly/sequence_player.hpp"
#include "app/ui/design/layout_editor.hpp"
#include "app/ui/family/family_editor.hpp"
#include "app/ui/motion/motion_tool.hpp"
#include "app/ui/part/part_editor.hpp"
#include "app/ui/review/fit_queries.hpp"
#include "app/ui/review/measure_tool.hpp"
#include "app/ui/review/resolve_tool.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/shell/preferences.hpp"
#include "app/ui/sketch/sketch_editor.hpp"
#include "app/ui/team/team_tool.hpp"
#include "app/ui/viewport/mouse_tool.hpp"
#include "db/watcher.hpp"

namespace maquette::ui {

struct ConsoleLine {
  enum class Kind : std::uint8_t { command, output, error };

  Kind kind;
  std::string text;
};

/// What the user is to settle before a file is read: its unit, or what its columns are for.
struct ImportQuestion {
  using Answer = std::function<void(const commands::Arguments&)>;

  std::filesystem::path file;
  commands::Arguments arguments;  ///< The answer gets them, with the flags that say how to read it.
  exchange::Preview preview;
  Answer answer;
};

class Session final : public EditorServices {
 public:
  /// Work runs in the background, and returns what to tell the user.
  using Work = std::function<std::string(project::Document&, const commands::Context&)>;

  Session(Preferences& preferences, std::function<void()> wake);

  /// Call once a frame.
  void update(render::Size view_size, Colour sky, Colour ground);

  /// Whether another program has edited the project, which the next `update` takes in.
  bool has_news() const { return watcher_ && watcher_->has_news(); }

  /// Whether work goes on whose result is still to be shown.
  bool is_working() const { return background_.is_busy() || move_tool_.is_busy(); }

  /// Whether the snapshot is of a file whose parts are still arriving. It can only be looked at.
  bool is_loading() const { return earlier_.has_value(); }
  bool is_animating() const {
    return view_state_.is_gliding() || sequence_player_.is_playing() ||
           removal_tool_.is_playing() || motion_tool_.is_playing();
  }

  // These start work in the background. A check follows by itself where one is needed.
  void open(const std::filesystem::path& file, const commands::Arguments& reading = {});
  void open(const commands::Demo& demo);
  void create(const std::filesystem::path& file);
  void clone(const std::string& address, const std::filesystem::path& file);
  void check();

  /// Reads the open file again, as before but for this.
  void reopen_with(std::string_view flag, const std::string& value);

  /// Looks into the file, and calls `answer` at once if there is nothing to ask. Or else
  /// `take_question` has a question soon.
  void ask_how_to_read(const std::filesystem::path& file, const commands::Arguments& arguments,
                       const ImportQuestion::Answer& answer);
  std::optional<ImportQuestion> take_question() { return std::exchange(question_, std::nullopt); }

  /// Makes an edit through `app/project` in the background. The console shows `line`, if there is
  /// one, as the command that does the same. `then` is called if the edit succeeds.
  void edit(const std::function<std::string(project::Edit&)>& make,
            project::Sharing sharing = project::Sharing::all_uses_with_notice,
            const std::string& line = {}, const std::function<void()>& then = {});

  void move(const project::MoveRequest& request);

  /// The user's last step, if that is a move that has left holes behind which could follow.
  const project::MoveRequest* move_without_holes() const;

  /// Undoes that move and makes it again with its holes, so that it stays one step.
  void let_holes_follow();

  /// A line of the console, where its output and its errors go.
  void run_line(const std::string& line);

  /// Work that `edits` waits until the document is a project.
  void start(bool edits, Work work, const std::function<void()>& then = {});

  /// True once after an edit has begun to wait. Answer with `keep_as` or `drop_waiting_edits`.
  bool asks_for_project() { return std::exchange(asks_for_project_, false); }
  void keep_as(const std::filesystem::path& file);
  void drop_waiting_edits() { waiting_edits_.clear(); }

  /// The tool that the user has chosen. An open editor has the mouse while that is `select`.
  ToolId tool() const { return tool_; }
  void use_tool(ToolId tool);

  /// The open editor, or else the chosen tool.
  ToolId tool_in_hand();
  MouseTool& mouse_tool() { return *mouse_tools_[static_cast<std::size_t>(tool_in_hand())]; }

  /// Starts the move tool. With a finding in focus, the smaller of its two parts is selected.
  void begin_moving();

  /// Starts the motion tool, with the study of the hit in focus at its moment.
  void show_in_motion(const interference::Moment& moment);

  /// The part that "Edit part" would open: that of the sketch, or one of those that are selected or
  /// in the finding. A part with features goes first.
  std::optional<Occurrence> part_to_edit() const;

  void begin_sketching(Occurrence node, feature::Number number) override;
  void begin_modelling(Occurrence node) override;
  void begin_layout() override;

  /// Each designer undoes their own edits.
  const std::string& user() const { return user_; }

  /// While each edit is verified, an edit and its verification go together.
  void replay(db::Replay direction);
  bool can_undo() const { return has_own_step(false); }
  bool can_redo() const { return has_own_step(true); }

  /// Writes the preferences, with the viewpoint in which the open file is left.
  void save_preferences();

  const std::shared_ptr<const Snapshot>& snapshot() const override { return snapshot_; }

  /// The review, or null until a check has ended. After an edit it is stale until the next check
  /// ends.
  const std::shared_ptr<const project::Review>& review() const { return review_; }
  bool review_is_current() const { return review_ && review_->mockup == snapshot_->mockup; }

  /// Call `check` after changing them. The limits of fit-up are the project's whatever these say.
  interference::Settings& check_settings() { return check_settings_; }

  Preferences& preferences() { return preferences_; }
  LengthUnit unit() const override { return preferences_.settings.unit; }
  ViewState& view_state() override { return view_state_; }
  MeasureTool& measure_tool() { return measure_tool_; }
  FitQueries& fit_queries() { return fit_queries_; }
  MoveTool& move_tool() { return move_tool_; }
  AlignTool& align_tool() { return align_tool_; }
  MountTool& mount_tool() { return mount_tool_; }
  RemovalTool& removal_tool() { return removal_tool_; }
  MotionTool& motion_tool() { return motion_tool_; }
  ResolveTool& resolve_tool() { return resolve_tool_; }
  SequencePlayer& sequence_player() { return sequence_player_; }
  SketchEditor& sketch_editor() override { return sketch_editor_; }
  PartEditor& part_editor() override { return part_editor_; }
  LayoutEditor& layout_editor() override { return layout_editor_; }
  TeamTool& team() { return team_; }
  FamilyEditor& family_editor() { return family_editor_; }
  Background& background() override { return background_; }

  const std::vector<ConsoleLine>& console() const { return console_; }
  const std::vector<Message>& messages() const { return messages_; }

  /// Where the messages about the open file begin.
  std::size_t first_message_of_file() const { return first_message_of_file_; }

  void say(Message::Level level, std::string text) override {
    messages_.push_back({level, db::without_passwords(text)});
  }

  bool verifies_each_edit = false;

 private:
  using Show =
      std::function<void(const std::filesystem::path&, std::shared_ptr<const assembly::Mockup>)>;
  using Opener = std::function<project::Document(const commands::Context&, const Show&)>;
  using Done = std::function<void(const std::string&)>;

  struct Job {
    Work work;
    Done done;
  };

  /// What was open before a file began to load.
  struct Earlier {
    std::shared_ptr<const Snapshot> snapshot;
    std::shared_ptr<const project::Review> review;
    interference::Settings check_settings;
    commands::Arguments reading;
    ViewState view_state;
  };

  void run_command(std::string_view name, const commands::Arguments& arguments,
                   const std::function<void()>& then) override;
  void read(const std::filesystem::path& file, const commands::Arguments& reading);
  void start_opening(std::string name, Opener opener, commands::Arguments reading = {});
  void follow_loading();
  void go_back_to_earlier();
  void close_tools();
  void show_first(const std::shared_ptr<const Snapshot>& opened,
                  const commands::Arguments& reading);
  void show_more(const std::shared_ptr<const Snapshot>& later);
  void take_opened(const std::shared_ptr<const Snapshot>& opened,
                   const commands::Arguments& reading);
  void start_or_wait(bool edits, Job job);
  void start_job(Job job, Topic topic);
  void take_in(const std::shared_ptr<const Snapshot>& snapshot,
               const std::shared_ptr<const project::Review>& review);
  void update_tools();
  void update_modelling();
  void update_design();
  void verify_own_edit();
  bool has_edits_on_their_way() const;
  void watch();
  void follow_others();
  bool has_own_step(bool undone) const;
  void print(ConsoleLine::Kind kind, std::string_view text);

  Preferences& preferences_;
  std::function<void()> wake_;
  std::string user_ = db::user_name();
  std::optional<db::Watcher> watcher_;

  /// Its thread hurries the watcher, so it is closed before that changes.
  TeamTool team_{[this] {
    if (watcher_) {
      watcher_->hurry();
    }
    wake_();
  }};
  std::shared_ptr<const Snapshot> snapshot_;
  std::shared_ptr<const project::Review> review_;
  interference::Settings check_settings_;
  bool owes_check_ = false;
  std::vector<Job> waiting_edits_;
  bool asks_for_project_ = false;
  std::optional<ImportQuestion> question_;
  commands::Arguments reading_;  ///< How the open file was read.
  std::vector<Message> messages_;
  std::size_t first_message_of_opening_ = 0;
  std::size_t first_message_of_file_ = 0;
  std::vector<ConsoleLine> console_;
  ViewState view_state_;
  std::optional<Earlier> earlier_;
  render::Camera fitted_camera_;  ///< As it was last fitted to a file that is loading.

  /// The latest state of a file that is loading, which its task leaves here for the next frame.
  std::mutex arriving_mutex_;
  std::shared_ptr<const Snapshot> arriving_;
  commands::Arguments arriving_reading_;

  Background background_{wake_};
  MeasureTool measure_tool_{view_state_, background_};
  MoveTool move_tool_{view_state_, user_, wake_};
  FitQueries fit_queries_{background_};
  AlignTool align_tool_{view_state_};
  MountTool mount_tool_{move_tool_, background_};
  RemovalTool removal_tool_{view_state_, background_};
  MotionTool motion_tool_{view_state_, background_};
  ResolveTool resolve_tool_{view_state_, background_};
  SequencePlayer sequence_player_;
  SketchEditor sketch_editor_{view_state_, background_};
  PartEditor part_editor_{view_state_, background_};
  LayoutEditor layout_editor_{view_state_, background_};
  FamilyEditor family_editor_{background_};
  std::vector<std::unique_ptr<MouseTool>> mouse_tools_;  ///< By their `ToolId`.
  /// A move that has left holes behind, and the edition of the project that it made.
  std::optional<std::pair<project::MoveRequest, std::int64_t>> move_without_holes_;

  ToolId tool_ = ToolId::select;
  std::string last_step_;         ///< The history's last step, when it was last looked at.
  bool was_in_sequence_ = false;  ///< The sequence was shown in the last frame.
};

}  // namespace maquette::ui
