// Beside the handle: its options, typed moves, aligning, mounting, and the removal check.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/assembly/removal_panel.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

class MovePanel {
 public:
  enum class Mode : std::uint8_t { move, align, mount, removal };

  void draw(Session& session, EditForm& form);

  /// With `types`, the keyboard goes into the first field of the typed move.
  void open(Session& session, Mode mode, bool types = false);

 private:
  void draw_options(Session& session);
  void draw_typed(Session& session);
  void draw_align(Session& session);
  void draw_mount(Session& session);

  Mode mode_ = Mode::move;
  std::optional<Occurrence> node_;
  std::array<std::string, 3> by_;
  std::string degrees_;
  int axis_ = 2;
  std::string step_;
  std::string angle_step_;
  std::string offset_;
  bool flip_ = false;
  RemovalPanel removal_;
  bool must_focus_ = false;
};

}  // namespace maquette::ui
