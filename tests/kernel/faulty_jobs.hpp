// Jobs that fail in each way that the kernel can. The test program's workers serve them.
#pragma once

#include "modeler/base/error.hpp"
#include "modeler/kernel/workers.hpp"

#include <unistd.h>

#include <csignal>

namespace maquette::kernel {

inline constexpr Job echo_job{"echo", [](std::string_view text) { return std::string(text); }};

inline constexpr Job process_id_job{"process id",
                                    [](std::string_view) { return std::to_string(getpid()); }};

inline constexpr Job throwing_job{
    "throw", [](std::string_view text) -> std::string { throw Error("cannot do {}", text); }};

inline constexpr Job crashing_job{
    "crash", [](std::string_view) { return std::to_string(std::raise(SIGSEGV)); }};

inline constexpr Job starving_job{"starve",
                                  [](std::string_view) -> std::string { throw std::bad_alloc(); }};

inline constexpr Job hanging_job{"hang", [](std::string_view) { return std::to_string(pause()); }};

}  // namespace maquette::kernel
