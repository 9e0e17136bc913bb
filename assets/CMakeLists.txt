# Each file becomes a string in the generated header assets/embedded.hpp: part.vert is part_vert.
file(GLOB files CONFIGURE_DEPENDS shaders/* demos/* reference/* web/*.css *.css *.lsp *.sql)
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

# The script of the page for the browser becomes assets/bundle.hpp, with three.js in it.
find_program(ESBUILD esbuild REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS web/src/*.ts)
set(header ${CMAKE_BINARY_DIR}/generated/assets/bundle.hpp)
add_custom_command(OUTPUT ${header}
  COMMAND ${ESBUILD} ${CMAKE_CURRENT_SOURCE_DIR}/web/src/main.ts --bundle --minify --target=es2020
          --alias:three=${THREE_JS} --log-level=warning --outfile=review.js
          "--banner:js=/* Includes three.js, copyright the three.js authors, under the MIT licence. */"
  COMMAND ${CMAKE_COMMAND} -DBUNDLE=review.js -DHEADER=${header}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/web/embed.cmake
  DEPENDS ${scripts} web/embed.cmake
  COMMENT "Bundling the page for the browser"
  VERBATIM)
add_custom_target(web_bundle DEPENDS ${header})
add_dependencies(assets web_bundle)
