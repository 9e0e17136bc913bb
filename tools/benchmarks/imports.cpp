// Importing beside OpenCASCADE's own reader, and reopening beside importing.
#include "tools/benchmarks/pictures.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scene_peers.hpp"
#include "tools/benchmarks/scenes.hpp"

namespace maquette::bench {

namespace {

void require_parts(const std::string& project, std::size_t parts) {
  if (const std::size_t found = open_mockup(project)->tree().placed_parts(); found != parts) {
    throw Error("{} has {} parts, not {}.", project, found, parts);
  }
}

Row beside_xcaf(const Subject& subject, const std::string& file) {
  const std::string project = subject.folder / "imported.maq";
  Row row;
  row.seconds =
      row.note("import", run_typical({"import", file, "-o", project, "--force"})).outcome.seconds;
  const PeerRun peer = read_by_xcaf(file, false);
  require_parts(project, peer.parts);
  row.figures["xcaf_ms"] = 1000 * peer.seconds;
  row.figures["xcaf_MB"] = peer.megabytes;
  row.figures["xcaf_ratio"] = peer.seconds / row.seconds;
  return row;
}

}  // namespace

Row heap_import(const Subject& subject) {
  Row row = beside_xcaf(subject, heap_of(subject, 30'000).step);
  for (const std::size_t parts : {3000, 100'000, 300'000}) {
    const Scene& scene = heap_of(subject, parts);
    require_parts(scene.project, parts);
    row.note(fmt::format("import_{}", parts), scene.import);
  }
  return row;
}

Row reopening(const Subject& subject) {
  const std::string project = subject.folder / "imported.maq";
  Row row;
  const Measured import =
      row.note("import", run_typical({"import", largest_file(subject), "-o", project, "--force"}));
  row.seconds = row.note("picture", picture_of(project)).outcome.seconds;
  row.figures["import_ratio"] = import.outcome.seconds / row.seconds;
  row.note("rows_picture", picture_of(rows_of(subject, 1000).project));
  return row;
}

}  // namespace maquette::bench
