# Writes the header that holds the bundled script, and the hash by which the page's policy allows it.
file(READ ${BUNDLE} script)
file(SHA256 ${BUNDLE} hash)
string(REGEX REPLACE "(..)" "\\\\x\\1" hash ${hash})
file(WRITE ${HEADER} "#pragma once\n#include <string_view>\nnamespace maquette::assets {\n"
  "inline constexpr const char* review_js = R\"text(${script})text\";\n"
  "inline constexpr std::string_view review_js_sha256{\"${hash}\", 32};\n}\n")
