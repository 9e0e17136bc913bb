// The BOM tree. Like parts of one assembly are folded into one row.
#pragma once

#include "app/ui/assembly/tree_drag.hpp"
#include "app/ui/shell/session.hpp"

#include <imgui.h>

#include <set>
#include <utility>

namespace maquette::ui {

class TreePanel {
 public:
  /// Returns whether the menu for parts is wanted.
  bool draw(Session& session);

  /// Returns what was dragged and where to, and forgets it.
  std::optional<TreeDrop> take_drop() { return std::exchange(drop_, std::nullopt); }

  void focus_search() { must_focus_ = true; }

 private:
  struct Row {
    Occurrence occurrence;
    assembly::Use use;
    std::uint32_t level;
    bool is_open = false;

    /// For a row that stands for like parts of one assembly: all of them. `occurrence` is the
    /// first.
    Occurrences group = {};
    std::uint32_t open_findings = 0;

    Occurrences nodes() const { return group.empty() ? Occurrences{occurrence} : group; }
  };

  bool is_found(std::uint32_t index) const;
  bool is_found(const assembly::Relation& use) const;
  void follow_edit(const Snapshot& next);
  void follow(Session& session);
  void reveal(const assembly::Tree& tree, Occurrence node, bool opens_its_group);
  void list_rows();
  void add_rows(Row row, const std::vector<bool>& found, const std::vector<bool>& leads);
  std::size_t row_of(Occurrence node) const;
  void draw_search(ViewState& view_state);
  void click(Session& session, std::size_t place);
  void draw_row(Session& session, int place);
  void draw_icon(const ViewState& view_state, const Row& row, const ImVec2& corner) const;
  static void draw_row_end(ViewState& view_state, const Row& row, bool is_hovered);

  std::shared_ptr<const Snapshot> snapshot_;
  std::shared_ptr<const project::Review> review_;
  std::vector<std::uint32_t> open_findings_;  ///< The count for each occurrence.

  std::string search_;
  std::set<Occurrence> open_;
  std::set<Occurrence> open_groups_;  ///< By their first members.
  std::set<Occurrence> toggled_in_search_;
  std::vector<Row> rows_;  ///< The rows under open nodes.
  bool rows_are_stale_ = true;

  std::optional<Occurrence> followed_;
  Occurrence anchor_ = 0;  ///< The node at which a range that is chosen with Shift begins.
  std::optional<TreeDrop> drop_;
  bool must_scroll_ = false;
  bool must_focus_ = false;
  bool wants_menu_ = false;
};

}  // namespace maquette::ui
