#include "app/report/pictures/report_pictures.hpp"

#include "app/project/studies.hpp"
#include "app/report/pictures/colours.hpp"
#include "app/report/pictures/concept_picture.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "modeler/mechanism/posing.hpp"

namespace maquette::report {

const assembly::Mockup& shown_from(const project::Review& review,
                                   const project::Viewpoint& viewpoint) {
  const std::optional<std::size_t> place = place_of(review, viewpoint.finding);
  return place ? review.report.findings[*place].shown_in(*review.mockup) : *review.mockup;
}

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
                               LengthUnit unit,
                               const std::function<void(const std::string&)>& notice)
    : review_(review),
      mockup_(*review.mockup),
      camera_(camera),
      unit_(unit),
      painter_(scene_of(mockup_), camera.y_up, unit, notice),
      scene_(painter_.whole()),
      marks_(project::marks_in(*review.records, mockup_.tree())) {}

render::View ReportPictures::plain_view(render::Size size) const {
  return view_of({camera_}, mockup_.tree(), scene_, size);
}

Html ReportPictures::of_product(const process::Design& design) {
  render::View view = plain_view(wide_picture);
  frame_all(view, scene_, points_of(design.skeleton));
  add_concept(view, design);
  return painter_.image(view, scene_, "The whole assembly");
}

Html ReportPictures::of_finding(const interference::Finding& finding) {
  render::View whole{camera_, half_picture};
  render::View cut = whole;
  frame(whole, mockup_, finding);
  highlight(whole, mockup_, finding);
  cut_open(cut, mockup_, finding);
  highlight(cut, mockup_, finding);
  const std::optional<render::Scene> posed =
      finding.moment ? std::optional(scene_of(finding.shown_in(mockup_))) : std::nullopt;
  const render::Scene& scene = posed ? *posed : scene_;
  Html both = painter_.image(whole, scene, "The two parts in place", finding.verdict.point);
  return both += painter_.image(cut, scene, "A section through the finding", finding.verdict.point);
}

Html ReportPictures::of_study(const mechanism::Proof& proof) {
  const mechanism::Track& track = *proof.track;
  interference::Finding pair{.verdict = {.kind = interference::Kind::contact}};
  double time = track.end();
  if (!proof.hits.empty()) {
    const mechanism::Hit worst = std::ranges::max(
        proof.hits, {}, [](const mechanism::Hit& hit) { return hit.verdict.figure; });
    std::tie(pair.a, pair.b, pair.verdict.point, time) =
        std::tuple(worst.a, worst.b, worst.verdict.point, worst.worst);
  } else if (const std::optional<mechanism::LeastGap>& least = proof.least_gap) {
    std::tie(pair.a, pair.b, pair.verdict.point, time) =
        std::tuple(least->a, least->b, least->gap.on_a, least->time);
  }
  const auto mockup = posed(mockup_, track.mechanism(), track.motions_at(time));
  const render::Scene scene = scene_of(*mockup);
  render::View view = view_of({camera_}, mockup->tree(), scene, wide_picture);
  frame_all(view, scene);
  if (pair.a != pair.b) {
    auto styles = std::make_shared<render::Styles>(*view.styles);
    styles->paint(pair.a, 1, {first_part_colour});
    styles->paint(pair.b, 1, {second_part_colour});
    view.styles = styles;
    view.markers.push_back({pair.verdict.point, witness_colour});
    view.labels.push_back(
        {pair.verdict.point, "At " + project::reading_text(track, time, unit_), witness_colour});
  }
  return painter_.image(view, scene, "The worst pose of the study");
}

Html ReportPictures::of_place(const project::RaisedPlace& place) {
  render::View view = plain_view(half_picture);
  show_raised(view, mockup_, place.node, place.ends);
  return painter_.image(view, scene_, "The place of the problem", place.ends[0]);
}

Html ReportPictures::of_view(const std::string& content, std::string_view description) {
  const project::Viewpoint viewpoint = project::decode_viewpoint(content, mockup_.tree());
  const render::Scene scene = scene_of(shown_from(review_, viewpoint), viewpoint.explosion);
  return painter_.image(view_in(review_, viewpoint, scene, wide_picture, marks_), scene,
                        description);
}

Html ReportPictures::of_mark(const project::Mark& mark) {
  render::View view = plain_view(wide_picture);
  frame_mark(view, mockup_, mark);
  add_markup(view, scene_, marks_);
  return painter_.image(view, scene_, "The place of the markup");
}

}  // namespace maquette::report
