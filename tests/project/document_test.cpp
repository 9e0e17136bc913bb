// The product as a library: edits, other writers, and the store of meshes.
#include "app/project/move_edits.hpp"
#include "app/project/part_edits.hpp"
#include "modeler/assembly/move.hpp"
#include "tests/commands/edited.hpp"

namespace maquette::project {
namespace {

class OpenProject : public commands::Edited {
 protected:
  OpenProject() {
    build(
        "params --add gap=30\nadd /top block --box 10,10,10\nadd /top pin --cylinder 4,20\n"
        "position /top/pin x=gap\nadd /top plate\n"
        "feature /top/plate add boss at=0,0 length=40 width=20 depth=thickness=5");
  }

  Document opened() const { return Document::open(project, {}, services); }

  std::int64_t count_of(const std::string& rows) const {
    return db::Project(project).database().number("SELECT count(*) FROM " + rows);
  }

  static std::string lift(Edit& edit) {
    return move(edit, edit.tree().find("/top/block"), {.by = {0, 0, 5}});
  }

  static auto setting(const std::string& name, const std::string& value) {
    return [=](Edit& edit) { return set_parameters(edit, std::array{Assignment{name, value}}); };
  }

  kernel::Workers workers;
  Progress progress;
  Services services{workers, progress, [](const std::string&) {}};
};

TEST_F(OpenProject, AfterEditsIsWhatItsFileHoldsAndLeavesEarlierMockupsAlone) {
  Document document = opened();
  const std::shared_ptr<const assembly::Mockup> before = document.mockup();
  const assembly::Bom first = before->tree().bom();
  EXPECT_EQ(document.edit(lift, services).description, "Move /top/block by 0, 0, 5 mm");
  document.edit(setting("gap", "45"), services);
  document.edit(setting("thickness", "8"), services);
  EXPECT_EQ(document.edit(setting("gap", "45"), services).description, std::nullopt);

  EXPECT_TRUE(document.tree().bom() == db::Project(project).read_tree().bom());
  EXPECT_TRUE(before->tree().bom() == first);
  EXPECT_THAT(place_of("/top/pin"), is_near({45, 0, 0}));
  EXPECT_NEAR(volume_of("/top/plate"), 6400, 1e-6);
}

TEST_F(OpenProject, LetsAnotherWriterInWhileAnEditIsMadeAndThenMakesItAgain) {
  Document document = opened();
  int tries = 0;
  document.edit(
      [&](Edit& edit) {
        if (++tries == 1) {
          by("Lee", "move /top/block --by 7,0,0");
        }
        return lift(edit);
      },
      services);
  EXPECT_EQ(tries, 2);
  EXPECT_THAT(place_of("/top/block"), is_near({7, 0, 5}));
}

TEST_F(OpenProject, TakesTheLockOnceItHasBeenOvertakenThreeTimes) {
  Document document = opened();
  int others = 0;
  document.edit(
      [&](Edit& edit) {
        const support::Outcome other = support::run_maquette(words_of("move /top/block --by 1,0,0"),
                                                             {"MAQUETTE_LOCK_WAIT=0.1"});
        others += other.status == 0 ? 1 : 0;
        return lift(edit);
      },
      services);
  EXPECT_EQ(others, 3);
  EXPECT_THAT(place_of("/top/block"), is_near({3, 0, 5}));
}

TEST_F(OpenProject, RefusesAnEditThatMakesACycle) {
  const std::int64_t steps = count_of("history");
  const auto cycle = [](Edit& edit) {
    assembly::Bom bom = edit.tree().bom();
    bom.relate(edit.tree().part_at(0).id, edit.tree().part_at(0).id);
    edit.take(std::move(bom));
    return "cycle";
  };
  EXPECT_THAT(error_of([&] { opened().edit(cycle, services); }), HasSubstr("top > top"));
  EXPECT_EQ(count_of("history"), steps);
}

TEST_F(OpenProject, KeepsOnlyTheMeshesInUseAndTheShapesThatUndoCanReach) {
  for (const char* thickness : {"6", "7", "8"}) {
    edit(std::string("set thickness=") + thickness);
  }
  EXPECT_EQ(count_of("model WHERE mesh IS NOT NULL"), 3);
  EXPECT_EQ(count_of("model WHERE substr(geometry, 1, 4) <> CAST('zlib' AS BLOB)"), 3);
  EXPECT_EQ(count_of("model"), 6);

  edit("undo");
  edit("undo");
  EXPECT_NEAR(volume_of("/top/plate"), 4800, 1e-6);
  edit("move /top/block --by 1,0,0");  // Nothing can be redone now.
  EXPECT_EQ(count_of("model"), 4);
  edit("undo");
  edit("undo");
  EXPECT_NEAR(volume_of("/top/plate"), 4000, 1e-6);
}

TEST_F(OpenProject, LoadsOnlyTheMeshesThatAreAskedFor) {
  Document document = Document::open_project(project, services);
  const assembly::Mockup some =
      document.mockup_under(std::array{std::string("/top/pin")}, services);
  const auto model_at = [&](const assembly::Mockup& mockup, const char* path) {
    return mockup.model(mockup.tree().use_of(mockup.tree().find(path)).part);
  };
  EXPECT_NE(model_at(some, "/top/pin"), nullptr);
  EXPECT_EQ(model_at(some, "/top/block"), nullptr);

  const assembly::Mockup summary = document.summary(services);
  EXPECT_THAT(model_at(summary, "/top/block")->bodies.at(0).triangles, IsEmpty());
  EXPECT_NEAR(mesh::mass_of(*model_at(summary, "/top/block")).volume, 1000, 1e-9);
}

TEST_F(OpenProject, ItsStoreDropsMeshesPastItsBudgetButNeverLoadsAHeldOneTwice) {
  const db::Project file(project);
  const assembly::Tree tree = file.read_tree();
  const std::array pin{tree.part_at(tree.find("/top/pin")).model.value()};
  ModelStore store(file, 1);
  auto held = store.load(pin, services).at(pin[0]);
  EXPECT_EQ(store.bytes_kept(), 0);
  EXPECT_EQ(store.load(pin, services).at(pin[0]), held);
  const std::weak_ptr<const mesh::Model> watched = held;
  held = nullptr;
  EXPECT_TRUE(watched.expired());

  ModelStore roomy(file);
  const std::weak_ptr<const mesh::Model> kept = roomy.load(pin, services).at(pin[0]);
  EXPECT_FALSE(kept.expired());
}

}  // namespace
}  // namespace maquette::project
