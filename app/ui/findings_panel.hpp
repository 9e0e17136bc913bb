// The list of findings, with the check's settings above it.
#pragma once

#include "app/ui/session.hpp"

namespace maquette::ui {

class FindingsPanel {
 public:
  void draw(Session& session);

  /// Shows the next (1) or the previous (-1) finding of the list.
  void step(Session& session, int by);

 private:
  struct Row {
    enum class Kind : std::uint8_t { resolved, unchecked, finding };

    Kind kind;
    std::size_t index = 0;
    const db::PastFinding* past = nullptr;
  };

  void list_rows(const Session& session);
  void draw_settings(Session& session);
  void draw_table(Session& session);
  void draw_row(Session& session, int place);
  std::optional<std::size_t> place_shown(const Session& session) const;

  std::shared_ptr<const report::Review> review_;
  std::vector<Row> rows_;
  bool lists_threads_ = true;
  bool must_scroll_ = false;
  std::string tolerance_;
  std::string clearance_;
};

}  // namespace maquette::ui
