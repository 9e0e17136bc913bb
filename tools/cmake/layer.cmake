# Settings for all of our own code.
add_library(maquette_options INTERFACE)
target_include_directories(maquette_options INTERFACE ${PROJECT_SOURCE_DIR})
# Our own assertions stay on; Eigen's guard each coordinate and would halve a check's speed.
target_compile_definitions(maquette_options INTERFACE EIGEN_NO_DEBUG)
target_link_libraries(maquette_options INTERFACE Eigen3::Eigen fmt::fmt Threads::Threads)
target_compile_options(maquette_options INTERFACE
  -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
  # A warning that a compiler newer than Debian 12's has invented must not stop a user's build.
  $<$<OR:$<CXX_COMPILER_ID:Clang>,$<VERSION_LESS:$<CXX_COMPILER_VERSION>,13>>:-Werror>
  # GCC takes the sources of a unit for headers, and their private names for shared ones.
  $<$<CXX_COMPILER_ID:GNU>:-Wshadow=local -Wno-subobject-linkage>
  # The program's link drops the code that only the kernel's jobs reach.
  -ffunction-sections -fdata-sections
  # GCC 12 sees overflows that are not there in std::string (its bugs 105329 and 105651).
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow -Wno-array-bounds>
  # Later ones take any reference that a temporary span or list hands out for a dangling one.
  $<$<AND:$<CXX_COMPILER_ID:GNU>,$<VERSION_GREATER:$<CXX_COMPILER_VERSION>,13>>:-Wno-dangling-reference>
  # No fused multiply-add, so that every processor gives the same verdicts.
  -ffp-contract=off -fno-math-errno)

file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/precompiled.cpp CONTENT "")
function(maquette_precompile target)
  add_library(${target} OBJECT ${CMAKE_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(${target} PRIVATE maquette_options)
  target_precompile_headers(${target} PRIVATE
    <Eigen/Core> <Eigen/Geometry> <fmt/format.h> <fmt/ranges.h>
    <algorithm> <filesystem> <functional> <map> <memory> <mutex>
    <optional> <span> <string> <unordered_map> <vector>)
endfunction()

# One precompiled header serves every target that has the same flags.
maquette_precompile(maquette_precompiled)
set(precompiled maquette_precompiled)

function(maquette_compile target)
  target_link_libraries(${target} PUBLIC maquette_options)
  target_precompile_headers(${target} REUSE_FROM ${precompiled})
endfunction()

# Compiles the sources of each folder as one unit, which takes a third of the time: they share
# their headers and templates. So a private name must be unique within its folder.
function(maquette_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE path)
    cmake_path(GET path PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# A layer is a library of all sources in one folder and below it. USES names the layers under it,
# and LIBRARIES the outside ones, whose headers stay out of the layers above.
function(maquette_layer name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name} STATIC ${sources})
  maquette_compile(${name})
  maquette_unite(${name})
  target_link_libraries(${name} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
endfunction()
