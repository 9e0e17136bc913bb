// The program is killed 300 times: at random moments, and in the middle of random writes.
#include "tests/faults/faulty.hpp"

#include <csignal>
#include <random>
#include <thread>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;
using namespace support;

constexpr int kills_of_each_sort = 25;

class Killed : public Faulty {
 protected:
  Killed() { edit("export -o " + source); }

  // `reset` brings back the state before the command, and `judge` looks at what a kill has left.
  void kill_often(const Words& words, const std::function<void()>& reset,
                  const std::function<void()>& judge) {
    reset();
    double seconds = attempt(words).seconds;
    int writes = 512;
    for (const bool is_timed : {true, false}) {
      for (int kills = 0; kills < kills_of_each_sort && !HasFailure();) {
        reset();
        const double moment = std::uniform_real_distribution(0.0, seconds)(random_);
        const int write = std::uniform_int_distribution(1, writes)(random_);
        Process process = start(words, is_timed ? Words() : disk_that_is("KILL", write));
        if (is_timed) {
          std::this_thread::sleep_for(std::chrono::duration<double>(moment));
          kill(process.id(), SIGKILL);
        }
        if (process.wait().status == -SIGKILL) {
          ++kills;
          judge();
        } else if (is_timed) {
          seconds = moment;
        } else {
          writes = write - 1;
          ASSERT_GT(writes, 0) << "It never writes.";
        }
      }
    }
  }

  void expect_all_or_nothing_of(const Words& words) {
    const std::string bytes = read_file(project);
    const std::string before = state_of(project);
    ASSERT_LT(attempt(words).status, 2);
    const std::string after = state_of(project);
    ASSERT_NE(before, after);
    ASSERT_THAT(after, testing::StartsWith("ok\n"));

    kill_often(
        words, [&] { restore(bytes); },
        [&] {
          run(0, {"tree", project, "--mass"});
          EXPECT_THAT(state_of(project), testing::AnyOf(before, after));
          EXPECT_THAT(files(), ElementsAre("build.txt", "p.maq"));
        });
  }

  Folder elsewhere;
  std::string source = elsewhere / "top.step";

 private:
  std::mt19937 random_{1};
};

TEST_F(Killed, AnImportLeavesAWholeProjectOrNone) {
  const Words import{"import", source, "-o", project};
  fs::remove(project);
  run(0, import);
  const std::string whole = state_of(project);
  kill_often(
      import, [&] { fs::remove(project); },
      [&] {
        if (fs::exists(project)) {
          run(0, {"tree", project, "--mass"});
          EXPECT_EQ(state_of(project), whole);
        }
      });

  fs::remove(project);
  run(0, import);
  EXPECT_THAT(files(), ElementsAre("build.txt", "p.maq")) << "Drafts are left.";
}

TEST_F(Killed, AnImportIntoAProjectIsKeptWhollyOrNotAtAll) {
  expect_all_or_nothing_of({"import", source, "-o", project, "--into", "/top"});
}

TEST_F(Killed, AScriptOfEditsIsKeptWhollyOrNotAtAll) {
  expect_all_or_nothing_of(
      {"run", project,
       elsewhere.write("edits", "set d=10.2\nmove /top/block --by 1,2,3\ndelete /top/pin")});
}

TEST_F(Killed, AnUndoIsKeptWhollyOrNotAtAll) {
  edit("set d=11 t=12");
  expect_all_or_nothing_of({"undo", project});
}

TEST_F(Killed, ACheckIsKeptWhollyOrNotAtAll) {
  expect_all_or_nothing_of({"check", project, "--contacts"});
}

TEST_F(Killed, AnExportLeavesTheOldFileOrAllOfTheNew) {
  const std::string output = folder / "out.stl";
  const Words words{"export", project, "-o", output};
  const std::string state = state_of(project);
  run(0, words);
  const std::string whole = read_file(output);
  kill_often(
      words, [&] { write_file(output, "old"); },
      [&] {
        for (const std::string& name : files()) {
          if (!name.starts_with("p.maq") && name != "build.txt") {
            const std::string bytes = read_file(folder / name);
            EXPECT_TRUE(bytes == "old" || bytes == whole) << name;
          }
        }
        EXPECT_EQ(state_of(project), state);
      });
}

}  // namespace
}  // namespace maquette::commands
