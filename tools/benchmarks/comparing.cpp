// Two large projects that differ in ten parts, compared beside a fresh check of one.
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scenes.hpp"

#include <nlohmann/json.hpp>

namespace maquette::bench {
namespace {

constexpr int edited_parts = 10;

// Moves five parts and deletes five. Returns their kinds of change, by their paths.
std::map<std::string, std::string> edit_ten(const Subject& subject, const std::string& project) {
  const auto mockup = open_mockup(project);
  const assembly::Tree& tree = mockup->tree();
  std::map<std::string, std::string> edits;
  std::string script;
  for (int count = 0; count < edited_parts; ++count) {
    auto part =
        static_cast<assembly::Occurrence>((tree.size() - 1) * (count + 0.37) / edited_parts);
    while (!tree.part_at(part).model) {
      ++part;
    }
    const bool moves = count % 2 == 0;
    edits[tree.path_of(part)] = moves ? "moved" : "removed";
    script += fmt::format("{} '{}' --only-here{}\n", moves ? "move" : "delete", tree.path_of(part),
                          moves ? " --by 0.7,0,0" : "");
  }
  run_or_throw({"run", project, subject.folder.write("ten.txt", script)}, 1);
  return edits;
}

// Returns the seconds of the comparison.
double compare_edited(const Subject& subject, const Scene& scene, const std::string& name,
                      Row& row) {
  const std::string before = subject.folder / "before.maq";
  const std::string after = subject.folder / "after.maq";
  for (const std::string& copy : {before, after}) {
    run_or_throw({"backup", scene.project, "-o", copy, "--force"});
  }
  const std::map<std::string, std::string> edits = edit_ten(subject, after);
  const Measured compared = run_typical({"compare", before, after, "--json"});
  const nlohmann::json found = nlohmann::json::parse(compared.outcome.out);
  std::map<std::string, std::string> reported;
  for (const nlohmann::json& change : found["changes"]) {
    reported[change["old"]] = change["kind"];
    for (const nlohmann::json& use : change.value("other_uses", nlohmann::json::array())) {
      reported[use["old"]] = change["kind"];
    }
  }
  if (reported != edits || !found["other_changes"].empty()) {
    throw Error("The comparison has {} changes, which are not the ten edits.", reported.size());
  }

  const double check = run_typical({"check", before, "--fresh", "--json"}).outcome.seconds;
  row.note(name, compared);
  row.figures[name + "_check_ms"] = 1000 * check;
  row.figures[name + "_over_check"] = compared.outcome.seconds / check;
  return compared.outcome.seconds;
}

}  // namespace

Row comparing(const Subject& subject) {
  Row row;
  row.seconds = compare_edited(subject, flat_of(subject, 1000), "flat", row);
  compare_edited(subject, rows_of(subject, 1000), "nested", row);
  row.figures["flat_over_a_tenth"] =
      row.seconds / compare_edited(subject, flat_of(subject, 100), "tenth", row);
  return row;
}

}  // namespace maquette::bench
