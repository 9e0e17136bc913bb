maquette_layer(render . USES mesh
  LIBRARIES assets glad PkgConfig::egl PkgConfig::libpng PkgConfig::libturbojpeg)

# Their loops over pixels need the compiler's vectoriser, and it needs to know that comparing
# numbers raises no signal.
set_source_files_properties(
  occlusion/cells.cpp occlusion/occlusion_layer.cpp occlusion/cell_painter.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-fno-trapping-math" SKIP_PRECOMPILE_HEADERS ON)
