// Lists what the mouse and each key do.
#pragma once

#include "app/ui/shell/actions.hpp"
#include "app/ui/viewport/navigation.hpp"

namespace maquette::ui {

class KeysDialog {
 public:
  void open() { must_open_ = true; }
  void draw(std::span<const Action> actions, MousePreset mouse);

 private:
  bool must_open_ = false;
};

}  // namespace maquette::ui
