#include "app/report/pictures/spotlight.hpp"
#include "modeler/platform/files.hpp"
#include "tests/commands/program.hpp"
#include "tests/support/product.hpp"
#include "tests/support/step_builder.hpp"
#include "tests/ui/screen.hpp"

#include <thread>

namespace maquette::ui {
namespace {

using namespace support;
using render::is_exactly;
using render::looks;
using render::Patch;

constexpr Colour green = rgb(0x20C020);
constexpr Colour violet = rgb(0x9020D0);
constexpr Colour chosen_row = rgb(0xCFE2F7);
constexpr Colour approved_tick = rgb(0x00796B);

// A green cube that cuts 1 mm into a violet one.
class Window : public OnScreen<commands::Program> {
 protected:
  Window() {
    StepBuilder step;
    const auto top = step.product("blocks");
    for (const auto& [name, colour, x] :
         {std::tuple("violet ##축", violet, 0), {"green 軸 вал", green, 9}}) {
      const auto solid = step.item(cube(10));
      step.paint(solid, colour);
      step.use(top, step.product(name, {solid}), at(x));
    }
    source = folder.write("blocks.step", step.text());
  }

  std::string source;
};

TEST_F(Window, SharesTheSelectionBetweenViewAndTree) {
  desktop.launch({source});
  EXPECT_EQ(desktop.title(), "blocks.step - Maquette");
  EXPECT_EQ(in_tree(chosen_row).pixels, 0);

  desktop.click(in_view(looks(violet)).centre);
  const Patch first_row = in_tree(chosen_row);
  ASSERT_GT(first_row.pixels, 1000);
  EXPECT_LT(in_view(looks(violet)).pixels, 100);

  desktop.click(first_row.centre + Vec2(0, first_row.bounds.sizes().y() + 1));
  EXPECT_GT(in_view(looks(violet)).pixels, 10'000);
  EXPECT_LT(in_view(looks(green)).pixels, 100);
}

TEST_F(Window, OrbitsPansZoomsAndFits) {
  desktop.launch({source});
  const Patch start = in_view(looks(green));

  // In perspective only what is as deep as the grabbed point keeps pace with the cursor.
  const auto nearest_corner = [&] {
    const double lowest = in_view(looks(green)).bounds.max().y();
    return in_view(looks(green), {2, lowest - 8 - desktop.box_of(Widget::view).min().y()}).centre;
  };
  const Vec2 corner = nearest_corner();
  desktop.drag(corner, corner + Vec2(-60, 0), 3);
  EXPECT_NEAR(nearest_corner().x(), corner.x() - 60, 4);

  desktop.click(in_view(looks(green)).centre, 5);
  EXPECT_NEAR(in_view(looks(green)).pixels * 1.2 * 1.2 / start.pixels, 1, 0.1);

  desktop.press("f");
  EXPECT_LT((in_view(looks(green)).centre - start.centre).norm(), 1);

  desktop.drag(start.centre, start.centre + Vec2(300, 0));
  EXPECT_LT(in_view(looks(green)).pixels, in_view(looks(violet)).pixels);
}

TEST_F(Window, OrbitsFinishesAndPicksAHundredThousandParts) {
  StepBuilder step;
  const auto solid = step.item(bush(18, 8, 18));
  step.paint(solid, green);
  auto member = step.product("bush", {solid});
  for (const Vec3& pitch :
       {Vec3(18, 0, 0), Vec3(0, 0, 18), Vec3(0, 18, 0), Vec3(180, 0, 0), Vec3(0, 0, 180)}) {
    const auto line = step.product("line");
    for (int place = 0; place < 10; ++place) {
      step.use(line, member, translation(place * pitch));
    }
    member = line;
  }
  desktop.launch({folder.write("wall.step", step.text())});
  const Patch start = in_view(looks(green));
  ASSERT_GT(start.pixels, 50'000);

  desktop.drag(start.centre, start.centre + Vec2(-100, 0));
  EXPECT_GT(std::abs(in_view(looks(green)).pixels - start.pixels), 5000);
  const long wakeups = desktop.wakeups();
  std::this_thread::sleep_for(std::chrono::milliseconds(500));
  EXPECT_LE(desktop.wakeups(), wakeups + 1);

  desktop.click(in_view(looks(green)).centre);
  EXPECT_GT(in_tree(chosen_row).pixels, 1000);
}

TEST_F(Window, ShowsAFindingAndSeesItGoAfterAMove) {
  desktop.launch({source});
  desktop.click(in_list(clash_dot).centre + Vec2(40, 0));
  EXPECT_GT(in_view(is_exactly(report::witness_colour)).pixels, 50);
  EXPECT_GT(in_view(looks(report::first_part_colour)).pixels, 5000);

  desktop.press("Escape");
  desktop.press("f");
  desktop.click(in_view(looks(green)).centre);
  desktop.press("shift+m");
  desktop.enter("1");
  desktop.enter(project);
  ASSERT_EQ(desktop.title(), "p.maq - Maquette");
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  EXPECT_EQ(desktop.quit(), 0);
  run(0, {"check", project});

  desktop.launch({project});
  desktop.press("ctrl+z");
  EXPECT_GT(in_list(clash_dot).pixels, 20);
}

TEST_F(Window, HoldsAWholeReview) {
  desktop.launch({source});
  desktop.press("Down");
  desktop.press("x");
  EXPECT_GT(in_view(is_exactly(render::overlap_colour)).pixels, 2000);

  // Between the two parts' caps, which the dimension line then joins.
  desktop.press("d");
  desktop.click(in_view(looks(report::first_part_colour)).centre);
  desktop.click(in_view(looks(report::second_part_colour)).centre);
  EXPECT_GT(in_view(is_exactly(report::measure_colour)).bounds.sizes().norm(), 100);
  desktop.press("Escape");

  desktop.press("a");
  desktop.enter(project);
  desktop.press("Return");
  desktop.enter("Crush rib <by design>");
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  desktop.press("ctrl+b");
  desktop.enter("The rib");
  EXPECT_EQ(desktop.quit(), 0);

  desktop.launch({});
  search_command("recent p.maq");
  EXPECT_EQ(desktop.title(), "p.maq - Maquette");
  EXPECT_GT(in_list(approved_tick).pixels, 5);
  desktop.press("ctrl+r");
  desktop.enter(folder / "review.html");
  EXPECT_THAT(read_file(folder / "review.html"),
              AllOf(HasSubstr(">approved</span>"), HasSubstr("Crush rib &lt;by design&gt;"),
                    HasSubstr("View: The rib")));

  desktop.press("ctrl+t");
  desktop.enter("move /blocks --by 5,0,0");
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
  EXPECT_THAT(run(0, {"log", project}).out, HasSubstr("Move /blocks by 5, 0, 0"));
  run(0, {"check", project});
}

TEST_F(Window, KeepsANoteThatIsStillBeingTypedWhenItQuits) {
  run(0, {"import", source, "-o", project});
  desktop.launch({project});
  for (const char* key : {"Down", "Return", "o", "k"}) {
    desktop.press(key);
  }
  desktop.quit();
  EXPECT_EQ(run_json(1, {"check", project})["findings"][0]["note"], "ok");
}

TEST_F(Window, HidesAndBringsBackAndRemembersHowItWasLeft) {
  desktop.launch({source});
  const Patch cubes = in_view(looks(green));
  desktop.click(cubes.centre);
  desktop.press("h");
  EXPECT_EQ(in_view(looks(green)).pixels, 0);
  desktop.press("BackSpace");
  EXPECT_EQ(in_view(looks(green)).pixels, cubes.pixels);

  desktop.click(cubes.centre);
  desktop.press("i");
  desktop.press("ctrl+d");
  desktop.quit();
  desktop.launch({source});
  EXPECT_EQ(in_view(looks(violet)).pixels, 0);
  EXPECT_GT(in_view(looks(green)).pixels, 10'000);
  EXPECT_LT(desktop.screen().at(150, 400).green, 80);
}

TEST_F(Window, TakesTheMouseOfAnotherSystem) {
  desktop.launch({source});
  search_command("mouse solidworks");
  const Patch start = in_view(looks(green));
  desktop.drag(off_middle(275, 220), start.centre + Vec2(100, 0));
  EXPECT_LT(in_view(looks(green)).pixels, 100);
  EXPECT_GT(in_view(looks(violet)).pixels, 10'000);

  desktop.press("Escape");
  desktop.drag(start.centre, start.centre + Vec2(300, 0), 2);
  EXPECT_LT(in_view(looks(green)).pixels, in_view(looks(violet)).pixels);
}

TEST_F(Window, SurvivesABadFileAndOpensTheNext) {
  desktop.launch({folder.write("bad.step", "not STEP")});
  desktop.press("Return");
  desktop.press("ctrl+o");
  desktop.enter(source);
  EXPECT_GT(in_view(looks(green)).pixels, 10'000);
}

TEST_F(Window, OffersTheHomeFolderForAProjectWhoseSourceIsInAReadOnlyOne) {
  namespace fs = std::filesystem;
  fs::create_directory(folder / "released");
  fs::copy(source, folder / "released/parts.step");
  fs::permissions(folder / "released", fs::perms::owner_read | fs::perms::owner_exec);
  desktop.launch({folder / "released/parts.step"}, {"HOME=" + folder.path().string()});
  desktop.press("Down");
  desktop.press("a");  // Approves the finding.
  desktop.press("Return");
  EXPECT_EQ(run_json(0, {"log", folder / "parts.maq"})["steps"].size(), 1);
  fs::permissions(folder / "released", fs::perms::owner_all);
}

TEST_F(Window, DoesNotWakeWhileIdle) {
  desktop.launch({source});
  desktop.press("Down");
  const long before = desktop.wakeups();
  std::this_thread::sleep_for(std::chrono::seconds(1));
  EXPECT_EQ(desktop.wakeups(), before);
}

}  // namespace
}  // namespace maquette::ui
