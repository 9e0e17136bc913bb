// The table of all parameters. What is typed into it is applied together.
#pragma once

#include "app/ui/sketch/sketch_requests.hpp"

namespace maquette::ui {

class ParametersPanel {
 public:
  void draw(EditorServices& services, Prompt& prompt);

 private:
  struct Row {
    assembly::ParameterKey key;
    std::string name;  ///< The name as a command takes it.
    std::string owner;
    std::string expression;
    Measure measure;
    std::optional<double> value;
  };

  void read(const std::shared_ptr<const assembly::Mockup>& mockup);
  void draw_form(EditorServices& services);
  bool draw_row(EditorServices& services, Prompt& prompt, const Row& row);
  void apply(EditorServices& services);

  std::shared_ptr<const assembly::Mockup> mockup_;
  std::vector<Row> rows_;
  std::map<assembly::ParameterKey, std::string> typed_;
  std::string new_name_;
  std::string new_value_;
  Measure new_measure_ = Measure::length;
};

}  // namespace maquette::ui
