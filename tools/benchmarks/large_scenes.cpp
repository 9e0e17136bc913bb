// Whole jobs on the largest scenes: their times and their memory.
#include "modeler/platform/files.hpp"
#include "tools/benchmarks/pictures.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scene_peers.hpp"
#include "tools/benchmarks/summaries.hpp"

#include <nlohmann/json.hpp>

namespace maquette::bench {

namespace {

void note_orbit(Row& row, const std::string& project) {
  const Orbit orbit = orbit_of(project);
  row.figures["orbit_frame_ms"] = orbit.frame_ms;
  row.figures["orbit_MB"] = orbit.run.megabytes;
}

}  // namespace

Row million(const Subject& subject) {
  const Scene& scene = rows_of(subject, 10'000);
  Row row{scene.import.outcome.seconds};
  row.note("import", scene.import);
  row.note("picture", picture_of(scene.project));
  note_orbit(row, scene.project);
  const Measured summary = row.note("summary", summarise_copies(subject, scene));
  const Measured all = row.note("check", run_measured({"check", scene.project, "--json"}));
  if (count_in(all, "clash") != count_in(summary, "clash")) {
    throw Error("The check and its summary differ.");
  }
  row.figures["clashes"] = static_cast<double>(count_in(all, "clash"));

  const PeerRun& peer = collide_by_fcl(scene);
  row.figures["fcl_ms"] = 1000 * peer.seconds;
  row.figures["fcl_MB"] = peer.megabytes;
  return row;
}

Row unique(const Subject& subject) {
  constexpr std::size_t parts = 5000;
  const Scene& scene = unique_parts(subject, parts);
  Row row{scene.import.outcome.seconds};
  row.note("import", scene.import);
  row.note("picture", picture_of(scene.project));
  note_orbit(row, scene.project);
  const Measured summary = row.note("summary", summarise(scene.project));
  const auto mockup = open_mockup(scene.project);
  const Measured tree = row.note("tree", run_measured({"tree", scene.project}));
  const Measured gap = row.note(
      "measure",
      run_measured({"measure", scene.project, mockup->tree().path_of(mockup->tree().size() - 2),
                    mockup->tree().path_of(mockup->tree().size() - 1), "--json"}));
  if (std::cmp_less(std::ranges::count(tree.outcome.out, '\n'), parts) ||
      nlohmann::json::parse(gap.outcome.out)["distance"] <= 0) {
    throw Error("The tree lacks parts, or two parts that are clear have no distance.");
  }
  if (mockup->models().size() != parts ||
      count_in(summary, "clash") + count_in(summary, "contact") > 0) {
    throw Error("The parts do not all differ, or are not all clear of each other.");
  }
  return row;
}

Row large_review(const Subject& subject) {
  const Scene& scene = flat_of(subject, 1000);
  const std::string project = subject.folder / "reviewed.maq";
  const std::string table = subject.folder / "findings.csv";
  std::filesystem::copy_file(scene.project, project,
                             std::filesystem::copy_options::overwrite_existing);
  const Measured one = run_measured({"check", subject.project, "--contacts", "--json"});

  Row row{scene.import.outcome.seconds};
  row.note("import", scene.import);
  row.note("picture", picture_of(project));
  note_orbit(row, project);
  row.note("tree", run_measured({"tree", project}));
  const Measured first = row.note("check", run_measured({"check", project, "--json"}));
  row.note("csv", run_measured({"check", project, "--csv", table}));
  row.note("html", run_measured({"check", project, "--html", subject.folder / "findings.html"}));
  row.note("move", run_measured({"move", project, open_mockup(project)->tree().path_of(1), "--by",
                                 "0,0,-10000"}));
  row.note("undo", run_measured({"undo", project}));
  const Measured again = row.note("check_again", run_measured({"check", project, "--json"}));

  for (const char* kind : {"clash", "hole_offset"}) {
    if (subject.parts.size() > 1 && (count_in(first, kind) != 1000 * count_in(one, kind) ||
                                     count_in(again, kind) != count_in(first, kind))) {
      throw Error("The copies do not each have the subject's findings of the kind '{}'.", kind);
    }
  }
  row.figures["findings"] = static_cast<double>(std::ranges::count(read_file(table), '\n') - 1);
  return row;
}

}  // namespace maquette::bench
