// Problems, screws and standard parts on the command line.
#include "modeler/platform/files.hpp"
#include "tests/check/problems/reviewed.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::commands {
namespace {

class Problems : public Edited {
 protected:
  // The cover's name is one that must stay text in every report.
  Problems() {
    support::StepBuilder step;
    const auto top = step.product("top");
    std::map<std::string, support::StepBuilder::Product> parts;
    for (const auto& [name, solid, pose] : problems::screwed_cover()) {
      if (!parts.contains(name)) {
        parts[name] = step.part(name == "cover" ? "=<cover>" : name, solid);
      }
      step.use(top, parts[name], pose);
    }
    run(0, {"import", folder.write("unit.step", step.text()), "-o", project});
  }

  void push_the_cover() const { edit("move /top/=<cover> --by 1.5,0,0"); }
  json worst(int status = 1) const { return ask("problems", status)["problems"].at(0); }
  std::string worst_id() const { return worst()["id"].get<std::string>().substr(0, 6); }
};

TEST_F(Problems, AreListedWithTheFindingsOfCheckAndTheScrews) {
  const json sound = ask("problems");
  EXPECT_EQ(sound["problems"][0]["verdict"], "intended");
  EXPECT_EQ(sound["screws"][0]["designation"], "M6×20");
  EXPECT_EQ(sound["screws"][0]["engagement"], 12);
  ask("problems --strict", 1);

  push_the_cover();
  const json all = ask("problems", 1);
  EXPECT_EQ(all["problems"][0]["suspect"], "/top/=<cover>");
  EXPECT_EQ(all["problems"][0]["status"], "new");
  EXPECT_EQ(all["findings"].size(), ask("check", 1)["findings"].size());
  EXPECT_THAT(by("Kim", "problems --findings", 1).out,
              testing::AllOf(HasSubstr("1.5 mm out of place"), HasSubstr("Hole offset"),
                             HasSubstr("1 fault, 0 doubts, 1 intended")));
}

TEST_F(Problems, OfScrewsFailOnlyTheirOwnFamilyOfChecks) {
  edit("move /top/screw --by 0,0,1");
  ask("check");
  const json faults = ask("check --only fasteners", 1);
  EXPECT_EQ(faults["counts"]["screw_not_seated"], 1);
  EXPECT_EQ(faults["findings"][0]["distance"], 1);
  EXPECT_THAT(ask("check")["resolved"], IsEmpty());

  edit("review " + faults["findings"][0]["id"].get<std::string>() + " --status approved");
  ask("problems");
  edit("move /top/screw --by 0,0,-1");
  EXPECT_THAT(ask("problems")["resolved"], SizeIs(1));
}

TEST_F(Problems, TakeADecisionForAllTheirFindingsWhichLapsesWithAMove) {
  push_the_cover();
  edit("review " + worst_id() + " --status approved --note Slotted --assignee Lee");
  EXPECT_EQ(worst(0)["assignee"], "Lee");
  ask("check");
  edit("move /top/=<cover> --by 0.1,0,0");
  EXPECT_EQ(worst()["lapsed"], true);
  EXPECT_THAT(refusal("review a0a0a0a0a0 --status approved"), HasSubstr("no problem 'a0a0a0a0a0'"));
}

TEST_F(Problems, AreResolvedWholeByTheirOwnMove) {
  push_the_cover();
  edit("resolve " + worst_id() + " --apply");
  EXPECT_THAT(place_of("/top/=<cover>"), is_near({0, 0, 0}));
  ask("problems");
}

TEST_F(Problems, ListProposalsWithTheirCostsAndTakeThePickedOne) {
  edit("move /top/screw:2 --by 0,0,1.5");
  const json first = ask("resolve " + worst_id())["proposals"].at(0);
  EXPECT_EQ(first["moves"][0]["path"], "/top/screw:2");
  EXPECT_EQ(first["cleared"], 1);
  EXPECT_THAT(first["brought"], IsEmpty());
  EXPECT_THAT(refusal("resolve " + worst_id() + " --pick 7"), HasSubstr("--pick"));
  edit("resolve " + worst_id() + " --pick 1");
  ask("problems");
}

TEST_F(Problems, OfAScrewAreMendedByAnotherInOneStep) {
  edit("add /top spacer --cylinder 12,9,6.4");
  edit("move /top/spacer --by 10,10,8");
  edit("move /top/screw --by 0,0,9");
  const std::vector<std::string> before = paths();
  EXPECT_THAT(edit("resolve " + worst_id() + " --apply").out, HasSubstr("M6×30 socket cap screw"));
  ask("problems");
  edit("undo");
  EXPECT_EQ(paths(), before);
  ask("problems", 1);
}

TEST_F(Problems, DoNotComeOfAMoveWhoseHolesFollowAndThatIsOneStep) {
  const double volume = volume_of("/top/base");
  EXPECT_THAT(edit("move /top/=<cover> --with-attached --by 3,2,0").err,
              HasSubstr("4 × screw through base"));
  ask("problems", 1);
  edit("undo");

  EXPECT_THAT(edit("move /top/=<cover> --with-attached --with-holes --by 3,2,0").out,
              HasSubstr("Move 4 holes of /top/base"));
  ask("problems");
  EXPECT_NEAR(volume_of("/top/base"), volume, 1e-3);
  edit("move /top/=<cover> --with-attached --with-holes --turn 4 --axis z --about 40,25,0");
  ask("problems");
  edit("undo");
  edit("undo");
  EXPECT_THAT(place_of("/top/screw"), is_near({10, 10, 8}));
  ask("problems");
}

TEST_F(Problems, DoNotComeToAnotherUseOfThePartWhoseHolesFollow) {
  edit("duplicate /top/base --by 0,0,-25");
  EXPECT_THAT(edit("move /top/=<cover> --with-attached --with-holes --by 3,0,0").err,
              HasSubstr("a part of its own"));
  const auto first_hole = [&](const std::string& path) {
    double least = infinity;
    const json holes = ask("holes " + path)["holes"];
    for (const json& hole : holes) {
      least = std::min(least, hole["from"][0].get<double>());
    }
    return least;
  };
  EXPECT_NEAR(first_hole("/top/base"), 13, 1e-6);
  EXPECT_NEAR(first_hole("/top/base:2"), 10, 1e-6);
}

TEST_F(Problems, GoWhenASetIsMadeASubassemblyAndMountedAgain) {
  edit("group /top/=<cover> --with-attached --name set");
  EXPECT_THAT(paths(), testing::IsSupersetOf({"/top/set/=<cover>", "/top/set/screw:4"}));
  edit("move /top/set --turn 50 --axis 1,2,3 --by 200,0,40");
  ask("problems", 1);
  EXPECT_THAT(edit("mount /top/set --on 40,25,0").err, HasSubstr("4 of its 4 holes"));
  EXPECT_TRUE(is_same_place(pose_of("/top/set"), {}));
  EXPECT_THAT(refusal("mount /top/set --on 40,25,0 --way 9"), HasSubstr("--way"));
}

TEST_F(Problems, TurnAboutAHandleOnAHoleAndNameTheWayOut) {
  const json way = ask("removal /top/=<cover>");
  EXPECT_THAT(way["screws"], SizeIs(4));
  EXPECT_THAT(way["legs"], SizeIs(1));
  EXPECT_THAT(edit("removal /top/=<cover>").out, HasSubstr("Undo 4 × screw."));

  edit("delete screw");
  edit("move /top/=<cover> --handle 13.3,10,4 --local --turn 180 --axis z");
  EXPECT_THAT(place_of("/top/=<cover>"), is_near({20, 20, 0}, 1e-6));
}

TEST_F(Problems, StayTextInTheirReports) {
  push_the_cover();
  edit("raise \"<b>Sharp</b>\" --at 0,0,8");
  by("Kim", "problems --html " + folder / "r.html" + " --csv " + folder / "r.csv", 1);
  const std::string page = read_file(folder / "r.html");
  EXPECT_THAT(page, testing::AllOf(HasSubstr("=&lt;cover&gt; is 1.5 mm out of place"),
                                   HasSubstr("&lt;b&gt;Sharp"), HasSubstr("<details>")));
  EXPECT_LT(page.find("<h2>Problems"), page.find("<h2>Settings"));
  EXPECT_THAT(read_file(folder / "r.csv"),
              testing::AllOf(HasSubstr("out of place"), Not(HasSubstr(",=<cover>"))));
}

TEST_F(Problems, AreRaisedByHandFollowTheirPartAndCanBeUndone) {
  edit("raise Burr --on /top/base --at 0,0,0 --to 0,0,-25 --assignee Lee");
  edit("rename /top/base block");
  edit("move /top --by 5,0,0");
  const json raised = worst();
  EXPECT_EQ(raised["title"], "Burr");
  EXPECT_EQ(raised["suspect"], "/top/block");
  EXPECT_THAT(vector_of(raised["point"]), is_near({5, 0, -12.5}));
  EXPECT_THAT(raised["why"], HasSubstr("25 mm"));

  const std::string id = raised["id"];
  edit("review " + id + " --status approved");
  EXPECT_EQ(worst(0)["assignee"], "Lee");
  edit("raise --withdraw " + id);
  EXPECT_EQ(worst(0)["verdict"], "intended");
  edit("undo");
  EXPECT_EQ(worst(0)["title"], "Burr");
  EXPECT_THAT(refusal("raise Burr"), HasSubstr("--at"));
  EXPECT_THAT(refusal("resolve " + id), HasSubstr("raised by hand"));
}

TEST_F(Problems, GoByTheProjectsToleranceAndClearance) {
  edit("limits --clearance 0.5");
  edit("add /top post --box 5,5,5");
  edit("move /top/post --by 80.3,0,-10");
  EXPECT_EQ(
      json::parse(by("Lee", "check --only interference --json", 1).out)["counts"]["clearance"], 1);
  EXPECT_NE(item_with(ask("problems", 1)["problems"], "title", "post is only 0.3 mm from base"),
            nullptr);
  ask("check --only interference --clearance 0");
  edit("limits --reset");
  EXPECT_EQ(ask("limits")["clearance"], 0);
}

TEST_F(Problems, FollowTheUsersWordOnWhatAPartIs) {
  EXPECT_EQ(item_with(ask("bom")["parts"], "name", "screw")["designation"],
            "M6×20 socket cap screw");
  EXPECT_EQ(ask("identify /top/screw --as none")["corrected"], true);
  EXPECT_EQ(ask("check", 1)["findings"][0]["cause"], "overlap");
  EXPECT_THAT(ask("problems", 1)["screws"], IsEmpty());
  EXPECT_EQ(ask("identify /top/screw --as auto --designation \"ISO 4762\"")["kind"], "screw");
  EXPECT_THAT(edit("bom").out, HasSubstr("screw, ISO 4762"));
  ask("problems");
  EXPECT_THAT(refusal("identify /top/screw --as rivet"), HasSubstr("no kind of standard part"));
  EXPECT_THAT(refusal("identify /top/screw --mass heavy"), HasSubstr("kilograms"));
}

TEST_F(Problems, HaveTheirJointsAndToolsListed) {
  EXPECT_THAT(edit("screws").out, HasSubstr("Grip 8 mm, engagement 12 mm"));
  edit("screws -o " + folder / "s.csv");
  EXPECT_THAT(read_file(folder / "s.csv"), HasSubstr("/top/screw:4,M6×20 socket cap screw,6,20"));
  EXPECT_EQ(ask("access /top/screw")["tools"][0]["swing"], 360);
  edit("add /top roof --box 200,200,5");
  edit("move /top/roof --by -50,-50,20");
  EXPECT_EQ(ask("access /top/screw", 1)["tools"][0]["in_the_way"][0], "/top/roof");
  EXPECT_THAT(refusal("access /top/base"), HasSubstr("no screw or nut"));
}

TEST_F(Problems, DoNotComeOfScrewsThatAreMovedWithTheirPartInOneStep) {
  EXPECT_THAT(edit("move /top/=<cover> --with-attached --turn 180 --axis z --about 40,25,0").out,
              HasSubstr("and 4 more nodes"));
  EXPECT_THAT(place_of("/top/screw"), is_near({70, 40, 8}));
  EXPECT_THAT(place_of("/top/base"), is_near({0, 0, 0}));
  ask("problems");
  edit("undo");
  EXPECT_THAT(place_of("/top/screw"), is_near({10, 10, 8}));

  edit("move /top/screw:2 /top/screw --to 70,10,30");
  EXPECT_THAT(place_of("/top/screw"), is_near({10, 10, 30}));
  edit("move /top/screw /top/screw:2 --home");
  ask("problems");
}

class SeveralNodes : public Edited {};

TEST_F(SeveralNodes, InUsesOfOneSubassemblyMoveAsOneOnlyWithCopiesOfIt) {
  build(
      "add /top unit --assembly\nadd /top/unit block --box 5,5,5\nduplicate /top/unit --by 20,0,0");
  EXPECT_THAT(refusal("move /top/unit/block /top/unit:2/block --by 0,1,0"),
              HasSubstr("--only-here"));
  edit("move /top/unit/block /top/unit:2/block --by 0,1,0 --only-here");
  EXPECT_THAT(place_of("/top/unit:2/block"), is_near({20, 1, 0}));
}

class Bought : public Edited {};

TEST_F(Bought, PartsKeepTheirInsidesToThemselvesAndWeighWhatTheCatalogueSays) {
  build(
      "add /top motor --assembly\nadd /top/motor case --box 20,20,20\nadd /top/motor rotor --box "
      "10,10,10\nmove /top/motor/rotor --by 15,0,0");
  const std::string id = ask("check", 1)["findings"][0]["id"];
  ask("problems", 1);
  edit("identify /top/motor --bought yes --mass 1.25");
  EXPECT_EQ(ask("problems")["problems"][0]["title"], "Inside motor");
  EXPECT_EQ(ask("bom")["total"], json({{"mass", 1.25}, {"unknown", 0}}));
  const json proposals = ask("resolve " + id, 1);
  EXPECT_THAT(proposals["remark"], HasSubstr("bought"));
  EXPECT_THAT(proposals["changes"], IsEmpty());

  edit("add /top wall --box 5,20,20");
  edit("move /top/wall --by -4,0,0");
  const json outside = ask("problems", 1)["problems"][0];
  const json moves = ask("resolve " + outside["id"].get<std::string>())["moves"];
  EXPECT_EQ(item_with(moves, "path", "/top/motor/case"), nullptr);
}

}  // namespace
}  // namespace maquette::commands
