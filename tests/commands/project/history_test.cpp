// Persistent names, the EFAGraph, and edits of a history as a whole.
#include "tests/commands/part/modelled.hpp"

namespace maquette::commands {
namespace {

using Names = Modelling;
using Histories = Modelling;

TEST_F(Names, ARoundedEdgeThatAHoleSplitsIsRoundedOnBothPieces) {
  run(0, {"demo", "slotted-block", "-o", project});
  const double whole = volume_of("/slotted-block/block");
  EXPECT_NEAR(whole, 165592.301, 1e-3);
  EXPECT_THAT(history()["interactions"], Not(Contains(arc("slot", "hole"))));

  EXPECT_THAT(edit("set hole_x=50").err, HasSubstr("hole now meets slot"));
  EXPECT_NEAR(volume_of("/slotted-block/block"), 165993.525, 1e-3);
  EXPECT_THAT(history()["interactions"], Contains(arc("slot", "hole")));
  EXPECT_THAT(history()["parent_child"],
              UnorderedElementsAre(arc("block", "slot"), arc("block", "hole"),
                                   arc("block", "round"), arc("slot", "round")));

  EXPECT_THAT(edit("set hole_x=75").err, HasSubstr("hole no longer meets slot"));
  EXPECT_EQ(volume_of("/slotted-block/block"), whole);
}

TEST_F(Names, ASeamOnARoundedEdgeDoesNoHarm) {
  build_block("add hole at=50,y=30 on=block.end diameter=10 then add round edge=10,0,20 radius=2");
  edit("set y=0");
  const double along_x = volume();
  act("edit hole1 D1=0 D2=30 then edit round1 edge=block.L4+block.end");
  EXPECT_NEAR(along_x - volume(), -40 * rounded_off(2), 1e-3);
}

TEST_F(Names, EdgesThatMergeAreRoundedAsOne) {
  build_block(
      "add boss name=step at=120,30 length=40 width=60 depth=height=10 then add round edge=50,0,20 "
      "radius=2");
  EXPECT_NEAR(volume(), block + 24'000 - 100 * rounded_off(2), 1e-3);
  edit("set height=20");
  EXPECT_NEAR(volume(), block + 48'000 - 140 * rounded_off(2), 1e-3);
}

TEST_F(Names, OnePieceOfASplitEdgeStaysThatPiece) {
  build_block(
      "add slot on=block.end at=x=30,30 length=10 width=80 ends=square depth=5 then add round "
      "edge=10,0,20 radius=2");
  EXPECT_NEAR(volume(), block - 3000 - 25 * rounded_off(2), 1e-3);
  edit("set x=80");
  EXPECT_NEAR(volume(), block - 3000 - 75 * rounded_off(2), 1e-3);
}

TEST_F(Names, TwoEdgesBetweenTheSameFacesAreToldApart) {
  build(
      "add /top part\nfeature /top/part add boss name=rod at=0,0 diameter=20 depth=50 then "
      "add pocket name=flat on=rod.P1.end at=x=16,0 length=20 width=40 end=through then add "
      "chamfer edge=6,8,25 width=1");
  for (const char* change : {"set x=18", "set x=12"}) {
    edit(change);
    EXPECT_LT(mass_of("/top/part")["centroid"][1], -1e-4) << change;
  }
}

TEST_F(Names, ALostReferenceIsMarkedAndPickedAgain) {
  build_block(
      "add hole at=x=30,30 on=block.end diameter=10 then add chamfer edge=35,30,20 width=1 then "
      "add boss at=80,30,20 diameter=4 depth=1");
  const double before = volume();
  EXPECT_THAT(by("Kim", "set x=200", 1).err,
              AllOf(HasSubstr("hole1 is useless"), HasSubstr("is gone")));
  EXPECT_EQ(feature("chamfer1")["state"], "lost");
  EXPECT_EQ(feature("boss1")["state"], "blocked");
  EXPECT_EQ(volume(), before);
  EXPECT_THAT(ask("check", 1)["unchecked"][0]["why"].get<std::string>(), HasSubstr("out of date"));
  EXPECT_THAT(refused("add hole at=5,5 diameter=1"), HasSubstr("chamfer1"));

  EXPECT_NEAR(act("edit chamfer1 edge=50,0,20"), block - 50 + 4 * pi, 1e-3);
  EXPECT_THAT(ask("check")["unchecked"], IsEmpty());
}

TEST_F(Names, AFaceThatHasComeApartIsNotGuessed) {
  build_block(
      "add boss name=step at=120,30 length=40 width=60 depth=height=20 then add hole at=120,30,20 "
      "diameter=4");
  by("Kim", "set height=30", 1);
  EXPECT_THAT(feature("hole1")["reason"].get<std::string>(), HasSubstr("ambiguous"));
}

TEST_F(Names, APointPicksWhatIsThereWhenItIsGiven) {
  build_block(
      "add boss name=top at=50,30,20 diameter=20 depth=3 then add round edge=60,30,23 radius=1 "
      "then edit top depth=9");
  EXPECT_THAT(feature("round1")["options"]["edge"], ElementsAre("top.P1.end+top.P1.wall"));
  EXPECT_THAT(refused("add hole at=15,15,20 at=50,0,6 diameter=4"), HasSubstr("not in the plane"));
}

TEST_F(Histories, AReplacedFirstFeatureIsGoneAndAnUnchangedRevisionKeepsTheRest) {
  build_block();
  EXPECT_NEAR(act("delete block then add boss at=0,0 length=2 width=3 depth=4"), 24, 1e-9);
  edit("export --parts /top/part -o " + (folder / "part.step"));
  run(0, {"import", folder / "part.step", "-o", project, "--replace", "/top/part"});
  EXPECT_NEAR(act("edit boss1 depth=5"), 30, 1e-9);
}

TEST_F(Histories, InteractionsAreVolumesThatOverlapOrOnlyTouch) {
  build_block(
      "add pocket name=a on=block.end at=20,30 length=20 width=20 depth=5 then "
      "add pocket name=b on=block.end at=x=70,30 length=20 width=20 depth=5 then add hole "
      "name=inside on=block.end at=20,30 diameter=4 depth=2");
  EXPECT_THAT(history()["interactions"],
              UnorderedElementsAre(arc("block", "a"), arc("block", "b"), arc("block", "inside"),
                                   arc("a", "inside")));
  EXPECT_EQ(feature("inside")["state"], "useless");
  EXPECT_THAT(edit("set x=40").err, HasSubstr("b now meets a"));
  EXPECT_THAT(edit("set x=40.01").err, HasSubstr("b no longer meets a"));
}

TEST_F(Histories, AValueMayNotTurnAHoleIntoTheOutsideNorBreakThePartUnsaid) {
  build_block("circle 50,30 5 then diameter C1 = bore=10 then fixed C1.centre");
  EXPECT_THAT(refusal("set bore=300"), HasSubstr("outside"));
  EXPECT_THAT(edit("feature /top/part add boss at=200,0 diameter=5 depth=5").err,
              HasSubstr("2 separate solids"));
  EXPECT_THAT(refused("edit boss1 at=1,1"), HasSubstr("has its places already"));
  EXPECT_NEAR(act("add mirror of=block,boss1 about=xy"), 2 * (block - 500 * pi + 31.25 * pi), 1e-3);
}

TEST_F(Histories, DeletingAsksAboutChildren) {
  build_block(
      "add boss name=stud at=50,30,20 diameter=20 depth=10 then add hole name=bore on=stud.P1.end "
      "at=50,30 diameter=10 depth=5 tip=180");
  EXPECT_THAT(refused("delete stud"), HasSubstr("bore is built on stud"));
  EXPECT_NEAR(act("delete stud children=delete"), block, 1e-3);
  edit("undo");
  EXPECT_NEAR(act("delete stud to=block.end"), block - 125 * pi, 1e-3);
  edit("undo");
  by("Kim", "feature /top/part delete stud children=keep", 1);
  EXPECT_EQ(feature("bore")["state"], "lost");
}

TEST_F(Histories, FeaturesAreRenamedSuppressedReorderedAndRolledBackTo) {
  build_block(
      "add hole name=bore at=50,30,20 diameter=10 then add boss name=stud on=block.end at=50,30 "
      "diameter=20 depth=10 then "
      "add chamfer name=rim edge=stud.P1.wall+stud.P1.end width=1");
  const double rim = pi * (10 - 1 / 3.0);
  const double all = block - 500 * pi + 1000 * pi - rim;
  EXPECT_NEAR(act("rename stud post"), all, 1e-3);
  EXPECT_NEAR(act("suppress post"), block - 500 * pi, 1e-3);
  EXPECT_EQ(feature("rim")["state"], "suppressed");
  EXPECT_NEAR(act("unsuppress post"), all, 1e-3);

  EXPECT_THAT(refused("move rim before post"), HasSubstr("rim is built on post"));
  EXPECT_NEAR(act("edit bore offset=10 then move bore after rim"), all - 250 * pi, 1e-3);

  EXPECT_NEAR(act("rollback block"), block, 1e-3);
  EXPECT_THAT(ask("check", 1)["unchecked"][0]["why"].get<std::string>(), HasSubstr("rolled back"));
  act("add hole name=pin at=10,10,20 diameter=2");
  EXPECT_NEAR(act("rollback none"), all - 270 * pi, 1e-3);
  EXPECT_EQ(history()["features"][1]["name"], "pin");
}

TEST_F(Histories, AllUsesChangeUnlessOneGetsACopy) {
  build_block();
  edit("duplicate /top/part --by 0,0,50");
  act("edit block depth=10");
  EXPECT_NEAR(volume_of("/top/part:2"), block / 2, 1e-3);
  act("edit block D1=length=50 --only-here");
  EXPECT_NEAR(volume(), block / 4, 1e-3);
  EXPECT_NEAR(volume_of("/top/part:2"), block / 2, 1e-3);
}

TEST_F(Histories, APositionFollowsItsExpression) {
  build_block();
  edit("add /top lid --box 10,10,10");
  edit("move /top/lid --by 0,7,0");
  edit("position /top/lid x=length+5 rz=turn=90");
  edit("set length=40 turn=180");
  EXPECT_THAT(place_of("/top/lid"), is_near({45, 7, 0}));
  EXPECT_THAT(pose_of("/top/lid").linear.col(0), is_near({-1, 0, 0}));

  edit("move /top/lid --by 0,1,0");
  EXPECT_THAT(refusal("move /top/lid --by 1,0,0"), HasSubstr("follows an expression"));
  EXPECT_THAT(refusal("params --delete turn"), HasSubstr("the position of 'lid'"));
  edit("undo");
  edit("undo");
  EXPECT_THAT(place_of("/top/lid"), is_near({105, 7, 0}));
  edit("position /top/lid --free");
  edit("set length=10");
  EXPECT_THAT(place_of("/top/lid"), is_near({105, 7, 0}));
}

TEST_F(Histories, ThePumpsFaultsAreFixedByTheDimensionsThatResolveOffers) {
  run(0, {"demo", "pump", "-o", project});
  const json findings = ask("check", 1)["findings"];
  for (const auto& [part, name, value] : {std::tuple("/pump/guard", "guard_wall", 38.0),
                                          {"/pump/rotor/shaft sleeve", "sleeve_bore", 25},
                                          {"/pump/wet end/cover", "stray_hole", 92}}) {
    const std::string id = item_with(findings, "b", part)["id"];
    const json change = ask("resolve " + id + " --change")["changes"][0];
    EXPECT_EQ(change["parameter"], name);
    EXPECT_NEAR(change["to"], value, 1e-9);
  }
  edit("delete '/pump/drive/washer 10'");
  EXPECT_EQ(ask("check")["open"], 0);
}

TEST_F(Histories, AChangeThatBringsAnotherClashIsNotOffered) {
  build_block("add hole at=30,30,20 diameter=10");
  edit("add /top pin --cylinder 10,20");
  edit("move /top/pin --by 31,30,0");
  const auto offered = [&] {
    std::vector<std::string> names;
    const json answer = ask(
        "resolve " + ask("check --only interference", 1)["findings"][0]["id"].get<std::string>());
    for (const json& change : answer["changes"]) {
      names.push_back(
          fmt::format("{} {}", change["name"].get<std::string>(), change["to"].get<double>()));
    }
    return names;
  };
  EXPECT_THAT(offered(), ElementsAre("hole1.D1 31", "hole1.diameter 12"));
  const std::string id = ask("check --only interference --clearance 0.2", 1)["findings"][0]["id"];
  EXPECT_THAT(edit("resolve " + id).err, HasSubstr("asks for a gap of 0.2 mm"));
  ask("check --only interference", 1);
  EXPECT_THAT(edit("resolve " + id).out,
              HasSubstr("hole1.D1 (along x) of /top/part from 30 to 31 mm"));

  act("add pattern of=hole1 count=2 spacing=40");
  edit("duplicate /top/pin --by 39,0,0");
  EXPECT_THAT(offered(), ElementsAre("hole1.diameter 12"));
}

}  // namespace
}  // namespace maquette::commands
