maquette_layer(render . USES mesh
  LIBRARIES assets glad PkgConfig::egl PkgConfig::libpng PkgConfig::stb)

# Their loops over pixels need the compiler's vectoriser, and it needs to know that comparing
# numbers raises no signal.
set_source_files_properties(cells.cpp crowd_layer.cpp brush.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-fno-trapping-math" SKIP_PRECOMPILE_HEADERS ON)
