// How well and how fast moves are proposed, and what a drag with attached parts takes.
#include "app/project/document.hpp"
#include "modeler/motion/probe.hpp"
#include "modeler/platform/files.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scenes.hpp"

#include <nlohmann/json.hpp>

namespace maquette::bench {
namespace {

namespace fs = std::filesystem;
using assembly::Occurrence;
using nlohmann::json;

constexpr int frames_of_a_drag = 120;
constexpr double push = 2.5;

// The faults and doubts, by their titles.
std::map<std::string, json> open_problems_of(const std::string& project) {
  std::map<std::string, json> open;
  const json answer = json::parse(run_or_throw({"problems", project, "--json"}, 1).out);
  for (const json& problem : answer["problems"]) {
    if (problem["verdict"] != "intended") {
      open[problem["title"]] = problem;
    }
  }
  return open;
}

// A plant is mended if afterwards the product has no problem that its file does not have.
bool is_mended(const std::string& project, const std::string& path,
               const std::map<std::string, json>& of_the_file) {
  const auto is_known = [&](const auto& entry) { return of_the_file.contains(entry.first); };
  std::map<std::string, json> planted = open_problems_of(project);
  std::erase_if(planted, is_known);
  if (planted.empty()) {
    throw Error("Moving {} has brought no problem.", path);
  }
  const auto own = std::ranges::find_if(
      planted, [&](const auto& entry) { return entry.second["suspect"] == path; });
  run_or_throw(
      {"resolve", project, (own != planted.end() ? own : planted.begin())->second["id"], "--apply"},
      1);
  return std::ranges::all_of(open_problems_of(project), is_known);
}

// Of the screwed parts near the middle of the product, the one that takes the most along and is
// still tied to the rest.
assembly::Occurrences largest_set_in(motion::HoldGraph& graph, std::size_t parts_of_a_copy) {
  const std::vector<interference::Member> all =
      interference::members_under(graph.surroundings().mockup(), {0});
  const std::size_t first = 555 * parts_of_a_copy;
  assembly::Occurrences best;
  for (const interference::Member& part : std::span(all).subspan(first, parts_of_a_copy)) {
    if (!graph.surroundings().catalogue().at(part.occurrence).is_bought &&
        !graph.joints_through(part).empty()) {
      if (assembly::Occurrences set = with_attached(graph, {part.occurrence});
          set.size() > best.size() && !ties_of(graph, set).empty()) {
        best = std::move(set);
      }
    }
  }
  if (best.empty()) {
    throw Error("The subject has no screwed part.");
  }
  return best;
}

// Returns the part that was dragged.
Occurrence time_a_drag(Row& row, const std::string& name, const assembly::Mockup& mockup,
                       std::size_t parts_of_a_copy) {
  Progress progress;
  motion::HoldGraph scout(mockup, tolerance::contact, progress);
  const Occurrence node = largest_set_in(scout, parts_of_a_copy).front();

  assembly::Occurrences set;
  std::vector<motion::Tie> ties;
  row.figures[name + "_find_set_ms"] =
      1000 * seconds_for([&] {
        motion::HoldGraph graph(mockup, tolerance::contact, progress);
        set = with_attached(graph, {node});
        ties = ties_of(graph, set);
      });
  motion::Probe probe(mockup, set, true, tolerance::contact);
  std::vector<double> times(frames_of_a_drag);
  std::size_t broken = 0;
  std::size_t clashes = 0;
  for (int frame = 0; frame < frames_of_a_drag; ++frame) {
    times[frame] = seconds_for([&] {
      const Pose motion = translation(Vec3(20, 12.4, 6.8) * (frame + 1) / frames_of_a_drag);
      clashes = probe.survey(motion, false, progress).clashes.size();
      broken = aftermath_of(ties, motion, false).broken.size();
    });
  }
  if (broken == 0 || clashes == 0) {
    throw Error("A screwed set was dragged askew, and broke {} joints with {} clashes.", broken,
                clashes);
  }
  row.figures[name + "_set_parts"] = static_cast<double>(probe.movers({}).size());
  row.figures[name + "_frame_ms"] = 1000 * median_of(times);
  row.figures[name + "_worst_frame_ms"] = 1000 * std::ranges::max(times);
  return node;
}

void time_a_proposal(Row& row, const std::string& name, const std::string& project,
                     const std::string& path) {
  run_or_throw({"move", project, path, "--only-here", "--by", std::to_string(push) + ",0,0"});
  kernel::Workers workers;
  Progress progress;
  const project::Services services{workers, progress, [](const std::string&) {}};
  project::Document document = project::Document::open(project, {}, services);
  const interference::Settings settings{.fit_up = interference::FitLimits()};
  const double check = seconds_for([&] { document.check(settings, true, services); });
  const auto review = document.check(
      {.fit_up = settings.fit_up, .fasteners = true, .problems = true}, false, services);
  const auto problem = std::ranges::find(review->problems, review->mockup->tree().find(path),
                                         &problems::Problem::suspect);
  if (problem == review->problems.end()) {
    throw Error("No problem suspects {}.", path);
  }

  remedy::Resolution resolution;
  const double seconds = seconds_for(
      [&] { resolution = document.resolve(*review, {problem->findings.front(), true}, services); });
  if (resolution.proposals.empty() ||
      (resolution.proposals[0].plan.moves.at(0).motion.by + push * Vec3::UnitX()).norm() >
          tolerance::contact) {
    throw Error("The first proposal does not put {} back.", path);
  }
  row.seconds += seconds;
  row.figures[name + "_check_ms"] = 1000 * check;
  row.figures[name + "_proposal_ms"] = 1000 * seconds;
  row.figures[name + "_proposal_in_checks"] = seconds / check;
}

}  // namespace

Row planted_moves(const Subject& subject) {
  Row row{0, {{"plants", 0}, {"mended", 0}, {"mended_without_memory", 0}}};
  const std::string project = subject.folder / "planted.maq";
  const std::string again = subject.folder / "planted_again.maq";
  const std::string step = subject.folder / "planted.step";
  for (const fs::path list : subject.lists_of_plants) {
    const json files = json::parse(read_file(list));
    for (const auto& [file, entry] : files.items()) {
      for (const json& plant : entry["plant"]) {
        run_or_throw({"import", list.parent_path() / file, "-o", project, "--force"}, 1);
        const std::map<std::string, json> of_the_file = open_problems_of(project);
        run_or_throw({"move", project, plant["path"], "--by", plant["by"]});
        run_or_throw({"export", project, "-o", step, "--force"});
        run_or_throw({"import", step, "-o", again, "--force"}, 1);
        row.seconds += seconds_for([&] {
          row.figures["mended"] += is_mended(project, plant["path"], of_the_file) ? 1 : 0;
          row.figures["mended_without_memory"] +=
              is_mended(again, plant["path"], of_the_file) ? 1 : 0;
        });
        ++row.figures["plants"];
      }
    }
  }
  return row;
}

Row repositioning(const Subject& subject) {
  Row row;
  for (const auto& [name, scene] :
       {std::pair("rows", &rows_of(subject, 1000)), {"flat", &flat_of(subject, 1000)}}) {
    const std::string project = subject.folder / (std::string(name) + "_pushed.maq");
    fs::copy_file(scene->project, project, fs::copy_options::overwrite_existing);
    const auto mockup = open_mockup(project);
    const Occurrence node = time_a_drag(row, name, *mockup, scene->parts / 1000);
    time_a_proposal(row, name, project, mockup->tree().path_of(node));
  }
  return row;
}

}  // namespace maquette::bench
