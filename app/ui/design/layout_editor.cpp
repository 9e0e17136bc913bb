#include "app/ui/design/layout_editor.hpp"

#include "modeler/design/process/attachments.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using layout::Ids;
using process::Role;

// Half the width of the space that an empty layout begins in.
constexpr double first_reach = 150;

}  // namespace

void LayoutEditor::forget() {
  leave();
  mockup_ = nullptr;
  analysis_ = nullptr;
  node_ = {};
  shows_solids = true;
}

void LayoutEditor::take(const std::shared_ptr<const assembly::Mockup>& mockup) {
  analysis_ = nullptr;
  mockup_ = mockup;
  merged_ = nullptr;
  preview.reset();
  loop.clear();
  pointed.clear();
  conflicts_.clear();
  records_ = nullptr;
  standings_.clear();
  analysis_ = std::make_shared<process::Analysis>(mockup->tree());

  const process::Design& design = analysis_->design;
  const auto if_there = [&](Id id) { return design.nodes.contains(id) ? id : Id(); };
  scheme_node_ = analysis_->order.stages.contains(scheme_node_) ? scheme_node_ : Id();
  node_ = if_there(node_);
  mirrored_ = node_ ? view_state_.selection() : Occurrences();
  std::erase_if(picked, [&](Id id) {
    return !design.skeleton.has(id) && !design.skeleton.constraints.contains(id);
  });
  if (!analysis_->is_solved()) {
    background_.add(
        [this, mockup,
         analysis = analysis_](const commands::Context& context) -> Background::Finish {
          return [this, analysis, found = analysis->find_conflicts(context.progress)] {
            conflicts_ = analysis == analysis_ ? found : conflicts_;
          };
        },
        Topic::conflict);
  }
}

void LayoutEditor::update(const std::shared_ptr<const assembly::Mockup>& mockup,
                          const std::shared_ptr<const db::Records>& records,
                          bool edits_are_on_their_way) {
  if (mockup != mockup_) {
    take(mockup);
  }
  if (!analysis_) {
    leave();
    return;
  }
  if (std::exchange(records_, records) != records) {
    standings_ = report::standings_of(structure(), *records);
  }
  if (!is_dragging && !edits_are_on_their_way) {
    preview.reset();
  }
  if (const Occurrences& selection = view_state_.selection(); selection != mirrored_) {
    mirrored_ = selection;
    node_ = selection.size() == 1 ? structure().component_at(selection[0]) : Id();
  }
  if (const auto failure = std::ranges::find(standings_, "failed", &report::FunctionStanding::word);
      std::exchange(wants_failure, false) && failure != standings_.end()) {
    select(failure->function);
  }
  if (pen_ == LayoutPen::joint && (!node_ || !structure()[node_].joint)) {
    pen_ = LayoutPen::select;
  }
}

void LayoutEditor::add_to(ToolOverlay& overlay) const {
  if (!analysis_) {
    return;
  }
  overlay.is_assembled = overlay.is_assembled || is_active_ || merged_;
  if (!shows_solids) {
    overlay.absent.push_back(0);
  }

  std::map<Id, Pose> motions{{{}, {}}};
  for (const Id id : scheme() || preview ? structure().top_down() : Ids()) {
    Pose& motion = motions[id] = motions.at(structure()[id].parent);
    if (!structure().is(id, Role::component)) {
      continue;
    }
    if (scheme() && analysis_->order.stages.at(id) > *scheme()) {
      overlay.absent.push_back(structure().occurrence_of(id));
    }
    const auto own = analysis_->design.attachments.find(structure()[id].relation);
    if (preview && own != analysis_->design.attachments.end()) {
      const Pose whole = frame_of(*preview, own->second) *
                         frame_of(analysis_->design.skeleton, own->second).inverse();
      overlay.shifts.push_back({structure().occurrence_of(id), whole * motion.inverse(), false});
      motion = whole;
    }
  }
}

std::optional<Ids> LayoutEditor::conflict_of(layout::Stage stage) const {
  return conflicts_.empty() ? std::nullopt : std::optional(conflicts_[stage]);
}

const report::FunctionStanding* LayoutEditor::standing_of(Id function) const {
  const auto found = std::ranges::find(standings_, function, &report::FunctionStanding::function);
  return found == standings_.end() ? nullptr : &*found;
}

void LayoutEditor::select(Id node) {
  Ids nodes{node};
  if (node && structure().is(node, Role::function)) {
    nodes = structure().structure_of(node);
  } else if (node && structure().is(node, Role::connector)) {
    nodes = structure()[node].ends;
  }
  Occurrences parts;
  for (const Id id : nodes) {
    if (id && structure().is(id, Role::component)) {
      parts.push_back(structure().occurrence_of(id));
    }
  }
  view_state_.select(std::move(parts));
  mirrored_ = view_state_.selection();
  node_ = node;
  loop.clear();
}

bool LayoutEditor::is_among_selected(Id node) const {
  return structure().is(node, Role::component) &&
         std::ranges::binary_search(view_state_.selection(), structure().occurrence_of(node));
}

void LayoutEditor::pick(Id id, bool is_added) {
  if (is_added) {
    if (std::erase(picked, id) == 0) {
      picked.push_back(id);
    }
    return;
  }
  picked.assign(id ? 1 : 0, id);
  if (const auto owner = analysis_->ownership.node_of.find(id);
      owner != analysis_->ownership.node_of.end()) {
    select(owner->second == process::product ? Id() : owner->second);
  }
}

void LayoutEditor::begin() {
  is_active_ = true;
  view_state_.shows_concept = true;
  if (shown().cells.empty() && view_state_.bounds().isEmpty()) {
    view_state_.grab_camera().fit(Box(Vec3::Constant(-first_reach), Vec3::Constant(first_reach)),
                                  view_state_.view().size);
  }
}

void LayoutEditor::leave() {
  use(LayoutPen::select);
  is_active_ = is_dragging = false;
  shows_solids = true;
  scheme_node_ = {};
  picked.clear();
}

void LayoutEditor::use(LayoutPen pen) {
  pen_ = pen;
  clicks.clear();
}

void LayoutEditor::step_back() {
  if (!clicks.empty()) {
    clicks.clear();
  } else if (pen_ != LayoutPen::select) {
    use(LayoutPen::select);
  } else if (!picked.empty()) {
    picked.clear();
  } else if (scheme_node_) {
    scheme_node_ = {};
  } else {
    leave();
  }
}

std::optional<layout::Stage> LayoutEditor::scheme() const {
  return scheme_node_ ? std::optional(analysis_->order.stages.at(scheme_node_)) : std::nullopt;
}

void LayoutEditor::edit_scheme(std::optional<layout::Stage> stage) {
  scheme_node_ = stage ? analysis_->order.turns[*stage].heads[0] : Id();
  picked.clear();
  clicks.clear();
  if (stage) {
    select(scheme_node_);
  }
}

void LayoutEditor::step(int by) {
  const int count = static_cast<int>(analysis_->order.turns.size());
  const int next = (scheme() ? static_cast<int>(*scheme()) : by > 0 ? -1 : count) + by;
  edit_scheme(next >= 0 && next < count ? std::optional<layout::Stage>(next) : std::nullopt);
}

commands::Arguments LayoutEditor::arguments_for(process::Words words) const {
  commands::Arguments arguments{{"ACTION", std::move(words)}};
  if (scheme()) {
    const auto own = analysis_->order.stages.find(node_);
    const bool is_member = own != analysis_->order.stages.end() && own->second == *scheme();
    arguments["--in"] = {name_of(is_member ? node_ : scheme_node_)};
  }
  return arguments;
}

void LayoutEditor::try_drag(Id cell, const Vec3& by) try {
  preview = analysis_->design.skeleton;
  drag(*preview, analysis_->plan, cell, by, Progress());
  for (const auto& [relation, attachment] : analysis_->design.attachments) {
    frame_of(*preview, attachment);
  }
} catch (const Error&) {
  preview.reset();  // The drag has left an attached frame without its axes.
}

void LayoutEditor::toggle_merged(const std::shared_ptr<project::Document>& document) {
  if (std::exchange(merged_, nullptr)) {
    return;
  }
  const Occurrences& selection = view_state_.selection();
  Occurrence node =
      selection.empty() ? 0 : view_state_.tree().common_holder(selection.front(), selection.back());
  node = view_state_.tree().part_at(node).model ? view_state_.tree().parent_of(node) : node;
  background_.add(
      [=, this, mockup = mockup_](const commands::Context& context) -> Background::Finish {
        const auto merged = std::make_shared<const process::MergedSolids>(process::merged_solids(
            *mockup, node, [&](ModelId id) { return document->geometry_of(id); }, context.workers,
            context.progress));
        return [=, this] { merged_ = mockup == mockup_ ? merged : nullptr; };
      });
}

}  // namespace maquette::ui
