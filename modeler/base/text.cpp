#include "modeler/base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

namespace maquette {
namespace {

constexpr char32_t replacement = 0xFFFD;

bool is_character(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

// Removes one character from the front, or one byte if no character starts there.
std::optional<char32_t> take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  text.remove_prefix(1);
  if (length == 0) {
    return lead;
  }
  if (length == 1 || length > 4 || length - 1 > text.size()) {
    return std::nullopt;
  }

  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(0, length - 1)) {
    if ((byte & 0xC0) != 0x80) {
      return std::nullopt;
    }
    code = code << 6 | (byte & 0x3F);
  }

  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  if (code < least[length] || !is_character(code)) {
    return std::nullopt;
  }
  text.remove_prefix(length - 1);
  return code;
}

// The number of letters that are added, left out, wrong or swapped, counted up to `most`.
std::size_t edit_distance(std::string_view a, std::string_view b, std::size_t most) {
  const auto same = std::ranges::mismatch(a, b).in1 - a.begin();
  a.remove_prefix(same);
  b.remove_prefix(same);
  if (a.empty() || b.empty() || most == 0) {
    return std::min(a.size() + b.size(), most);
  }
  const auto after = [&](std::size_t in_a, std::size_t in_b) {
    return 1 + edit_distance(a.substr(in_a), b.substr(in_b), most - 1);
  };
  const bool is_swap = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return std::min({after(1, 0), after(0, 1), is_swap ? after(2, 2) : after(1, 1)});
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) {
    return text.substr(0, 0);
  }
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string_view take_line(std::string_view& text) {
  const auto* end =
      std::ranges::find_if(text, [](char letter) { return letter == '\n' || letter == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : text.empty() ? 0 : 1);
  return line;
}

std::string_view take_word(std::string_view& text) {
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
  const auto* start = std::ranges::find_if_not(text, is_blank);
  const auto* end = std::find_if(start, text.end(), is_blank);
  text = {end, text.end()};
  return {start, end};
}

bool matches(std::string_view text, std::string_view pattern) {
  const std::u32string letters = code_points(to_lower(text));
  const std::u32string wanted = code_points(to_lower(pattern));
  std::size_t next = 0;
  std::optional<std::pair<std::size_t, std::size_t>> retry;  // After the last star.
  for (std::size_t at = 0; at < letters.size();) {
    if (next < wanted.size() && wanted[next] == '*') {
      retry = {at, ++next};
    } else if (next < wanted.size() && (wanted[next] == '?' || wanted[next] == letters[at])) {
      ++at;
      ++next;
    } else if (retry) {
      at = ++retry->first;
      next = retry->second;
    } else {
      return false;
    }
  }
  return wanted.find_first_not_of('*', next) == std::u32string::npos;
}

bool is_among(std::string_view words, std::string_view word) {
  return !word.empty() && std::ranges::count(split(words, ' '), word) > 0;
}

bool mentions(std::string_view text, std::string_view piece) {
  return to_lower(text).find(to_lower(piece)) != std::string::npos;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (!take_character(text)) {
      return false;
    }
  }
  return true;
}

std::u32string code_points(std::string_view text) {
  std::u32string codes;
  while (!text.empty()) {
    codes.push_back(take_character(text).value_or(replacement));
  }
  return codes;
}

void append_utf8(std::string& text, char32_t code) {
  if (!is_character(code)) {
    code = replacement;
  }
  if (code < 0x80) {
    text.push_back(static_cast<char>(code));
    return;
  }

  const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((0xFF80U >> followers) | (code >> (6 * followers))));
  for (int follower = followers - 1; follower >= 0; --follower) {
    text.push_back(static_cast<char>(0x80 | ((code >> (6 * follower)) & 0x3F)));
  }
}

std::string as_utf8(std::string_view bytes) {
  std::string text;
  for (const char32_t code : code_points(bytes)) {
    append_utf8(text, code);
  }
  return text;
}

std::vector<std::string> split_arguments(std::string_view text) {
  std::vector<std::string> pieces;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == ',' && depth == 0)) {
      pieces.emplace_back(trim(text.substr(start, at - start)));
      start = at + 1;
    } else {
      depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    }
  }
  return pieces;
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> known) {
  const std::string typed = to_lower(word);
  const std::size_t letters = typed.size() - std::min(typed.find_first_not_of('-'), typed.size());
  std::size_t fewest = letters < 3 ? 1 : letters < 6 ? 2 : 3;
  std::string_view nearest;
  for (const std::string_view one : known) {
    const std::size_t slips = edit_distance(typed, to_lower(one), fewest);
    const bool is_cut_short = letters >= 3 && nearest.empty() && to_lower(one).starts_with(typed);
    if (slips < fewest || is_cut_short) {
      nearest = one;
      fewest = std::min(fewest, slips);
    }
  }
  return nearest.empty() ? "" : " Did you mean `" + std::string(nearest) + "`?";
}

std::size_t json_depth(std::string_view text) {
  std::ptrdiff_t depth = 0;
  std::ptrdiff_t deepest = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') {
      in_string = !in_string;
    } else if (in_string) {
      at += letter == '\\' ? 1 : 0;
    } else if (letter == '[' || letter == '{') {
      deepest = std::max(deepest, ++depth);
    } else if (letter == ']' || letter == '}') {
      --depth;
    }
  }
  return deepest;
}

std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(line, [](unsigned char letter) { return letter < ' '; }, ' ');
  return line;
}

std::string grouped(std::size_t count) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3; at -= 3) {
    text.insert(at - 3, ",");
  }

  return text;
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  std::string text = grouped(count) + ' ';
  text += count == 1 || many.empty() ? one : many;
  if (count != 1 && many.empty()) {
    text += 's';
  }
  return text;
}

std::string some_of(std::span<const std::string> names) {
  constexpr std::size_t most_named = 3;
  const std::size_t named = names.size() > most_named ? most_named - 1 : names.size();
  std::string text;
  for (std::size_t at = 0; at < named; ++at) {
    text += fmt::format("{}'{}'",
                        at == 0                  ? ""
                        : at + 1 == names.size() ? " and "
                                                 : ", ",
                        names[at]);
  }
  return named < names.size() ? fmt::format("{} and {} more", text, grouped(names.size() - named))
                              : text;
}

std::string capitalised(std::string_view word) {
  if (word.empty() || word[0] < 'a' || word[0] > 'z') {
    return std::string(word);
  }
  return static_cast<char>(std::toupper(word[0])) + std::string(word.substr(1));
}

}  // namespace maquette
