// What has moved since import, and what the last revision changed.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/session.hpp"
#include "modeler/assembly/move.hpp"

namespace maquette::ui {

class ChangesPanel {
 public:
  /// Returns whether the moves are wanted as a file.
  bool draw(Session& session, EditForm& form);

  void turn_to_revision() { shows_revision_ = true; }

 private:
  bool draw_moves(Session& session, EditForm& form);

  bool shows_revision_ = false;
  std::shared_ptr<const assembly::Mockup> mockup_;
  std::vector<assembly::Offset> offsets_;
};

/// Whether one node is selected and has moved since import, and the edit that takes it back.
bool can_return(const ViewState& view_state);
void return_to_import(Session& session, EditForm& form);

/// Colours the view by what the last revision changed.
void colour_by_revision(Session& session);

}  // namespace maquette::ui
