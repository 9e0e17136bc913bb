#include "app/ui/widgets/shortening.hpp"

#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

// No line of a panel holds more characters than this.
constexpr std::size_t longest_name = 200;

bool is_digit(char32_t letter) {
  return letter >= '0' && letter <= '9';
}

// Whether a size has its mark at this place: the M of M8, the Ø of Ø12, or the x of 20x5.
bool marks_a_size(std::u32string_view name, std::size_t at) {
  const char32_t before = at > 0 ? name[at - 1] : U' ';
  const bool starts_a_word =
      std::u32string_view(U" _-,(").find(before) != std::u32string_view::npos;
  return at + 1 < name.size() && is_digit(name[at + 1]) &&
         (name[at] == U'Ø' || (name[at] == 'M' && starts_a_word) ||
          (is_digit(before) &&
           std::u32string_view(U"xX×").find(name[at]) != std::u32string_view::npos));
}

// The first and the end of the first size in a name. They are equal if it has none.
std::pair<std::size_t, std::size_t> size_in(std::u32string_view name) {
  const auto belongs = [&](std::size_t at) {
    return is_digit(name[at]) || name[at] == '.' || marks_a_size(name, at);
  };
  // Without such a mark, a number with decimals is taken for the size.
  const auto is_a_point = [&](std::size_t at) {
    return name[at] == '.' && at > 0 && at + 1 < name.size() && is_digit(name[at - 1]) &&
           is_digit(name[at + 1]);
  };
  for (std::size_t round = 0; round < 2 * name.size(); ++round) {
    if (const std::size_t at = round % name.size();
        round == at ? marks_a_size(name, at) : is_a_point(at)) {
      std::size_t first = at;
      std::size_t end = at;
      while (first > 0 && belongs(first - 1)) {
        --first;
      }
      while (end < name.size() && belongs(end)) {
        ++end;
      }
      return {first, end};
    }
  }
  return {};
}

// The letters, without blanks at their ends.
std::string utf8_of(std::u32string_view letters) {
  std::string text;
  for (const char32_t letter : letters) {
    append_utf8(text, letter);
  }
  return std::string(trim(text));
}

}  // namespace

std::string shortened_name(std::string_view name,
                           const std::function<bool(std::string_view)>& fits) {
  if (fits(name)) {
    return std::string(name);
  }
  const std::u32string all = code_points(name);
  const std::u32string_view letters = all;
  const auto [first, end] = size_in(letters);
  const std::size_t size = end - first;

  for (std::size_t kept = std::min(letters.size(), longest_name); kept-- > 0;) {
    std::string text;
    if (size == 0 || kept < size) {
      text = utf8_of(letters.substr(0, kept - kept / 2)) + "…" +
             utf8_of(letters.substr(letters.size() - kept / 2));
    } else if (kept >= end) {
      text = utf8_of(letters.substr(0, kept)) + "…";
    } else {
      text = utf8_of(letters.substr(0, kept - size)) + "…" + utf8_of(letters.substr(first, size)) +
             (end < letters.size() ? "…" : "");
    }
    if (fits(text)) {
      return text;
    }
  }
  return "…";
}

}  // namespace maquette::ui
