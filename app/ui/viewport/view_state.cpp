#include "app/ui/viewport/view_state.hpp"

#include "app/report/pictures/concept_picture.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "modeler/base/error.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

constexpr float seen_through_opacity = 0.42F;
constexpr std::size_t most_remembered = 50;

// The concept geometry's points, spread to leave room for dimensions and buttons.
std::vector<Vec3> concept_points(const assembly::Tree& tree) try {
  const layout::Skeleton skeleton = process::design_of(tree.bom()).skeleton;
  std::vector<Vec3> points = report::points_of(skeleton);
  const Vec3 middle = skeleton.box().center();
  for (Vec3& point : points) {
    point += 0.15 * (point - middle);
  }
  return points;
} catch (const Error&) {
  return {};  // The layout editor reports the damage.
}

}  // namespace

void ViewState::open(std::shared_ptr<const assembly::Mockup> mockup,
                     const project::Viewpoint& viewpoint) {
  const render::Size size = view_.size;
  *this = ViewState();
  mockup_ = std::move(mockup);
  viewpoint_ = viewpoint;
  view_.size = size;
  fit_all_at_once();
}

void ViewState::fit_all_at_once() {
  fit_all();
  glide_ = {};
}

void ViewState::go_on(std::shared_ptr<const assembly::Mockup> mockup,
                      std::shared_ptr<const project::Review> review) {
  const bool was_empty = mockup_->box(tree().root().part).isEmpty() && !tool_overlay_.is_faded;
  if (mockup != mockup_) {
    assembly::OccurrenceMap occurrences(tree(), mockup->tree());
    Occurrences kept;
    for (const Occurrence occurrence : selection_) {
      if (const auto found = occurrences.follow(occurrence)) {
        kept.push_back(*found);
      }
    }
    std::ranges::sort(kept);
    kept.erase(std::ranges::unique(kept).begin(), kept.end());
    selection_ = std::move(kept);
    viewpoint_ = carried(viewpoint_, occurrences);
    earlier_.clear();
    overlay_.reset();
    pair_.reset();
    tool_overlay_ = {};
    mockup_ = std::move(mockup);
  }

  // Findings that are still there stay in focus.
  review_ = review && review->mockup == mockup_ ? std::move(review) : nullptr;
  focused_.clear();
  std::unordered_map<std::uint64_t, std::size_t> places;
  for (std::size_t index = 0; review_ && !focused_ids_.empty() && index < review_->standings.size();
       ++index) {
    places[review_->report.findings[index].id] = index;
  }
  for (const std::uint64_t id : focused_ids_) {
    if (places.contains(id)) {
      focused_.push_back(places[id]);
    }
  }
  if (review_ && focused_.empty()) {
    focused_ids_.clear();
    finding_cut_.reset();
  }
  find_problem();
  was_empty && !mockup_->box(tree().root().part).isEmpty() ? fit_all() : rebuild();
}

void ViewState::select(Occurrences occurrences) {
  focus({});
  std::ranges::sort(occurrences);
  occurrences.erase(std::ranges::unique(occurrences).begin(), occurrences.end());
  selection_ = std::move(occurrences);
}

void ViewState::select_pair(Occurrence a, Occurrence b, const Vec3& point, double reach) {
  select({a, b});
  pair_ = {.a = a, .b = b, .verdict = {.point = point, .kind = interference::Kind::contact}};
  render::Camera camera = viewpoint_.camera;
  camera.fit(Box(point - Vec3::Constant(reach), point + Vec3::Constant(reach)), view_.size);
  glide_to(camera);
}

void ViewState::toggle(Occurrence occurrence) {
  Occurrences changed = selection_;
  if (std::erase(changed, occurrence) == 0) {
    changed.push_back(occurrence);
  }
  select(std::move(changed));
}

Occurrences ViewState::subjects() const {
  return topmost_of(tree(),
                    finding() != nullptr ? Occurrences{finding()->a, finding()->b} : selection_);
}

const interference::Finding* ViewState::finding() const {
  return focused_.empty() ? nullptr : &review_->report.findings[focused_.front()];
}

void ViewState::focus(std::vector<std::size_t> findings) {
  const interference::Finding* before = finding();
  selection_.clear();
  pair_.reset();
  focused_ = std::move(findings);
  focused_ids_.resize(focused_.size());
  std::ranges::transform(focused_, focused_ids_.begin(),
                         [&](std::size_t index) { return review_->report.findings[index].id; });
  overlay_ = finding() == before ? overlay_ : std::nullopt;
  raised_id_ = 0;
  find_problem();
  aim_at_finding();
}

void ViewState::focus_problem(const problems::Problem& problem) {
  focus({problem.findings.begin(), problem.findings.end()});
  if (problem.is_raised) {
    raised_id_ = problem.id;
    find_problem();
    aim_at_finding();
  }
}

void ViewState::find_problem() {
  problem_ = nullptr;
  if (review_ && (raised_id_ != 0 || !focused_.empty())) {
    const auto found = std::ranges::find_if(review_->problems, [&](const problems::Problem& one) {
      return focused_.empty() ? one.id == raised_id_
                              : std::ranges::count(one.findings, focused_.front()) > 0;
    });
    problem_ = found == review_->problems.end() ? nullptr : &*found;
  }
}

std::optional<project::RaisedPlace> ViewState::raised_place() const {
  return problem_ != nullptr && problem_->is_raised
             ? project::place_of(tree(), review_->records->raised.at(problem_->id))
             : std::nullopt;
}

void ViewState::aim_at_finding() {
  is_stale_ = true;
  finding_cut_.reset();
  if (finding() != nullptr) {
    render::View aimed{viewpoint_.camera, view_.size};
    (cuts_findings_ ? report::cut_open : report::frame)(aimed, *mockup_, *finding());
    finding_cut_ = cuts_findings_ ? std::optional(aimed.sections) : std::nullopt;
    glide_to(aimed.camera);
  } else if (const auto place = raised_place()) {
    render::View aimed{viewpoint_.camera, view_.size};
    report::show_raised(aimed, *mockup_, place->node, place->ends);
    glide_to(aimed.camera);
  }
}

void ViewState::cut_findings(bool on) {
  // A section is seen square on, which is a poor way to see anything else.
  const render::Camera usual;
  viewpoint_.camera.heading = on ? viewpoint_.camera.heading : usual.heading;
  viewpoint_.camera.elevation = on ? viewpoint_.camera.elevation : usual.elevation;
  cuts_findings_ = on;
  shows_overlaps_ = shows_overlaps_ && !on;
  aim_at_finding();
}

void ViewState::show_overlaps(bool on) {
  if (on && cuts_findings_) {
    cut_findings(false);
  }
  shows_overlaps_ = on;
  is_stale_ = true;
}

project::Viewpoint& ViewState::edit() {
  is_stale_ = true;
  return viewpoint_;
}

void ViewState::remember() {
  earlier_.push_back(viewpoint_);
  if (earlier_.size() > most_remembered) {
    earlier_.pop_front();
  }
}

void ViewState::go_back() {
  edit() = earlier_.back();
  earlier_.pop_back();
  glide_to(viewpoint_.camera);
}

void ViewState::go_to(const project::Viewpoint& viewpoint) {
  remember();
  const std::optional<std::size_t> place =
      review_ ? place_of(*review_, viewpoint.finding) : std::nullopt;
  cuts_findings_ = shows_overlaps_ = false;
  focus(place ? std::vector{*place} : std::vector<std::size_t>());
  edit() = viewpoint;
  viewpoint_.finding.clear();
  glide_to(viewpoint.camera);
}

std::vector<render::Section>& ViewState::edit_sections() {
  is_stale_ = true;
  return finding_cut_ ? *finding_cut_ : viewpoint_.sections;
}

render::Camera& ViewState::grab_camera() {
  if (glide_.is_under_way()) {
    viewpoint_.camera = view_.camera;
  }
  glide_ = {};
  return viewpoint_.camera;
}

void ViewState::glide_to(const render::Camera& camera) {
  glide_.begin(view_.camera);
  viewpoint_.camera = camera;
}

render::Styles ViewState::only_selected() const {
  project::Looks looks;
  project::isolate(looks, tree(), selection_);
  return report::styles_of(tree(), looks);
}

Box ViewState::chosen_bounds() const {
  return selection_.empty() ? bounds_ : scene_->box_of(only_selected());
}

void ViewState::fit(bool selected_only) {
  rebuild();
  render::Camera camera = viewpoint_.camera;
  std::vector<Vec3> corners = scene_->corners_of(selected_only ? only_selected() : *view_.styles);
  if (!selected_only && shows_concept && !tool_overlay_.in_focus) {
    std::ranges::copy(concept_points(tree()), std::back_inserter(corners));
  }
  camera.fit(corners, view_.size);
  glide_to(camera);
}

void ViewState::fit_chosen() {
  finding() != nullptr ? aim_at_finding() : fit(!selection_.empty());
}

void ViewState::set_overlay(std::optional<render::Overlay> overlay) {
  overlay_ = std::move(overlay);
  is_stale_ = true;
}

void ViewState::set_tool_overlay(ToolOverlay tool_overlay) {
  is_stale_ = is_stale_ || tool_overlay != tool_overlay_;
  tool_overlay_ = std::move(tool_overlay);
}

const std::shared_ptr<const assembly::Mockup>& ViewState::shared_shown() const {
  if (tool_overlay_.stand_in) {
    return tool_overlay_.stand_in;
  }
  return finding() != nullptr && finding()->moment ? finding()->moment->mockup() : mockup_;
}

void ViewState::build_scene() {
  // A finding is about the parts in their places.
  const project::Explosion explosion =
      finding() != nullptr || problem_ != nullptr || pair_ || tool_overlay_.is_assembled
          ? project::Explosion{}
          : viewpoint_.explosion;
  if (std::exchange(scene_mockup_, shared_shown()) != shared_shown() ||
      explosion != scene_explosion_) {
    scene_ = resting_scene_ = std::make_shared<render::Scene>(report::scene_of(shown(), explosion));
    scene_explosion_ = explosion;
    scene_shifts_.clear();
  }
  if (std::exchange(scene_shifts_, tool_overlay_.shifts) != tool_overlay_.shifts) {
    auto shifted = std::make_shared<render::Scene>(*resting_scene_);
    for (const ToolOverlay::Shift& shift : tool_overlay_.shifts) {
      shifted->displace(shift.node, shift.motion, shift.alone);
    }
    scene_ = shifted;
  }
}

void ViewState::show_selection() {
  auto styles = std::make_shared<render::Styles>(*view_.styles);
  auto through = std::make_shared<render::Styles>(*view_.styles);
  Occurrence unselected = 0;
  for (const Occurrence top : topmost_of(tree(), selection_)) {
    const Occurrence count = tree().end_of(top) - top;
    styles->change(top, count, [](render::Style& style) { style.tint = report::selected_colour; });
    through->paint(unselected, top - unselected, {{}, 0});
    through->change(top, count, [](render::Style& style) {
      style = {report::selected_colour, style.opacity > 0 ? seen_through_opacity : 0};
    });
    unselected = top + count;
  }
  through->paint(unselected, tree().size() - unselected, {{}, 0});
  view_.styles = styles;
  view_.seen_through = through;
}

void ViewState::set_records(const std::shared_ptr<const db::Records>& records) {
  is_stale_ =
      is_stale_ || (records != records_ && (!records_ || records->marks != records_->marks));
  records_ = records;
}

void ViewState::show_markup(bool on) {
  shows_markup_ = on;
  is_stale_ = true;
}

std::string ViewState::encoded() const {
  project::Viewpoint viewpoint = viewpoint_;
  viewpoint.sections = sections();
  if (finding() != nullptr) {
    viewpoint.finding = to_hex(finding()->id);
  }
  viewpoint.explosion.amount = scene_->is_exploded ? viewpoint.explosion.amount : 0;
  return encode(viewpoint, tree());
}

std::optional<Vec3> ViewState::place_in_focus() const {
  if (finding() != nullptr) {
    return finding()->verdict.point;
  }
  const auto place = raised_place();
  return place ? std::optional(place->ends[0]) : std::nullopt;
}

void ViewState::rebuild() {
  build_scene();
  const render::Camera camera = view_.camera;
  view_ = report::view_of(viewpoint_, tree(), *scene_, view_.size);
  view_.camera = camera;
  view_.sections = sections();
  bounds_ = scene_->box_of(*view_.styles);
  marks_ = records_ ? project::marks_in(*records_, tree()) : std::vector<project::Mark>();
  if (shows_markup_ && !tool_overlay_.in_focus) {
    report::add_markup(view_, *scene_, marks_);
  }
  if (finding() != nullptr) {
    view_.overlay = shows_overlaps_ ? overlay_ : std::nullopt;
    report::highlight(view_, *mockup_, *finding());
  } else if (const auto place = raised_place()) {
    report::show_raised(view_, *mockup_, place->node, place->ends);
    view_.camera = camera;
  } else if (pair_) {
    report::highlight(view_, *mockup_, *pair_);
  } else if (!selection_.empty()) {
    show_selection();
  }
  tool_overlay_.apply_to(view_, tree());
  is_stale_ = false;
}

void ViewState::update(render::Size size, Colour sky, Colour ground) {
  view_.size = size;
  if (!mockup_) {
    return;
  }
  if (is_stale_) {
    rebuild();
  }

  view_.camera = glide_.towards(viewpoint_.camera);
  view_.backdrop_top = sky;
  view_.backdrop_bottom = ground;
  view_.construction = shows_construction;
  view_.shades = shades;
}

}  // namespace maquette::ui
