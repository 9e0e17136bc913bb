#include "tests/commands/plates.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

class PlatesWindow : public OnScreen<commands::Plates> {
 protected:
  void SetUp() override {
    import_plates(astray());
    desktop.launch({project});
    ASSERT_GT(in_list(clash_dot).pixels, 20);
  }

  void pick_the_stray_hole() const {
    desktop.click(off_middle(-54, -90));
    desktop.press("b");
    desktop.click(off_middle(-170, -85));
  }
};

TEST_F(PlatesWindow, MovesAMisalignedHoleOfAnImportedPlateAndTheFindingGoes) {
  pick_the_stray_hole();
  desktop.click(Widget::feature_field, "x");
  desktop.enter("-1.5");
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 4 * hole, 1e-3);

  desktop.press("ctrl+z");
  EXPECT_GT(in_list(clash_dot).pixels, 20);
}

TEST_F(PlatesWindow, DragsAHoleByItsHandle) {
  pick_the_stray_hole();
  desktop.drag(off_middle(-100, -65), off_middle(-50, -51));
  EXPECT_THAT(ask("params")["parameters"], IsEmpty());
  desktop.press("Return");
  const commands::json parameters = ask("params")["parameters"];
  EXPECT_GT(item_with(parameters, "name", "direct1_x")["value"], 5);
  EXPECT_EQ(item_with(parameters, "name", "direct1_y")["value"], 0);
}

TEST_F(PlatesWindow, PullsAFaceInOneGestureAndTypingKeepsTheParameter) {
  desktop.click(off_middle(-54, -90));
  desktop.press("b");
  desktop.drag(off_middle(-54, -90), off_middle(-54, -130));
  const double pulled = item_with(ask("params")["parameters"], "name", "direct1_distance")["value"];
  EXPECT_GT(pulled, 2);
  EXPECT_NEAR(volume_of("/top/lid"), (1 + pulled / 5) * (20'000 - 4 * hole), 1e-3);

  desktop.click(Widget::feature_field, "distance");
  desktop.press("ctrl+a");
  desktop.enter("1");
  EXPECT_EQ(item_with(ask("params")["parameters"], "name", "direct1_distance")["value"], 1);
}

TEST_F(PlatesWindow, SlidesAHoleInOneGesture) {
  desktop.click(off_middle(-54, -90));
  desktop.press("b");
  desktop.drag(off_middle(-170, -85), off_middle(-120, -71));
  const commands::json parameters = ask("params")["parameters"];
  EXPECT_GT(item_with(parameters, "name", "direct1_x")["value"], 5);
  EXPECT_EQ(item_with(parameters, "name", "direct1_z")["value"], 0);
}

TEST_F(PlatesWindow, ResizesAllAlike) {
  pick_the_stray_hole();
  desktop.click(Widget::feature_field, "alike");
  desktop.click(Widget::feature_field, "action");
  desktop.click(Widget::choice, 2);
  desktop.click(Widget::feature_field, "diameter");
  desktop.press("ctrl+a");
  desktop.enter("13.2");
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 16 * hole, 1e-3);
}

TEST_F(PlatesWindow, AppliesTheEditThatResolveOffers) {
  desktop.press("Down");
  desktop.press("shift+r");
  desktop.press("shift+Return");
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
}

}  // namespace
}  // namespace maquette::ui
