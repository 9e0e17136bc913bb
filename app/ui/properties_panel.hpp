// The facts about the selected part or the finding that is shown, and the fields that move a part.
#pragma once

#include "app/ui/session.hpp"

namespace maquette::ui {

class PropertiesPanel {
 public:
  /// `edit` runs its argument once the document is a project.
  using Editor = std::function<void(std::function<void()>)>;

  void draw(Session& session, const Editor& edit);

  /// Puts the keyboard into the first field of the move.
  void focus_move() { must_focus_ = true; }

 private:
  void draw_move(Session& session, const Editor& edit);

  std::array<std::string, 3> by_;
  bool only_here_ = false;
  bool must_focus_ = false;
};

}  // namespace maquette::ui
