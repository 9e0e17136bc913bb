// The list of problems. Each opens to its findings, and what is intended is folded away.
#pragma once

#include "app/ui/shell/session.hpp"
#include "app/ui/widgets/widgets.hpp"

#include <set>

namespace maquette::ui {

class ProblemsPanel {
 public:
  void draw(Session& session);

  /// Focuses the next (1) or the previous (-1) line.
  void step(Session& session, int by);

  /// Opens or closes the problem of the line in focus.
  void unfold(Session& session, bool open);

  /// True once after a click on a line that the table of findings explains.
  bool wants_findings() { return std::exchange(wants_findings_, false); }

  /// Opens the fields for the tolerance and the clearance.
  void ask_for_limits() { wants_limits_ = true; }

  /// The height at which the panel shows all its problems, if that is no more than `most`.
  static float wanted_height(const Session& session, float most);

 private:
  struct Row {
    enum class Kind : std::uint8_t { unchecked, resolved, problem, finding, intended };

    Kind kind;
    const problems::Problem* problem = nullptr;
    /// The finding's index. For the other kinds, how many the line stands for.
    std::size_t index = 0;

    bool takes_focus() const { return kind == Kind::problem || kind == Kind::finding; }
  };

  void refresh(Session& session);
  bool is_in_focus(const Row& row, const ViewState& view_state) const;
  void choose(Session& session, std::size_t place);
  void draw_bar(Session& session);
  void draw_rows(Session& session);
  void draw_row(Session& session, int place, int lines);
  std::string words_of(const Row& row, LengthUnit unit) const;
  std::pair<Symbol, Colour> symbol_of(const Row& row) const;

  /// Draws the marks that end at `right`, and returns where they begin.
  float draw_standing(const problems::Problem& problem, float right, float top) const;
  void explain(const problems::Problem& problem, LengthUnit unit) const;

  std::shared_ptr<const project::Review> review_;
  std::string search_;
  std::string listed_search_;
  std::set<std::uint64_t> unfolded_;  ///< The ids of problems, and 0 for what is intended.
  std::vector<Row> rows_;
  bool rows_are_stale_ = false;
  std::size_t last_place_ = 0;
  bool must_scroll_ = false;
  bool wants_limits_ = false;
  bool wants_findings_ = false;
  std::array<std::string, 2> typed_limits_;
};

}  // namespace maquette::ui
