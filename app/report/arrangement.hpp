// Findings filtered, sorted and grouped, and counted by subassembly.
#pragma once

#include "app/project/review.hpp"

namespace maquette::report {

using assembly::Occurrence;

enum class Grouping : std::uint8_t { none, repeat, part, subassembly, kind, status };
inline constexpr std::array<std::string_view, 6> grouping_names{
    "No groups", "By repeat", "By part", "By subassembly", "By kind", "By status"};

/// The sort order. `size` is the check's own: clashes, clearances, threads, contacts, each the
/// worst first.
enum class Order : std::uint8_t { kind, size, first_part, second_part, status, assignee, note };

enum class Shown : std::uint8_t { all, open, fresh, active, reviewed, approved, resolved };
inline constexpr std::array<std::string_view, 7> shown_names{
    "All", "Open", "New", "Active", "Reviewed", "Approved", "Resolved"};

struct Arrangement {
  /// Each of these words must be in the kind, a path, the note or the assignee.
  std::string search;
  Shown shown = Shown::all;
  bool threads = true;
  bool suppressed = false;

  /// Keeps only the findings with one part under each of these two nodes.
  std::optional<std::pair<Occurrence, Occurrence>> between;

  Order order = Order::size;
  bool reversed = false;
  Grouping grouping = Grouping::repeat;

  bool operator==(const Arrangement&) const = default;
};

struct Group {
  std::string title;  ///< Empty for repeats, and without grouping.
  std::vector<std::size_t> members;
};

/// The groups, in the order of their first members. Grouped by part, a finding is in the groups of
/// both its parts.
std::vector<Group> arrange(const project::Review& review, const Arrangement& arrangement);

/// The children of one assembly against each other.
struct Matrix {
  struct Cell {
    std::size_t open = 0;
    std::size_t all = 0;  ///< All findings but the suppressed ones.
  };

  /// The children that have findings, those with the most open findings first.
  std::vector<Occurrence> members;
  /// In a key, the lower occurrence comes first.
  std::map<std::pair<Occurrence, Occurrence>, Cell> cells;
};

Matrix matrix_of(const project::Review& review, Occurrence assembly);

/// For each occurrence, how many open findings have a part at or below it.
std::vector<std::uint32_t> open_below(const project::Review& review);

}  // namespace maquette::report
