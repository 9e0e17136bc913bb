find_package(benchmark REQUIRED)
find_package(fcl REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(maquette_bench ${sources})
maquette_compile(maquette_bench)
maquette_unite(maquette_bench)
# The viewer's OpenGL headers exclude glad's.
set_source_files_properties(viewer_peer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(maquette_bench PRIVATE
  support benchmark::benchmark fcl slvs ${occt_peer_readers} TKXCAF TKLCAF TKCDF TKV3d TKService
  TKOpenGl nlohmann_json::nlohmann_json)
set_target_properties(maquette_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
