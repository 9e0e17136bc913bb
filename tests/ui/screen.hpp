// A fixture with the window on its desktop, and where to look on the screen.
#pragma once

#include "app/ui/shell/ids.hpp"
#include "modeler/platform/files.hpp"
#include "tests/expect.hpp"
#include "tests/render/pixels.hpp"
#include "tests/support/desktop.hpp"

namespace maquette::ui {

inline constexpr Colour clash_dot = rgb(0xC4144F);

template <typename Fixture, int Width = 1366, int Height = 768>
class OnScreen : public Fixture {
 protected:
  /// The pixels that pass in a panel, apart from margins at its upper left and its lower right.
  render::Patch in_panel(Widget panel, const auto& passes, const Vec2& before = {2, 5},
                         const Vec2& after = {1, 6}) const {
    const Eigen::AlignedBox2d box = desktop.box_of(panel);
    return box.isEmpty()
               ? render::Patch()
               : patch_of(desktop.screen(), passes, {box.min() + before, box.max() - after});
  }
  render::Patch in_tree(Colour colour) const {
    return in_panel(Widget::tree, render::is_exactly(colour), {0, 35}, {15, 6});
  }
  render::Patch in_view(const auto& passes, const Vec2& margin = {2, 5}) const {
    return in_panel(Widget::view, passes, margin);
  }

  /// The marks before the problems in their list.
  render::Patch in_list(Colour colour) const {
    return in_panel(Widget::problem_list, render::is_exactly(colour), {0, 0}, {0, 0});
  }

  /// A place in the 3D view, from its middle. What is fitted into the view grows with its height,
  /// so the offsets count in pixels of a view that is 471 high.
  Vec2 off_middle(double right, double down) const {
    const Vec2 middle = desktop.middle_of(Widget::view);
    return middle + Vec2(right, down) * desktop.box_of(Widget::view).sizes().y() / 471;
  }

  bool shows(Widget id, const std::string& which = "0") const {
    return !desktop.box_of(id, which).isEmpty();
  }
  bool shows(Tab tab) const { return shows(Widget::tab, std::to_string(static_cast<int>(tab))); }
  bool shows(ActionId id) const {
    return shows(Widget::action, std::to_string(static_cast<int>(id)));
  }
  void click(Tab tab) const { desktop.click(Widget::tab, static_cast<int>(tab)); }
  void click(ActionId id) const { desktop.click(Widget::action, static_cast<int>(id)); }

  void TearDown() override {
    if (testing::Test::HasFailure()) {
      const std::string name = testing::UnitTest::GetInstance()->current_test_info()->name();
      write_file(name + ".png", to_png(desktop.screen()));
    }
  }

  void search_command(const std::string& words) const {
    desktop.press("ctrl+k");
    desktop.enter(words);
  }

  Desktop desktop{{Width, Height}};
};

}  // namespace maquette::ui
