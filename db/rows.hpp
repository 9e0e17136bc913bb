// Brings a table from one state to another by writing only the rows that differ, which keeps an
// edit's changeset small.
#pragma once

#include "db/database.hpp"

#include <algorithm>

namespace maquette::db {

struct Table {
  std::string_view name;
  std::string_view key_columns;
  std::string_view other_columns;

  std::string select() const {
    return fmt::format("SELECT {0}, {1} FROM {2} ORDER BY {0}", key_columns, other_columns, name);
  }
};

/// The placeholders `?first, ...`, one for each of the columns.
inline std::string marks_for(std::string_view columns, std::ptrdiff_t first = 1) {
  std::string marks = fmt::format("?{}", first);
  for (std::ptrdiff_t more = 1; more <= std::ranges::count(columns, ','); ++more) {
    marks += fmt::format(", ?{}", first + more);
  }
  return marks;
}

/// Writes the rows that differ between the maps `before` and `after`. `bind_key` starts a
/// statement's parameters with a key, and `bind_rest` adds a value's.
template <typename Map>
void write_rows(const Database& database, const Table& table, const Map& before, const Map& after,
                const auto& bind_key, const auto& bind_rest) {
  if (before.empty() && after.empty()) {
    return;
  }
  const auto& [name, keys, others] = table;
  const std::string key_marks = marks_for(keys);
  const std::string other_marks = marks_for(others, std::ranges::count(keys, ',') + 2);
  Statement remove(database,
                   fmt::format("DELETE FROM {} WHERE ({}) = ({})", name, keys, key_marks));
  Statement insert(database, fmt::format("INSERT OR REPLACE INTO {} ({}, {}) VALUES ({}, {})", name,
                                         keys, others, key_marks, other_marks));
  Statement update(database, fmt::format("UPDATE {} SET ({}) = ({}) WHERE ({}) = ({})", name,
                                         others, other_marks, keys, key_marks));

  for (const auto& [key, value] : before) {
    if (!after.contains(key)) {
      bind_key(remove, key);
      remove.step();
    }
  }
  for (const auto& [key, value] : after) {
    const auto old = before.find(key);
    if (old == before.end() || old->second != value) {
      Statement& write = old == before.end() ? insert : update;
      bind_key(write, key);
      bind_rest(write, value);
      write.step();
    }
  }
}

/// `bind_key` and `bind_rest` for a key or a value that is one column.
inline constexpr auto start_with = [](Statement& row, const auto& key) { row.with(key); };
inline constexpr auto go_on_with = [](Statement& row, const auto& value) { row.bind(value); };

}  // namespace maquette::db
