// Compresses the geometry of shapes that only the history still needs.
#pragma once

#include <string>
#include <string_view>

namespace maquette::db {

/// A zlib stream.
std::string deflated(std::string_view bytes);

/// Returns the mark "zlib" and then a zlib stream. Bytes that are packed already stay as they are.
std::string packed(std::string_view bytes);

/// Undoes `packed`. Bytes without its mark stay as they are. A damaged stream gives an empty text.
std::string unpacked(std::string_view bytes);

}  // namespace maquette::db
