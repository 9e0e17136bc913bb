// The table of findings, with its filters and the check's limits above it.
#pragma once

#include "app/report/arrangement.hpp"
#include "app/ui/shell/session.hpp"

#include <set>

namespace maquette::ui {

class FindingsPanel {
 public:
  void draw(Session& session);

  /// Focuses the next (1) or the previous (-1) line. A closed group is one line.
  void step(Session& session, int by);

  /// Opens or closes the group of the line in focus.
  void unfold(Session& session, bool open);

  report::Arrangement arrangement;

 private:
  struct Row {
    enum class Kind : std::uint8_t { unchecked, group, finding, resolved };

    Kind kind;
    std::size_t group = 0;
    std::size_t index = 0;  ///< The index of the finding, or of the part that was not checked.
    const db::PastFinding* past = nullptr;
  };

  void refresh(Session& session);
  void list_rows();
  std::string key_of(const report::Group& group) const;
  bool is_unfolded(const report::Group& group) const;
  bool is_in_focus(const Row& row, const ViewState& view_state) const;
  void choose(Session& session, std::size_t place);

  void draw_table(Session& session);
  void draw_row(Session& session, int place);
  void draw_findings_cells(const Row& row, LengthUnit unit) const;

  std::shared_ptr<const project::Review> review_;
  report::Arrangement arranged_as_;
  std::vector<report::Group> groups_;
  std::set<std::string> toggled_;  ///< Groups that are not folded as they are at first.
  std::vector<Row> rows_;
  bool rows_are_stale_ = false;
  std::size_t last_place_ = 0;  ///< Where the focus was, should its line have been filtered out.
  bool must_scroll_ = false;
  std::array<std::string, 2> typed_limits_;
};

}  // namespace maquette::ui
