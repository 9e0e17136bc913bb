// Disks and files that are full, read-only, locked, damaged or another program's.
#include "db/project.hpp"
#include "tests/faults/faulty.hpp"

#include <random>
#include <thread>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;
using namespace support;

class Disk : public Faulty {
 protected:
  ~Disk() override { fs::permissions(folder.path(), fs::perms::owner_all); }

  // Looking and editing both.
  void expect_refusal(const std::string& cause) const {
    const std::string bytes = read_file(project);
    const std::set<std::string> names = files();
    for (const char* line : {"check", "move /top/pin --by 1,0,0", "undo"}) {
      EXPECT_THAT(refusal(line), AllOf(HasSubstr("p.maq: "), HasSubstr(cause)));
    }
    EXPECT_TRUE(read_file(project) == bytes);
    EXPECT_EQ(files(), names);
  }

  void expect_only_to_be_viewed() const {
    const std::string bytes = read_file(project);
    const std::set<std::string> names = files();
    const Outcome checked = as_a_user({"check", project});
    EXPECT_EQ(checked.status, 1) << checked.err;
    EXPECT_THAT(checked.out, HasSubstr("0.05 mm deep"));
    EXPECT_EQ(checked.err, "Note: " + project +
                               " is read-only: it can be viewed and checked, but not edited.\n");
    EXPECT_EQ(as_a_user({"render", project, "-o", elsewhere / "p.png", "--size", "80x60"}).status,
              0);

    const Outcome moved = as_a_user({"move", project, "/top/pin", "--by", "1,0,0"});
    EXPECT_EQ(moved.status, 2);
    EXPECT_THAT(moved.err, HasSubstr("`maquette backup` makes a copy"));
    EXPECT_EQ(as_a_user({"backup", project, "-o", copy}).status, 0);
    EXPECT_EQ(as_a_user({"move", copy, "/top/pin", "--by", "1,0,0"}).status, 0);
    EXPECT_TRUE(read_file(project) == bytes);
    EXPECT_EQ(files(), names);
  }

  // All answers that rest on a cache.
  static json answers_of(const std::string& file) {
    json report = run_json(1, {"check", file, "--contacts", "--clearance", "5"});
    for (json& finding : report["findings"]) {
      finding.erase("status");
    }
    return {report["findings"],
            report["counts"],
            run_json(0, {"tree", file, "--mass"}),
            run_json(0, {"features", file}),
            run_json(0, {"sketch", file, "/top/plate"}),
            run_json(0, {"holes", file, "/top/plate"})};
  }

  Folder elsewhere;
  std::string copy = elsewhere / "copy.maq";
};

TEST_F(Disk, ThatFillsAtAnyWriteOfAnEditSaysSoAndChangesNothing) {
  const std::string bytes = read_file(project);
  const std::string before = state_of(project);
  const Words words{"add", project, "/top", "washer", "--cylinder", "20,2,10"};
  attempt(words);
  const std::string after = state_of(project);

  int refusals = 0;
  for (int write = 1; !HasFailure(); ++write) {
    restore(bytes);
    const Outcome outcome = attempt(words, disk_that_is("FULL", write));
    const bool was_closed = !fs::exists(project + "-wal");
    EXPECT_EQ(state_of(project), outcome.status == 0 ? after : before) << write;
    if (outcome.status != 0) {
      EXPECT_THAT(outcome.err, HasSubstr("the disk is full")) << write;
      ++refusals;
    } else if (was_closed) {
      break;
    }
  }
  EXPECT_GT(refusals, 10);
}

TEST_F(Disk, ThatFillsLeavesNoPartOfANewFile) {
  edit("export -o " + elsewhere / "top.step");
  fs::copy(project, copy);
  const std::set<std::string> names = files();
  const std::vector<Words> calls{{"export", copy, "-o", folder / "out.step"},
                                 {"export", copy, "-o", folder / "out.obj"},
                                 {"bom", copy, "-o", folder / "out.csv"},
                                 {"backup", copy, "--compact", "-o", folder / "out.maq"},
                                 {"import", elsewhere / "top.step", "-o", folder / "out.maq"}};
  for (const Words& words : calls) {
    int write = 1;
    for (Outcome outcome;
         (outcome = attempt(words, disk_that_is("FULL", write))).status != 0 && !HasFailure();
         write += 1 + write / 3) {
      EXPECT_THAT(outcome.err, HasSubstr("the disk is full")) << words[0] << ' ' << write;
      EXPECT_EQ(files(), names) << words.back() << ' ' << write;
    }
    EXPECT_GT(write, 1);
    if (words.back().ends_with(".maq")) {
      EXPECT_THAT(state_of(words.back()), testing::StartsWith("ok\n"));
    }
    fs::remove(words.back());
    fs::remove(folder / "out.mtl");
  }
}

TEST_F(Disk, ThatIsFullStillLetsAProjectBeChecked) {
  const Outcome outcome = attempt({"check", project}, disk_that_is("FULL", 1));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("0.05 mm deep"));
  EXPECT_THAT(outcome.err, HasSubstr("the disk is full"));
  EXPECT_THAT(files(), ElementsAre("build.txt", "p.maq"));
  EXPECT_EQ(attempt({"backup", project, "-o", copy}, disk_that_is("FULL", 1)).status, 0);
}

TEST_F(Disk, AReadOnlyFolderCanBeViewedAndGetsNoFile) {
  fs::permissions(folder.path(), fs::perms::owner_write, fs::perm_options::remove);
  expect_only_to_be_viewed();
  EXPECT_THAT(as_a_user({"export", project, "-o", folder / "out.stl"}).err,
              HasSubstr("its folder is read-only"));
}

TEST_F(Disk, AReadOnlyProjectCanBeViewedEvenWithoutItsMeshes) {
  sql(project, "UPDATE model SET mesh = NULL");
  fs::permissions(project, fs::perms::owner_read);
  expect_only_to_be_viewed();
  EXPECT_THAT(as_a_user({"new", "-o", project, "--force"}).err, HasSubstr("it is read-only"));
}

TEST_F(Disk, AReadOnlyProjectOfAnOlderFormatIsViewedAndStaysOld) {
  sql(project,
      "DROP TABLE team; DROP TABLE outbox; DROP TABLE conflict; DROP TABLE unsent_result; "
      "DROP TABLE horizon; "
      "DROP TABLE comment; ALTER TABLE decision DROP COLUMN thread; "
      "DROP TABLE baseline; DROP TABLE mark; DROP TABLE motion_item; ALTER TABLE relation DROP "
      "COLUMN colours; ALTER "
      "TABLE finding DROP COLUMN "
      "clearings; "
      "DROP TABLE raised_problem; DROP TABLE design_item; DROP TABLE attachment; DROP TABLE "
      "function_result; "
      "ALTER TABLE relation DROP COLUMN instance; PRAGMA "
      "user_version = 4");
  fs::permissions(project, fs::perms::owner_read);
  expect_only_to_be_viewed();
}

TEST_F(Disk, AReadOnlyCopyWithEditsInItsLogIsNotShownWithoutThem) {
  const db::Project open(project);
  edit("set d=12");
  Process({"cp", project, project + "-wal", elsewhere.path()}).wait();
  fs::permissions(elsewhere / "p.maq", fs::perms::owner_read);
  EXPECT_THAT(as_a_user({"tree", elsewhere / "p.maq"}).err,
              HasSubstr("its last edits are still in"));
}

TEST_F(Disk, ALockedProjectIsReadAndRefusesAnEditAfterAWait) {
  const std::string before = state_of(project);
  const db::Database other(project, "other");
  other.execute("BEGIN IMMEDIATE");
  const Outcome moved =
      attempt({"move", project, "/top/pin", "--by", "1,0,0"}, {"MAQUETTE_LOCK_WAIT=0.2"});
  EXPECT_EQ(moved.status, 2);
  EXPECT_THAT(moved.err, HasSubstr("another program keeps the project locked"));
  EXPECT_THAT(attempt({"check", project}, {"MAQUETTE_LOCK_WAIT=0.2"}).out,
              HasSubstr("0.05 mm deep"));
  EXPECT_EQ(state_of(project), before);
}

TEST_F(Disk, AWaitForALockIsShownAndCanBeCancelled) {
  const db::Database other(project, "other");
  other.execute("BEGIN IMMEDIATE");
  Progress progress;
  const db::WatchedWaits waits(progress);
  const std::jthread user([&] {
    while (!progress.state().stage.starts_with("Waiting for another program")) {
      std::this_thread::yield();
    }
    progress.cancel();
  });
  EXPECT_THROW(db::Project(project).replay(db::Replay::undo), Cancelled);
}

TEST_F(Disk, AProjectThatIsCutShortIsCalledDamaged) {
  const std::string bytes = read_file(project);
  for (const std::size_t size : {bytes.size() / 2, std::size_t{200}, std::size_t{40}}) {
    restore(bytes.substr(0, size));
    expect_refusal("the project is damaged");
  }
}

TEST_F(Disk, AProjectWithRandomDamageNeverEndsTheProgramBySignal) {
  sql(project,
      "PRAGMA journal_mode = DELETE; PRAGMA page_size = 512; UPDATE model SET mesh = NULL; VACUUM");
  const std::string bytes = read_file(project);
  std::mt19937 random(1);
  int refusals = 0;
  for (int trial = 0; trial < 30; ++trial) {
    std::string spoilt = bytes;
    for (int spot = 0; spot < 40; ++spot) {
      spoilt[100 + random() % (spoilt.size() - 100)] = static_cast<char>(random());
    }
    restore(spoilt);
    for (const char* command : {"features", "check", "undo"}) {
      const Outcome outcome = attempt({command, project});
      EXPECT_GE(outcome.status, 0) << trial << ' ' << command;
      refusals += outcome.status == 2 ? 1 : 0;
    }
  }
  EXPECT_GT(refusals, 10);
}

TEST_F(Disk, ADatabaseOfAnotherProgramIsLeftAlone) {
  fs::remove(project);
  sql(project, "PRAGMA journal_mode = WAL; CREATE TABLE part (x)");
  expect_refusal("a database of another program");
}

TEST_F(Disk, AProjectOfANewerVersionIsLeftAlone) {
  sql(project, "PRAGMA user_version = 99");
  expect_refusal("format version 99");
}

TEST_F(Disk, ABackupOfAnOpenProjectHoldsItsLastEditInOneFile) {
  const db::Project open(project);
  edit("set d=12");
  ASSERT_GT(fs::file_size(project + "-wal"), 0);
  const db::Database writer(project, "writer");
  writer.execute("BEGIN IMMEDIATE; DELETE FROM history");

  edit("backup -o " + copy);
  EXPECT_EQ(std::ranges::distance(fs::directory_iterator(elsewhere.path())), 1);
  EXPECT_EQ(state_of(copy), state_of(project));
  EXPECT_THAT(attempt({"undo", copy}).out, HasSubstr("d"));
  EXPECT_THAT(refusal("backup -o " + copy), HasSubstr("exists already"));
  EXPECT_THAT(refusal("backup --force -o " + project), HasSubstr("also the input"));
}

TEST_F(Disk, ABackupRefusesDamageThatOtherCommandsDoNotMeet) {
  const std::size_t page =
      std::stoul(sql(project, "SELECT rootpage FROM sqlite_schema WHERE name = 'checkpoint'"));
  restore(read_file(project).replace((page - 1) * 16384, 100, 100, '\xFF'));
  EXPECT_THAT(refusal("backup -o " + copy), HasSubstr("the project is damaged"));
  EXPECT_FALSE(fs::exists(copy));
}

TEST_F(Disk, WithoutAnyCacheAProjectGivesTheSameAnswersAndCanBeEditedAndUndone) {
  edit("feature /top/plate add extrude name=lug depth=14 then circle 20,15 3 then diameter C1 = 6");
  const json answers = answers_of(project);
  edit("backup --compact -o " + copy);
  EXPECT_EQ(sql(copy,
                "SELECT count(mesh) FROM model; SELECT count(plans) FROM feature_model; "
                "SELECT count(*) FROM pair_result; SELECT count(*) FROM checkpoint"),
            "0\n0\n0\n0\n");
  EXPECT_LT(fs::file_size(copy), fs::file_size(project));
  EXPECT_EQ(answers_of(copy), answers);

  for (const std::string& file : {project, copy}) {
    EXPECT_EQ(attempt({"undo", file}).status, 0);
    EXPECT_EQ(attempt({"redo", file}).status, 0);
    EXPECT_EQ(attempt({"set", file, "t=11"}).status, 0);
  }
  EXPECT_EQ(answers_of(copy), answers_of(project));
}

TEST_F(Disk, AReaderThatLeavesEarlyLeavesTheProjectAsOneFile) {
  edit("pattern /top/pin --count 5000 --step 20,0,0");
  const Outcome outcome =
      Process({"bash", "-c", R"("$0" check "$1" --contacts --clearance 11 | head -n 1)", program(),
               project})
          .wait();
  EXPECT_THAT(outcome.err, IsEmpty());
  EXPECT_THAT(files(), ElementsAre("build.txt", "p.maq"));
}

}  // namespace
}  // namespace maquette::commands
