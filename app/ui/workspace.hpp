// Lays the panels out around one session, and ties menus, keys and dialogs to it.
#pragma once

#include "app/ui/actions.hpp"
#include "app/ui/file_dialog.hpp"
#include "app/ui/findings_panel.hpp"
#include "app/ui/properties_panel.hpp"
#include "app/ui/tree_panel.hpp"
#include "app/ui/view_panel.hpp"

namespace maquette::ui {

class Workspace {
 public:
  explicit Workspace(Session& session) : session_(session) {}

  /// One frame of the whole window.
  void draw(const Input& input);

  bool is_settling() const { return view_.is_settling(); }
  bool wants_to_quit() const { return wants_to_quit_; }

 private:
  std::vector<Action> list_actions();
  void ask_to_open();

  /// Runs `change` once the document is a project, asking where to keep it if it is none yet.
  void edit(const std::function<void()>& change);

  void draw_panels(float top);
  void draw_welcome();
  void draw_tabs();
  void draw_error();

  Session& session_;
  TreePanel tree_;
  ViewPanel view_;
  PropertiesPanel properties_;
  FindingsPanel findings_;
  FileDialog file_dialog_;

  // In text heights.
  float left_width_ = 17;
  float right_width_ = 18;
  float bottom_height_ = 14;

  std::size_t messages_seen_ = 0;  ///< In their tab.
  std::size_t errors_seen_ = 0;    ///< The messages before this need no dialog any more.
  bool wants_to_quit_ = false;
};

}  // namespace maquette::ui
