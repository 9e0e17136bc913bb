#include "app/commands/jobs.hpp"
#include "tests/kernel/faulty_jobs.hpp"

#include <gmock/gmock.h>

int main(int argc, char** argv) {
  using namespace maquette;

  if (argc == 2 && argv[1] == kernel::worker_flag) {
    std::vector<kernel::Job> jobs = commands::worker_jobs();
    jobs.insert(jobs.end(), {kernel::echo_job, kernel::process_id_job, kernel::throwing_job,
                             kernel::crashing_job, kernel::starving_job, kernel::hanging_job});
    return kernel::serve(jobs);
  }

  // The same cases in every run, unless RC_PARAMS asks for others.
  setenv("RC_PARAMS", "seed=1 max_success=100 noshrink=1", 0);
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
