// Small operations on UTF-8 text.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace maquette {

std::string_view trim(std::string_view text);

/// Changes ASCII letters only.
std::string to_lower(std::string_view text);

/// Keeps empty pieces, so there is always one more piece than there are separators.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Splits at the commas outside brackets, and trims the pieces.
std::vector<std::string> split_arguments(std::string_view text);

/// These two remove a line or a word, and what ends it, from the front of `text`. A line ends with
/// LF, CR LF or CR, and a word with a blank or a tab.
std::string_view take_line(std::string_view& text);
std::string_view take_word(std::string_view& text);

/// Whether all of `text` fits a pattern in which `*` is any run and `?` any one character. ASCII
/// letters match in either case.
bool matches(std::string_view text, std::string_view pattern);

/// Whether `word` is one of `words`, which are parted by single blanks.
bool is_among(std::string_view words, std::string_view word);

/// Whether `text` holds `piece`, with ASCII letters in either case.
bool mentions(std::string_view text, std::string_view piece);

/// " Did you mean `check`?" if `word` looks like a typing error for one of `known`. Else empty.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> known);

/// How deeply the lists and objects of JSON text are nested. Libraries recurse that deep.
std::size_t json_depth(std::string_view text);

bool is_utf8(std::string_view text);

/// A byte that belongs to no character becomes U+FFFD.
std::u32string code_points(std::string_view text);

/// Appends U+FFFD for a value that is no character.
void append_utf8(std::string& text, char32_t code);

/// The bytes as valid UTF-8, with U+FFFD for each byte that belongs to no character.
std::string as_utf8(std::string_view bytes);

/// Replaces each control character with a space.
std::string on_one_line(std::string_view text);

/// "12,000".
std::string grouped(std::size_t count);

/// "1 clash", "12,000 clashes". The plural adds an s unless given.
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

/// "'a', 'b' and 3 more".
std::string some_of(std::span<const std::string> names);

/// The word with a capital first letter, if that is an ASCII letter.
std::string capitalised(std::string_view word);

}  // namespace maquette
