cmake_minimum_required(VERSION 3.25)

find_program(CCACHE ccache)
if(CCACHE)
  # Without this sloppiness ccache refuses every file that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
          CCACHE_BASEDIR=${CMAKE_CURRENT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
endif()

project(maquette VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Digital mock-up viewer that finds and fixes what collides")

option(MAQUETTE_TESTS "Build the tests" OFF)
option(MAQUETTE_BENCH "Build the benchmark" OFF)
option(MAQUETTE_PYTHON "Build the Python module" OFF)
option(MAQUETTE_CONDA "The libraries are conda-forge's" OFF)
set(MAQUETTE_SANITIZE "" CACHE STRING "Build with Clang's sanitizers: address or thread")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# The layers go into the Python module too. With hidden names that costs the program no speed.
add_compile_options(-fPIC -fvisibility=hidden)

include(tools/cmake/dependencies.cmake)
include(tools/cmake/sanitizers.cmake)
include(tools/cmake/layer.cmake)

# From the bottom up. tools/check_layers.py holds the same order.
add_subdirectory(modeler)
add_subdirectory(db)
add_subdirectory(assets)
add_subdirectory(render)
if(MAQUETTE_SANITIZE)
  # The rest computes little, and so builds in half the time.
  add_compile_options(-O0)
  maquette_precompile(maquette_unoptimised)
  set(precompiled maquette_unoptimised)

  # Of each template the linker keeps the first copy, so the optimised ones of Eigen come first.
  add_link_options("LINKER:--whole-archive,$<TARGET_FILE:base>,$<TARGET_FILE:mesh>,\
$<TARGET_FILE:assembly>,$<TARGET_FILE:interference>,--no-whole-archive")
endif()
add_subdirectory(app)
if(MAQUETTE_PYTHON)
  add_subdirectory(app/python)
endif()
add_subdirectory(packaging)
maquette_guide_fuzzer(base faceting assembly exchange sketch layout process family feature db commands)

if(MAQUETTE_TESTS OR MAQUETTE_BENCH)
  add_subdirectory(tests/support)
endif()
if(MAQUETTE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(MAQUETTE_BENCH)
  add_subdirectory(tools/benchmarks)
endif()
