// The selected function: its result, and a form that is made from what its type declares.
#pragma once

#include "app/ui/design/design_requests.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {

/// How a standing is marked: by a shape as well as a colour.
std::pair<Symbol, Colour> mark_of(const report::FunctionStanding& standing);

class FunctionPanel {
 public:
  void draw(EditorServices& services, Prompt& prompt);

 private:
  /// Returns what was typed, once it is entered.
  std::optional<std::string> draw_field(const std::string& key, const std::string& kept,
                                        const std::string& hint);
  void draw_datum(EditorServices& services, const process::Datum& datum);
  void draw_formula(EditorServices& services);

  layout::Id function_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  std::map<std::string, std::string> typed_;  ///< The typed texts by key, until the next edit.
};

}  // namespace maquette::ui
