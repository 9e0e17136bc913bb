#include "app/ui/sketch/sketch_editor.hpp"

#include "modeler/base/tolerances.hpp"

#include <algorithm>
#include <chrono>

namespace maquette::ui {
namespace {

using sketch::Id;
using sketch::Pen;

// Half the width of the view on an empty sketch, if nothing else gives it a scale.
constexpr double usual_reach = 50;

// The factor that leaves room around a sketch for its dimensions, and the pens above them.
constexpr double margin = 1.55;

// Lets work go on for as long as the window may stand still.
sketch::MayContinue for_a_moment() {
  return [end = std::chrono::steady_clock::now() + std::chrono::milliseconds(200)] {
    return std::chrono::steady_clock::now() < end;
  };
}

}  // namespace

void SketchEditor::begin(Occurrence node, feature::Number number) {
  camera_before_ = is_active() ? camera_before_ : view_state_.viewpoint().camera;
  leave();
  node_ = node;
  path_ = view_state_.tree().path_of(node);
  part_ = view_state_.tree().part_at(node).id;
  feature_.number = number;
  take(view_state_.tree().bom());
  use(shown().last_numbers.empty() ? Pen::line : Pen::select);
  view_state_.select({});
  face();
}

void SketchEditor::leave() {
  if (is_active()) {
    view_state_.edit().camera.orthographic = camera_before_.orthographic;
  }
  background_.drop(Topic::conflict);
  analysis_.reset();
  parameters_.reset();
  preview.reset();
  bom_ = {};
  mockup_ = nullptr;
  clicks.clear();
  selection.clear();
}

void SketchEditor::finish() {
  const bool is_alone = view_state_.tree().placed_parts() == 1;
  leave();
  view_state_.glide_to(camera_before_);
  if (is_alone && view_state_.tree().part_at(node_).model) {
    view_state_.fit_all();
  }
}

void SketchEditor::take(assembly::Bom bom) {
  background_.drop(Topic::conflict);
  const feature::History history = feature::history_of(bom.part(part_));
  const std::size_t place = history.place_of(feature_.number);
  is_last_feature_ = place > 0 && place + 1 == history.built.value_or(history.features.size());
  feature::Feature own = history[feature_.number];
  if (!is_active() || analysis().part != part_ || own.sketch != feature_.sketch) {
    analysis_ = sketch::Analysis(part_, own.sketch.value(), own.plan, for_a_moment());
  }
  feature_ = std::move(own);
  bom_ = std::move(bom);
  parameters_.emplace(bom_);
  preview.reset();
  std::erase_if(selection, [&](Id id) { return !shown().has(id); });
}

void SketchEditor::analysis_in_background() {
  const auto task = [this, id = part_,
                     own = feature_](const commands::Context& context) -> Background::Finish {
    return [this, own,
            whole = sketch::Analysis(id, own.sketch.value(), own.plan,
                                     sketch::until_cancelled(context.progress))] {
      if (is_active() && part_ == whole.part && feature_.sketch == own.sketch) {
        analysis_ = whole;
      }
    };
  };
  background_.add(task, Topic::conflict);
}

void SketchEditor::update(const std::shared_ptr<const assembly::Mockup>& mockup,
                          bool edits_are_on_their_way) {
  if (!is_active() || (mockup == mockup_ && (!is_ahead_ || edits_are_on_their_way))) {
    return;
  }
  mockup_ = mockup;
  const assembly::Tree& tree = mockup->tree();
  const std::optional<Occurrence> same = tree.try_find(path_);
  const Occurrences uses =
      same ? Occurrences{*same}
           : occurrences_where(tree, [&](const assembly::Part& one) { return one.id == part_; });
  const feature::History history =
      uses.empty() ? feature::History() : feature::history_of(tree.part_at(uses[0]));
  const feature::Feature* own = history.find(feature_.number);
  if (own == nullptr || !own->sketch) {
    leave();
    return;
  }

  node_ = uses[0];
  path_ = tree.path_of(node_);
  is_ahead_ = edits_are_on_their_way;
  if (is_ahead_) {
    return;
  }
  if (own->sketch->last_numbers != shown().last_numbers ||
      own->sketch->entities.size() != shown().entities.size()) {
    clicks.clear();
  }
  part_ = tree.part_at(node_).id;
  take(tree.bom());
  if (const std::optional<Vec2> start = std::exchange(go_on_from_, std::nullopt);
      start && pen_ == Pen::line && clicks.empty()) {
    clicks = {sketch::snap(shown(), *start, tolerance::edge_noise)};
  }
  if (const auto& conflict = analysis().solution.conflict; conflict && conflict->is_cut_short) {
    analysis_in_background();
  }
}

void SketchEditor::send(const sketch::Words& words, const std::optional<Vec2>& go_on_from) {
  commands_.push_back(arguments_for(words));
  clicks.clear();
  go_on_from_ = go_on_from;
  is_ahead_ = true;
}

const mesh::Model* SketchEditor::part_to_snap_to() const {
  return is_last_feature_ ? view_state_.mockup().model(view_state_.tree().use_of(node_).part)
                          : nullptr;
}

void SketchEditor::add_to(ToolOverlay& overlay) const {
  overlay.is_assembled = overlay.is_assembled || is_active();
  overlay.is_faded = is_active();
  overlay.in_focus = is_active() ? std::optional(node_) : std::nullopt;
}

const assembly::Part& SketchEditor::part() const {
  return *std::ranges::find(bom_.parts, part_, &assembly::Part::id);
}

Pose SketchEditor::world_from_sketch() const {
  return view_state_.tree().world_from(node_) * analysis().sketch.part_from_sketch;
}

std::vector<Id> SketchEditor::edit(const sketch::Words& words) {
  preview.reset();
  assembly::Bom bom = bom_;
  sketch::Words all{"edit", feature_.name, "then"};
  all.insert(all.end(), words.begin(), words.end());
  feature::Outcome outcome =
      feature::edit_features(bom, part_, all, {.may_continue = for_a_moment()});
  commands_.push_back(arguments_for(words));
  take(std::move(bom));
  is_ahead_ = true;
  return std::move(outcome.made);
}

commands::Arguments SketchEditor::arguments_for(const sketch::Words& words) const {
  return {
      {"PATH", {path_}}, {"ACTION", words}, {"--feature", {feature_.name}}, {"--all-uses", {""}}};
}

sketch::Words SketchEditor::on_selection(std::string_view action) const {
  sketch::Words words{std::string(action)};
  std::ranges::transform(selection, std::back_inserter(words), [](Id id) { return name_of(id); });
  return words;
}

void SketchEditor::face() {
  const Pose frame = world_from_sketch();
  std::vector<Vec3> points;
  for (const auto& [id, entity] : shown().entities) {
    if (entity.start || entity.is_round()) {
      for (const Vec2& point : sketch::Curve(shown(), entity).outline()) {
        points.push_back(frame * Vec3(point.x(), point.y(), 0));
      }
    }
  }

  render::Camera camera = view_state_.viewpoint().camera;
  camera.orthographic = true;
  camera.look_from(frame.linear.col(2));
  if (!points.empty()) {
    camera.fit(points, view_state_.view().size);
    camera.distance *= margin;
  } else if (const Box own = view_state_.mockup().world_box(node_); !own.isEmpty()) {
    camera.fit(own, view_state_.view().size);
    camera.distance *= margin;
  } else if (view_state_.bounds().isEmpty()) {
    camera.fit(Box(frame.origin.array() - usual_reach, frame.origin.array() + usual_reach),
               view_state_.view().size);
  }
  view_state_.glide_to(camera);
}

void SketchEditor::use(Pen pen) {
  pen_ = pen;
  clicks.clear();
  std::erase_if(selection, [&](Id id) {
    return pen != Pen::dimension || !shown().entities.contains(id) || selection.size() > 2;
  });
}

bool SketchEditor::can_step_back() const {
  return is_active() && (pen_ != Pen::select || !selection.empty());
}

void SketchEditor::step_back() {
  use(clicks.empty() && selection.empty() ? Pen::select : pen_);
  selection.clear();
}

}  // namespace maquette::ui
