# The libraries come from Debian 12 or 13 (tools/packages.sh), or from conda-forge
# (packaging/environment.yml). What differs in finding them is all here.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(meshoptimizer REQUIRED)
find_library(MIMALLOC mimalloc REQUIRED)

foreach(package uchardet libxxhash libzip zlib pugixml muparser sqlite3 egl libpng libturbojpeg glfw3
                fontconfig freetype2 x11 xft libcmark-gfm libpq)
  pkg_check_modules(${package} REQUIRED IMPORTED_TARGET ${package})
endforeach()

# OpenCASCADE's own package file insists on its viewer and test harness, which are not needed.
find_path(OCCT_INCLUDE_DIR Standard.hxx PATH_SUFFIXES opencascade REQUIRED)
file(STRINGS ${OCCT_INCLUDE_DIR}/Standard_Version.hxx occt_version
  REGEX "define OCC_VERSION_STRING ")
string(REGEX MATCH "[0-9]+\\.[0-9]+" occt_version "${occt_version}")
add_library(occt INTERFACE)
target_include_directories(occt SYSTEM INTERFACE ${OCCT_INCLUDE_DIR})
# Version 8 deprecates the only names that version 7 has for its collections.
target_compile_definitions(occt INTERFACE OCCT_NO_DEPRECATED)
if(occt_version VERSION_LESS 7.8)
  set(occt_readers TKSTEPBase TKSTEP TKIGES)
  set(occt_peer_readers TKXDESTEP TKSTL)
else()
  set(occt_readers TKDESTEP TKDEIGES)
  set(occt_peer_readers TKDESTL)
endif()
find_library(OCCT_KERNEL TKernel REQUIRED)
cmake_path(GET OCCT_KERNEL PARENT_PATH occt_library_folder)
# The layers take only the headers, so these may stand before their users on the linker's line.
add_library(occt_libraries INTERFACE)
target_link_options(occt_libraries INTERFACE LINKER:--no-as-needed)
target_link_directories(occt_libraries INTERFACE ${occt_library_folder})
target_link_libraries(occt_libraries INTERFACE
  TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKPrim TKBO TKFillet
  TKShHealing TKMesh TKXSBase ${occt_readers})

# Debian has a folder for Dear ImGui's headers, and one in it for its back ends. conda-forge has none.
find_path(IMGUI_INCLUDE_DIR imgui.h PATH_SUFFIXES imgui REQUIRED)
find_path(IMGUI_BACKENDS_DIR imgui_impl_glfw.h PATH_SUFFIXES imgui/backends REQUIRED)
add_library(imgui INTERFACE)
target_include_directories(imgui SYSTEM INTERFACE ${IMGUI_INCLUDE_DIR} ${IMGUI_BACKENDS_DIR})
pkg_check_modules(imgui IMPORTED_TARGET imgui)
if(imgui_FOUND)
  target_link_libraries(imgui INTERFACE PkgConfig::imgui)
else()
  find_library(IMGUI imgui REQUIRED)
  target_link_libraries(imgui INTERFACE ${IMGUI})
endif()

# Debian's glad 2 generates the OpenGL loader. conda-forge's glad 1 is a finished library.
find_path(GLAD_1_INCLUDE_DIR glad/glad.h)
if(GLAD_1_INCLUDE_DIR)
  find_library(GLAD_1 glad REQUIRED)
  add_library(glad INTERFACE)
  target_include_directories(glad SYSTEM INTERFACE ${GLAD_1_INCLUDE_DIR})
  target_link_libraries(glad INTERFACE ${GLAD_1})
else()
  find_program(GLAD glad REQUIRED)
  set(glad_dir ${CMAKE_BINARY_DIR}/glad)
  add_custom_command(
    OUTPUT ${glad_dir}/src/gl.c ${glad_dir}/include/glad/gl.h
    COMMAND ${GLAD} --quiet --reproducible --api gl:core=3.3 --extensions= --out-path ${glad_dir} c
            2> ${CMAKE_BINARY_DIR}/glad.log
    COMMENT "Generating the OpenGL loader")
  add_library(glad STATIC ${glad_dir}/src/gl.c)
  target_include_directories(glad SYSTEM PUBLIC ${glad_dir}/include)
endif()

# Only Debian has a tinyobjloader that reads double precision, so it is compiled from its header.
find_path(TINYOBJLOADER_INCLUDE_DIR tiny_obj_loader.h REQUIRED)
file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/tinyobjloader.cpp
  CONTENT "#define TINYOBJLOADER_IMPLEMENTATION\n#include <tiny_obj_loader.h>\n")
add_library(tinyobjloader STATIC ${CMAKE_BINARY_DIR}/tinyobjloader.cpp)
target_include_directories(tinyobjloader SYSTEM PUBLIC ${TINYOBJLOADER_INCLUDE_DIR})
target_compile_definitions(tinyobjloader PUBLIC TINYOBJLOADER_USE_DOUBLE)

# Debian's C library converts encodings itself. In conda-forge, GNU libiconv's header hides that.
if(MAQUETTE_CONDA)
  find_library(ICONV iconv REQUIRED)
endif()

# conda-forge has neither three.js nor the icons. There they come from npm, in Debian's versions.
set(npm_folder ${PROJECT_SOURCE_DIR}/assets/web/node_modules)
if(MAQUETTE_CONDA)
  set(THREE_JS ${npm_folder}/three/build/three.module.js)
  file(COPY ${npm_folder}/mdi/fonts/materialdesignicons-webfont.ttf
    DESTINATION ${CMAKE_BINARY_DIR}/fonts)
else()
  find_file(THREE_JS three.module.js PATHS /usr/share/javascript/three/build REQUIRED)
endif()
