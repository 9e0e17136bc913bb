#include "modeler/exchange/dxf/dxf_records.hpp"

#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>
#include <cstring>

namespace maquette::exchange {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view binary_start = "AutoCAD Binary DXF\r\n\x1A\0"sv;
constexpr std::string_view first_in_utf8 = "AC1021";

enum class GroupType : std::uint8_t {
  text,
  real,
  flag,
  short_integer,
  integer,
  long_integer,
  chunk
};

GroupType what_holds(int code) {
  using enum GroupType;
  constexpr std::array<std::pair<int, GroupType>, 24> starts{
      {{10, real},           {60, short_integer},  {90, integer},        {100, text},
       {110, real},          {160, long_integer},  {170, short_integer}, {210, real},
       {270, short_integer}, {290, flag},          {300, text},          {310, chunk},
       {320, text},          {370, short_integer}, {390, text},          {400, short_integer},
       {410, text},          {420, integer},       {430, text},          {440, integer},
       {460, real},          {470, text},          {1010, real},         {1060, short_integer}}};
  const auto* after = std::ranges::upper_bound(starts, code, {}, &std::pair<int, GroupType>::first);
  return code == 1004              ? chunk
         : code == 1071            ? integer
         : after == starts.begin() ? text
                                   : (after - 1)->second;
}

Error cut_short(std::size_t line) {
  return Error("line {}: the file ends before the drawing does. Was it cut short?", line);
}

std::vector<DxfGroup> text_groups(std::string_view text, const Progress& progress) {
  std::vector<DxfGroup> groups;
  std::size_t line = 1;
  for (; !text.empty(); line += 2) {
    progress.throw_if_cancelled();
    std::string_view word = trim(take_line(text));
    for (; word.empty() && !text.empty(); ++line) {
      word = trim(take_line(text));
    }
    const double code = try_number(word).value_or(0.5);
    if (word.empty() || word == "\x1A") {
      break;
    }
    if (code != std::floor(code) || std::abs(code) > 1071) {
      throw groups.empty() ? Error("this is not a DXF drawing.")
                           : Error("line {}: '{}' stands where a group code should.", line,
                                   on_one_line(as_utf8(word.substr(0, 40))));
    }
    groups.push_back({static_cast<int>(code), std::string(take_line(text)), line + 1});
    if (code == 0 && matches(trim(groups.back().value), "EOF")) {
      break;
    }
  }
  return groups;
}

// Reads binary DXF. The groups are numbered as the lines would be in text.
class BinaryGroups {
 public:
  explicit BinaryGroups(std::string_view bytes) : rest_(bytes) {}

  std::vector<DxfGroup> read(const Progress& progress) {
    const bool has_wide_codes = rest_.starts_with("\0\0"sv);  // From release 13 on.
    while (!rest_.empty() &&
           (groups_.empty() || groups_.back().code != 0 || groups_.back().value != "EOF")) {
      progress.throw_if_cancelled();
      int code = has_wide_codes ? take<std::int16_t>() : take<std::uint8_t>();
      if (!has_wide_codes && code == 255) {
        code = take<std::int16_t>();
      }
      groups_.push_back({code, value(what_holds(code)), 2 * groups_.size() + 2});
    }
    return std::move(groups_);
  }

 private:
  std::string_view take_bytes(std::size_t count) {
    if (count > rest_.size()) {
      throw cut_short(2 * groups_.size());
    }
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  template <typename Number>
  Number take() {
    Number number{};
    std::memcpy(&number, take_bytes(sizeof number).begin(), sizeof number);
    return number;
  }

  std::string value(GroupType holds) {
    switch (holds) {
      case GroupType::real:
        return fmt::format("{}", take<double>());
      case GroupType::flag:
        return std::to_string(take<std::uint8_t>());
      case GroupType::short_integer:
        return std::to_string(take<std::int16_t>());
      case GroupType::integer:
        return std::to_string(take<std::int32_t>());
      case GroupType::long_integer:
        return std::to_string(take<std::int64_t>());
      case GroupType::chunk:
        take_bytes(take<std::uint8_t>());
        return "";
      case GroupType::text:
        break;
    }
    const std::string_view text = take_bytes(rest_.find('\0'));
    take_bytes(1);
    return std::string(text);
  }

  std::string_view rest_;
  std::vector<DxfGroup> groups_;
};

std::string setting(std::span<const DxfGroup> groups, std::string_view name) {
  const auto found = std::ranges::find_if(
      groups, [&](const DxfGroup& one) { return one.code == 9 && trim(one.value) == name; });
  return std::string(groups.end() - found > 1 ? trim((found + 1)->value) : "");
}

// iconv's name for a code page such as `ANSI_949`, `DOS850` or `ISO8859-1`.
std::string code_page_of(std::span<const DxfGroup> groups) {
  const std::string page = to_lower(setting(groups, "$DWGCODEPAGE"));
  return page.starts_with("ansi_") ? "CP" + page.substr(5)
         : page.starts_with("dos") ? "CP" + page.substr(3)
                                   : page;
}

bool is_beyond_ascii(const DxfGroup& group) {
  return std::ranges::any_of(group.value, [](char one) { return (one & 0x80) != 0; });
}

// Some programs write UTF-8 whatever their header says, and others the reverse.
void decode(std::vector<DxfGroup>& groups, std::string encoding, const Notice& notice) {
  std::string sample;
  for (const DxfGroup& group : groups) {
    if (is_beyond_ascii(group)) {
      sample.append(group.value).push_back('\n');
    }
  }
  if (encoding.empty()) {
    const std::string page = code_page_of(groups);
    const bool fits_page = !page.empty() && to_utf8(sample, page);
    const bool is_wide = is_among("CP932 CP936 CP949 CP950", page);
    if (is_utf8(sample) &&
        (setting(groups, "$ACADVER") >= first_in_utf8 || !fits_page || !is_wide)) {
      return;
    }
    encoding = fits_page ? page : guess_encoding(sample);
    if (!fits_page) {
      notice(fmt::format(
          "its text was read as {}, which is a guess. If it looks wrong, give --encoding.",
          encoding));
    }
  } else if (!to_utf8(sample, encoding)) {
    throw Error("its text is not in {}.", encoding);
  }
  for (DxfGroup& group : groups) {
    if (is_beyond_ascii(group)) {
      group.value = to_utf8(group.value, encoding).value_or(as_utf8(group.value));
    }
  }
}

DxfFile sections_of(std::vector<DxfGroup> groups) {
  DxfFile file;
  std::vector<DxfRecord> others;
  std::vector<DxfRecord>* section = nullptr;
  bool has_entities = false;
  for (auto group = groups.begin(); group != groups.end(); ++group) {
    const std::string_view word = trim(group->value);
    if (group->code == 0 && word == "SECTION" && group + 1 != groups.end()) {
      const std::string_view name = trim((++group)->value);
      section = name == "HEADER"     ? &file.header
                : name == "TABLES"   ? &file.tables
                : name == "BLOCKS"   ? &file.blocks
                : name == "ENTITIES" ? &file.entities
                                     : &others;
    } else if (group->code == 0 && word == "ENDSEC") {
      has_entities = std::exchange(section, nullptr) == &file.entities || has_entities;
    } else if (section != nullptr && group->code == (section == &file.header ? 9 : 0)) {
      section->push_back({std::string(word), group->line});
    } else if (section != nullptr && !section->empty() && group->code != 999) {
      section->back().groups.push_back(std::move(*group));
    }
  }
  if (!has_entities) {
    throw section == nullptr && file.header.empty() && file.tables.empty()
        ? Error("this is not a DXF drawing.")
        : cut_short(groups.back().line);
  }
  return file;
}

}  // namespace

double number_in(const DxfGroup& group) {
  std::string text(trim(group.value));
  std::ranges::replace(text, ',', '.');  // Some programs follow their user's language.
  const std::optional<double> value = try_number(text);
  if (!value) {
    throw Error("line {}: '{}' is not a number.", group.line,
                on_one_line(as_utf8(trim(group.value).substr(0, 40))));
  }
  return *value;
}

std::string_view DxfRecord::text(int code) const {
  const auto found = std::ranges::find(groups, code, &DxfGroup::code);
  return found == groups.end() ? "" : trim(found->value);
}

double DxfRecord::number(int code, double otherwise) const {
  const auto found = std::ranges::find(groups, code, &DxfGroup::code);
  return found == groups.end() ? otherwise : number_in(*found);
}

int DxfRecord::whole(int code, int otherwise) const {
  return static_cast<int>(std::clamp(number(code, otherwise), 0.0, 65535.0));
}

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> found;
  for (const DxfGroup& group : groups) {
    if (group.code == code) {
      found.push_back(number_in(group));
    }
  }
  return found;
}

std::vector<DxfRecord> DxfRecord::pieces(int code) const {
  std::vector<DxfRecord> found;
  for (const DxfGroup& group : groups) {
    if (group.code == code) {
      found.push_back({type, group.line});
    }
    if (!found.empty()) {
      found.back().groups.push_back(group);
    }
  }
  return found;
}

std::size_t DxfRecord::count(int code) const {
  return std::ranges::count(groups, code, &DxfGroup::code);
}

void DxfRecord::check_numbers() const {
  for (const DxfGroup& group : groups) {
    if (const GroupType holds = what_holds(group.code);
        group.code < 1000 && holds != GroupType::text && holds != GroupType::chunk) {
      number_in(group);
    }
  }
}

Error DxfRecord::error(std::string_view what) const {
  return Error("line {}: this {} {}.", line, type, what);
}

DxfRecord DxfFile::variable(std::string_view name) const {
  const auto found = std::ranges::find(header, name, &DxfRecord::type);
  return found == header.end() ? DxfRecord() : *found;
}

DxfFile parse_dxf(std::string bytes, const std::string& encoding, const Notice& notice,
                  const Progress& progress) {
  std::vector<DxfGroup> groups;
  const std::size_t size = bytes.size();
  if (bytes.starts_with(binary_start)) {
    groups = BinaryGroups(std::string_view(bytes).substr(binary_start.size())).read(progress);
  } else {
    normalise_unicode(bytes);
    groups = text_groups(bytes, progress);
  }
  const bool had_mark = bytes.size() != size;
  decode(groups, had_mark ? "UTF-8" : encoding, notice);
  return sections_of(std::move(groups));
}

}  // namespace maquette::exchange
