// Work on all cores.
#pragma once

#include <cstddef>
#include <functional>

namespace maquette {

int core_count();

/// Calls `task` for each index below `count`, on threads that are kept between calls. With 0
/// threads it uses all cores. The first exception stops the rest and is thrown again here.
void in_parallel(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace maquette
