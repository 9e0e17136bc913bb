# Each shader becomes a string in the generated header assets/shaders.hpp: part.vert is part_vert.
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})

set(constants "")
foreach(shader ${shaders})
  cmake_path(GET shader FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  file(READ ${shader} text)
  string(APPEND constants "inline constexpr const char* ${name} = R\"glsl(${text})glsl\";\n")
endforeach()

file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/generated/assets/shaders.hpp @ONLY
     CONTENT "#pragma once\nnamespace maquette::assets {\n@constants@}\n")
add_library(assets INTERFACE)
target_include_directories(assets SYSTEM INTERFACE ${CMAKE_BINARY_DIR}/generated)
