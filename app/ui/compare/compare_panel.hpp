// The bar over a comparison, the list of its problems and changes, and their details.
#pragma once

#include "app/ui/compare/compare_tool.hpp"
#include "app/ui/shell/actions.hpp"

namespace maquette::ui {

void draw_compare_bar(CompareTool& tool, std::span<const Action> actions);
void draw_compare_details(CompareTool& tool, LengthUnit unit);

/// The height of a row of the list.
float two_line_height();

class CompareList {
 public:
  void draw(CompareTool& tool, LengthUnit unit);

 private:
  std::optional<std::size_t> revealed_;  ///< The row that was last scrolled to.
};

}  // namespace maquette::ui
