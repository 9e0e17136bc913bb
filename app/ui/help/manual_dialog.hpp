// Shows the manual inside the window.
#pragma once

#include "app/ui/help/manual_pages.hpp"

namespace maquette::ui {

class ManualDialog {
 public:
  /// `link` is a page's file name, and may go on with `#` and a heading.
  void open(std::string_view link);
  void draw();

 private:
  void follow(std::string_view link);
  void draw_contents();
  void draw_page(const ManualPage& page);

  std::vector<ManualPage> pages_;
  std::string complaint_;  ///< Why there are no pages.
  std::string file_;       ///< Of the page that is shown.
  std::string anchor_;     ///< The heading that is still to be scrolled to.
  std::string search_;
  bool must_open_ = false;
};

}  // namespace maquette::ui
