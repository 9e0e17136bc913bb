// The BOM tree.
#pragma once

#include "app/ui/session.hpp"

#include <set>

namespace maquette::ui {

class TreePanel {
 public:
  void draw(Session& session);

 private:
  struct Row {
    Occurrence occurrence;
    assembly::Use use;
    std::size_t level;
  };

  void follow(const Session& session);
  void list_rows();
  void draw_row(Session& session, const Row& row);

  std::shared_ptr<const Snapshot> snapshot_;
  std::set<Occurrence> open_;
  std::vector<Row> rows_;  ///< Those under open nodes.
  bool rows_are_stale_ = true;
  std::optional<Occurrence> followed_;
  bool must_scroll_ = false;
};

}  // namespace maquette::ui
