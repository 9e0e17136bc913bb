
#include "app/report/pictures/colours.hpp"
#include "tests/commands/edited.hpp"
#include "tests/ui/screen.hpp"

#include <thread>

namespace maquette::ui {
namespace {

using namespace support;
using commands::json;
using render::is_exactly;
using render::looks;

constexpr Colour ink = rgb(0x1E2630);
constexpr Colour z_arrow = report::axis_colours[2];
constexpr Colour obstacle = rgb(0xE8223C);
constexpr Colour gap_label = rgb(0x00795A);
constexpr Colour ghost = rgb(0x00B884);

// A slide of two blocks that is sunk 2 mm into a bed.
class Editing : public OnScreen<commands::Edited> {
 protected:
  Editing() {
    build(R"(
      add /top slide --assembly
      add /top/slide block --box 20,20,20
      duplicate /top/slide/block --by 20,0,0
      move /top/slide --by 10,20,8
      add /top bed --box 60,60,10)");
    desktop.launch({project});
  }

  // The root is row 0.
  Vec2 tree_row(int row) const { return desktop.middle_of(Widget::tree_row, row); }

  // From the front, where the arc about Z is not drawn.
  Vec2 take_slide_by_its_z_arrow() const {
    desktop.press("ctrl+1");
    desktop.click(tree_row(1));
    desktop.press("m");
    return in_view(is_exactly(z_arrow), Vec2(182, 35)).centre;
  }
};

TEST_F(Editing, DragsASubassemblyOutOfAClashAndUndoesIt) {
  ASSERT_GT(in_list(clash_dot).pixels, 20);
  const Vec2 arrow = take_slide_by_its_z_arrow();
  EXPECT_GT(in_view(looks(obstacle)).pixels, 5000);

  desktop.hold(arrow, arrow - Vec2(0, 60));
  EXPECT_LT(in_view(looks(obstacle)).pixels, 100);
  EXPECT_GT(in_view(is_exactly(gap_label)).pixels, 500);
  EXPECT_THAT(place_of("/top/slide"), is_near({10, 20, 8}));

  // A colleague's edit shows, and the drag goes on.
  const int lettering = in_tree(ink).pixels;
  by("Lee", "rename /top/bed 'machine table'");
  ASSERT_TRUE(eventually([&] { return in_tree(ink).pixels > lettering; }));
  desktop.release();
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  const Vec3 place = place_of("/top/slide/block:2");
  EXPECT_GT(place.z(), 10);
  EXPECT_THAT(place, is_near({30, 20, std::round(place.z())}));

  desktop.press("ctrl+z");
  EXPECT_GT(in_list(clash_dot).pixels, 20);
  EXPECT_THAT(place_of("/top/slide"), is_near({10, 20, 8}));
}

TEST_F(Editing, StopsADragAtContactAndDropsOneOnEscape) {
  edit("move /top/slide --by 0,0,5.25");
  ASSERT_TRUE(eventually([&] { return in_list(clash_dot).pixels == 0; }));
  const Vec2 arrow = take_slide_by_its_z_arrow();
  desktop.hold(arrow, arrow + Vec2(0, 100));
  desktop.press("Escape");
  desktop.release();
  EXPECT_THAT(place_of("/top/slide"), is_near({10, 20, 13.25}));

  desktop.press("m");
  search_command("stop at contact");
  desktop.drag(arrow, arrow + Vec2(0, 100));
  EXPECT_THAT(place_of("/top/slide"), is_near({10, 20, 10}));
}

TEST_F(Editing, PreviewsAProposalAsAGhostAndAppliesIt) {
  desktop.press("Down");
  const int before = in_view(looks(ghost)).pixels;
  desktop.press("shift+r");
  EXPECT_GT(in_view(looks(ghost)).pixels, before + 2000);
  desktop.press("shift+Return");
  EXPECT_THAT(edit("log").out, HasSubstr("2 mm"));
  EXPECT_LT(json::parse(run_maquette(words_of("check --json")).out)["findings"].size(), 2);
}

TEST_F(Editing, ShowsAHoleThatIsOffAndLinesItUp) {
  by("Lee", "run " + folder.write("rings.txt", R"(
      delete /top/slide /top/bed
      add /top lower --cylinder 40,10,10
      add /top upper --cylinder 30,5,11
      move /top/upper --by 1.5,0,10)"));
  constexpr Colour resolved_tick = rgb(0x00796B);
  ASSERT_TRUE(eventually([&] { return in_list(resolved_tick).pixels > 5; }));
  desktop.settle();
  desktop.press("Down");
  for (const Colour axis : {rgb(0xB85C00), rgb(0x0A4FA8)}) {
    EXPECT_GT(in_view(is_exactly(axis)).pixels, 200);
  }
  desktop.press("shift+r");
  desktop.press("shift+Return");
  EXPECT_THAT(place_of("/top/upper"), is_near({0, 0, 10}, 1e-6));
}

TEST_F(Editing, AlignsTwoPickedFaces) {
  edit("move /top/slide --by 0,-50,0");
  ASSERT_TRUE(eventually([&] { return in_list(clash_dot).pixels == 0; }));
  desktop.press("ctrl+5");
  desktop.click(tree_row(1));
  desktop.press("l");

  // From above, the slide is below the bed on the screen. Top is laid against top.
  desktop.click(off_middle(-44, 160));
  desktop.click(off_middle(-44, -60));
  desktop.click(Widget::align);
  EXPECT_THAT(pose_of("/top/slide").linear.col(2), is_near({0, 0, -1}));
  EXPECT_NEAR(place_of("/top/slide").z(), 30, 1e-9);
}

TEST_F(Editing, BuildsTheTreeByFormsAndByDragging) {
  search_command("add cylinder");
  desktop.enter("pin ##1\t4,30");
  desktop.press("F2");
  desktop.enter("dowel");
  desktop.drag(tree_row(3), tree_row(1));
  EXPECT_THAT(paths(), ElementsAre("/top", "/top/slide", "/top/slide/block", "/top/slide/block:2",
                                   "/top/slide/dowel", "/top/bed"));
  EXPECT_THAT(place_of("/top/slide/dowel"), is_near({0, 0, 0}));

  desktop.press("Delete");
  EXPECT_THAT(paths(), Not(Contains("/top/slide/dowel")));
}

TEST_F(Editing, PlaysTheSequenceAndEndsWithTheWholeProduct) {
  const auto is_drawn = [](Colour pixel) { return pixel.red < 190; };
  desktop.press("F9");  // The sequence has its table there.
  const int whole = in_view(is_drawn).pixels;

  // A slow machine may miss the moment, and then plays it again.
  ASSERT_TRUE(eventually([&] {
    desktop.settle();
    desktop.tap("space");
    std::this_thread::sleep_for(std::chrono::seconds(1));
    return in_view(is_drawn).pixels < whole / 2;
  }));
  desktop.settle();
  EXPECT_EQ(in_view(is_drawn).pixels, whole);
}

}  // namespace
}  // namespace maquette::ui
