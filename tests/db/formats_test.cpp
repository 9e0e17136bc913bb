// A project of each released format version opens whole. formats/every_table.txt made them all.
#include "db/schema.hpp"
#include "tests/commands/edited.hpp"

namespace maquette::commands {
namespace {

using namespace support;

constexpr std::size_t first_released_version = 5;

class EveryTable : public Edited {
 protected:
  // Only a shared project uses the tables of a team, and tests/team has those.
  void expect_every_table_to_be_used() const {
    const db::Database database(project, project);
    for (db::Statement table(
             database,
             "SELECT name FROM sqlite_schema WHERE type = 'table' "
             "AND name NOT IN ('team', 'outbox', 'conflict', 'unsent_result', 'horizon')");
         table.step();) {
      EXPECT_GT(database.number(fmt::format("SELECT count(*) FROM \"{}\"", table.text(0))), 0)
          << table.text(0);
    }
  }

  void expect_it_whole() const {
    const double volume = 60 * 40 * 10 - pi * 4 * 4 * 10;
    EXPECT_THAT(paths(), UnorderedElementsAre("/top", "/top/unit", "/top/unit/key", "/top/unit/cap",
                                              "/top/plate", "/top/block"));
    EXPECT_NEAR(mass_of("/top/plate")["mass"], volume * 0.05e-6, 1e-8);
    EXPECT_THAT(place_of("/top/block"), is_near({45, 20, 9}));
    EXPECT_THAT(vector_of(mass_of("/top/block")["centroid"]), is_near({45, 20, 14}));
    EXPECT_EQ(item_with(ask("bom")["parts"], "number", "P-1")["attributes"]["Finish"], "painted");
    EXPECT_EQ(ask("features")["parts"][0]["parent_child"], json::parse(R"([["slab", "bore"]])"));
    EXPECT_EQ(ask("library")["saved"][0]["name"], "socket");
    EXPECT_EQ(ask("changes")["changes"][0]["path"], "/top/unit/cap");
    EXPECT_EQ(item_with(ask("moved")["moved"], "path", "/top/unit")["by"], json({100, 0, 0}));
    EXPECT_EQ(ask("rule")["rules"][0]["note"], "Room for the fingers");
    EXPECT_EQ(ask("limits")["hole_offset"], 0.25);
    EXPECT_EQ(ask("view")["views"][0]["content"]["sections"][0]["point"][1], 20);
    EXPECT_EQ(ask("verify")["functions"][0]["passed"], true);
    EXPECT_THAT(refusal("delete /top/unit/cap"), HasSubstr("designer"));

    const json clash = item_with(ask("check", 1)["findings"], "kind", "clash");
    EXPECT_NEAR(clash["depth"], 1, 1e-5);
    EXPECT_EQ(clash["status"], "reviewed");
    EXPECT_EQ(clash["note"], "Lift it");
  }

  void expect_its_history_and_parameters_to_work() const {
    by("designer", "undo");
    EXPECT_THAT(paths(), ElementsAre("/top"));
    by("designer", "redo");
    by("designer", "fix /top/unit --free");
    by("designer", "set t=20 reach=120");
    EXPECT_NEAR(volume_of("/top/plate"), (60 * 40 - pi * 4 * 4) * 20, 1e-3);
    EXPECT_THAT(place_of("/top/block"), is_near({45, 20, 19}));
    EXPECT_THAT(place_of("/top/unit"), is_near({120, 0, 0}, 1e-6));
  }
};

TEST_F(EveryTable, IsUsedByTheScriptInThePresentFormat) {
  run(0, {"new", "top", "-o", project});
  edit("baseline Empty");
  const Outcome built =
      run_maquette({"run", project, source_file("tests/db/formats/every_table.txt")},
                   {"-C", folder.path(), "MAQUETTE_USER=designer"});
  ASSERT_EQ(built.status, 1) << built.err;
  expect_every_table_to_be_used();
  expect_it_whole();
}

TEST_F(EveryTable, OfEachReleasedFormatOpensWhole) {
  for (std::size_t version = first_released_version; version <= db::migrations().size();
       ++version) {
    SCOPED_TRACE(version);
    std::filesystem::remove(project);
    const std::string script = source_file(fmt::format("tests/db/formats/version-{}.sql", version));
    ASSERT_EQ(
        Process({"sqlite3", "-bail", project, fmt::format(".read '{}'", script)}).wait().status, 0)
        << "tests/db/formats/freeze writes it for a new version.";
    expect_every_table_to_be_used();
    expect_it_whole();
    expect_its_history_and_parameters_to_work();
  }
}

}  // namespace
}  // namespace maquette::commands
