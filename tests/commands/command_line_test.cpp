#include "db/database.hpp"
#include "modeler/platform/files.hpp"
#include "tests/commands/program.hpp"
#include "tests/support/product.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::commands {
namespace {

using namespace support;
namespace fs = std::filesystem;

// A shaft pressed 0.03 into a hub, a block that touches the hub, and one 0.4 from that.
class CommandLine : public Program {
 protected:
  CommandLine() {
    step.use(top, step.part("hub", bush(40, 20, 10)));
    step.use(top, step.part("shaft", rod(20.06, 30)));
    const auto block = step.part("block", cube(5));
    step.use(top, block, at(20, -2));
    step.use(top, block, at(25.4, -2));
  }

  std::string source() const { return folder.write("drive.step", step.text()); }
  void import_it() const { run(0, {"import", source(), "-o", project}); }

  StepBuilder step;
  StepBuilder::Product top = step.product("drive");
};

TEST_F(CommandLine, ListsTheTreeWithMatricesAndMasses) {
  const json tree = run_json(0, {"tree", source(), "--mass"})["occurrences"];
  ASSERT_THAT(tree, SizeIs(5));
  EXPECT_EQ(tree[0]["parent"], nullptr);
  EXPECT_EQ(tree[4]["path"], "/drive/block:2");
  EXPECT_EQ(tree[4]["matrix"], json({1, 0, 0, 25.4, 0, 1, 0, -2, 0, 0, 1, 0}));
  EXPECT_EQ(tree[4]["centroid"], json({27.9, 0.5, 2.5}));
  EXPECT_NEAR(tree[4]["volume"], 125, 1e-9);
}

TEST_F(CommandLine, ReportsEachKindWithItsFigure) {
  const json report = run_json(1, {"check", "--only", "interference", source(), "--clearance",
                                   "0.5", "--contacts", "--volumes"});
  EXPECT_EQ(report["counts"], json({{"clash", 1}, {"contact", 1}, {"clearance", 1}}));
  const json clash = item_with(report["findings"], "kind", "clash");
  EXPECT_EQ(clash["a"], "/drive/hub");
  EXPECT_EQ(clash["b"], "/drive/shaft");
  EXPECT_EQ(clash["precision"], "exact");
  EXPECT_NEAR(clash["depth"], 0.03, 1e-5);
  EXPECT_NEAR(clash["volume"], pi * (10.03 * 10.03 - 100) * 10, 0.01);
  EXPECT_NEAR(item_with(report["findings"], "kind", "clearance")["distance"], 0.4, 1e-5);
}

TEST_F(CommandLine, IsCleanWhenNothingInScopeNeedsAttention) {
  import_it();
  run(0, {"check", "--only", "interference", project, "--tolerance", "0.05"});
  run(0, {"check", project, "--between", "/drive/hub", "/drive/block"});
  run(0, {"check", project, "--within", "/drive/hub"});
  run(1, {"check", project, "--summary"});
}

TEST_F(CommandLine, FailsOnAThreadOnlyWhenStrict) {
  StepBuilder joint;
  const auto both = joint.product("joint");
  joint.use(both, joint.part("nut", bush(20, 6.8, 8)));
  joint.use(both, joint.part("screw", rod(8, 30) + translation({0, 0, 30}) * rod(13, 5)));
  const std::string file = folder.write("joint.stp", joint.text());
  run(0, {"check", file});
  run(1, {"check", file, "--strict"});
}

TEST_F(CommandLine, ListsAMissingFileAsUncheckedInEveryCheck) {
  step.use(top, step.link("cover", "cover.stp"));
  import_it();
  const json report = run_json(1, {"check", project, "--tolerance", "1"});
  EXPECT_EQ(report["unchecked"],
            json::parse(R"([{"path": "/drive/cover", "why": "cover.stp was not found"}])"));
}

TEST_F(CommandLine, SeesAFindingGoAfterAMoveAndReturnAfterUndo) {
  import_it();
  const json first = run_json(1, {"check", "--only", "interference", project})["findings"][0];
  EXPECT_EQ(first["status"], "new");
  const json second = run_json(1, {"check", "--only", "interference", project});
  EXPECT_EQ(second["findings"][0]["status"], "active");
  EXPECT_EQ(second["pairs"]["tested"], 0);

  run(0, {"move", project, "/drive/shaft", "--by", "-0,0,-2in"});
  EXPECT_EQ(run_json(0, {"check", "--only", "interference", project})["resolved"][0]["id"],
            first["id"]);
  run(0, {"undo", project});
  EXPECT_EQ(run_json(1, {"check", "--only", "interference", project})["findings"][0]["id"],
            first["id"]);
  EXPECT_THAT(run(0, {"log", project}).out,
              HasSubstr("Move /drive/shaft by 0, 0, -50.8 mm  (undone)"));
  run(0, {"redo", project});
  run(0, {"check", "--only", "interference", project});
  EXPECT_THAT(run(2, {"redo", project}).err, HasSubstr("nothing to redo"));
}

TEST_F(CommandLine, GivesTheSameAnswersWithoutItsCaches) {
  import_it();
  run(1, {"check", project});
  const json before = run_json(1, {"check", project})["findings"];
  db::Database(project, project).execute("UPDATE model SET mesh = NULL; DELETE FROM pair_result");
  EXPECT_EQ(run_json(1, {"check", project})["findings"], before);
}

TEST_F(CommandLine, MakesNoProjectFromABadFile) {
  for (const std::string& text : {std::string(), step.text().substr(0, 5000), std::string("PK")}) {
    const Outcome outcome = run(2, {"import", folder.write("bad.stp", text), "-o", project});
    EXPECT_THAT(outcome.err, HasSubstr("bad.stp"));
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
  }
}

TEST_F(CommandLine, OverwritesAProjectOnlyByForce) {
  folder.write("p.maq", "precious");
  EXPECT_THAT(run(2, {"import", source(), "-o", project}).err, HasSubstr("--force"));
  EXPECT_THAT(run(2, {"new", "-o", project, "--force=no"}).err, HasSubstr("exists already"));
  EXPECT_THAT(run(2, {"new", "-o", project, "--force=maybe"}).err, HasSubstr("takes no value"));
  EXPECT_EQ(read_file(project), "precious");
  run(0, {"import", source(), "-o", project, "--force"});
  run(0, {"tree", project});
}

TEST_F(CommandLine, NeverReplacesAModelByAProject) {
  const std::string model = folder.write("other.STP", "precious");
  EXPECT_THAT(run(2, {"import", source(), "-o", model, "--force"}).err,
              HasSubstr("this STEP file"));
  EXPECT_THAT(run(2, {"new", "-o", model}).err, Not(HasSubstr("--force")));
  EXPECT_EQ(read_file(model), "precious");
}

TEST_F(CommandLine, PutsSeveralSourcesUnderOneRoot) {
  run(0, {"import", source(), folder.write("copy.step", step.text()), "-o", project});
  EXPECT_THAT(run(0, {"tree", project}).out,
              AllOf(HasSubstr("/p/drive/hub"), HasSubstr("/p/drive:2/hub")));
}

TEST_F(CommandLine, NamesTheArgumentThatIsWrong) {
  import_it();
  const std::vector<std::pair<Words, std::string>> calls{
      {{"check", project, "--tolerance", "-1"}, "--tolerance"},
      {{"check", project, "--within", "/drive/nut"}, "nut"},
      {{"check", project, "--colour"}, "--colour"},
      {{"move", project, "/drive/hub", "--by", "1,2"}, "--by"},
      {{"move", source(), "/drive/hub", "--by", "1,2,3"}, "not a Maquette project"},
      {{"render", project, "-o", folder / "a.png", "--size", "0x9"}, "--size"},
      {{"tree", source(), "--encoding", "morse"}, "morse"},
      {{"chekc"}, "chekc"}};
  for (const auto& [words, cause] : calls) {
    EXPECT_THAT(run(2, words).err, HasSubstr(cause));
  }
}

TEST_F(CommandLine, WritesAPictureOfTheSizeAskedWithNoDisplay) {
  const std::string picture = folder / "drive.png";
  const Outcome outcome = run_maquette(
      {"render", source(), "-o", picture, "--size", "320x200", "--orbit", "3", "--json"},
      {"DISPLAY="});
  EXPECT_GT(json::parse(outcome.out)["frame_ms"], 0);
  EXPECT_EQ(read_file(picture).substr(12, 12), std::string("IHDR\0\0\1\x40\0\0\0\xC8", 12));
}

using PumpDemo = Program;

TEST_F(PumpDemo, HasFourFaultsAmongItsThreads) {
  run(0, {"demo", "pump", "-o", project});
  const json tree = run_json(0, {"tree", project})["occurrences"];
  EXPECT_GE(std::count_if(tree.begin(), tree.end(),
                          [](const json& item) { return item["leaf"] == true; }),
            40);

  std::vector<std::pair<std::string, double>> faults;
  const json report = run_json(1, {"check", project});
  for (const json& finding : report["findings"]) {
    if (finding["kind"] != "clash") {
      faults.emplace_back(finding["kind"], finding.value("offset", 0.0));
    } else if (finding["cause"] != "thread") {
      faults.emplace_back(finding["cause"], finding["depth"]);
    }
  }
  const auto fault = [](const char* cause, double depth) {
    return testing::Pair(cause, testing::DoubleNear(depth, 1e-4));
  };
  EXPECT_THAT(faults, ElementsAre(fault("duplicate", 2), fault("overlap", 1.5),
                                  fault("overlap", 0.03), fault("hole_offset", 0.4)));

  run(0, {"move", project, "/pump/guard", "--by", "0,1.5,0"});
  EXPECT_EQ(run_json(1, {"check", project})["open"], 3);
}

TEST_F(Program, WorksAsASingleFileAnywhere) {
  std::filesystem::copy_file(support::program(), folder / "copy");
  const support::Outcome outcome =
      support::Process({folder / "copy", "demo", "hinge", "-o", project}).wait();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

}  // namespace
}  // namespace maquette::commands
