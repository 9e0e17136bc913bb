// Lays the panels out around one session, and ties menus, keys and dialogs to it.
#pragma once

#include "app/ui/shell/bars.hpp"

namespace maquette::ui {

class MainWindow {
 public:
  explicit MainWindow(Session& session) : session_(session), panels_{session} {}

  /// One frame of the whole window.
  void draw(const Input& input);

  bool is_settling() const {
    return panels_.comparison.is_active()
               ? panels_.compare_view.is_settling() || panels_.comparison.is_gliding()
               : panels_.view.is_settling();
  }

  /// Compares the file that is being opened with an earlier revision, once it is open.
  void compare_when_open(const std::string& earlier) { to_compare_with_ = earlier; }

  bool is_presenting() const { return panels_.is_presenting; }

  /// Ends the typing in a field, and lets the edits that are on their way reach the file first.
  void ask_to_quit() { panels_.wants_to_quit = true; }
  bool is_quitting() const { return panels_.wants_to_quit; }
  bool may_quit() const;

 private:
  /// Where the panels are, in pixels. One that is collapsed has no area.
  struct Places {
    ScreenBox left;
    ScreenBox right;
    ScreenBox bottom;
    ScreenBox toolbar;  ///< In a presentation, the caption.
    ScreenBox view;
    ScreenBox status;
  };

  Places lay_out();
  void take_keys(const Input& input);
  void draw_family(const Places& places);
  void draw_comparison(const ScreenBox& box, std::span<const Action> actions);
  void draw_product(const Places& places, std::span<const Action> actions);
  bool draw_left_panel(const ScreenBox& box);
  void draw_right_panel(const ScreenBox& box);
  void draw_splitters(const Places& places);
  void open_context_menu(bool is_wanted);
  void draw_dialogs(std::span<const Action> actions);

  // Defined in main_window_tabs.cpp.
  void follow_file();
  void follow_editors();
  void follow_focus();
  void draw_tab(Tab tab, TabArea area, const std::string& label,
                const std::function<void()>& content);
  void draw_problems_tab(TabArea area);
  void draw_lists();
  void draw_details();
  void draw_tables();
  std::size_t unseen_notices() const;

  Session& session_;
  Panels panels_;
  int frames_quitting_ = 0;
  std::optional<std::string> to_compare_with_;

  // How things stood in the last frame.
  std::weak_ptr<const project::Document> document_;
  ToolId tool_ = ToolId::select;
  std::size_t team_news_ = 0;   ///< The conflicts, and the problems that others have brought.
  std::uint64_t focus_id_ = 0;  ///< The finding or the raised problem in focus.
  std::pair<bool, bool>
      was_editing_;  ///< Whether a sketch was being edited, and whether a part was.
  bool was_designing_ = false;
  bool had_function_ = false;
  bool shows_findings_ = false;
  Occurrences selection_;

  int files_opened_ =
      0;  ///< It is in the id of each panel, so that none keeps its scroll position.
  Workspace before_editing_ = Workspace::review;  ///< Where the end of the work on a part leads.
  bool wants_design_menu_ = false;
  bool wants_feature_menu_ = false;  ///< Whether a panel has asked for the menu for features.
  std::optional<std::size_t> plan_step_;
  std::string hint_;  ///< Why the last key did nothing. It stands until the next key or click.
  std::size_t messages_seen_ = 0;  ///< How many messages have been seen in their tab.
  std::size_t errors_seen_ = 0;    ///< The messages before this index need no dialog any more.
};

}  // namespace maquette::ui
