#include "tests/commands/plates.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

bool is_green(Colour colour) {
  return colour.green > colour.red + 50 && colour.green > colour.blue + 20;
}

bool is_red(Colour colour) {
  return colour.red > colour.green + 80 && colour.blue < colour.green + 15 && colour.green < 70;
}

class CompareWindow : public OnScreen<commands::Plates> {
 protected:
  // The project has the lid as it should be. In the file that follows, one hole has gone astray.
  void SetUp() override {
    import_plates({{10, 10}, {70, 10}, {70, 40}, {10, 40}});
    write_plates(astray());
  }

  // The axes and the cube in the corners have colours too.
  int pixels(const auto& passes) const { return in_view(passes, {110, 5}).pixels; }

  void choose_the_file() const {
    desktop.double_click(desktop.middle_of(Widget::file_row, "plates.step"));
  }
};

TEST_F(CompareWindow, StepsFromAProblemToItsChangeAndShowsItInEachWay) {
  desktop.launch({project});
  desktop.press("ctrl+shift+d");
  choose_the_file();
  desktop.middle_of(Widget::change_row, 1);
  desktop.press("Down");
  desktop.click(Widget::cause_link, 0);
  EXPECT_GT(pixels(is_green), 300);
  EXPECT_GT(pixels(is_red), 300);

  desktop.click(Widget::compare_mode, 2);
  const Vec2 knob = desktop.middle_of(Widget::compare_slider);
  const render::Image before = desktop.screen();
  desktop.drag(knob, knob + Vec2(-200, 0));
  EXPECT_NEAR(desktop.middle_of(Widget::compare_slider).x(), knob.x() - 200, 2);
  EXPECT_FALSE(desktop.screen().pixels == before.pixels);

  desktop.press("2");
  EXPECT_FALSE(shows(Widget::compare_slider));
  desktop.press("Escape");
  EXPECT_TRUE(shows(Widget::tree));
  EXPECT_THAT(ask("log")["steps"], IsEmpty());
}

TEST_F(CompareWindow, ShowsAnUpdateBeforeItAppliesIt) {
  desktop.launch({project});
  search_command("Update from file");
  choose_the_file();
  desktop.middle_of(Widget::change_row, 1);
  EXPECT_THAT(ask("log")["steps"], IsEmpty());
  click(ActionId::apply_update);
  EXPECT_TRUE(eventually([&] { return ask("log")["steps"].size() == 1; }));
  EXPECT_EQ(ask("changes")["changes"].at(0)["detail"], "1 hole Ø6.6 moved 1.5 mm along X");
}

TEST_F(CompareWindow, OpensFromTheCommandLineAndFromABaseline) {
  desktop.launch({folder / "plates.step", "--compare-with", project});
  desktop.middle_of(Widget::change_row, 1);
  desktop.quit();

  desktop.launch({project});
  search_command("Make a baseline");
  desktop.enter("Frozen");
  edit("move /top/lid --by 0,0,20");
  EXPECT_THAT(ask("baseline")["baselines"], SizeIs(1));
  search_command("Compare baseline Frozen");
  desktop.middle_of(Widget::change_row, 0);
  EXPECT_TRUE(shows(Widget::compare_bar));
}

}  // namespace
}  // namespace maquette::ui
