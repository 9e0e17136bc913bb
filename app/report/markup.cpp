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

}  // namespace maquette::report
