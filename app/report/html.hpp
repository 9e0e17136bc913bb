// The report of a review: one HTML file that needs no other, and prints.
#pragma once

#include "app/project/review.hpp"
#include "db/history.hpp"
#include "modeler/base/units.hpp"
#include "render/camera.hpp"

namespace maquette::report {

struct HtmlOptions {
  std::string file_name;  ///< The name of the file that was checked.
  render::Camera camera;  ///< Only its direction counts.
  LengthUnit unit{};
  bool with_suppressed = false;
  std::vector<db::Step> edits = {};  ///< The product's edits since it was imported.
};

/// Returns the report. It draws its pictures with no display, so call it on a thread that has no
/// OpenGL context. Where no context can be had, it leaves them out and calls `notice`. Throws
/// `Error` and `Cancelled`.
std::string check_html(const project::Review& review, const HtmlOptions& options,
                       Progress& progress, const std::function<void(const std::string&)>& notice);

}  // namespace maquette::report
