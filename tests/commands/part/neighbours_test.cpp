// Features that follow a neighbour: reliefs, drilled holes and projected edges.
#include "tests/commands/part/modelled.hpp"
#include "tests/support/standard_parts.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::commands {
namespace {

class Neighbours : public Modelling {
 protected:
  /// The key is 20 × 10 × 30, and stands 5 deep in the block.
  void add_key() const {
    build_block();
    edit("add /top key --box 20,10,30");
    edit("move /top/key --by 30,20,15");
  }
};

TEST_F(Neighbours, AReliefClearsTheClashAndFollowsAMoveAChangeAndARenaming) {
  add_key();
  edit("relieve /top/part --around /top/key --gap 0.5");
  EXPECT_NEAR(volume(), block - 21 * 11 * 5.5, 1e-3);
  EXPECT_THAT(ask("check --only interference --clearance 0.4")["findings"], IsEmpty());

  edit("rename /top/key wedge");
  edit("move /top/wedge --by 20,0,-3");
  EXPECT_NEAR(volume(), block - 21 * 11 * 8.5, 1e-3);
  edit("feature /top/wedge add direct face=20,5,15 distance=4");
  EXPECT_NEAR(volume(), block - 25 * 11 * 8.5, 1e-3);
  edit("undo");
  edit("set relieve1_gap=1");
  EXPECT_NEAR(volume(), block - 22 * 12 * 9, 1e-3);

  // It keeps its shape once the neighbour is gone.
  EXPECT_THAT(edit("delete /top/wedge").err, HasSubstr("/top/wedge, which is gone"));
  EXPECT_NEAR(volume(), block - 22 * 12 * 9, 1e-3);
}

TEST_F(Neighbours, APocketOpensWhereItTakesTheLeastOrWhereItIsTold) {
  build_block();
  edit("add /top ball --box 10,10,4");
  edit("move /top/ball --by 40,20,12");
  edit("relieve /top/part --around /top/ball --pocket --gap 1");
  EXPECT_NEAR(volume(), block - 12 * 12 * 9, 1e-3);
  edit("undo");
  edit("relieve /top/part --around /top/ball --from -y --gap 1");
  EXPECT_NEAR(volume(), block - 12 * 6 * 31, 1e-3);
}

TEST_F(Neighbours, ARoundPartGetsARoundPocketAndItsCoreGoes) {
  build_block();
  edit("add /top bush --cylinder 20,40,8");
  edit("move /top/bush --by 50,30,-10");
  edit("relieve /top/part --around /top/bush --gap 0.5");
  EXPECT_NEAR(volume(), block - pi * 10.5 * 10.5 * 20, 1e-3);
  edit("undo");
  edit("move /top/bush --by 0,0,25");
  edit("relieve /top/part --around /top/bush --pocket --gap 0.5");
  EXPECT_NEAR(volume(), block - pi * 10.5 * 10.5 * 5.5, 1e-3);
}

TEST_F(Neighbours, AReliefIsRefusedWithItsCause) {
  add_key();
  EXPECT_THAT(refusal("relieve /top/part --around /top/part"), HasSubstr("the part itself"));
  EXPECT_THAT(refusal("relieve /top/part --around /top"), HasSubstr("no shape of its own"));
  edit("add /top knife --box 2,100,100");
  edit("move /top/knife --by 80,-20,-20");
  EXPECT_THAT(refusal("relieve /top/part --around /top/knife"), HasSubstr("separate pieces"));
  EXPECT_NEAR(volume(), block, 1e-6);
}

TEST_F(Neighbours, AScrewGetsItsClearanceHoleOrItsTapHole) {
  build_block();
  support::StepBuilder step;
  step.part("screw", support::cap_screw(6, 12));
  run(0, {"import", folder.write("screw.step", step.text()), "-o", project, "--into", "/top"});
  edit("move /top/screw --by 30,30,20");
  edit("drill /top/part --for /top/screw");
  EXPECT_NEAR(volume(), block - pi * 3.3 * 3.3 * 20, 1e-3);
  edit("undo");
  edit("drill /top/part --for /top/screw --tapped --blind");
  EXPECT_NEAR(volume(), block - pi * 2.5 * 2.5 * 14, 1e-3);

  edit("move /top/screw --by 25,5,0");
  EXPECT_THAT(ask("problems")["screws"][0]["engagement"].get<double>(), testing::Gt(11));
}

TEST_F(Neighbours, AHoleIsDrilledInTheNearestWallOnly) {
  build_block("add pocket at=50,30,20 length=120 width=40 depth=15");
  edit("add /top ring --cylinder 12,5,4");
  edit("move /top/ring --turn 90 --axis x");
  edit("move /top/ring --by 50,0,12");
  const double before = volume();
  EXPECT_THAT(refusal("drill /top/part --for /top/ring --at 52,-2,12 --tapped --gap 1"),
              HasSubstr("gap"));
  edit("drill /top/part --for /top/ring --at 52,-2,12");
  EXPECT_NEAR(volume(), before - pi * 4 * 10, 1e-3);
}

TEST_F(Neighbours, AProjectedEdgeFollowsItsPart) {
  add_key();
  edit("move /top/key --by 0,0,5");
  act("add extrude name=stop on=block.end depth=2 then project 30,25,20 of /top/key then rectangle "
      "10,10 20,50 then define");
  const auto projected_at = [&] {
    const json entities = ask("sketch /top/part")["entities"];
    return entities.dump();
  };
  const std::string before = projected_at();
  edit("move /top/key --by 7,0,0");
  EXPECT_THAT(before, Not(HasSubstr("37.0")));
  EXPECT_THAT(projected_at(), HasSubstr("37.0"));
}

TEST_F(Neighbours, ResolveOffersAPushAndAPocketWhenNothingMayMove) {
  run(0, {"new", "top", "-o", project});
  support::StepBuilder step;
  const auto pair = step.product("pair");
  step.use(pair, step.part("plate", kernel::box({0, 0, 0}, {100, 60, 20})));
  step.use(pair, step.part("key", kernel::box({30, 20, 19}, {50, 30, 40})));
  run(0, {"import", folder.write("pair.step", step.text()), "-o", project, "--into", "/top"});
  edit("fix /top/pair/plate /top/pair/key");
  const std::string id = ask("check --only interference", 1)["findings"][0]["id"];
  const json edits = ask("resolve " + id)["edits"];
  EXPECT_EQ(edits.at(0)["kind"], "push");
  EXPECT_EQ(edits.back()["kind"], "relieve");
  edit("resolve " + id + " --change");
  EXPECT_THAT(ask("check --only interference")["findings"], IsEmpty());
}

}  // namespace
}  // namespace maquette::commands
