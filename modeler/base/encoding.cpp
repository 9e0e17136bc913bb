#include "modeler/base/encoding.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <uchardet.h>

#include <iconv.h>
#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

namespace maquette {
namespace {

constexpr std::string_view base64_digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

using Converter = std::unique_ptr<void, decltype(&iconv_close)>;

Converter open_converter(const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  return {reinterpret_cast<std::intptr_t>(handle) == -1 ? nullptr : handle, iconv_close};
}

std::string canonical_name(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, const char*>, 14> aliases{
      {{"utf8", "UTF-8"},
       {"latin1", "CP1252"},
       {"iso88591", "CP1252"},
       {"windows1252", "CP1252"},
       {"windows1251", "CP1251"},
       {"euckr", "CP949"},
       {"uhc", "CP949"},
       {"gb2312", "GBK"},
       {"gb18030", "GB18030"},
       {"cp850", "CP850"},
       {"ibm850", "CP850"},
       {"cp936", "GBK"},
       {"shiftjis", "CP932"},
       {"sjis", "CP932"}}};

  std::string key = to_lower(name);
  std::erase_if(key, [](char letter) { return letter == '-' || letter == '_'; });
  const auto* alias = std::ranges::find(aliases, key, [](const auto& pair) { return pair.first; });
  return alias == aliases.end() ? std::string(name) : alias->second;
}

// Part names are too short for uchardet's statistics alone. So each encoding also rates the
// characters that it would see: 1 for an everyday one, less for a rare one.
struct Rating {
  double worth;
  std::size_t length;
};

struct ByteContext {
  unsigned before;
  unsigned byte;
  unsigned next;
  unsigned after_next;
};

bool within(unsigned byte, unsigned first, unsigned last) {
  return byte >= first && byte <= last;
}

bool is_ascii_letter(unsigned byte) {
  return within(byte | 0x20U, 'a', 'z');
}

Rating rate_korean(ByteContext at) {
  if (at.next < 0xA1) {
    return {0, 2};
  }
  return {within(at.byte, 0xB0, 0xC8) ? 1.0 : at.byte < 0xB0 ? 0.5 : 0.0, 2};
}

// Every common Korean syllable is also a common Chinese character, but not the reverse, so a
// sample that fits both is Korean.
Rating rate_chinese(ByteContext at) {
  if (within(at.next, '0', '9')) {
    return {0.7, 4};  // Only GB18030 has four-byte characters.
  }
  if (at.next < 0xA1) {
    return {0.1, 2};
  }
  return {within(at.byte, 0xB0, 0xD7) ? 0.95 : within(at.byte, 0xA1, 0xA3) ? 0.7 : 0.4, 2};
}

// Whether the byte stands in a word of small ASCII letters, as the é of "Défaut" does.
bool is_in_latin_word(ByteContext at) {
  return (is_ascii_letter(at.before) && within(at.next, 'a', 'z')) ||
         (within(at.next, 'a', 'z') && within(at.after_next, 'a', 'z')) ||
         (within(at.before, 'a', 'z') && at.next < '@');
}

Rating rate_japanese(ByteContext at) {
  if (is_in_latin_word(at) && at.after_next < 0x80) {
    return {0.3, 2};
  }
  if (within(at.byte, 0xA1, 0xDF)) {
    return {0.45, 1};  // Half-width kana.
  }
  return {within(at.byte, 0x81, 0x83) || within(at.byte, 0x88, 0x98) ? 1.0 : 0.2, 2};
}

Rating rate_western(ByteContext at) {
  if (at.byte < 0xC0) {
    return {at.before < 0x80 && at.next < 0x80 ? 0.7 : 0.0, 1};
  }
  if (is_ascii_letter(at.before) || is_ascii_letter(at.next)) {
    return {at.before < 0x80 && at.next < 0x80 ? 1.0 : 0.6, 1};
  }
  return {at.before < 0x80 && at.next < 0x80 ? 0.8 : 0.0, 1};
}

// The western code page of DOS, which programs on Windows still write now and then.
Rating rate_dos(ByteContext at) {
  constexpr std::string_view everyday =
      "\x81\x82\x83\x84\x85\x86\x87\x88\x8A\x8B\x8C\x8E\x90\x93"
      "\x94\x97\x99\x9A\x9B\xA1\xA2\xA3\xA4\xE1";
  const bool is_everyday = everyday.find(static_cast<char>(at.byte)) != everyday.npos;
  const bool is_beside_letter = is_ascii_letter(at.before) || is_ascii_letter(at.next);
  return {!is_everyday ? 0 : is_in_latin_word(at) ? 0.9 : is_beside_letter ? 0.5 : 0, 1};
}

Rating rate_cyrillic(ByteContext at) {
  if (at.byte < 0xC0 || is_ascii_letter(at.before) || is_ascii_letter(at.next)) {
    return {0, 1};
  }
  const bool capital_after_small = at.byte < 0xE0 && at.before >= 0xE0;
  return {capital_after_small || (at.before < 0x80 && at.next < 0x80) ? 0.0 : 0.85, 1};
}

struct Candidate {
  const char* encoding;
  Rating (*rate)(ByteContext);
};

constexpr std::array<Candidate, 7> candidates{{{"CP1252", rate_western},
                                               {"CP949", rate_korean},
                                               {"GBK", rate_chinese},
                                               {"GB18030", rate_chinese},
                                               {"CP932", rate_japanese},
                                               {"CP1251", rate_cyrillic},
                                               {"CP850", rate_dos}}};

double mean_worth(std::string_view sample, const Candidate& candidate) {
  const auto byte = [&](std::size_t at) -> unsigned {
    return at < sample.size() ? static_cast<unsigned char>(sample[at]) : ' ';
  };

  double sum = 0;
  double count = 0;
  for (std::size_t at = 0; at < sample.size();) {
    if (byte(at) < 0x80) {
      ++at;
      continue;
    }
    const Rating rating = candidate.rate({byte(at - 1), byte(at), byte(at + 1), byte(at + 2)});
    sum += rating.worth;
    count += 1;
    at += rating.length;
  }
  return sum / std::max(count, 1.0);
}

std::string ask_uchardet(std::string_view sample) {
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                       uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  const std::string name = canonical_name(uchardet_get_charset(detector.get()));
  return name == "GB18030" ? "GBK" : name;  // uchardet gives that name to both.
}

}  // namespace

std::string encoding_named(std::string_view name) {
  std::string encoding = canonical_name(name);
  if (encoding.empty() || !open_converter(encoding)) {
    throw Error(
        "'{}' is not an encoding known here. Try utf-8, latin1, cp949, gbk, gb18030, shift-jis, "
        "cp1251 or cp850.",
        name);
  }
  return encoding;
}

std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
  const Converter converter = open_converter(encoding);
  if (!converter) {
    return std::nullopt;
  }

  std::string text(bytes.size() * 4, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  if (in_left != 0) {
    return std::nullopt;
  }
  text.resize(text.size() - out_left);
  return text;
}

std::string guess_encoding(std::string_view sample) {
  constexpr double second_opinion = 0.1;
  const std::string detected = ask_uchardet(sample);

  // Exporters cut strings in the middle of a character, so one bad line rules nothing out.
  const std::vector<std::string_view> lines = split(trim(sample), '\n');
  std::string best;
  double best_worth = -1;
  for (const Candidate& candidate : candidates) {
    double worth = 0;
    for (const std::string_view line : lines) {
      worth += to_utf8(line, candidate.encoding) ? mean_worth(line, candidate) : 0;
    }
    worth = worth / static_cast<double>(lines.size()) +
            (detected == candidate.encoding ? second_opinion : 0);
    if (worth > best_worth) {
      best = candidate.encoding;
      best_worth = worth;
    }
  }
  return best;
}

void normalise_unicode(std::string& text) {
  if (text.size() >= 2) {
    const bool little = text.starts_with("\xFF\xFE") || (text[0] != 0 && text[1] == 0);
    const bool big = text.starts_with("\xFE\xFF") || (text[0] == 0 && text[1] != 0);
    if (little || big) {
      const std::string_view whole_units(text.data(), text.size() / 2 * 2);
      text = to_utf8(whole_units, little ? "UTF-16LE" : "UTF-16BE").value_or(text);
    }
  }
  if (text.starts_with("\xEF\xBB\xBF")) {
    text.erase(0, 3);
  }
}

DecodedText decode_text(std::string bytes, const std::string& encoding,
                        std::string_view file_name) {
  const std::size_t size = bytes.size();
  normalise_unicode(bytes);
  if (bytes.find('\0') != std::string::npos) {
    throw Error("{}: this is not a text file.", file_name);
  }
  if (is_utf8(bytes) && (encoding.empty() || bytes.size() != size)) {
    return {std::move(bytes), ""};
  }

  constexpr std::size_t longest_sample = 100'000;
  std::string sample;
  for (const std::string_view line : split(bytes, '\n')) {
    if (sample.size() < longest_sample && !is_utf8(line)) {
      sample.append(line) += '\n';
    }
  }
  const std::string name = encoding.empty() ? guess_encoding(sample) : encoding_named(encoding);
  std::optional<std::string> decoded = to_utf8(bytes, name);
  if (!decoded) {
    throw Error("{}: the text is not in {}. Give its --encoding, or save it as UTF-8.", file_name,
                name);
  }
  return {std::move(*decoded), encoding.empty() ? name : ""};
}

std::string guess_notice(std::string_view file_name, std::string_view encoding) {
  return fmt::format(
      "{}: names were read as {}, which is a guess. If they look wrong, give --encoding "
      "(cp949, gbk, gb18030, shift-jis, latin1, cp1251 or cp850), or in the window use File > Read "
      "names as.",
      file_name, encoding);
}

std::string base64(std::string_view bytes) {
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view piece = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = bits << 8 | (index < piece.size() ? static_cast<unsigned char>(piece[index]) : 0);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= piece.size() ? base64_digits[bits >> (18 - 6 * index) & 63] : '=';
    }
  }
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  std::array<int, 256> values{};
  values.fill(-1);
  for (int value = 0; const unsigned char digit : base64_digits) {
    values.at(digit) = value++;
  }
  std::string bytes;
  std::uint32_t bits = 0;
  int held = 0;
  for (const unsigned char digit : text.substr(0, text.find_last_not_of('=') + 1)) {
    if (values.at(digit) < 0) {
      return std::nullopt;
    }
    bits = bits << 6 | values.at(digit);
    held += 6;
    if (held >= 8) {
      held -= 8;
      bytes += static_cast<char>(bits >> held);
    }
  }
  return bytes;
}

}  // namespace maquette
