#include "modeler/base/parallel.hpp"
#include "tests/expect.hpp"
#include "tests/kernel/faulty_jobs.hpp"

#include <thread>

namespace maquette::kernel {
namespace {

class WorkerProcesses : public testing::Test {
 protected:
  std::string run(const Job& job, std::string_view request = "", double seconds = 60) {
    return workers.run(job.name, request, Seconds(seconds), progress);
  }

  Workers workers;
  Progress progress;
};

TEST_F(WorkerProcesses, CarryMoreBytesThanASocketHolds) {
  std::string bytes(5'000'000, '\0');
  bytes[4'000'000] = 'x';
  EXPECT_TRUE(run(echo_job, bytes) == bytes);
}

TEST_F(WorkerProcesses, AreOtherProcessesAndStayWarm) {
  const std::string first = run(process_id_job);
  EXPECT_NE(first, std::to_string(getpid()));
  EXPECT_EQ(run(process_id_job), first);
}

TEST_F(WorkerProcesses, PassOnAnError) {
  EXPECT_EQ(error_of([&] { run(throwing_job, "that"); }), "cannot do that");
}

TEST_F(WorkerProcesses, LoseOneJobToACrash) {
  EXPECT_THAT(error_of([&] { run(crashing_job); }), HasSubstr("crashed (Segmentation fault)"));
  EXPECT_EQ(run(echo_job, "next"), "next");
}

TEST_F(WorkerProcesses, AreReplacedOnceTheyHaveRunOutOfMemory) {
  const std::string first = run(process_id_job);
  EXPECT_THAT(error_of([&] { run(starving_job); }), HasSubstr("ran out of memory"));
  EXPECT_NE(run(process_id_job), first);
}

TEST_F(WorkerProcesses, AreKilledWhenTheyHang) {
  const pid_t worker = std::stoi(run(process_id_job));
  EXPECT_THAT(error_of([&] { run(hanging_job, "", 0.2); }), HasSubstr("no answer in 0.2 s"));
  EXPECT_EQ(kill(worker, 0), -1);
  EXPECT_EQ(run(echo_job, "next"), "next");
}

TEST_F(WorkerProcesses, StopWhenCancelled) {
  const std::jthread user([&] { progress.cancel(); });
  EXPECT_THROW(run(hanging_job, "", 1e6), Cancelled);
}

TEST(KernelProgram, IsNamedIfItIsMissing) {
  EXPECT_THAT([] { Workers("/no/such/kernel").run(echo_job.name, "", Seconds(5), Progress()); },
              testing::ThrowsMessage<NoKernel>(HasSubstr("could not be started: /no/such/kernel")));
}

TEST(SideBySide, RunsEachTaskOnceAndPassesOnAFailure) {
  std::vector<int> runs(1000);
  side_by_side(runs.size(), [&](std::size_t index) { ++runs[index]; });
  EXPECT_THAT(runs, testing::Each(1));
  EXPECT_EQ(error_of([] { side_by_side(9, [](std::size_t) { throw Error("no"); }); }), "no");
}

}  // namespace
}  // namespace maquette::kernel
