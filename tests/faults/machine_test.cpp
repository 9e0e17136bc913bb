// Machines that are set up strictly, or on which other programs use the same files.
#include "db/project.hpp"
#include "tests/faults/faulty.hpp"
#include "tests/support/desktop.hpp"
#include "tests/support/iges_builder.hpp"

namespace maquette::commands {
namespace {

class Machine : public Faulty {
 protected:
  void SetUp() override { run(0, {"export", project, "-o", model}); }

  support::Outcome make_demo_with(const std::string& program, bool runs_from_memory) const {
    support::Words settings = disk_that_is("FULL", 0);
    settings.push_back(fmt::format("NO_PROGRAMS_IN_MEMORY={:d}", !runs_from_memory));
    return support::Process({program, "demo", "wiper", "-o", folder / "w.maq", "--force"}, settings)
        .wait();
  }

  std::string refusal_to_replace() const {
    return run(2, {"import", model, "-o", project, "--force"}).err;
  }

  std::string model = folder / "top.step";
};

TEST_F(Machine, ThatRunsNothingFromMemoryUsesTheInstalledKernel) {
  EXPECT_EQ(make_demo_with(support::program(), false).status, 0);
}

TEST_F(Machine, ThatCannotStartTheKernelSaysWhyAndImportsNothing) {
  const std::string alone = folder / "maquette";
  std::filesystem::copy_file(support::program(), alone);
  folder.write("maquette-kernel", "of another version");
  EXPECT_EQ(make_demo_with(alone, true).status, 0);

  support::Words settings = disk_that_is("FULL", 0);
  settings.emplace_back("NO_PROGRAMS_IN_MEMORY=1");
  const std::string iges = folder.write("block.igs", support::iges_of({kernel::sphere(10)}, true));
  const support::Outcome outcome =
      support::Process({alone, "import", iges, "-o", folder / "new.maq"}, settings).wait();
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("from memory"), HasSubstr("maquette-kernel")));
  EXPECT_FALSE(std::filesystem::exists(folder / "new.maq"));
}

TEST_F(Machine, KeepsAProjectThatIsOpenWithARollbackJournal) {
  {
    const db::Project open(project, {platform::Drive::Kind::network, "nfs4"});
    EXPECT_THAT(refusal_to_replace(), HasSubstr("is open"));
  }
  {
    const support::Process stranger(
        {"python3", "-c",
         "import sqlite3, sys, time\n"
         "c = sqlite3.connect(sys.argv[1])\n"
         "print(c.execute('PRAGMA journal_mode').fetchone()[0], flush=True)\n"
         "time.sleep(60)",
         project});
    ASSERT_TRUE(ui::eventually([&] { return stranger.out_so_far() == "delete\n"; }));
    EXPECT_THAT(refusal_to_replace(), HasSubstr("is open"));
  }
  run(0, {"import", model, "-o", project, "--force"});
}

}  // namespace
}  // namespace maquette::commands
