#include "modeler/base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace maquette {

int core_count() {
  return tbb::this_task_arena::max_concurrency();
}

void in_parallel(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  const auto run = [&] {
    tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner());
  };
  if (threads > 0 && threads < core_count()) {
    tbb::task_arena(threads).execute(run);
  } else {
    tbb::this_task_arena::isolate(run);
  }
}

}  // namespace maquette
