#include "modeler/exchange/table_columns.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/exchange/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace maquette::exchange {
namespace {

using Rows = std::span<const Sheet::Row* const>;

std::string comparable(std::string_view title) {
  return to_lower(on_one_line(trim(title)));
}

struct Choice {
  Role role;
  std::string column;
};

// `COLUMN=ROLE` will do too, where that is not in doubt.
Choice parse_choice(std::string_view text) {
  const std::size_t first = text.find('=');
  const std::size_t last = text.rfind('=');
  if (first != std::string_view::npos) {
    if (const std::optional<Role> role = role_named(text.substr(0, first))) {
      return {*role, std::string(text.substr(first + 1))};
    }
    if (const std::optional<Role> role = role_named(text.substr(last + 1))) {
      return {*role, std::string(text.substr(0, last))};
    }
  }
  throw Error(
      "--column: '{}' is not of the form ROLE=COLUMN. The roles are Level, Parent, Child, Number, "
      "Name, Quantity, Material, File, File unit, X, Y, Z, RX, RY, RZ, Matrix, R11 to R33, "
      "Attribute and Ignore.",
      text);
}

// 1, 1.1, 1.2, 2, 2.1 and not 1, 1.5, 2, 2.25: most of the deeper ones start or go on counting.
bool is_outline(Rows body, std::size_t column) {
  const auto value = [](std::string_view step) { return try_number(step).value_or(0); };
  std::size_t deep = 0;
  std::size_t in_turn = 0;
  std::size_t others = 0;
  std::vector<std::string_view> before;
  for (const Sheet::Row* row : body) {
    const std::vector<std::string_view> steps = outline_steps(row->text(column));
    if (steps.empty() || (before.empty() && (steps.size() > 2 || value(steps[0]) > 100))) {
      ++others;
      continue;
    }
    if (steps.size() > 1) {
      ++deep;
      const double last = value(steps.back());
      const double earlier = before.size() < steps.size() ? 0 : value(before[steps.size() - 1]);
      const bool goes_on =
          earlier == 0 ? last == 1 || last == 10
                       : last > earlier || 10 * last == earlier + 1 || (last == 1 && earlier == 99);
      in_turn += !before.empty() && steps[0] == before[0] && goes_on ? 1 : 0;
    } else if (!before.empty() && value(steps[0]) <= value(before[0])) {
      return false;
    }
    before = steps;
  }
  return deep > 0 && 3 * in_turn > 2 * deep && others <= 1 + body.size() / 10;
}

bool counts_rows(Rows body, std::size_t column) {
  double before = -1;
  return std::ranges::all_of(body, [&](const Sheet::Row* row) {
    const std::string_view text = row->text(column);
    const double number = text.size() > 3 ? -1 : try_number(text).value_or(-1);
    return text.empty() || number > std::exchange(before, number);
  });
}

bool values_fit(Rows body, std::size_t column, Role role) {
  const auto some = [&](const auto& passes) {
    return std::ranges::any_of(body,
                               [&](const Sheet::Row* row) { return passes(row->text(column)); });
  };
  switch (role) {
    case Role::file:
      return some([](std::string_view text) { return format_by_ending(text) != nullptr; });
    case Role::level:
      return !some([](std::string_view text) { return text.size() != 1; }) && !body.empty() &&
             body[0]->text(column) <= "1";
    case Role::quantity:
      return some([](std::string_view text) { return try_number(text).has_value(); });
    case Role::matrix:
      return some([](std::string_view text) { return text.size() >= 23; });
    default:
      return !counts_rows(body, column);
  }
}

class Caster {
 public:
  explicit Caster(TableLayout& layout) : layout_(layout), is_chosen_(layout.titles.size()) {}

  void choose(const Choice& choice) {
    const std::size_t column = column_named(choice.column);
    if (const auto other = layout_.column_of(choice.role); other && choice.role > Role::ignore) {
      layout_.roles[*other] = Role::attribute;
    }
    layout_.roles[column] = choice.role;
    is_chosen_[column] = true;
  }

  void cast_the_rest() {
    std::vector<Meaning> meanings = meanings_of(layout_.titles);
    find_outline(meanings);

    std::map<Role, std::multimap<int, std::size_t>> candidates;
    for (std::size_t column = 0; column < meanings.size(); ++column) {
      const Meaning& meaning = meanings[column];
      if (!is_chosen_[column] && meaning.role != Role::attribute &&
          !layout_.column_of(meaning.role) &&
          (!meaning.is_weak() || values_fit(layout_.body, column, meaning.role))) {
        candidates[meaning.role].emplace(meaning.doubt, column);
      }
    }
    for (const auto& [role, columns] : candidates) {
      const auto [doubt, column] = *columns.begin();
      layout_.roles[column] = role;
      if (columns.count(doubt) > 1 && layout_.complaint.empty()) {
        const std::size_t other = std::next(columns.begin())->second;
        const std::string what =
            fmt::format("this and column {0} may both be the {1}. Say which, with --column {1}={0}",
                        column_letters(column), name_of(role));
        layout_.complaint = layout_.error(layout_.header_number, other, what).what();
      }
    }
  }

 private:
  std::size_t column_named(const std::string& name) const {
    const std::vector<std::string>& titles = layout_.titles;
    if (const auto titled = std::ranges::find(titles, comparable(name), comparable);
        titled != titles.end() && !trim(name).empty()) {
      return titled - titles.begin();
    }
    const std::string_view letters =
        trim(std::string_view(name).substr(name.starts_with('$') ? 1 : 0));
    for (std::size_t column = 0; column < titles.size(); ++column) {
      if (matches(letters, column_letters(column))) {
        return column;
      }
    }
    throw Error("--column: {} has no column '{}'. Row {} has: {}.", layout_.sheet->file, name,
                layout_.header_number, on_one_line(fmt::format("{}", fmt::join(titles, ", "))));
  }

  // It may be called anything but what is known to be something else.
  void find_outline(std::vector<Meaning>& meanings) {
    const auto has = [&](Role role) {
      return layout_.column_of(role) || std::ranges::any_of(meanings, [&](const Meaning& one) {
               return one.role == role && !one.is_weak() && !is_chosen_[&one - meanings.data()];
             });
    };
    for (std::size_t column = 0; column < meanings.size(); ++column) {
      const Meaning& meaning = meanings[column];
      const std::string& title = layout_.titles[column];
      const bool is_figure = std::ranges::any_of(
          std::array{"mass", "weight", "price", "cost", "rev", "version", "length", "(attribute)"},
          [&](const char* word) { return mentions(title, word); });
      const bool is_free = meaning.role == Role::attribute || meaning.role == Role::number ||
                           (meaning.is_weak() && meaning.role != Role::quantity);
      if (!has(Role::level) && !has(Role::parent) && !is_chosen_[column] && is_free && !is_figure &&
          is_outline(layout_.body, column)) {
        meanings[column] = {Role::level, 0};
      }
    }
  }

  TableLayout& layout_;
  std::vector<bool> is_chosen_;
};

const Sheet& sheet_among(std::span<const Sheet> sheets, const TableChoices& choices) {
  if (choices.sheet.empty()) {
    return *std::ranges::max_element(sheets, {}, [&](const Sheet& sheet) {
      return std::min<std::size_t>(find_header(sheet, choices).known_titles, 2);
    });
  }
  const auto named = std::ranges::find(sheets, comparable(choices.sheet),
                                       [](const Sheet& sheet) { return comparable(sheet.name); });
  if (named == sheets.end()) {
    std::vector<std::string> names(sheets.size());
    std::ranges::transform(sheets, names.begin(), &Sheet::name);
    throw Error("--sheet: {} has no sheet '{}'. {}", sheets[0].file, choices.sheet,
                names[0].empty() ? "It is not a workbook."
                                 : fmt::format("It has: {}.", fmt::join(names, ", ")));
  }
  return *named;
}

}  // namespace

Header find_header(const Sheet& sheet, const TableChoices& choices) {
  std::set<std::string> chosen;
  for (const std::string& choice : choices.columns) {
    chosen.insert(comparable(parse_choice(choice).column));
  }

  Header best;
  std::size_t best_width = 0;
  for (std::size_t row = 0; row < std::min(sheet.rows.size(), most_rows_above_header); ++row) {
    std::set<std::string> known;
    std::size_t width = 0;
    for (const Sheet::Cell& cell : sheet.rows[row].cells) {
      width += cell.text.empty() ? 0 : 1;
      if (chosen.contains(comparable(cell.text)) || meaning_of(cell.text).role != Role::attribute) {
        known.insert(cell.text);
      }
    }
    // A title above the header is narrower than it, and a part may be called "Assembly".
    const bool is_wider =
        best.known_titles < 2 && width >= 2 * best_width && known.size() == best.known_titles;
    if (known.size() > best.known_titles + (best.known_titles > 0 && width <= best_width ? 1 : 0) ||
        is_wider) {
      best = {row, known.size()};
      best_width = width;
    }
  }
  return best;
}

std::optional<std::size_t> TableLayout::column_of(Role role) const {
  const auto found = std::ranges::find(roles, role);
  return found == roles.end() ? std::nullopt : std::optional<std::size_t>(found - roles.begin());
}

std::string_view TableLayout::text(const Sheet::Row& row, Role role) const {
  return row.text(column_of(role).value_or(row.cells.size()));
}

Error TableLayout::error(std::size_t row, std::size_t column, std::string_view what) const {
  const std::string title = column < titles.size() ? on_one_line(titles[column]) : "";
  return Error("{}, row {}, column {}{}: {}.", sheet->file, row, column_letters(column),
               title.empty() ? "" : " (" + title + ')', on_one_line(what));
}

TableLayout lay_out(std::span<const Sheet> sheets, const TableChoices& choices) {
  const Sheet& sheet = sheet_among(sheets, choices);
  const Sheet::Row& header = sheet.rows[find_header(sheet, choices).row];
  TableLayout layout{&sheet, header.number};
  std::size_t width = header.cells.size();
  for (const Sheet::Row& row : std::span(&header + 1, sheet.rows.data() + sheet.rows.size())) {
    if (!std::ranges::equal(row.cells, header.cells, {}, &Sheet::Cell::text, &Sheet::Cell::text)) {
      layout.body.push_back(&row);
      width = std::max(width, row.cells.size());
    }
  }
  for (std::size_t column = 0; column < width; ++column) {
    layout.titles.emplace_back(header.text(column));
  }
  layout.roles.resize(width);
  if (sheets.size() > 1 && choices.sheet.empty()) {
    layout.notices.push_back(
        fmt::format("{}: of its {} sheets, '{}' was read. --sheet picks another.", sheet.file,
                    sheets.size(), sheet.name));
  }

  Caster caster(layout);
  for (const std::string& choice : choices.columns) {
    caster.choose(parse_choice(choice));
  }
  caster.cast_the_rest();
  return layout;
}

std::vector<std::string_view> outline_steps(std::string_view text) {
  text.remove_suffix(text.ends_with('.') ? 1 : 0);
  std::vector<std::string_view> steps = split(text, std::ranges::count(text, ',') == 1 ? ',' : '.');
  if (std::ranges::any_of(steps, [](std::string_view step) {
        return step.empty() || step.size() > 6 || step.find_first_not_of("0123456789") != step.npos;
      })) {
    return {};
  }
  while (steps.size() > 1 && steps.back().find_first_not_of('0') == std::string_view::npos) {
    steps.pop_back();
  }
  return steps;
}

}  // namespace maquette::exchange
