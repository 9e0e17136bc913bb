# Each file becomes a string in the generated header assets/embedded.hpp: part.vert is part_vert.
file(GLOB files CONFIGURE_DEPENDS shaders/* demos/* reference/* *.css *.lsp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})

set(constants "")
foreach(file ${files})
  cmake_path(GET file FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  file(READ ${file} text)
  string(APPEND constants "inline constexpr const char* ${name} = R\"text(${text})text\";\n")
endforeach()

file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/generated/assets/embedded.hpp @ONLY
     CONTENT "#pragma once\nnamespace maquette::assets {\n@constants@}\n")
add_library(assets INTERFACE)
target_include_directories(assets SYSTEM INTERFACE ${CMAKE_BINARY_DIR}/generated)
