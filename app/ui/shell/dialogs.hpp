// The dialogs that take one line of text.
#pragma once

#include "app/ui/shell/actions.hpp"

namespace maquette::ui {

class Prompt {
 public:
  /// Takes the typed text. If it throws an `Error`, that is shown and the dialog stays.
  using Answer = std::function<void(const std::string&)>;

  void ask(const char* title, std::string question, std::string suggestion, Answer answer);
  void draw();

 private:
  const char* title_ = "Question";
  std::string question_;
  std::string text_;
  std::string complaint_;
  Answer answer_;
  bool must_open_ = false;
  bool must_focus_ = false;
};

/// Finds an action by any words of its name and its menu.
class Palette {
 public:
  void open() { must_open_ = true; }
  void draw(std::span<const Action> actions);

 private:
  std::string search_;
  int chosen_ = 0;
  bool must_open_ = false;
};

}  // namespace maquette::ui
