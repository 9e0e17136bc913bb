#include "modeler/platform/files.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::commands {
namespace {

class Compare : public Edited {
 protected:
  /// A block runs into a stop if it is longer than 30. A pin stands at `pin`, unless that is 0.
  std::string revision(const std::string& name, double length, double pin = 60,
                       const std::string& block = "block") const {
    support::StepBuilder step;
    const auto top = step.product("top");
    step.use(top, step.part("base", kernel::box({0, 0, -5}, {100, 20, 0})));
    step.use(top, step.part(block, kernel::box({0, 0, 0}, {length, 20, 10})));
    step.use(top, step.part("stop", kernel::box({30, 0, 0}, {45, 20, 10})));
    if (pin != 0) {
      step.use(top, step.part("pin", support::rod(6, 10)), translation({pin, 10, 0}));
    }
    return folder.write(name + ".step", step.text());
  }

  void import(double length) const { run(0, {"import", revision("first", length), "-o", project}); }

  void approve_the_clash() const {
    edit("review " + ask("check", 1)["findings"][0]["id"].get<std::string>() +
         " --status approved");
  }
};

TEST_F(Compare, FailsForWhatIsGainedAndTiesItToItsChange) {
  const json found = run_json(1, {"compare", revision("a", 28), revision("b", 31, 70)});
  ASSERT_THAT(found["changes"], SizeIs(2));
  EXPECT_EQ(found["changes"][0]["summary"], "end face +3 mm on the +X side");
  EXPECT_EQ(found["changes"][1]["distance"], 10);
  ASSERT_THAT(found["gained"], SizeIs(1));
  EXPECT_EQ(found["gained"][0]["causes"], json{1});
  EXPECT_EQ(found["gained"][0]["id"],
            run_json(1, {"check", folder / "b.step"})["findings"][0]["id"]);
  EXPECT_EQ(found["problems"][0]["trend"], "gained");

  const json back = run_json(0, {"compare", folder / "b.step", folder / "a.step"});
  EXPECT_THAT(back["lost"], SizeIs(1));
}

TEST_F(Compare, PassesAnOldFaultThoughItsPartIsRenamed) {
  const json found = run_json(0, {"compare", revision("a", 31), revision("b", 31, 0, "slide")});
  EXPECT_THAT(found["changes"], SizeIs(2));
  EXPECT_THAT(found["gained"], IsEmpty());
  EXPECT_THAT(found["lost"], IsEmpty());
}

TEST_F(Compare, FailsForAWorseFaultOnlyIfStrict) {
  const json found = run_json(0, {"compare", revision("a", 31), revision("b", 33)});
  ASSERT_THAT(found["worsened"], SizeIs(1));
  EXPECT_NEAR(found["worsened"][0]["was"], 1, 1e-3);
  run(1, {"compare", folder / "a.step", folder / "b.step", "--strict"});
}

TEST_F(Compare, FailsForAFurtherOverlapOfTwoPartsThatOverlappedAlready) {
  import(28);
  edit("add /top cap --box 30,10,10");
  edit("move /top/cap --by 68,5,1");
  edit("feature /top/cap add boss at=5,5,0 diameter=4 depth=4");
  edit("baseline one");
  edit("move /top/cap --by -2,0,0");
  EXPECT_THAT(run_json(0, {"compare", project + "@one", project})["gained"], IsEmpty());

  edit("feature /top/cap add boss at=22,5,0 diameter=8 depth=3.5");
  const json gained = run_json(1, {"compare", project + "@one", project})["gained"];
  ASSERT_THAT(gained, SizeIs(1));
  EXPECT_EQ(gained[0]["further"], true);
  EXPECT_NEAR(gained[0]["depth"], 2.5, 0.01);
}

TEST_F(Compare, ExcusesNoLabelWithinOneProject) {
  import(28);
  edit("edit /top/stop --set Finish=paint");
  edit("baseline one");
  edit("edit /top/stop --unset Finish");
  edit("rename /top/pin piné");
  const json found = run_json(0, {"compare", project + "@one", project});
  EXPECT_EQ(found["changes"].at(0)["summary"], "was pin");
  EXPECT_EQ(found["other_changes"].at(0)["summary"], "Finish paint → none");
}

TEST_F(Compare, NamesAllThatGoesIntoANewGroup) {
  import(28);
  edit("group /top/stop /top/pin --name end");
  EXPECT_THAT(run(0, {"compare", project}).out,
              HasSubstr("Take stop, pin from /top into a new subassembly /top/end"));
}

TEST_F(Compare, KeepsAnApprovalUntilItsPairChangesAndLeavesTheProjectAsItIs) {
  import(31);
  approve_the_clash();
  const std::string bytes = read_file(project);
  EXPECT_THAT(run_json(0, {"compare", project, revision("b", 31, 70)})["gained"], IsEmpty());
  const json found = run_json(1, {"compare", project, revision("c", 30.5)});
  EXPECT_EQ(found["gained"].at(0)["lapsed"], true);
  EXPECT_TRUE(read_file(project) == bytes);
}

TEST_F(Compare, FailsForAPartThatIsNewlyUncheckedAndNotForAnOldOne) {
  import(28);
  const std::string table = folder.write("more.csv", "Level,Name\n0,more\n1,motor\n");
  run(0, {"import", table, "-o", project, "--into", "/top"});
  EXPECT_THAT(run_json(1, {"compare", project + "@0", project})["unchecked"], SizeIs(1));
  edit("move /top/pin --by 5,0,0");
  EXPECT_THAT(run(0, {"compare", project + "@1", project}).out,
              HasSubstr("1 part could not be checked"));
}

TEST_F(Compare, ReachesStepsAndBaselinesWhichNoUndoCanAlter) {
  import(28);
  by("Lee", "move /top/pin --by 5,0,0");
  edit("baseline Frozen");
  EXPECT_THAT(by("Lee", "undo", 2).err, HasSubstr("the baseline 'Frozen'"));
  edit("edit /top/base --material Steel");
  edit("delete /top/pin");
  const auto kinds = [&](const std::string& from, const std::string& to) {
    const json found = run_json(0, {"compare", project + from, project + to});
    std::vector<std::string> all;
    for (const char* list : {"changes", "other_changes"}) {
      for (const json& change : found[list]) {
        all.push_back(change["kind"]);
      }
    }
    return all;
  };
  EXPECT_THAT(kinds("@0", "@Frozen"), ElementsAre("moved"));
  EXPECT_THAT(kinds("@Frozen", ""), ElementsAre("removed", "edited"));
  EXPECT_THAT(kinds("", "@3"), ElementsAre("added"));
  EXPECT_EQ(ask("baseline")["baselines"].at(0)["step"], 1);

  EXPECT_THAT(refusal("baseline Frozen"), HasSubstr("already"));
  EXPECT_THAT(refusal("baseline 12"), HasSubstr("cannot be a number"));
  EXPECT_THAT(run(2, {"compare", project + "@Frozn", project}).err, HasSubstr("`Frozen`"));
  EXPECT_THAT(run(2, {"compare", project + "@9", project}).err, HasSubstr("no step 9"));
  edit("undo");
  EXPECT_THAT(run(2, {"compare", project + "@4", project}).err, HasSubstr("undone"));
  edit("baseline Frozen --delete");
  EXPECT_THAT(ask("baseline")["baselines"], IsEmpty());
}

TEST_F(Compare, ListsOwnWorkAsInstructionsAlsoAfterARevision) {
  import(28);
  edit("move /top/pin --by 0,2,0");
  edit("feature /top/stop add hole at=38,10,10 diameter=4");
  run(0, {"import", revision("b", 29), "-o", project, "--replace", "/top"});
  const std::string text = run(0, {"compare", project}).out;
  EXPECT_THAT(text, HasSubstr("Move it 2 mm along Y."));
  EXPECT_THAT(text, HasSubstr("Add 1 hole Ø4 (at 38, 10, "));
  EXPECT_THAT(text, Not(HasSubstr("block")));
}

TEST_F(Compare, PreviewsAnUpdateWhichThenUsesTheSameWords) {
  import(28);
  edit("move /top/pin --by 0,2,0");
  const support::Words update{"import", revision("b", 31, 70), "-o", project, "--replace", "/top"};
  support::Words trial = update;
  trial.emplace_back("--dry-run");
  EXPECT_THAT(run(1, trial).out, AllOf(HasSubstr("end face +3 mm"), HasSubstr("New: "),
                                       HasSubstr("Conflict at /top/pin")));
  EXPECT_NEAR(volume_of("/top/block"), 5600, 1e-6);

  EXPECT_THAT(run(0, update).out, HasSubstr("end face +3 mm"));
  by("Kim", "check --html " + folder / "r.html", 1);
  EXPECT_THAT(read_file(folder / "r.html"), HasSubstr("end face +3 mm"));
}

TEST_F(Compare, WritesReportsInWhichNamesStayText) {
  const std::string name = "=a|<b>&@c";
  run(1, {"compare", revision("a", 28, 60, name), revision("b", 31, 60, name), "--html",
          folder / "r.html", "--csv", folder / "r.csv", "--markdown", folder / "r.md", "--junit",
          folder / "r.xml"});
  EXPECT_THAT(read_file(folder / "r.html"),
              AllOf(HasSubstr("=a|&lt;b&gt;&amp;@c"), Not(HasSubstr("|<b>")), HasSubstr("<img")));
  EXPECT_THAT(read_file(folder / "r.csv"), AllOf(HasSubstr("'=a|"), HasSubstr("finding gained")));
  EXPECT_THAT(read_file(folder / "r.md"), HasSubstr(R"(=a\|\<b\>\&@&#8203;c)"));
  EXPECT_EQ(support::Process(
                {"python3", "-c",
                 "import sys, xml.etree.ElementTree as x; r = x.parse(sys.argv[1]).getroot(); "
                 "print(r.get('failures'), len(r.findall('*/failure')), r.get('tests'), len(r))",
                 folder / "r.xml"})
                .wait()
                .out,
            "1 1 2 2\n");
  EXPECT_THAT(
      run(2, {"compare", folder / "a.step", folder / "b.step", "--csv", folder / "a.step"}).err,
      HasSubstr("also the input"));
}

TEST_F(Compare, MeasuresTheDeviationOfMeshes) {
  for (const auto& [name, length] : {std::pair("a", 28.0), {"b", 29.5}}) {
    run(0, {"export", revision(name, length), "--parts", "/top/block", "-o",
            folder / (std::string(name) + ".stl")});
  }
  const json found = run_json(0, {"compare", folder / "a.stl", folder / "b.stl"});
  ASSERT_THAT(found["changes"], SizeIs(1));
  EXPECT_EQ(found["changes"][0]["summary"], "surface changed by up to 1.5 mm");
  EXPECT_NEAR(found["changes"][0]["volume_added"], 300, 0.5);
}

TEST_F(Compare, SaysThatTwoProductsHaveNothingInCommon) {
  run(0, {"demo", "wiper", "-o", project});
  EXPECT_THAT(run(2, {"compare", revision("a", 28), project}).err, HasSubstr("nothing in common"));
  EXPECT_THAT(run(2, {"compare", folder / "a.step"}).err,
              HasSubstr("Only a project can stand alone"));
  EXPECT_THAT(run(2, {"compare", folder / "a.step@1", project}).err, HasSubstr("only a project"));
}

}  // namespace
}  // namespace maquette::commands
