// Subassembly against subassembly, with the number of findings between each two.
#pragma once

#include "app/report/arrangement.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

class MatrixPanel {
 public:
  using Pair = std::pair<Occurrence, Occurrence>;

  /// Draws the matrix, and returns the two members whose cell was clicked.
  std::optional<Pair> draw(Session& session);

 private:
  void enter(Occurrence assembly);
  std::optional<Pair> draw_cells();

  std::shared_ptr<const project::Review> review_;
  Occurrence assembly_ = 0;
  report::Matrix matrix_;
  std::size_t member_count_ = 0;  ///< The number of members, with those that do not fit.
};

}  // namespace maquette::ui
