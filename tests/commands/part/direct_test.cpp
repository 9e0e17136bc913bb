#include "modeler/design/feature/feature.hpp"
#include "modeler/platform/files.hpp"
#include "tests/commands/part/modelled.hpp"
#include "tests/commands/plates.hpp"

namespace maquette::commands {
namespace {

TEST_F(Plates, DirectWritesTheEditedSolidAloneAndLeavesItsSource) {
  const std::string source = write_plates(astray());
  const std::string before = read_file(source);
  const std::string out = folder / "out.step";
  EXPECT_THAT(run(0, {"direct", source, "--face", "14.8,10,3", "--face", "73.3,10,3", "--delete",
                      "-o", out})
                  .out,
              HasSubstr("Deleted 2 holes of 'lid'"));
  const json parts = run_json(0, {"tree", out, "--mass"})["occurrences"];
  ASSERT_THAT(parts, SizeIs(1));
  EXPECT_NEAR(parts[0]["volume"], 20'000 - 2 * hole, 1e-3);
  EXPECT_EQ(read_file(source), before);
}

TEST_F(Plates, DirectWritesNothingUnlessItSucceeds) {
  const std::string source = write_plates(astray());
  const std::string out = folder / "out.step";
  const auto refused = [&](const std::string& line) {
    support::Words words = split_line(line);
    words.insert(words.begin(), {"direct", source, "-o", out});
    return run(2, words).err;
  };
  EXPECT_THAT(refused("--face 14.8,10,3"), HasSubstr("Say what to do"));
  EXPECT_THAT(refused("--face 14.8,10,3 --rotate 5"), HasSubstr("--axis"));
  EXPECT_THAT(refused("--face 14.8,10,3 --delete --move 1,0,0"), HasSubstr("--delete"));
  EXPECT_THAT(refused("--face 14.8,10,3 --move -50,0,0"), HasSubstr("outside the part"));
  EXPECT_THAT(refused("--face 40,25,5 --delete"), HasSubstr("belongs to no hole"));
  EXPECT_FALSE(std::filesystem::exists(out));
  run(2, {"direct", source, "--face", "14.8,10,3", "--delete", "-o", source, "--force"});
}

TEST_F(Plates, ADirectEditIsAFeatureWithParametersAndUndo) {
  import_plates(astray());
  edit("feature /top/lid add direct face=14.8,10,3 x=-1");
  EXPECT_EQ(ask("check", 1)["findings"][0]["offset"], 0.5);
  EXPECT_EQ(ask("features")["parts"][0]["parent_child"],
            json::parse(R"([["imported", "direct1"]])"));

  edit("set direct1_x=-1.5");
  ask("check");
  edit("undo");
  ask("check", 1);

  edit("feature /top/lid edit direct1 diameter=13.2");
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 7 * hole, 1e-3);
  EXPECT_THAT(ask("params")["parameters"], SizeIs(1));
  EXPECT_THAT(refusal("set direct1_diameter=500"), HasSubstr("stays as it was"));

  edit("feature /top/lid delete direct1");
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 4 * hole, 1e-3);
  EXPECT_THAT(ask("params")["parameters"], IsEmpty());
}

TEST_F(Plates, ARoundOnAMovedHoleStaysWhenTheMoveIsSetToNothing) {
  import_plates(astray());
  edit("feature /top/lid add direct face=14.8,10,3 x=2 then add round edge=16.8,10,5 radius=1");
  const double rounded = volume_of("/top/lid");
  edit("set direct1_x=0");
  EXPECT_NEAR(volume_of("/top/lid"), rounded, 1e-3);
  EXPECT_EQ(ask("check", 1)["findings"][0]["offset"], 1.5);
}

TEST_F(Plates, ADimensionBecomesAParameterAndMovesOneSide) {
  import_plates(astray());
  edit("feature /top/lid add direct face=14.8,10,3 from=0,25,2 apart=10");
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
  edit("feature /top/lid add direct name=thick face=40,25,5 from=40,25,0 apart=8");
  edit("set thick_apart=7");
  EXPECT_NEAR(volume_of("/top/lid"), 1.4 * (20'000 - 4 * hole), 1e-3);
  EXPECT_THAT(refusal("feature /top/lid add direct face=40,25,7 from=0,25,2 apart=8"),
              HasSubstr("not parallel"));
}

TEST_F(Plates, AStretchAndAPatternAreFeatures) {
  import_plates({{10, 10}, {70, 10}, {70, 40}, {10, 40}});
  edit("feature /top/lid add direct face=80,25,2 depth=40 distance=10");
  EXPECT_NEAR(volume_of("/top/lid"), 22'500 - 4 * hole, 1e-3);
  edit("feature /top/lid add direct face=13.3,10,3 alike=yes diameter=13.2");
  EXPECT_NEAR(volume_of("/top/lid"), 22'500 - 16 * hole, 1e-3);
  edit("set direct1_distance=0");
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 16 * hole, 1e-3);
}

TEST_F(Plates, DirectMovesTheFacesInABox) {
  const std::string out = folder / "out.step";
  run(0, {"direct", write_plates(astray()), "--part", "/top/lid", "--box", "60,-1,-1", "90,60,9",
          "--move", "6,0,0", "-o", out});
  EXPECT_NEAR(run_json(0, {"tree", out, "--mass"})["occurrences"][0]["volume"], 21'500 - 4 * hole,
              1e-3);
}

// A feature that was stored without a method takes the round for a part of the whole recess.
TEST_F(Modelling, ADirectEditKeepsTheMethodThatItWasMadeWith) {
  build_block(
      "add boss at=3,30,20 length=6 width=60 depth=30 then add round edge=6,30,20 radius=4");
  const double sharp = block + 6 * 60 * 30;
  EXPECT_NEAR(act("add direct face=7.17157,30,21.17157 action=delete"), sharp, 1e-3);
  EXPECT_NEAR(act("edit direct1 method=volumes"), 100 * 60 * 50, 1e-3);
  EXPECT_EQ(feature::Feature{.kind = "direct"}.choice("method"), "volumes");
}

TEST_F(Modelling, ResolveOpensBothHolesOfAClevis) {
  build_block(
      "add pocket on=block.end at=50,30 length=60 width=80 depth=15 then add hole at=0,30,12 "
      "diameter=8");
  edit("export --parts /top/part -o " + (folder / "part.step"));
  edit("delete /top/part");
  run(0, {"import", folder / "part.step", "-o", project, "--into", "/top"});
  edit("add /top pin --cylinder 9,100");
  edit("move /top/pin --turn 90 --axis y --about 0,0,0 --by 0,30,12");
  edit("resolve " + ask("check", 1)["findings"][0]["id"].get<std::string>() + " --change");
  EXPECT_NEAR(volume(), block - 54'000 - 4.5 * 4.5 * pi * 40, 1e-3);
}

TEST_F(Plates, ResolveMovesAHoleIntoLine) {
  import_plates(astray());
  const std::string id = ask("check", 1)["findings"][0]["id"];
  const json offer = item_with(ask("resolve " + id)["edits"], "path", "/top/lid");
  EXPECT_EQ(offer["kind"], "move");
  EXPECT_THAT(vector_of(offer["by"]), is_near({-1.5, 0, 0}));
  EXPECT_THAT(edit("resolve " + id).out, HasSubstr("Move the hole"));
  edit("resolve " + id + " --change");
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
}

TEST_F(Plates, ResolveDrillsAHoleThatIsMissing) {
  import_plates({{70, 10}, {70, 40}, {10, 40}});
  const json finding = ask("check", 1)["findings"][0];
  EXPECT_EQ(finding["kind"], "hole_missing");
  edit("resolve " + finding["id"].get<std::string>() + " --change");
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 4 * hole, 1e-3);
}

TEST_F(Plates, ResolveOpensAHoleThatIsTooTight) {
  import_plates(fitup::corners());
  edit("add /top pin --cylinder 7,4");
  edit("move /top/pin --by 70,40,0.5");
  const std::string id = ask("check", 1)["findings"][0]["id"];
  EXPECT_EQ(ask("resolve " + id + " --clearance 0.05")["edits"][0]["diameter"], 7.1);
  edit("resolve " + id + " --change");
  EXPECT_EQ(ask("check")["counts"]["clash"], 0);
  EXPECT_NEAR(volume_of("/top/lid"), 20'000 - 3 * hole - 3.5 * 3.5 * pi * 5, 1e-3);
}

TEST_F(Modelling, LaterFeaturesFollowADirectEditAndFacesOfOneNameAreToldApart) {
  build_block(
      "add pocket on=block.end at=20,30 length=20 width=20 depth=5 then "
      "add pocket on=block.end at=70,30 length=10 width=10 depth=5");
  edit("export --parts /top/part -o " + (folder / "part.step"));
  edit("delete /top/part");
  run(0, {"import", folder / "part.step", "-o", project, "--into", "/top"});

  // The two floors lie in one plane.
  EXPECT_NEAR(act("add direct face=70,30,15 factor=2"), block - 2000 - 4000, 1e-3);
  EXPECT_NEAR(act("add hole at=70,30,10 diameter=2"), block - 6000 - 10 * pi, 1e-3);
  edit("set direct1_factor=3");
  EXPECT_NEAR(volume(), block - 2000 - 13'500 - 5 * pi, 1e-3);
  EXPECT_NEAR(act("add direct face=20,30,15 action=delete"), block - 13'500 - 5 * pi, 1e-3);
}

}  // namespace
}  // namespace maquette::commands
