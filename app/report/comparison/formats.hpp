// A comparison in the forms that people and programs read.
#pragma once

#include "app/report/comparison/words.hpp"
#include "render/camera.hpp"

namespace maquette::report {

struct ComparisonStyle {
  LengthUnit unit{};
  /// The changes are instructions for a designer, who is to make them in the CAD system.
  bool as_instructions = false;
  bool strict = false;  ///< What has grown worse is a failure too.
  bool semicolons = false;
  render::Camera camera = {};  ///< Only its direction counts.
};

void write_comparison_text(std::ostream& out, const Comparison& comparison,
                           const ComparisonStyle& style);
void write_comparison_json(std::ostream& out, const Comparison& comparison);

/// A row for each use of each change, and for each finding.
std::string comparison_csv(const Comparison& comparison, const ComparisonStyle& style);

/// For a merge request, which takes only so much text. Long lists are cut short.
std::string comparison_markdown(const Comparison& comparison, const ComparisonStyle& style);

/// A test case for each problem that has come, grown or gone.
std::string comparison_junit(const Comparison& comparison, const ComparisonStyle& style);

/// As `check_html`, it draws its pictures with no display.
std::string comparison_html(const Comparison& comparison, const ComparisonStyle& style,
                            Progress& progress,
                            const std::function<void(const std::string&)>& notice);

}  // namespace maquette::report
