// One edit of an open project, among 1,000 parts and among 100,000.
#include "app/project/move_edits.hpp"
#include "app/project/part_edits.hpp"
#include "tests/support/step_builder.hpp"
#include "tools/benchmarks/rows.hpp"

namespace maquette::bench {
namespace {

struct EditTimes {
  double move;
  double set;
};

// The blocks are all children of the root. One more part is a plate whose width is a parameter.
std::string flat_project(const support::Folder& folder, int blocks) {
  support::StepBuilder step;
  const auto top = step.product("top");
  const auto block = step.part("block", support::cube(10));
  for (int at = 0; at < blocks; ++at) {
    const int line = at / 300;
    step.use(top, block, translation({11.0 * (at % 300), 11.0 * line, 50}));
  }
  std::string project = folder / "flat.maq";
  run_or_throw({"import", folder.write("flat.step", step.text()), "-o", project});
  run_or_throw(
      {"run", project,
       folder.write("plate.txt",
                    "params --add width=20\nadd /top plate\nfeature /top/plate add boss at=0,0 "
                    "shape=rectangle length=width width=10 depth=5")});
  return project;
}

EditTimes edit_times(int blocks) {
  const support::Folder folder;
  kernel::Workers workers;
  Progress progress;
  const project::Services services{workers, progress, [](const std::string&) {}};
  const std::string file = flat_project(folder, blocks);
  project::Document document = project::Document::open_project(file, services);
  const assembly::Occurrence block = document.tree().find("/top/block");

  constexpr int runs = 15;
  std::vector<double> moves;
  std::vector<double> sets;
  for (int run = 1; run <= runs; ++run) {
    const project::Assignment width{"width", std::to_string(20 + run)};
    moves.push_back(seconds_for([&] {
      document.edit([&](project::Edit& edit) { return move(edit, block, {.by = {0, 0, 1}}); },
                    services);
    }));
    sets.push_back(seconds_for([&] {
      document.edit([&](project::Edit& edit) { return set_parameters(edit, {&width, 1}); },
                    services);
    }));
  }

  const auto reopened = open_mockup(file);
  const assembly::Tree& tree = reopened->tree();
  const double volume = reopened->weight(tree.use_of(tree.find("/top/plate")).part).volume;
  if (std::abs(volume - (20 + runs) * 10 * 5) > 1e-6 ||
      std::abs(tree.world_from(block).origin.z() - (50 + runs)) > 1e-9) {
    throw Error("The project does not hold the edits.");
  }
  return {median_of(moves), median_of(sets)};
}

}  // namespace

Row edit_growth(const Subject& /*subject*/) {
  const EditTimes small = edit_times(1000);
  const EditTimes large = edit_times(100'000);
  return {large.move + large.set,
          {{"move_small_ms", 1000 * small.move},
           {"move_large_ms", 1000 * large.move},
           {"move_ratio", large.move / small.move},
           {"set_small_ms", 1000 * small.set},
           {"set_large_ms", 1000 * large.set},
           {"set_ratio", large.set / small.set}}};
}

}  // namespace maquette::bench
