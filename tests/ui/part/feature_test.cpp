#include "tests/commands/part/modelled.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

using commands::json;
using render::is_exactly;

constexpr Colour accent = rgb(0x1C6FC4);
constexpr Colour witness = rgb(0xD4145A);

class PartWindow : public OnScreen<commands::Modelling> {
 protected:
  void open_for_editing() {
    desktop.launch({project});
    desktop.press("ctrl+5");
    desktop.double_click(off_middle(-114, 70));
  }
};

TEST_F(PartWindow, TheQuickTweakClearsAFinding) {
  build_block();
  edit("add /top lid --box 40,40,5");
  edit("move /top/lid --by 30,10,18");
  desktop.launch({project});
  ASSERT_GT(in_list(clash_dot).pixels, 20);

  desktop.click(Widget::problem_row, 0);
  desktop.double_click(in_view(is_exactly(witness)).centre + Vec2(0, 25));
  const render::Patch callout = in_view(is_exactly(accent), {2, 45});
  ASSERT_GT(callout.pixels, 500);
  desktop.click(callout.centre);
  desktop.enter("18");

  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  EXPECT_EQ(in_view(is_exactly(witness)).pixels, 0);
  EXPECT_NEAR(volume(), 108'000, 1e-3);
  desktop.press("ctrl+z");
  EXPECT_GT(in_list(clash_dot).pixels, 20);
}

TEST_F(PartWindow, OutlivesAPartWhoseFeaturesAreDamaged) {
  build_block();
  support::Process({"sqlite3", project, "UPDATE feature_model SET content = content || 'junk'"})
      .wait();
  desktop.launch({project});
  desktop.click(off_middle(-14, 0));
  desktop.press("b");
  desktop.press("Escape");
  EXPECT_EQ(desktop.quit(), 0);
}

TEST_F(PartWindow, AppliesADimensionThatResolveOffers) {
  build_block("add hole at=30,30,20 diameter=9.9");
  edit("add /top pin --cylinder 10,20");
  edit("move /top/pin --by 30,30,0");
  desktop.launch({project});
  desktop.press("Down");
  desktop.press("shift+r");
  desktop.press("shift+Return");
  EXPECT_NEAR(volume(), block - 500 * pi, 1e-3);
}

TEST_F(PartWindow, AddsAHoleByClickingAndDragsItsDiameter) {
  build_block();
  open_for_editing();
  search_command("add feature hole");
  desktop.click(off_middle(1, 0));
  desktop.press("Return");
  const json hole = feature("hole1");
  EXPECT_NEAR(volume(), block - 500 * pi, 1e-3);
  EXPECT_NEAR(hole["dimensions"][1]["value"], 50, 1);

  const Vec2 handle =
      patch_of(desktop.screen(), is_exactly(accent), {off_middle(16, -10), off_middle(38, 10)})
          .centre;
  desktop.drag(handle, handle + Vec2(30, 0));
  EXPECT_GT(feature("hole1")["dimensions"][0]["value"], 15);
}

TEST_F(PartWindow, AttachesTheChildOfADeletedFeatureElsewhere) {
  build_block(
      "add boss name=stud at=50,30,20 diameter=20 depth=10 then add hole name=bore on=stud.P1.end "
      "at=50,30 diameter=10");
  open_for_editing();
  desktop.click(Widget::feature_row, 1);
  desktop.press("Delete");
  desktop.click(Widget::children_button, "children=keep");
  EXPECT_EQ(feature("bore")["state"], "lost");
  desktop.click(Widget::pick_again);
  desktop.click(off_middle(-114, 70));
  EXPECT_NEAR(volume(), block - 500 * pi, 1e-3);
}

}  // namespace
}  // namespace maquette::ui
