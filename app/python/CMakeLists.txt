# The module is laid out in python/maquette of the build folder, where it can be imported.
if(NOT MAQUETTE_CONDA)
  set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the module is for")
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
set(folder ${CMAKE_BINARY_DIR}/python/maquette)

Python_add_library(maquette_python MODULE WITH_SOABI module.cpp)
target_compile_definitions(maquette_python PRIVATE MAQUETTE_VERSION="${PROJECT_VERSION}")
target_link_libraries(maquette_python PRIVATE commands pybind11::headers)
# As in the program, the link drops all code that calls OpenCASCADE.
target_link_options(maquette_python PRIVATE LINKER:--gc-sections LINKER:--disable-new-dtags
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(maquette_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${folder}
  INSTALL_RPATH "$ORIGIN;$ORIGIN/../../../maquette")
add_dependencies(maquette_python maquette-kernel)

file(GLOB sources CONFIGURE_DEPENDS maquette/*.py maquette/*.pyi maquette/py.typed)
file(MAKE_DIRECTORY ${folder})
foreach(source ${sources} ${CMAKE_BINARY_DIR}/maquette-kernel)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${folder}/${name} SYMBOLIC)
endforeach()

install(TARGETS maquette_python LIBRARY DESTINATION lib/python3/dist-packages/maquette)
install(FILES ${sources} DESTINATION lib/python3/dist-packages/maquette)
