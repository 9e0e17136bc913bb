// HTML that cannot be made from users' text by mistake: a value is escaped unless it is `Html`.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace maquette::report {

struct Html {
  std::string source;

  Html& operator+=(const Html& more) {
    source += more.source;
    return *this;
  }
};

std::string escaped(std::string_view text);

inline const std::string& escaped(const Html& markup) {
  return markup.source;
}

/// Fills the `{}` of a piece of markup.
Html html(const char* markup, const auto&... values) {
  return {fmt::format(fmt::runtime(markup), escaped(values)...)};
}

}  // namespace maquette::report
