#include "app/commands/jobs.hpp"
#include "tools/benchmarks/direct_attempt.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scene_peers.hpp"
#include "tools/benchmarks/tweak_attempt.hpp"
#include "tools/benchmarks/viewer_peer.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

namespace {

using namespace maquette;

// The library's own table puts all figures of a row on one line.
class Listing : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    fmt::print("{} cores at {:.1f} GHz\n", context.cpu_info.num_cpus,
               context.cpu_info.cycles_per_second / 1e9);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      has_failed = has_failed || run.error_occurred;
      fmt::print("\n{}: {}\n", run.run_name.function_name,
                 run.error_occurred ? "FAILED. " + run.error_message
                                    : fmt::format("{:.3f} s", run.real_accumulated_time));
      for (const auto& [name, figure] : run.counters) {
        fmt::print("  {:<34}{:>12.6g}\n", name, std::round(100 * figure.value) / 100);
      }
    }
  }

  bool has_failed = false;
};

void add_row(const char* name, bench::Row (*measure)(const bench::Subject&),
             const bench::Subject& subject) {
  const auto run = [=, &subject](benchmark::State& state) {
    while (state.KeepRunning()) {
      try {
        const bench::Row row = measure(subject);
        state.SetIterationTime(row.seconds);
        state.counters.insert(row.figures.begin(), row.figures.end());
      } catch (const std::exception& failure) {
        state.SkipWithError(failure.what());
      }
    }
  };
  benchmark::RegisterBenchmark(name, run)->Iterations(1)->UseManualTime();
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc == 2 && argv[1] == kernel::worker_flag) {
    std::vector<kernel::Job> jobs = commands::worker_jobs();
    jobs.insert(jobs.end(), {bench::attempt_job, bench::tweak_job, bench::collision_job,
                             bench::xcaf_job, bench::viewer_job});
    return kernel::serve(jobs);
  }

  benchmark::Initialize(&argc, argv);
  bench::Subject subject(argc > 1 ? argv[1] : "");
  for (const std::string_view file : std::span(argv + 1, argv + argc)) {
    (file.ends_with(".json") ? subject.lists_of_plants : subject.files).emplace_back(file);
  }
  add_row("fresh_check", bench::fresh_check, subject);
  add_row("fit_up", bench::fit_up, subject);
  add_row("problems", bench::problems_beside_check, subject);
  add_row("rows_summary", bench::rows_summary, subject);
  add_row("flat_summary", bench::flat_summary, subject);
  add_row("heap_summary", bench::heap_summary, subject);
  add_row("heap_import", bench::heap_import, subject);
  add_row("file_imports", bench::file_imports, subject);
  add_row("first_picture", bench::first_picture, subject);
  add_row("face_growth", bench::face_growth, subject);
  add_row("tenfold", bench::tenfold, subject);
  add_row("edit_growth", bench::edit_growth, subject);
  add_row("faceting_survey", bench::faceting_survey, subject);
  add_row("reopening", bench::reopening, subject);
  add_row("orbiting", bench::orbiting, subject);
  add_row("dragging", bench::dragging, subject);
  add_row("planted_moves", bench::planted_moves, subject);
  add_row("repositioning", bench::repositioning, subject);
  add_row("motion", bench::motion_proof, subject);
  add_row("comparing", bench::comparing, subject);
  add_row("publishing", bench::publishing, subject);
  add_row("teaming", bench::teaming, subject);
  add_row("million", bench::million, subject);
  add_row("unique", bench::unique, subject);
  add_row("large_review", bench::large_review, subject);
  add_row("growth", bench::growth, subject);
  add_row("large_mesh", bench::large_mesh, subject);
  add_row("sketch_solver", bench::sketch_solver, subject);
  add_row("quick_tweak", bench::quick_tweak, subject);
  add_row("direct_survey", bench::direct_survey, subject);
  add_row("tweak_survey", bench::tweak_survey, subject);
  add_row("direct_locality", bench::direct_locality, subject);
  add_row("dimensioning", bench::dimensioning, subject);

  Listing listing;
  benchmark::RunSpecifiedBenchmarks(&listing);
  return listing.has_failed ? 1 : 0;
} catch (const std::exception& failure) {
  std::fputs(failure.what(), stderr);
  return 2;
}
