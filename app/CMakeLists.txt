maquette_layer(project project USES db problems compare verify remedy mechanism render LIBRARIES nlohmann_json::nlohmann_json)
maquette_layer(report report USES project
  LIBRARIES assets nlohmann_json::nlohmann_json PkgConfig::fontconfig PkgConfig::freetype2)
maquette_layer(commands commands USES report LIBRARIES assets CLI11::CLI11)
maquette_layer(cli cli USES commands LIBRARIES assets)
maquette_layer(ui ui USES commands
  LIBRARIES imgui PkgConfig::glfw3 PkgConfig::fontconfig PkgConfig::freetype2
            PkgConfig::x11 PkgConfig::xft PkgConfig::libcmark-gfm cmark-gfm-extensions
            nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
set_source_files_properties(cli/command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS MAQUETTE_VERSION="${PROJECT_VERSION}")

# The portable archive has the libraries in lib/maquette, with the kernel. Only the older kind of
# search path, which --disable-new-dtags asks for, also holds for what those libraries need.
add_executable(maquette-kernel kernel_main.cpp)
maquette_compile(maquette-kernel)
target_link_options(maquette-kernel PRIVATE LINKER:--gc-sections LINKER:--disable-new-dtags)
set_target_properties(maquette-kernel PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}
  BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH $ORIGIN)

# Loading OpenCASCADE takes longer than many a command, so the program is linked without it. The
# link fails if any code that the program can reach calls the kernel.
add_executable(maquette main.cpp kernel_image.cpp)
maquette_compile(maquette)
target_link_options(maquette PRIVATE LINKER:--gc-sections LINKER:--disable-new-dtags)
set_target_properties(maquette PROPERTIES INSTALL_RPATH $ORIGIN/../lib/maquette)
add_dependencies(maquette maquette-kernel)

if(MAQUETTE_SANITIZE)
  # A sanitizer has its own allocator, and its tables keep all code in the link.
  target_link_libraries(maquette PRIVATE occt_libraries)

  # What the graphics driver keeps would count as leaked, and have no names, once it is unloaded.
  file(CONFIGURE OUTPUT keep_libraries.cpp CONTENT
    "extern \"C\" [[gnu::visibility(\"default\")]] int dlclose(void*) { return 0; }\n")
  target_sources(maquette PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/keep_libraries.cpp)
else()
  # OpenCASCADE spends a seventh of its time in the C library's allocator.
  target_link_libraries(maquette-kernel PRIVATE ${MIMALLOC})
  target_link_options(maquette-kernel PRIVATE LINKER:--strip-all)
  target_link_libraries(maquette PRIVATE ${MIMALLOC})
  set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS MAQUETTE_MIMALLOC)
endif()
target_link_libraries(maquette-kernel PRIVATE commands occt_libraries)
target_link_libraries(maquette PRIVATE cli ui)

# ccache cannot see what the assembler includes, so it is kept from this target.
set(kernel ${CMAKE_BINARY_DIR}/maquette-kernel)
set_source_files_properties(kernel_image.cpp PROPERTIES
  COMPILE_DEFINITIONS MAQUETTE_KERNEL="${kernel}" OBJECT_DEPENDS ${kernel})
set_target_properties(maquette PROPERTIES CXX_COMPILER_LAUNCHER ""
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
