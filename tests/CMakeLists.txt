find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/support/")
add_executable(maquette_tests ${sources})
target_link_libraries(maquette_tests PRIVATE
  maquette_options support ui GTest::gmock rapidcheck nlohmann_json::nlohmann_json)
target_precompile_headers(maquette_tests PRIVATE <Eigen/Geometry> <filesystem> <gmock/gmock.h>)
target_compile_options(maquette_tests PRIVATE -O1)
set_source_files_properties(db/project_test.cpp PROPERTIES
  COMPILE_DEFINITIONS MAQUETTE_DOCS="${PROJECT_SOURCE_DIR}/docs")
set_source_files_properties(commands/family_test.cpp PROPERTIES
  COMPILE_DEFINITIONS MAQUETTE_AUTOCAD="${CMAKE_CURRENT_SOURCE_DIR}/family/autocad.lisp")
gtest_discover_tests(maquette_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT 600)

add_test(NAME Tools COMMAND python3 -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/tools)
