#include "app/report/markup.hpp"

#include <cstdint>

namespace maquette::report {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    const bool is_special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    safe += !is_special     ? std::string(1, letter)
            : letter == '<' ? "&lt;"
            : letter == '>' ? "&gt;"
            : letter == '&' ? "&amp;"
            : letter == '"' ? "&quot;"
                            : "&#39;";
  }
  return safe;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view piece = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = bits << 8 | (index < piece.size() ? static_cast<unsigned char>(piece[index]) : 0);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= piece.size() ? digits[bits >> (18 - 6 * index) & 63] : '=';
    }
  }
  return text;
}

}  // namespace maquette::report
