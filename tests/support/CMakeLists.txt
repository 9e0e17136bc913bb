# Builds fixtures and runs programs, for the tests and the benchmark.
maquette_layer(support . USES commands occt occt_libraries)
target_compile_definitions(support PRIVATE MAQUETTE_PROGRAM="$<TARGET_FILE:maquette>")
