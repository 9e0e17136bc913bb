# Every library is a Debian 12 package. tools/packages.sh names them.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(meshoptimizer REQUIRED)
find_library(MIMALLOC mimalloc REQUIRED)

foreach(package uchardet libxxhash libzip zlib pugixml tinygltf tinyobjloader_double
                muparser dxflib egl libpng glfw3 imgui stb fontconfig freetype2 x11 xft md4c libpq)
  pkg_check_modules(${package} REQUIRED IMPORTED_TARGET ${package})
endforeach()

# OpenCASCADE's own package file insists on its viewer and test harness, which are not needed.
find_path(OCCT_INCLUDE_DIR Standard.hxx PATH_SUFFIXES opencascade REQUIRED)
add_library(occt INTERFACE)
target_include_directories(occt SYSTEM INTERFACE ${OCCT_INCLUDE_DIR})
# The layers take only the headers, so these may stand before their users on the linker's line.
add_library(occt_libraries INTERFACE)
target_link_options(occt_libraries INTERFACE LINKER:--no-as-needed)
target_link_libraries(occt_libraries INTERFACE
  TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKPrim TKBO TKFillet
  TKShHealing TKMesh TKXSBase TKSTEPBase TKSTEP TKIGES)

# The OpenGL loader is generated from the specification that comes with Debian's glad.
find_program(GLAD glad REQUIRED)
set(glad_dir ${CMAKE_BINARY_DIR}/glad)
add_custom_command(
  OUTPUT ${glad_dir}/src/gl.c ${glad_dir}/include/glad/gl.h
  COMMAND ${GLAD} --quiet --reproducible --api gl:core=3.3 --extensions= --out-path ${glad_dir} c
          2> ${CMAKE_BINARY_DIR}/glad.log
  COMMENT "Generating the OpenGL loader")
add_library(glad STATIC ${glad_dir}/src/gl.c)
target_include_directories(glad SYSTEM PUBLIC ${glad_dir}/include)
