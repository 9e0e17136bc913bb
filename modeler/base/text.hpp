// Small operations on UTF-8 text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace maquette {

std::string_view trim(std::string_view text);

/// Changes ASCII letters only.
std::string to_lower(std::string_view text);

/// Keeps empty pieces, so there is always one more piece than there are separators.
std::vector<std::string_view> split(std::string_view text, char separator);

bool is_utf8(std::string_view text);

/// A byte that belongs to no character becomes U+FFFD.
std::u32string code_points(std::string_view text);

/// Appends U+FFFD for a value that is no character.
void append_utf8(std::string& text, char32_t code);

/// "12,000".
std::string grouped(std::size_t count);

/// "1 clash", "12,000 clashes". The plural adds an s unless given.
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

}  // namespace maquette
