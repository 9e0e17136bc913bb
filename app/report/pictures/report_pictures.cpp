#include "app/report/pictures/report_pictures.hpp"

#include "app/report/pictures/captions.hpp"
#include "app/report/pictures/concept_picture.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "modeler/base/encoding.hpp"

namespace maquette::report {
namespace {

constexpr render::Size wide_picture{1200, 640};
constexpr render::Size half_picture{640, 440};
constexpr Colour page_colour = rgb(0xFFFFFF);

}  // namespace

render::View view_in(const project::Review& review, const project::Viewpoint& viewpoint,
                     const render::Scene& scene, render::Size size,
                     std::span<const project::Mark> marks) {
  render::View view = view_of(viewpoint, review.mockup->tree(), scene, size);
  add_markup(view, scene, marks);
  if (const std::optional<std::size_t> place = place_of(review, viewpoint.finding)) {
    highlight(view, *review.mockup, review.report.findings[*place]);
  }
  return view;
}

ReportPictures::ReportPictures(const project::Review& review, const render::Camera& camera,
                               LengthUnit unit, render::Renderer* renderer)
    : review_(review),
      mockup_(*review.mockup),
      camera_(camera),
      unit_(unit),
      renderer_(renderer),
      scene_(scene_of(mockup_)),
      marks_(project::marks_in(*review.records, mockup_.tree())) {}

render::View ReportPictures::plain_view(render::Size size) const {
  return view_of({camera_}, mockup_.tree(), scene_, size);
}

Html ReportPictures::image(render::View view, const render::Scene& scene,
                           std::string_view description, const std::optional<Vec3>& place) {
  if (renderer_ == nullptr) {
    return {};
  }
  view.backdrop_top = view.backdrop_bottom = page_colour;
  renderer_->draw(scene, view);
  render::Image picture = renderer_->read();
  if (place) {
    if (!locator_) {
      locator_ = draw_locator(*renderer_, scene_, camera_.y_up, locator_size_in(half_picture),
                              page_colour);
    }
    add_bearings(picture, view, *place, *locator_, unit_);
  }
  add_labels(picture, view);
  return html(R"(<img alt="{}" src="data:image/jpeg;base64,{}">)", description,
              Html{base64(render::to_jpeg(picture))});
}

Html ReportPictures::of_product(const process::Design& design) {
  render::View view = plain_view(wide_picture);
  frame_all(view, scene_, points_of(design.skeleton));
  add_concept(view, design);
  return image(view, scene_, "The whole assembly");
}

Html ReportPictures::of_finding(const interference::Finding& finding) {
  render::View whole{camera_, half_picture};
  render::View cut = whole;
  frame(whole, mockup_, finding);
  highlight(whole, mockup_, finding);
  cut_open(cut, mockup_, finding);
  highlight(cut, mockup_, finding);
  Html both = image(whole, scene_, "The two parts in place", finding.verdict.point);
  return both += image(cut, scene_, "A section through the finding", finding.verdict.point);
}

Html ReportPictures::of_place(const project::RaisedPlace& place) {
  render::View view = plain_view(half_picture);
  show_raised(view, mockup_, place.node, place.ends);
  return image(view, scene_, "The place of the problem", place.ends[0]);
}

Html ReportPictures::of_view(const std::string& content, std::string_view description) {
  const project::Viewpoint viewpoint = project::decode_viewpoint(content, mockup_.tree());
  const render::Scene scene = scene_of(mockup_, viewpoint.explosion);
  return image(view_in(review_, viewpoint, scene, wide_picture, marks_), scene, description);
}

Html ReportPictures::of_mark(const project::Mark& mark) {
  render::View view = plain_view(wide_picture);
  frame_mark(view, mockup_, mark);
  add_markup(view, scene_, marks_);
  return image(view, scene_, "The place of the markup");
}

}  // namespace maquette::report
