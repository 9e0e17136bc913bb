// Lays the panels out around one session, and ties menus, keys and dialogs to it.
#pragma once

#include "app/ui/shell/panels.hpp"

namespace maquette::ui {

class Workspace {
 public:
  explicit Workspace(Session& session) : session_(session), panels_{session} {}

  /// One frame of the whole window.
  void draw(const Input& input);

  bool is_settling() const { return panels_.view.is_settling(); }

  /// Ends the typing in a field, and lets the edits that are on their way reach the file first.
  void ask_to_quit() { panels_.wants_to_quit = true; }
  bool is_quitting() const { return panels_.wants_to_quit; }
  bool may_quit() const;

 private:
  /// Where the panels' edges are, in pixels.
  struct Places {
    Layout fitted;  ///< The user's sizes, as far as the window has room for them.
    float gap = 0;
    float top = 0;
    float status = 0;
    float left = 0;
    float right = 0;
    float bottom = 0;
    ImVec2 view_size = {};
  };

  Places lay_out();
  void take_keys(const Input& input);
  void draw_bar(std::span<const Action> actions);
  void draw_panels(const Places& places, std::span<const Action> actions);
  void draw_tab(Tab tab, const std::string& label, const std::function<void()>& content);
  void draw_side_tabs();
  void draw_bottom_tabs();
  void draw_dialogs(std::span<const Action> actions);

  Session& session_;
  Panels panels_;
  int frames_quitting_ = 0;

  ToolId tool_ = ToolId::select;  ///< The tool of the last frame.
  std::uint64_t finding_id_ = 0;  ///< The finding in focus in the last frame.
  /// Whether a sketch was being edited, and whether a part was.
  std::pair<bool, bool> was_editing_;
  bool was_designing_ = false;
  bool had_function_ = false;
  bool wants_design_menu_ = false;
  bool wants_feature_menu_ = false;  ///< Whether a panel has asked for the menu for features.
  std::optional<std::size_t> plan_step_;
  std::size_t messages_seen_ = 0;  ///< How many messages have been seen in their tab.
  std::size_t errors_seen_ = 0;    ///< The messages before this index need no dialog any more.
};

}  // namespace maquette::ui
