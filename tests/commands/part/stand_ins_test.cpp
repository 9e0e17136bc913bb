// The features that stand-in parts need: shells, drafts, thin walls and pipes.
#include "tests/commands/part/modelled.hpp"

namespace maquette::commands {
namespace {

TEST_F(Modelling, AShellFollowsItsPartAndItsFacesHaveNames) {
  build_block();
  EXPECT_NEAR(act("add shell open=block.end wall=2"), block - 96 * 56 * 18, 1e-3);
  act("add boss on=shell1.1.start at=50,30 diameter=10 depth=5");
  edit("set length=120");
  EXPECT_NEAR(volume(), 144'000 - 116 * 56 * 18 + pi * 25 * 5, 1e-3);
  EXPECT_THAT(refused("edit shell1 wall=35"), HasSubstr("stays as it was"));
}

TEST_F(Modelling, AShellKeepsLargeRoundsInsideAndDropsSmallOnes) {
  build_block("add round edge=0,0,10 radius=8 then add round edge=100,60,10 radius=1");
  const double outside = volume();
  EXPECT_NEAR(act("add shell open=block.end wall=2"), outside - (96 * 56 - rounded_off(6)) * 18,
              1e-3);
}

TEST_F(Modelling, ADraftLeansWallsInwardsFromAPlane) {
  build_block("add hole at=50,30,20 diameter=10");
  const double slope = std::tan(5 * pi / 180);
  const double drilled = volume();
  EXPECT_NEAR(act("add draft face=block.L1 face=block.L3 from=block.start angle=5"),
              drilled - 100 * 400 * slope, 1e-3);
  edit("undo");
  const double top = 5 + 20 * slope;
  EXPECT_NEAR(act("add draft face=hole1.P1.wall from=block.start angle=5"),
              block - pi * 20 / 3 * (25 + 5 * top + top * top), 1e-3);
  EXPECT_THAT(refused("add draft face=block.end from=block.start angle=5"),
              HasSubstr("neither a flat wall"));
}

TEST_F(Modelling, AThinExtrusionTakesOpenAndClosedCurves) {
  build("add /top part");
  EXPECT_NEAR(act("add extrude name=rib depth=10 wall=2 then line 0,0 50,0 50,30"), 80 * 2 * 10,
              1e-3);
  EXPECT_NEAR(act("edit rib thin=inside"), (80 - 2) * 2 * 10, 1e-3);
  act("add boss on=rib.L1.right at=20,5 diameter=4 depth=3");
  EXPECT_NEAR(act("edit rib wall=3"), (80 - 3) * 3 * 10 + pi * 4 * 3, 1e-3);

  edit("add /top tube");
  edit("feature /top/tube add extrude depth=10 wall=2 thin=outside then circle 0,0 10");
  EXPECT_NEAR(volume_of("/top/tube"), pi * (144 - 100) * 10, 1e-3);
}

TEST_F(Modelling, APipeFollowsASketchOrPointsInSpace) {
  build("add /top part");
  const double length = 80 - 2 * 10 + pi * 5;
  EXPECT_NEAR(act("add sweep name=pipe diameter=8 bend=10 then line 0,0 50,0 50,30"),
              pi * 16 * length, 1e-3);
  EXPECT_NEAR(act("edit pipe wall=1"), pi * 7 * length, 1e-3);
  EXPECT_THAT(refused("edit pipe bend=40"), HasSubstr("no room for a bend"));
  EXPECT_THAT(refused("edit pipe bend=3"), HasSubstr("tighter than half"));

  edit("add /top cable");
  edit(
      "feature /top/cable add route diameter=4 bend=10 through=0,0,0 through=50,0,0 "
      "through=50,40,0 through=50,40,30");
  EXPECT_NEAR(volume_of("/top/cable"), pi * 4 * (120 - 4 * 10 + pi * 10), 1e-3);
  EXPECT_THAT(refusal("feature /top/cable add route diameter=4 through=0,0,0"),
              HasSubstr("two points"));
}

}  // namespace
}  // namespace maquette::commands
