// The pictures of the HTML report.
#pragma once

#include "app/project/review.hpp"
#include "app/report/markup.hpp"
#include "app/report/pictures/page.hpp"
#include "app/report/pictures/picture.hpp"
#include "modeler/design/process/design.hpp"

namespace maquette::report {

/// The product as a viewpoint shows it: in the pose of its finding, if that is a hit.
const assembly::Mockup& shown_from(const project::Review& review,
                                   const project::Viewpoint& viewpoint);

/// The view from a viewpoint of a review: with its finding, if that is still there, and the marks.
render::View view_in(const project::Review& review, const project::Viewpoint& viewpoint,
                     const render::Scene& scene, render::Size size,
                     std::span<const project::Mark> marks);

/// Each member returns `img` elements, as a `PagePainter` does.
class ReportPictures {
 public:
  /// Of the camera only the direction counts.
  ReportPictures(const project::Review& review, const render::Camera& camera, LengthUnit unit,
                 const std::function<void(const std::string&)>& notice);

  const std::vector<project::Mark>& marks() const { return marks_; }

  Html of_product(const process::Design& design);

  /// The two parts in place, and a section through the finding.
  Html of_finding(const interference::Finding& finding);
  /// The pose of its deepest hit, or else of its least gap.
  Html of_study(const mechanism::Proof& proof);
  Html of_place(const project::RaisedPlace& place);

  /// `content` is an encoded viewpoint. Throws `Error` if it is damaged.
  Html of_view(const std::string& content, std::string_view description);

  /// A mark that was made in no view.
  Html of_mark(const project::Mark& mark);

 private:
  render::View plain_view(render::Size size) const;

  const project::Review& review_;
  const assembly::Mockup& mockup_;
  render::Camera camera_;
  LengthUnit unit_;
  PagePainter painter_;
  const render::Scene& scene_;
  std::vector<project::Mark> marks_;
};

}  // namespace maquette::report
