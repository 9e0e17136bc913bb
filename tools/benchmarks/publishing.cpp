// The review for the browser: its size, its first picture and its orbit, in Chromium.
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scenes.hpp"

#include <nlohmann/json.hpp>

namespace maquette::bench {
namespace {

// The page's search must find a name as often as the product has it.
void measure_page(const Subject& subject, const std::string& project, const std::string& name,
                  Row& row) {
  const std::string page = subject.folder / "review.html";
  row.note(name + "_publish", run_measured({"publish", project, "-o", page}));
  row.figures[name + "_page_MB"] = static_cast<double>(std::filesystem::file_size(page)) / 1e6;

  const auto mockup = open_mockup(project);
  const assembly::Tree& tree = mockup->tree();
  const assembly::Occurrence last = tree.size() - 1;
  const support::Outcome timed =
      support::Process({"/usr/bin/python3", "-B", support::source_file("tests/web/timing.py"), page,
                        tree.part_at(last).name})
          .wait();
  if (timed.status != 0) {
    throw Error("The browser has failed: {}", timed.err);
  }
  const nlohmann::json seen = nlohmann::json::parse(timed.out);
  if (!seen["errors"].empty() || seen["has_turned"] != true || seen["found"] < tree.uses_of(last)) {
    throw Error("The page of {} is not whole: {}", name, timed.out);
  }
  row.figures[name + "_first_picture_ms"] = seen["first_picture_ms"];
  row.figures[name + "_live_ms"] = seen["live_ms"];
  row.figures[name + "_frames_a_second"] = seen["frames_a_second"];
}

}  // namespace

Row publishing(const Subject& subject) {
  Row row;
  const std::string project = subject.folder / "published.maq";
  for (const std::string& file : subject.files) {
    const std::string name = std::filesystem::path(file).stem();
    const double import = run_typical({"import", file, "-o", project, "--force"}).outcome.seconds;
    measure_page(subject, project, name, row);
    row.figures[name + "_page_over_file"] = 1e6 * row.figures[name + "_page_MB"] /
                                            static_cast<double>(std::filesystem::file_size(file));
    row.figures[name + "_first_picture_over_import"] =
        row.figures[name + "_first_picture_ms"] / 1000 / import;
  }
  run_or_throw({"backup", rows_of(subject, 1000).project, "-o", project, "--force"});
  measure_page(subject, project, "rows", row);
  row.seconds = row.figures["rows_first_picture_ms"] / 1000;
  return row;
}

}  // namespace maquette::bench
