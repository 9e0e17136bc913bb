// Text in legacy encodings.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace maquette {

/// iconv's name for what a user calls an encoding: `latin1`, `Shift-JIS`, `cp949`. The Windows
/// superset is taken where there is one. Throws `Error` for an unknown name.
std::string encoding_named(std::string_view name);

/// Nothing if `bytes` is not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding);

/// The likeliest of CP1252, CP949, GBK, GB18030, CP932, CP1251 and CP850 for some lines that are
/// not UTF-8.
std::string guess_encoding(std::string_view sample);

/// Turns a whole file into UTF-8 if it is UTF-16, and drops a byte-order mark.
void normalise_unicode(std::string& text);

struct DecodedText {
  std::string text;     ///< UTF-8.
  std::string guessed;  ///< The encoding, if it had to be guessed.
};

/// A byte-order mark wins over `encoding`, which is guessed if empty. Throws an `Error` that begins
/// with `file_name` if the bytes are no text, or not in that encoding.
DecodedText decode_text(std::string bytes, const std::string& encoding, std::string_view file_name);

/// What to tell the user about a file whose names were decoded by a guess.
std::string guess_notice(std::string_view file_name, std::string_view encoding);

std::string base64(std::string_view bytes);

/// Nothing if the text holds another letter than those of base 64.
std::optional<std::string> from_base64(std::string_view text);

}  // namespace maquette
