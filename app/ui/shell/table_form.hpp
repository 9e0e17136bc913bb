// A table's columns with their roles, beside the tree that those roles give.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/exchange/table/table_structure.hpp"

namespace maquette::ui {

class TableForm {
 public:
  /// The sheets must outlive the form. `merged_into` is null unless the table is to be merged.
  TableForm(std::span<const exchange::Sheet> sheets, exchange::TableChoices choices,
            std::shared_ptr<const assembly::Mockup> merged_into);

  void draw();

  const exchange::TableChoices& choices() const { return choices_; }
  bool is_readable() const { return complaint_.empty(); }
  bool names_files() const { return !merged_into_ && layout_.column_of(exchange::Role::file); }

 private:
  struct Line {
    std::size_t depth;
    std::string name;
    std::string number;
    std::string detail;
    bool warns = false;
  };

  void update();
  void list(const exchange::TableStructure& structure,
            std::span<const exchange::TableStructure::Line> lines, std::size_t depth);

  void list_matches(const exchange::TableLayout& layout);
  std::string for_the_window(std::string message) const;
  void give(exchange::Role role, std::size_t column);
  void draw_heading();
  void draw_columns();
  void draw_result() const;

  std::span<const exchange::Sheet> sheets_;
  exchange::TableChoices choices_;
  std::shared_ptr<const assembly::Mockup> merged_into_;
  exchange::TableLayout layout_;
  std::vector<std::string> samples_;  ///< Sample values for each column.
  std::vector<Line> lines_;
  std::vector<std::string> notices_;
  std::string complaint_;
};

}  // namespace maquette::ui
