#include "app/ui/sketcher.hpp"

#include <algorithm>
#include <chrono>

namespace maquette::ui {
namespace {

using sketch::Id;
using sketch::Pen;

// Half the width of the view on an empty sketch, if nothing else gives it a scale.
constexpr double usual_reach = 50;

// For the dimensions, and the pens above them.
constexpr double margin = 1.55;

// As long as the window may stand still.
sketch::Patience for_a_moment() {
  return [end = std::chrono::steady_clock::now() + std::chrono::milliseconds(200)] {
    return std::chrono::steady_clock::now() < end;
  };
}

}  // namespace

void Sketcher::begin(Occurrence node) {
  camera_before_ = is_active() ? camera_before_ : stage_.viewpoint().camera;
  leave();
  node_ = node;
  path_ = stage_.tree().path_of(node);
  part_ = stage_.tree().part_at(node).id;
  take(stage_.tree().bom());
  use(shown().last_numbers.empty() ? Pen::line : Pen::select);
  stage_.select({});
  face();
}

void Sketcher::leave() {
  if (is_active()) {
    stage_.edit().camera.orthographic = camera_before_.orthographic;
  }
  background_.drop(Topic::conflict);
  study_.reset();
  parameters_.reset();
  preview.reset();
  bom_ = {};
  mockup_ = nullptr;
  clicks.clear();
  selection.clear();
}

void Sketcher::finish() {
  const bool is_alone = stage_.tree().placed_parts() == 1;
  leave();
  stage_.glide_to(camera_before_);
  stage_.select({node_});
  if (is_alone && stage_.tree().part_at(node_).model) {
    stage_.fit_all();
  }
}

void Sketcher::take(assembly::Bom bom) {
  background_.drop(Topic::conflict);
  if (!is_active() || study().part != part_ || part().sketch != bom.part(part_).sketch) {
    study_ = sketch::Study(bom.part(part_), for_a_moment());
  }
  bom_ = std::move(bom);
  parameters_.emplace(bom_);
  preview.reset();
  std::erase_if(selection, [&](Id id) { return !shown().has(id); });
}

void Sketcher::study_in_background() {
  const auto task = [this, own = part()](const commands::Context& context) -> Background::Finish {
    return [this, own, whole = sketch::Study(own, sketch::patience_of(context.progress))] {
      if (is_active() && part().id == own.id && part().sketch == own.sketch) {
        study_ = whole;
      }
    };
  };
  background_.add(task, Topic::conflict);
}

void Sketcher::update(const std::shared_ptr<const assembly::Mockup>& mockup,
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
  if (uses.empty() || tree.part_at(uses[0]).sketch.empty()) {
    leave();
    return;
  }

  node_ = uses[0];
  path_ = tree.path_of(node_);
  is_ahead_ = edits_are_on_their_way;
  if (is_ahead_) {
    return;
  }
  if (tree.part_at(node_).sketch != part().sketch) {
    clicks.clear();
  }
  part_ = tree.part_at(node_).id;
  take(tree.bom());
  if (const auto& conflict = study().solution.conflict; conflict && conflict->is_cut_short) {
    study_in_background();
  }
}

void Sketcher::add_to(Staging& staging) const {
  staging.is_assembled = staging.is_assembled || is_active();
  staging.is_faded = is_active();
}

const assembly::Part& Sketcher::part() const {
  return *std::ranges::find(bom_.parts, part_, &assembly::Part::id);
}

Pose Sketcher::world_from_sketch() const {
  return stage_.tree().world_from(node_) * study().sketch.part_from_sketch;
}

std::vector<Id> Sketcher::edit(const sketch::Words& words) {
  preview.reset();
  assembly::Bom bom = bom_;
  sketch::Outcome outcome = sketch::edit_sketch(bom, part_, words, for_a_moment());
  take(std::move(bom));
  is_ahead_ = true;
  commands_.push_back({{"PATH", {path_}}, {"ACTION", words}});
  return std::move(outcome.done.made);
}

sketch::Words Sketcher::on_selection(std::string_view action) const {
  sketch::Words words{std::string(action)};
  std::ranges::transform(selection, std::back_inserter(words), [](Id id) { return name_of(id); });
  return words;
}

void Sketcher::face() {
  const Pose frame = world_from_sketch();
  std::vector<Vec3> points;
  for (const auto& [id, entity] : shown().entities) {
    if (entity.start || entity.is_round()) {
      for (const Vec2& point : sketch::Curve(shown(), entity).outline()) {
        points.push_back(frame * Vec3(point.x(), point.y(), 0));
      }
    }
  }

  render::Camera camera = stage_.viewpoint().camera;
  camera.orthographic = true;
  camera.look_from(frame.linear.col(2));
  if (!points.empty()) {
    camera.fit(points, stage_.view().size);
    camera.distance *= margin;
  } else if (stage_.bounds().isEmpty()) {
    camera.fit(Box(frame.origin.array() - usual_reach, frame.origin.array() + usual_reach),
               stage_.view().size);
  }
  stage_.glide_to(camera);
}

void Sketcher::use(Pen pen) {
  pen_ = pen;
  clicks.clear();
  std::erase_if(selection, [&](Id id) {
    return pen != Pen::dimension || !shown().entities.contains(id) || selection.size() > 2;
  });
}

bool Sketcher::can_step_back() const {
  return is_active() && (pen_ != Pen::select || !selection.empty());
}

void Sketcher::step_back() {
  use(clicks.empty() && selection.empty() ? Pen::select : pen_);
  selection.clear();
}

}  // namespace maquette::ui
