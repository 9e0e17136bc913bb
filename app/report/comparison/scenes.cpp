#include "app/report/comparison/scenes.hpp"

#include "app/report/pictures/colours.hpp"
#include "app/report/pictures/picture.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "modeler/check/compare/wording.hpp"

namespace maquette::report {
namespace {

using compare::no_occurrence;
using Kind = compare::Change::Kind;
using Side = ComparisonScenes::Side;

constexpr render::Style hidden{{}, 0};
constexpr float reshaped_opacity = 0.3F;
constexpr float former_opacity = 0.35F;

// A part beyond this share of the product's size is translucent, since it would hide other changes.
constexpr double large_share = 0.5;

constexpr std::size_t most_details_labelled = 6;

// Beyond so many changes, their rings would hide the product.
constexpr std::size_t most_changes_ringed = 60;

// A picture of a change holds this share of its part, so that the part can be recognised, but no
// more than so many times the change.
constexpr double shown_share_of_a_part = 0.35;
constexpr double most_context_of_a_change = 4;
constexpr double margin_of_a_change = 0.12;

// Appends the nodes of another scene, and returns its root.
render::Scene::Child adopt(render::Scene& scene, const render::Scene& other,
                           render::Instance offset) {
  const auto first = static_cast<std::uint32_t>(scene.nodes.size());
  for (const render::Scene::Node& node : other.nodes) {
    for (render::Scene::Child& child : scene.nodes.emplace_back(node).children) {
      child.node += first;
    }
  }
  return {other.root.node + first, offset, other.root.parent_from_child};
}

// The box of a change in the world, in the first use of its part or of the assembly that holds it.
Box box_of(const compare::Differences& differences, const compare::Change& change) {
  Box box;
  if (change.reshaping) {
    const Occurrence after = change.uses.front().after;
    for (const Box& region : change.reshaping->regions) {
      box.extend(transformed(differences.after->tree().world_from(after), region));
    }
    return box;
  }
  for (const compare::Change& one : by_places(differences, change)) {
    const auto [before, after] = one.uses.front();
    box.extend(before == no_occurrence ? Box() : differences.before->world_box(before));
    box.extend(after == no_occurrence ? Box() : differences.after->world_box(after));
  }
  return box;
}

}  // namespace

Colour colour_of(Kind kind) {
  constexpr std::array colours{reshaped_colour,      moved_colour,      gained_material_colour,
                               lost_material_colour, relabelled_colour, relabelled_colour,
                               relabelled_colour};
  return colours.at(static_cast<std::size_t>(kind));
}

ComparisonScenes::ComparisonScenes(std::shared_ptr<const project::Comparison> comparison,
                                   Progress& progress)
    : comparison_(std::move(comparison)) {
  const compare::Differences& differences = comparison_->differences;
  scenes_[0] = std::make_shared<render::Scene>(scene_of(*differences.before));
  scenes_[1] = std::make_shared<render::Scene>(scene_of(*differences.after));
  first_old_ = 1 + differences.after->tree().size();
  first_skin_ = first_old_ + differences.before->tree().size();

  render::Scene both;
  render::Scene::Node top{
      .children = {adopt(both, *scenes_[1], 1), adopt(both, *scenes_[0], first_old_)}};
  progress.begin("Shaping the changes", differences.changes.size());
  for (std::size_t at = 0; at < differences.changes.size(); ++at, progress.advance()) {
    add_skins(both, top, at, progress);
  }
  top.size = first_skin_ + static_cast<render::Instance>(skins_.size());
  top.box = differences.before->world_box(0).merged(differences.after->world_box(0));
  both.root = {static_cast<std::uint32_t>(both.nodes.size()), 0, {}};
  both.nodes.push_back(std::move(top));
  scenes_[2] = std::make_shared<render::Scene>(std::move(both));
}

void ComparisonScenes::add_skins(render::Scene& scene, render::Scene::Node& top, std::size_t change,
                                 const Progress& progress) {
  const compare::Differences& differences = comparison_->differences;
  const compare::Change& own = differences.changes[change];
  if (!own.reshaping) {
    return;
  }
  const std::array<mesh::Facets, 2> skins =
      skins_of(*own.reshaping, differences.tolerance, progress);
  for (const int which : {0, 1}) {
    const auto has_an_area = [&](const std::array<std::uint32_t, 3>& corners) {
      const std::vector<Vec3>& points = skins[which].points;
      return mesh::area_vector({points[corners[0]], points[corners[1]], points[corners[2]]})
                 .norm() > differences.tolerance * differences.tolerance;
    };
    if (std::ranges::none_of(skins[which].triangles, has_an_area)) {
      continue;
    }
    auto model = std::make_shared<const mesh::Model>(mesh::Model{{body_from_facets(skins[which])}});
    scene.nodes.push_back({mesh::box_of(*model), std::move(model)});
    for (const compare::Change::Use& use : own.uses) {
      top.children.push_back({static_cast<std::uint32_t>(scene.nodes.size() - 1),
                              first_skin_ + static_cast<render::Instance>(skins_.size()),
                              differences.after->tree().world_from(use.after)});
      skins_.push_back({change, which == 0});
    }
  }
}

void ComparisonScenes::show_change(render::Styles& styles, Side side, std::size_t at) const {
  const compare::Differences& differences = comparison_->differences;
  const compare::Change& change = differences.changes[at];
  const bool is_both = side == Side::both;
  render::Style style{colour_of(change.kind)};
  if (is_both && change.reshaping) {
    style = {unchanged_colour, reshaped_opacity};
  } else if (is_both &&
             box_of(differences, {change.kind, {change.uses.front()}}).diagonal().norm() >
                 large_share * differences.after->world_box(0).diagonal().norm()) {
    style.opacity = spotlight_opacity;
  }
  for (const auto& [before, after] : change.uses) {
    if (after != no_occurrence && side != Side::before) {
      styles.paint(after + (is_both ? 1 : 0), differences.after->tree().end_of(after) - after,
                   style);
    }
    const bool shows_the_old =
        is_both ? change.kind == Kind::removed || change.kind == Kind::moved : side == Side::before;
    if (before != no_occurrence && shows_the_old) {
      styles.paint(before + (is_both ? first_old_ : 0),
                   differences.before->tree().end_of(before) - before,
                   is_both && change.kind == Kind::moved
                       ? render::Style{lost_material_colour, former_opacity}
                       : style);
    }
  }
}

void ComparisonScenes::annotate(render::View& view, const compare::Change& change,
                                LengthUnit unit) const {
  const compare::Differences& differences = comparison_->differences;
  if (change.kind == Kind::moved) {
    view.labels.push_back({change.centroid, summary_of(differences, change, unit), measure_colour});
    if (change.shift.norm() > differences.tolerance) {
      view.strokes.push_back({change.centroid, change.centroid - change.shift, measure_colour,
                              render::Stroke::Form::arrow});
    }
  }
  if (!change.reshaping) {
    return;
  }
  const Pose pose = differences.after->tree().world_from(change.uses.front().after);
  const std::vector<compare::Detail>& details = change.reshaping->details;
  for (const compare::Detail& detail :
       std::span(details).first(std::min(details.size(), most_details_labelled))) {
    view.labels.push_back(
        {pose * detail.point, describe(detail, pose.linear, unit), measure_colour});
  }
}

ComparisonScenes::Shot ComparisonScenes::shot_of_problem(
    Side side, const project::ProblemTrend& problem) const {
  const compare::Differences& differences = comparison_->differences;
  const interference::Finding& finding =
      comparison_->finding_of(comparison_->findings[problem.findings.front()]);
  const Side own = problem.trend == project::Trend::lost ? Side::before : Side::after;
  const assembly::Mockup& mockup = *comparison_->review_of(problem.trend).mockup;
  Shot shot{scenes_[static_cast<std::size_t>(side == Side::both ? own : side)]};
  if (side == own || side == Side::both) {
    if (finding.moment) {
      shot.scene = std::make_shared<render::Scene>(scene_of(finding.shown_in(mockup)));
    }
    highlight(shot.view, mockup, finding);
    return shot;
  }

  // The other revision shows the same two parts, as far as it has them.
  render::Styles styles;
  styles.paint(0, shot.scene->nodes[shot.scene->root.node].size, faded);
  const Occurrences& partners = own == Side::before ? differences.later_of : differences.earlier_of;
  for (const auto& [part, colour] :
       {std::pair(finding.b, second_part_colour), {finding.a, first_part_colour}}) {
    if (partners[part] != no_occurrence) {
      styles.paint(partners[part], 1, {colour, spotlight_opacity});
    }
  }
  shot.view.styles = std::make_shared<render::Styles>(std::move(styles));
  return shot;
}

ComparisonScenes::Shot ComparisonScenes::shot_of(Side side, const Focus& focus,
                                                 LengthUnit unit) const {
  if (focus.problem) {
    return shot_of_problem(side, comparison_->problems[*focus.problem]);
  }
  const compare::Differences& differences = comparison_->differences;
  Shot shot{scenes_[static_cast<std::size_t>(side)]};
  const render::Instance size = shot.scene->nodes[shot.scene->root.node].size;
  render::Styles styles;
  styles.paint(0, size, differences.changes.empty() ? render::Style() : faded);
  if (side == Side::both) {
    styles.paint(first_old_, size - first_old_, hidden);
    for (std::size_t at = 0; at < skins_.size(); ++at) {
      if (focus.change.value_or(skins_[at].change) == skins_[at].change) {
        styles.paint(first_skin_ + static_cast<render::Instance>(at), 1,
                     {skins_[at].is_added ? gained_material_colour : lost_material_colour});
      }
    }
  }

  // What has changed most goes last, and so lies on top.
  for (std::size_t at = differences.changes.size(); at-- > 0;) {
    const compare::Change& change = differences.changes[at];
    if (focus.change.value_or(at) != at) {
      continue;
    }
    show_change(styles, side, at);
    if (focus.change && side != Side::before) {
      annotate(shot.view, change, unit);
    } else if (!focus.change && change.reshaping &&
               differences.changes.size() <= most_changes_ringed) {
      shot.view.markers.push_back({differences.after->tree().world_from(change.uses.front().after) *
                                       change.reshaping->details.front().point,
                                   reshaped_colour});
    }
  }
  shot.view.styles = std::make_shared<render::Styles>(std::move(styles));
  return shot;
}

void ComparisonScenes::frame(render::View& view, const Focus& focus) const {
  const compare::Differences& differences = comparison_->differences;
  if (focus.problem) {
    const project::ProblemTrend& problem = comparison_->problems[*focus.problem];
    report::frame(view, *comparison_->review_of(problem.trend).mockup,
                  comparison_->finding_of(comparison_->findings[problem.findings.front()]));
    return;
  }
  const Box box = focus.change ? box_of(differences, differences.changes[*focus.change]) : Box();
  if (box.isEmpty()) {
    std::vector<Vec3> corners = scenes_[0]->corners_of({});
    std::ranges::copy(scenes_[1]->corners_of({}), std::back_inserter(corners));
    view.camera.fit(corners, view.size);
    return;
  }
  const compare::Change& change = differences.changes[focus.change.value_or(0)];
  const double size = box.diagonal().norm();
  const double part = change.reshaping ? mesh::box_of(*change.reshaping->after).diagonal().norm()
                                       : differences.after->world_box(0).diagonal().norm() / 2;
  const double context = std::min(shown_share_of_a_part * part, most_context_of_a_change * size);
  const Vec3 margin = Vec3::Constant(std::max((context - size) / 2, margin_of_a_change * size) / 2);
  view.camera.fit(Box(box.min() - margin, box.max() + margin), view.size);
}

std::optional<std::size_t> ComparisonScenes::change_at(Side side, render::Instance instance) const {
  if (side == Side::both && instance >= first_skin_) {
    return skins_[instance - first_skin_].change;
  }
  const bool is_old = side == Side::both ? instance >= first_old_ : side == Side::before;
  const Occurrence part = instance - (side != Side::both ? 0 : is_old ? first_old_ : 1);
  const compare::Differences& differences = comparison_->differences;
  const assembly::Tree& tree = (is_old ? differences.before : differences.after)->tree();
  for (std::size_t at = 0; at < differences.changes.size(); ++at) {
    for (const auto& [before, after] : differences.changes[at].uses) {
      if (const Occurrence node = is_old ? before : after;
          node != no_occurrence && tree.holds(node, part)) {
        return at;
      }
    }
  }
  return std::nullopt;
}

}  // namespace maquette::report
