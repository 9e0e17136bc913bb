find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(support/|faults/failing_disk|fuzz/main)")
add_executable(maquette_tests ${sources})
maquette_unite(maquette_tests)
target_link_libraries(maquette_tests PRIVATE
  maquette_options support ui GTest::gmock rapidcheck TBB::tbb nlohmann_json::nlohmann_json
  imgui)
target_precompile_headers(maquette_tests PRIVATE <Eigen/Geometry> <filesystem> <gmock/gmock.h>)
target_compile_options(maquette_tests PRIVATE $<$<NOT:$<BOOL:${MAQUETTE_SANITIZE}>>:-O1>)

# Is loaded into the program, and stands between it and the disk.
add_library(failing_disk MODULE faults/failing_disk.cpp)
set_target_properties(failing_disk PROPERTIES PREFIX "" COMPILE_OPTIONS "" LINK_OPTIONS ""
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
add_dependencies(maquette_tests failing_disk maquette)

if(MAQUETTE_SANITIZE STREQUAL "address")
  add_executable(maquette_fuzz fuzz/main.cpp fuzz/targets.cpp fuzz/seeds.cpp)
  maquette_compile(maquette_fuzz)
  target_link_libraries(maquette_fuzz PRIVATE support)
  target_link_options(maquette_fuzz PRIVATE -fsanitize=fuzzer)
else()
  # So that the compiler and the linter see it in every build.
  add_library(maquette_fuzz OBJECT fuzz/main.cpp)
  maquette_compile(maquette_fuzz)
endif()

set(seconds 600)
if(MAQUETTE_SANITIZE)
  set(seconds 3000)
endif()
gtest_discover_tests(maquette_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT ${seconds})

add_test(NAME Tools COMMAND python3 -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/tools)
foreach(suite IN ITEMS Answering Looking Tabs Leaving)
  # Debian's Selenium is for Debian's Python.
  add_test(NAME Browser.${suite} COMMAND /usr/bin/python3 -B -m unittest test_review.${suite}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/web)
  set_tests_properties(Browser.${suite} PROPERTIES
    ENVIRONMENT MAQUETTE=$<TARGET_FILE:maquette> TIMEOUT ${seconds})
endforeach()
foreach(suite IN ITEMS Merging Guarding Scaling Storm)
  add_test(NAME Team.${suite} COMMAND python3 -B -m unittest test_team.${suite}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/team)
  set_tests_properties(Team.${suite} PROPERTIES
    ENVIRONMENT MAQUETTE=$<TARGET_FILE:maquette> TIMEOUT ${seconds})
endforeach()
# It keeps both cores busy, which would starve a window's test beside it.
set_tests_properties(Team.Storm PROPERTIES RUN_SERIAL ON)
if(MAQUETTE_PYTHON)
  get_directory_property(python DIRECTORY ../app/python DEFINITION Python_EXECUTABLE)
  add_test(NAME Python COMMAND ${python} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(Python PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_BINARY_DIR}/python)
endif()
if(MAQUETTE_PYTHON AND NOT MAQUETTE_CONDA)
  add_test(NAME Package.Debian
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/package_test.sh ${CMAKE_BINARY_DIR})
  add_test(NAME Package.Portable
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/portable_test.sh ${CMAKE_BINARY_DIR})
  # Both write the build's list of installed files.
  set_tests_properties(Package.Debian Package.Portable PROPERTIES RESOURCE_LOCK install)
endif()
if(MAQUETTE_SANITIZE)
  set_source_files_properties(faults/limits_test.cpp PROPERTIES COMPILE_DEFINITIONS MAQUETTE_SANITIZED)
endif()
