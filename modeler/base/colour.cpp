#include "modeler/base/colour.hpp"

#include "modeler/base/error.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace maquette {

Colour colour_from_shares(double red, double green, double blue) {
  const auto channel = [](double share) {
    return static_cast<std::uint8_t>(share > 0 ? std::lround(255 * std::min(share, 1.0)) : 0);
  };
  return {channel(red), channel(green), channel(blue), 255};
}

std::string format_colour(Colour colour) {
  return fmt::format("#{:02X}{:02X}{:02X}", colour.red, colour.green, colour.blue);
}

Colour parse_colour(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('#') ? 1 : 0);
  std::uint32_t value = 0;
  if (digits.size() != 6 ||
      std::from_chars(digits.begin(), digits.end(), value, 16).ptr != digits.end()) {
    throw Error("'{}' is not a colour. Write six hexadecimal digits, such as E69F00.", text);
  }
  return rgb(value);
}

}  // namespace maquette
