#include "modeler/platform/files.hpp"
#include "tests/commands/edited.hpp"

namespace maquette::commands {
namespace {

class Wiper : public Edited {
 protected:
  void SetUp() override { run(0, {"demo", "wiper", "-o", project}); }

  void save_a_turn() const { by("Kim", turn + "--to 360 --save Wipe", 1); }

  const std::string turn = "motion --drive /wiper/crank --ground /wiper/frame --axis z ";
};

TEST_F(Wiper, IsClearAtRestHitsInMotionAndIsCuredByATweak) {
  EXPECT_THAT(ask("problems")["problems"], IsEmpty());
  const json motion = ask(turn + "--to 360", 1);
  ASSERT_THAT(motion["hits"], SizeIs(1));
  EXPECT_EQ(motion["hits"][0]["b"], "/wiper/sensor");
  EXPECT_NEAR(motion["hits"][0]["depth"], 1.5, 1e-3);
  EXPECT_EQ(motion["least_gap"]["distance"], 0);
  EXPECT_EQ(motion["freedom"], 1);

  edit("set sensor_height=7");
  EXPECT_NEAR(ask(turn + "--to 360")["least_gap"]["distance"], 1, 1e-4);
  EXPECT_THAT(edit(turn + "--to 360").out,
              AllOf(HasSubstr("Proved clear"), HasSubstr("continuous")));
}

TEST_F(Wiper, RunsASavedStudyWithTheProblemsButNotWithTheCheck) {
  save_a_turn();
  const json review = ask("problems", 1);
  ASSERT_THAT(review["problems"], SizeIs(1));
  EXPECT_EQ(review["findings"][0]["kind"], "hit");
  EXPECT_EQ(review["findings"][0]["study"], "Wipe");
  EXPECT_THAT(ask("check")["resolved"], IsEmpty());

  const std::string id = review["problems"][0]["id"];
  EXPECT_THAT(refusal("resolve " + id), HasSubstr("hit in motion"));
  edit("review " + id + " --status approved");
  ask("problems");
  edit("set sensor_height=12");
  ask("problems", 1);
  edit("set sensor_height=7");
  EXPECT_THAT(ask("problems")["resolved"], SizeIs(1));
}

TEST_F(Wiper, DoesNotTakeAHitForResolvedWhileItsStudyCannotRun) {
  save_a_turn();
  ask("problems", 1);
  edit("mechanism lock /wiper/crank /wiper/frame");
  EXPECT_THAT(ask("problems", 1)["resolved"], IsEmpty());
}

TEST_F(Wiper, PutsThePlotAndTheWorstPoseIntoTheReport) {
  by("Kim", turn + "--to 360 --save <b>Wipe", 1);
  by("Kim", "problems --html " + folder / "report.html", 1);
  EXPECT_THAT(read_file(folder / "report.html"),
              AllOf(HasSubstr("<polyline"), HasSubstr("The worst pose"), HasSubstr("&lt;b&gt;Wipe"),
                    Not(HasSubstr("<b>Wipe"))));
}

TEST_F(Wiper, ResolvesAClashAtRestBesideAHit) {
  edit("add /wiper tag --box 5,5,5");
  edit("move /wiper/tag --by -40,-40,-0.5");
  save_a_turn();
  const json review = ask("problems", 1);
  const std::string id = item_with(review["findings"], "kind", "clash")["id"];
  EXPECT_THAT(ask("resolve " + id)["proposals"], Not(IsEmpty()));
  by("Kim", "problems --csv " + folder / "problems.csv", 1);
  EXPECT_THAT(read_file(folder / "problems.csv"), HasSubstr("coupler hits sensor"));
}

TEST_F(Wiper, LetsARuleIgnoreAHit) {
  save_a_turn();
  edit("rule --ignore /wiper/coupler /wiper/sensor");
  EXPECT_THAT(ask("problems")["problems"], IsEmpty());
}

TEST_F(Wiper, NeverPassesAStudyThatCannotRun) {
  edit("set sensor_height=7");
  edit(turn + "--to 360 --save Wipe");
  edit("mechanism joint /wiper/crank /wiper/frame --limits -10,100");
  EXPECT_THAT(ask("problems", 1)["unchecked"].dump(), HasSubstr("reaches a limit at 100"));
  edit("mechanism lock /wiper/crank /wiper/frame");
  EXPECT_THAT(ask("problems", 1)["unchecked"].dump(), HasSubstr("cannot run"));
  edit("delete /wiper/crank");
  EXPECT_THAT(ask("problems", 1)["unchecked"].dump(), HasSubstr("no longer there"));
  edit("motion --delete Wipe");
  EXPECT_THAT(ask("problems", 0)["unchecked"], IsEmpty());
}

TEST_F(Wiper, KeepsCorrectionsThroughUndoRenamingAndANewRevision) {
  edit("export -o " + folder / "a.step");
  edit("set sensor_height=7");
  edit("export -o " + folder / "b.step");
  run(0, {"import", folder / "a.step", "-o", project, "--force"});

  edit("mechanism remove /wiper/coupler /wiper/rocker");
  EXPECT_EQ(ask("mechanism")["freedom"], 3);
  edit("undo");
  EXPECT_EQ(ask("mechanism")["freedom"], 1);
  edit("mechanism joint /wiper/crank /wiper/frame --axis z --limits 0,300");
  by("Kim", turn + "--to 290 --save Wipe", 1);
  run(0, {"import", folder / "b.step", "-o", project, "--replace", "/wiper"});
  edit("rename /wiper/crank lever");
  EXPECT_THAT(ask("motion --study Wipe")["hits"], IsEmpty());
  EXPECT_EQ(ask("motion --drive /wiper/lever --ground /wiper/frame --to 360", 1)["reached"], 300);
}

TEST_F(Wiper, ChecksASavedPoseAndChangesTheBomOnlyOnRequest) {
  by("Kim", turn + "--to 240 --save-pose Low --save Half", 1);
  const Pose at_rest = pose_of("/wiper/coupler");
  EXPECT_NEAR(ask("check --pose Low", 1)["findings"][0]["depth"], 1.5, 1e-3);
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
  EXPECT_THAT(refusal("check --pose High"), HasSubstr("'Low'"));

  edit("pose Low --apply");
  EXPECT_THAT(place_of("/wiper/coupler"), is_near({15 * std::sqrt(3), -15, 0}, 1e-6));
  EXPECT_NEAR(ask("motion --study Half", 1)["reached"], 0, 1e-6);
  edit("undo");
  EXPECT_EQ(pose_of("/wiper/coupler"), at_rest);
}

TEST_F(Wiper, AddsADriveToAStudyAfterItsOthers) {
  edit(turn + "--to 90 --save Nod");
  const json motion = ask("motion --study Nod --drive /wiper/crank --axis z --to -90", 1);
  EXPECT_EQ(motion["reached"], 2);
  EXPECT_NEAR(motion["hits"][0]["first"], 1 + (90 + 76.76) / 180, 1e-3);
  EXPECT_THAT(refusal("motion --study Nod --drive /wiper/crank --to 5 --during 0.5,2"),
              HasSubstr("two drives at the same time"));
  EXPECT_THAT(refusal("motion --study Nod --drive /wiper/crank --from 0 --to 5"),
              HasSubstr("go on from there"));
}

TEST_F(Wiper, ExportsASweptVolumeAndChecksNewPartsAgainstIt) {
  edit("set sensor_height=4");
  edit(turn + "--to 360 --save Wipe --swept /wiper/coupler --within 3 --add -o " +
       folder / "k.stl");
  EXPECT_THAT(run(0, {"tree", folder / "k.stl"}).err, Not(HasSubstr("open")));
  EXPECT_THAT(ask("check")["findings"], IsEmpty());
  EXPECT_THAT(ask("motion --study Wipe")["hits"], IsEmpty());
  edit("set sensor_height=9");
  EXPECT_THAT(ask("check", 1)["findings"].dump(), HasSubstr("swept coupler"));
}

TEST_F(Wiper, RefusesWhatIsIncompleteOrContradictory) {
  for (const auto& [line, cause] : std::map<std::string, std::string>{
           {"motion --drive /wiper/crank --to 5", "--ground"},
           {turn + "--to much", "--to"},
           {turn + "--to 5 --slide", "cannot slide"},
           {turn + "--to 5 --swept /wiper/sensor --add", "does not move"},
           {turn + "--to 1e9", "million"},
           {"motion --drive /wiper/crank --ground /wiper --to 5", "holds"},
           {"motion --study Wipe", "None has been saved"},
           {"mechanism weld /wiper/crank /wiper/frame", "no action"},
           {"mechanism lock /wiper/crank", "2 paths"},
           {"mechanism joint /wiper/crank /wiper/frame --limits 5,1", "rising"},
           {"mechanism joint /wiper/sensor /wiper/frame --kind revolute",
            "a direction and a point"},
           {"mechanism couple /wiper/crank /wiper/frame /wiper/rocker /wiper/frame",
            "give a ratio"},
           {"mechanism reset /wiper/crank /wiper/frame", "Nothing has been set"}}) {
    EXPECT_THAT(refusal(line), HasSubstr(cause)) << line;
  }
}

TEST_F(Wiper, OutlivesADamagedStudy) {
  save_a_turn();
  support::Process({"sqlite3", project, "UPDATE motion_item SET content = '{\"ground\": 7}'"})
      .wait();
  EXPECT_THAT(ask("problems", 1)["unchecked"].dump(), HasSubstr("damaged"));
  edit("rename /wiper/crank lever");
}

class GivenJoints : public Edited {};

TEST_F(GivenJoints, OfTheProcessTreeNeedNoMatingFaces) {
  build(
      "add /top post --box 10,10,10\nadd /top flap --box 40,10,2\nmove /top/flap --by 20,0,0\n"
      "process start /top then connector hinge post flap\n"
      "layout joint hinge revolute at=20,0,0 along=z");
  const json motion = ask("motion --drive /top/flap --ground /top/post --axis z --to 45");
  EXPECT_EQ(motion["joints"][0]["given"], true);
  EXPECT_NEAR(motion["occurrences"][0]["matrix"][0], std::sqrt(0.5), 1e-9);
  EXPECT_NEAR(motion["occurrences"][0]["matrix"][3], 20, 1e-9);
}

}  // namespace
}  // namespace maquette::commands
