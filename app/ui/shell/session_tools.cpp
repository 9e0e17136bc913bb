// How the session keeps its tools in step with the document, and out of each other's way.
#include "app/commands/part/modelling.hpp"
#include "app/ui/shell/session.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/design/feature/kinds.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {

Session::Session(Preferences& preferences, std::function<void()> wake)
    : preferences_(preferences), wake_(std::move(wake)) {
  for (const ToolKind& kind : all_tool_kinds()) {
    mouse_tools_.push_back(kind.make(*this));
  }
}

void Session::use_tool(ToolId tool) {
  mouse_tools_[static_cast<std::size_t>(std::exchange(tool_, tool))]->cancel();
  mouse_tools_[static_cast<std::size_t>(tool)]->start();
}

ToolId Session::tool_in_hand() {
  const std::span<const ToolKind> kinds = all_tool_kinds();
  const auto editor = std::ranges::find_if(
      kinds, [&](const ToolKind& kind) { return kind.is_open != nullptr && kind.is_open(*this); });
  return editor == kinds.end() ? tool_ : static_cast<ToolId>(editor - kinds.begin());
}

void Session::update_tools() {
  const std::shared_ptr<const assembly::Mockup> mockup = snapshot_->mockup;
  if (sequence_player_.place() && (tool_ != ToolId::select || view_state_.finding() != nullptr)) {
    // Whichever was begun last goes on.
    if (std::exchange(was_in_sequence_, false)) {
      sequence_player_.stop();
    } else {
      use_tool(ToolId::select);
      view_state_.select(view_state_.selection());
    }
  }
  const bool is_moving = tool_ == ToolId::move;
  sequence_player_.update(mockup);
  was_in_sequence_ = sequence_player_.place().has_value();
  view_state_.shades = preferences_.settings.shades;
  view_state_.set_records(snapshot_->records);
  measure_tool_.update(snapshot_->document, mockup);
  fit_queries_.update(snapshot_->document, mockup, check_settings_.limits.tolerance);
  resolve_tool_.update(mockup);
  align_tool_.update(mockup, is_moving);
  std::ranges::move(move_tool_.update(mockup, is_moving, check_settings_.limits.tolerance,
                                      has_edits_on_their_way()),
                    std::back_inserter(messages_));
  mount_tool_.update(mockup, is_moving);
  removal_tool_.update(mockup, is_moving);
  motion_tool_.update(*snapshot_, tool_ == ToolId::motion && !is_loading(),
                      check_settings_.limits.tolerance);
  if (const std::optional<project::MoveRequest> request = move_tool_.take_move()) {
    move(*request);
  }

  update_modelling();
  update_design();

  ToolOverlay overlay;
  overlay.is_assembled = kind_of(tool_).ends_explosion;
  layout_editor_.add_to(overlay);
  sketch_editor_.add_to(overlay);
  part_editor_.add_to(overlay, review_is_current() ? review_.get() : nullptr);
  measure_tool_.add_to(overlay);
  fit_queries_.add_to(overlay, view_state_.selection());
  sequence_player_.add_to(overlay);
  motion_tool_.add_to(overlay);
  resolve_tool_.add_to(overlay, unit());
  removal_tool_.add_to(overlay, unit());
  if (!removal_tool_.has_answer()) {
    move_tool_.add_to(overlay, unit());
  }
  view_state_.set_tool_overlay(std::move(overlay));
}

void Session::update_modelling() try {
  for (const commands::Arguments& arguments : sketch_editor_.take_commands()) {
    run("sketch", arguments);
  }
  if (tool_ != ToolId::select || view_state_.finding() != nullptr || sequence_player_.place()) {
    sketch_editor_.leave();
    part_editor_.leave();
  }
  part_editor_.update(snapshot_->document, snapshot_->mockup, unit());
  sketch_editor_.update(snapshot_->mockup, has_edits_on_their_way());
} catch (const Error& error) {
  sketch_editor_.leave();
  part_editor_.leave();
  say(Message::Level::error, error.what());
}

void Session::update_design() try {
  if (tool_ != ToolId::select || view_state_.finding() != nullptr || sequence_player_.place() ||
      sketch_editor_.is_active() || part_editor_.is_active()) {
    layout_editor_.leave();
  }
  layout_editor_.update(snapshot_->mockup, snapshot_->records, has_edits_on_their_way());
  verify_own_edit();
} catch (const Error& error) {
  layout_editor_.leave();
  say(Message::Level::error, error.what());
}

// No verification follows an undo or a redo, which could otherwise never get past one.
void Session::verify_own_edit() {
  if (has_edits_on_their_way()) {
    return;
  }
  const db::Step last = snapshot_->history.empty() ? db::Step() : snapshot_->history.back();
  const std::string mark = fmt::format("{} {} {}", last.number, last.time, last.description);
  if (std::exchange(last_step_, mark) != mark && verifies_each_edit && last.author == user_ &&
      !last.undone && last.description != commands::verification_step &&
      !std::ranges::all_of(layout_editor_.standings(), &report::FunctionStanding::is_current)) {
    run("verify");
  }
}

void Session::replay(db::Replay direction) {
  const bool undoes = direction == db::Replay::undo;
  std::vector<db::Step> own;
  std::ranges::copy_if(snapshot_->history, std::back_inserter(own), [&](const db::Step& step) {
    return step.author == user_ && step.undone != undoes;
  });
  const bool is_pair = verifies_each_edit && !has_edits_on_their_way() && own.size() > 1 &&
                       (undoes ? own.back() : own[1]).description == commands::verification_step;
  const int steps = is_pair ? 2 : 1;
  for (int step = 0; step < steps; ++step) {
    run(undoes ? "undo" : "redo");
  }
}

void Session::begin_layout() {
  use_tool(ToolId::select);
  sequence_player_.stop();
  sketch_editor_.leave();
  part_editor_.leave();
  view_state_.select(view_state_.selection());
  if (layout_editor_.has_analysis()) {
    layout_editor_.begin();
  }
}

void Session::begin_sketching(Occurrence node, feature::Number number) try {
  const feature::History history = feature::history_of(view_state_.tree().part_at(node));
  for (const feature::Feature& one :
       number == 0 ? history.features : std::span<const feature::Feature>()) {
    number = kind_of(one).drawing == feature::Drawing::outline ? one.number : number;
  }
  if (number == 0) {
    begin_modelling(node);
    return;
  }
  use_tool(ToolId::select);
  sequence_player_.stop();
  if (part_editor_.is_active() && part_editor_.node() != node) {
    part_editor_.leave();
  }
  sketch_editor_.begin(node, number);
} catch (const Error& error) {
  say(Message::Level::error, error.what());
}

void Session::begin_modelling(Occurrence node) try {
  const std::optional<interference::Finding> finding =
      view_state_.finding() != nullptr ? std::optional(*view_state_.finding()) : std::nullopt;
  use_tool(ToolId::select);
  sequence_player_.stop();
  sketch_editor_.leave();
  part_editor_.begin(node);
  if (finding) {
    part_editor_.select_fault(*finding);
  }
} catch (const Error& error) {
  say(Message::Level::error, error.what());
}

std::optional<Occurrence> Session::part_to_edit() const {
  std::optional<Occurrence> part =
      sketch_editor_.is_active() ? std::optional(sketch_editor_.node()) : std::nullopt;
  for (const Occurrence node : snapshot_ ? view_state_.subjects() : Occurrences()) {
    const assembly::Part& own = view_state_.tree().part_at(node);
    if (!is_assembly(own) && view_state_.tree().end_of(node) == node + 1 &&
        (!part || !own.features.empty())) {
      part = node;
    }
  }
  return part;
}

void Session::show_in_motion(const interference::Moment& moment) {
  const mechanism::Study study =
      project::setup_in(*snapshot_->records, view_state_.tree()).study(moment.study);
  motion_tool_.prove(study, moment.study, moment.time);
  use_tool(ToolId::motion);
  view_state_.fit_all();
}

void Session::begin_moving() {
  if (const interference::Finding* finding = view_state_.finding()) {
    const auto size_of = [&](Occurrence part) {
      return view_state_.mockup().box(view_state_.tree().use_of(part).part).diagonal().norm();
    };
    const bool takes_a = finding->verdict.kind == interference::Kind::floating
                             ? finding->misfit->subject == 0
                             : size_of(finding->a) < size_of(finding->b);
    view_state_.select({takes_a ? finding->a : finding->b});
  }
  use_tool(ToolId::move);
}

}  // namespace maquette::ui
