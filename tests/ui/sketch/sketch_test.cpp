#include "tests/commands/part/modelled.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

using commands::json;
using render::is_exactly;

constexpr Colour free_blue = rgb(0x1C6FC4);

class SketchWindow : public OnScreen<commands::Edited> {
 protected:
  SketchWindow() {
    build("params --add size=30");
    desktop.launch({project});
    desktop.press("k");
    desktop.enter("plate");
  }

  // A new sketch has its origin in the middle of the view.
  Vec2 off_origin(double right, double up) const { return off_middle(right + 1, -up); }

  void use(const std::string& key, const std::vector<Vec2>& clicks) const {
    desktop.press(key);
    for (const Vec2& place : clicks) {
      desktop.click(place);
    }
  }

  int pixels_in(Colour colour) const { return in_view(is_exactly(colour), {2, 45}).pixels; }
  json sketch() const { return ask("sketch /top/plate"); }
};

TEST_F(SketchWindow, DrawsDimensionsAndExtrudesAPlate) {
  use("r", {off_origin(0, 0), off_origin(170, 110)});
  EXPECT_EQ(sketch()["dof"], 2);
  EXPECT_GT(pixels_in(free_blue), 200);

  use("d", {off_origin(40, 0), off_origin(80, -40)});
  desktop.enter("width = size + 10");
  use("d", {off_origin(0, 30), off_origin(-50, 50)});
  desktop.enter("25");
  EXPECT_EQ(sketch()["dof"], 0);
  EXPECT_EQ(pixels_in(free_blue), 0);

  desktop.press("e");
  desktop.enter("4");
  EXPECT_NEAR(ask("tree --mass")["occurrences"][1]["volume"], 40 * 25 * 4, 1e-6);
  desktop.press("ctrl+z");
  EXPECT_THAT(ask("check", 1)["unchecked"], SizeIs(1));
}

TEST_F(SketchWindow, InfersConstraintsDragsWhatIsFreeAndShowsAConflict) {
  use("l", {off_origin(30, 30), off_origin(150, 32), off_origin(148, 120)});
  desktop.press("Escape");
  desktop.press("Escape");
  EXPECT_EQ(sketch()["constraints"][0]["kind"], "horizontal");
  EXPECT_EQ(sketch()["constraints"][1]["kind"], "vertical");

  const auto height = [&] { return item_with(sketch()["entities"], "name", "P2")["at"][1]; };
  const double before = height();
  desktop.drag(off_origin(60, 30), off_origin(60, -50));
  EXPECT_LT(height(), before - 10);

  desktop.press("v");
  EXPECT_GT(pixels_in(clash_dot), 200);
  desktop.press("ctrl+z");
  EXPECT_EQ(pixels_in(clash_dot), 0);
}

class SketchOnAPart : public OnScreen<commands::Modelling> {};

TEST_F(SketchOnAPart, ARectangleOnThePartsOwnCornersFollowsThem) {
  build_block("add sketch on=block.end");
  desktop.launch({project});
  desktop.click(Widget::tree_row, 1);
  desktop.press("b");
  desktop.click(Widget::feature_row, 1);
  desktop.press("k");

  // The block's 100 by 60 are in the middle, and fill about half of the view's height.
  constexpr double half_height = 123;
  desktop.press("r");
  desktop.click(off_middle(-half_height * 100 / 60 + 2, half_height - 2));
  desktop.click(off_middle(half_height * 100 / 60 - 2, -half_height + 2));
  EXPECT_EQ(ask("sketch /top/part")["dof"], 0);

  desktop.press("e");
  desktop.enter("5");
  edit("set length=80");
  EXPECT_NEAR(volume(), 80 * 60 * 25, 1e-3);
}

}  // namespace
}  // namespace maquette::ui
