#include "db/project.hpp"
#include "db/history.hpp"
#include "db/schema.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/platform/files.hpp"
#include "tests/expect.hpp"
#include "tests/support/process.hpp"
#include "tests/support/product.hpp"

namespace maquette::db {
namespace {

using namespace support;
using assembly::Tree;

constexpr const char* awkward_name = "bolt'); DROP TABLE part; --";

class ProjectFile : public testing::Test {
 protected:
  ProjectFile() {
    Product product;
    const PartId flange = product.place(product.group("flange"), at(1, 2, 3));
    product.place(flange, at(50));
    const PartId bolt = product.part(awkward_name, {cube(2)});
    for (int index = 0; index < 3; ++index) {
      product.place(flange, bolt, at(10 * index));
    }
    create_project(file, product.draft());
  }

  // Each of these opens the file anew.
  void move_flange(double x) const {
    const Project open(file);
    Transaction transaction(open.database(), Transaction::Mode::write);
    const Tree tree = open.read_tree();
    open.write({fmt::format("by {}", x), delta_between(tree.bom(), moved(tree, 1, at(x)))},
               transaction);
    transaction.commit();
  }
  double flange_x() const { return Project(file).read_tree().world_from(1).origin.x(); }
  std::optional<std::string> undo() const { return Project(file).replay(Replay::undo); }
  std::optional<std::string> redo() const { return Project(file).replay(Replay::redo); }
  Database raw() const { return {file, file}; }

  Folder folder;
  std::string file = folder / "p.maq";
};

TEST_F(ProjectFile, StoresAPartOnceHoweverOftenItIsUsed) {
  EXPECT_EQ(raw().number("SELECT count(*) FROM part"), 3);
  EXPECT_EQ(raw().number("SELECT count(*) FROM model"), 1);
  EXPECT_EQ(raw().number("SELECT count(*) FROM relation"), 6);
  const Tree tree = Project(file).read_tree();
  EXPECT_EQ(tree.part_at(2).name, awkward_name);
  EXPECT_THAT(tree.world_from(3).origin, is_near({11, 2, 3}));
}

TEST_F(ProjectFile, ListsItsBomWithTheDocumentedQuery) {
  const std::string manual = read_file(source_file("docs/project-file.md"));
  const std::size_t start = manual.find("WITH RECURSIVE");
  const Database database = raw();
  std::vector<std::pair<std::string, std::int64_t>> rows;
  for (Statement row(database, manual.substr(start, manual.find(';', start) - start));
       row.step();) {
    rows.emplace_back(row.text(1), row.integer(2));
  }
  EXPECT_THAT(rows, UnorderedElementsAre(std::pair("top", 1), std::pair("flange", 2),
                                         std::pair(awkward_name, 6)));
}

TEST_F(ProjectFile, UndoesAndRedoesAcrossReopening) {
  move_flange(10);
  move_flange(100);
  EXPECT_EQ(undo(), "by 100");
  EXPECT_EQ(flange_x(), 11);
  EXPECT_EQ(undo(), "by 10");
  EXPECT_EQ(flange_x(), 1);
  EXPECT_EQ(undo(), std::nullopt);
  EXPECT_EQ(redo(), "by 10");
  EXPECT_EQ(flange_x(), 11);
}

TEST_F(ProjectFile, DropsUndoneStepsAtTheNextEdit) {
  move_flange(10);
  undo();
  move_flange(5);
  EXPECT_EQ(redo(), std::nullopt);
  EXPECT_THAT(read_steps(raw()), ElementsAre(testing::Field(&Step::description, "by 5")));
}

TEST_F(ProjectFile, DoesNotUndoOverAnotherProgramsChange) {
  move_flange(10);
  raw().execute("UPDATE relation SET x = 77 WHERE x = 11");
  EXPECT_THAT(error_of([&] { undo(); }), HasSubstr("another program"));
  EXPECT_EQ(flange_x(), 77);
}

TEST_F(ProjectFile, MigratesByTheStepsThatItLacksOrNotAtAll) {
  std::vector<std::string_view> steps(migrations().begin(), migrations().end());
  steps.insert(steps.end(), {"CREATE TABLE later (x)", "not SQL"});
  EXPECT_THROW(migrate(raw(), steps), Error);
  EXPECT_EQ(raw().number("PRAGMA user_version"), migrations().size());

  steps.back() = "INSERT INTO later VALUES (7)";
  migrate(raw(), steps);
  migrate(raw(), steps);
  EXPECT_EQ(raw().number("SELECT sum(x) FROM later"), 7);
  EXPECT_THAT(error_of([&] { return Project(file); }), HasSubstr("Use a newer Maquette"));
}

TEST_F(ProjectFile, OfTheFirstFormatOpensWholeAndTakesItsPlacesAsImported) {
  const assembly::Bom before = Project(file).read_tree().bom();
  raw().execute(R"(
      DROP TABLE parameter; DROP TABLE feature_model; DROP TABLE position;
      DROP TABLE saved_feature; DROP TABLE checkpoint; DROP TABLE raised_problem;
      DROP TABLE design_item; DROP TABLE attachment; DROP TABLE function_result;
      DROP TABLE datum; DROP TABLE imported; DROP TABLE change; DROP TABLE edition;
      DROP INDEX relation_by_child; DROP TABLE setting; ALTER TABLE finding DROP COLUMN face_gap;
      ALTER TABLE finding DROP COLUMN hole_offset; ALTER TABLE finding DROP COLUMN hole_tilt;
      ALTER TABLE part DROP COLUMN owner; ALTER TABLE relation DROP COLUMN fixed;
      ALTER TABLE relation DROP COLUMN instance;
      DROP TABLE baseline;
      DROP TABLE team; DROP TABLE outbox; DROP TABLE conflict; DROP TABLE unsent_result; DROP TABLE horizon;
      DROP TABLE comment; ALTER TABLE decision DROP COLUMN thread;
      DROP TABLE mark; DROP TABLE motion_item; ALTER TABLE relation DROP COLUMN colours;
      ALTER TABLE finding DROP COLUMN clearings;
      PRAGMA user_version = 1)");
  EXPECT_TRUE(Project(file).read_tree().bom() == before);
  move_flange(5);
  EXPECT_THAT(offsets_since_import(Project(file).read_tree()), SizeIs(1));
}

TEST_F(ProjectFile, IsToldFromOtherDatabases) {
  raw().execute("PRAGMA application_id = 1");
  EXPECT_THAT(error_of([&] { return Project(file); }), HasSubstr("another program"));
}

}  // namespace
}  // namespace maquette::db
