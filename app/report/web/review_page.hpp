// The review that opens in a browser: one file with the model, the problems and the script.
#pragma once

#include "app/report/comparison/scenes.hpp"

namespace maquette::report {

struct PageOptions {
  bool is_of_a_project = false;
  assembly::Occurrence within = 0;
  bool is_coarse = false;
  bool only_skin = false;
  bool y_up = false;
  LengthUnit unit = {};

  /// It shows both revisions whole, so it cannot go with `within` or `only_skin`.
  std::shared_ptr<const ComparisonScenes> comparison = {};
};

/// The review must have the problems. Call it on a thread that has no OpenGL context. Throws
/// `Cancelled`.
std::string review_page(const project::Review& review, const PageOptions& options,
                        Progress& progress, const std::function<void(const std::string&)>& notice);

}  // namespace maquette::report
