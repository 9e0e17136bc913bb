// Takes the command line's commands, and shows those that the window has run.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

class ConsolePanel {
 public:
  void draw(Session& session);

  /// Gives the field the keyboard, and puts this text into it.
  void begin_line(std::string text) {
    line_ = std::move(text);
    must_focus_ = true;
  }

 private:
  std::string line_;
  std::vector<std::string> typed_;
  std::size_t recalled_ = 0;
  std::size_t lines_seen_ = 0;
  bool must_focus_ = false;
};

}  // namespace maquette::ui
