// What each tab of the page lists, as assets/web/src/data.ts describes it.
#pragma once

#include "app/report/pictures/page.hpp"
#include "app/report/web/excerpt.hpp"
#include "app/report/web/payload.hpp"
#include "app/report/web/review_page.hpp"

namespace maquette::report {

/// Shots are framed for this size, and the page scales them.
inline constexpr render::Size framed_picture{1040, 800};

struct PageSources {
  const project::Review& review;
  const PageOptions& options;
  const Excerpt& excerpt;
  Payload& payload;
  Progress& progress;

  /// The whole product as it is shown at first, before the camera is aimed.
  render::View plain_view;
};

/// It leaves out the problems whose parts are left out, and returns their number too.
std::pair<Json, std::size_t> problems_tab(const PageSources& sources, PagePainter& painter);

/// The saved views, and those in which markup was made.
Json views_tab(const PageSources& sources);
Json motion_tab(const PageSources& sources);
Json changes_tab(const PageSources& sources, const ComparisonScenes& scenes);

/// Poses a shot as a hit is found. Any other finding leaves it as it is.
void pose_shot(Json& shot, const project::Review& review, const interference::Finding& finding);

}  // namespace maquette::report
