// The *Removal* page of the *Move* tab: the way out of the selected node, or a trial of one
// direction.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

class RemovalPanel {
 public:
  void draw(Session& session);

 private:
  void draw_direction(Session& session);

  std::string direction_;
};

}  // namespace maquette::ui
