// The joints of the mechanism, the drive of the chosen one, and the saved studies and poses.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

class MechanismPanel {
 public:
  /// The tab that the panel wants to have shown.
  std::optional<Tab> draw(Session& session, Prompt& prompt, EditForm& form);

 private:
  void draw_drive(Session& session, std::size_t joint);
  void draw_saved(Session& session);

  std::string from_ = "0";
  std::string to_;
  bool turns_ = false;  ///< Of a cylindrical joint, the turn is driven.
  std::string complaint_;
  std::optional<Tab> wanted_;
};

}  // namespace maquette::ui
