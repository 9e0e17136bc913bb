#include "app/ui/review/measure_tool.hpp"

#include "app/report/pictures/spotlight.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/interference/volume.hpp"

namespace maquette::ui {
namespace {

using commands::Context;
using measure::Pick;

std::string caption_of(const measure::Reading& reading, LengthUnit unit) {
  const std::string figure = figure_of(reading, unit);
  if (reading.name == "Axes" || reading.name == "Centres") {
    return fmt::format("{} between {}", figure, to_lower(reading.name));
  }
  return reading.name == "Diameter" ? "Ø" + figure
         : reading.name == "Distance" || reading.name == "Angle"
             ? figure
             : fmt::format("{} {}", reading.name, figure);
}

interference::Verdict with_volume(const project::Document& document, const assembly::Mockup& mockup,
                                  const interference::Finding& finding, const Context& context) {
  const assembly::Tree& tree = mockup.tree();
  std::array<kernel::Geometry, 2> geometries;
  const auto solids = [&](int side, Occurrence occurrence, std::uint32_t body) {
    const ModelId id = *tree.part_at(occurrence).model;
    const interference::Subject subject{id, mockup.models().at(id).get(), body};
    return interference::Solids{subject.among(subject.model->bodies),
                                subject.among(geometries[side] = document.geometry_of(id))};
  };

  interference::Verdict verdict = finding.verdict;
  context.progress.begin("Measuring the overlap");
  add_volume(verdict, solids(0, finding.a, finding.body_a), solids(1, finding.b, finding.body_b),
             tree.world_from(finding.a).inverse() * tree.world_from(finding.b), context.workers,
             context.progress);
  return verdict;
}

}  // namespace

std::string figure_of(const measure::Reading& reading, LengthUnit unit) {
  using enum measure::Reading::Unit;
  return reading.unit == degree
             ? format_number(reading.value) + "°"
             : (reading.unit == millimetre ? format_length : format_area)(reading.value, unit);
}

void MeasureTool::update(const std::shared_ptr<project::Document>& document,
                         const std::shared_ptr<const assembly::Mockup>& mockup) {
  if (std::exchange(mockup_, mockup) != mockup) {
    clear_picks();
    overlap_id_ = 0;
    overlap_.reset();
  }

  const interference::Finding* finding = view_state_.finding();
  const bool wants_overlap = finding != nullptr && view_state_.shows_overlaps() &&
                             finding->verdict.kind == interference::Kind::clash;
  if (const std::uint64_t id = wants_overlap ? finding->id : 0;
      std::exchange(overlap_id_, id) != id) {
    overlap_.reset();
    background_.drop(Topic::overlap);
    if (wants_overlap) {
      shape_overlap(document);
    }
  }
}

void MeasureTool::add_to(ToolOverlay& overlay) const {
  if (between_ && between_->line[0] != between_->line[1]) {
    overlay.dimension = {between_->line[0], between_->line[1], report::measure_colour};
  }
}

std::vector<render::Label> MeasureTool::labels(LengthUnit unit) const {
  std::vector<render::Label> all;
  for (const Pick& pick : picks_) {
    const std::vector<measure::Reading> own = readings_of(pick);
    if (!own.empty() && (picks_.size() == 1 || own[0].name == "Diameter")) {
      all.push_back({mockup_->tree().world_from(pick.occurrence) * pick.point,
                     caption_of(own[0], unit), report::measure_colour});
    }
  }
  if (between_) {
    all.push_back({(between_->line[0] + between_->line[1]) / 2,
                   caption_of(between_->readings[between_->chief], unit), report::measure_colour});
  }
  return all;
}

std::optional<project::Mark> MeasureTool::to_keep(LengthUnit unit) const {
  const std::vector<render::Label> figures = labels(unit);
  if (figures.empty() || (picks_.size() == 2 && !between_)) {
    return std::nullopt;
  }
  const auto end = [&](std::size_t which) {
    return between_
               ? project::end_at(mockup_->tree(), between_->parts[which], between_->line[which])
               : project::Mark::End{picks_[0].occurrence, picks_[0].point};
  };
  return project::Mark{
      project::MarkKind::dimension, figures.back().text, {end(0), end(1)}, view_state_.encoded()};
}

void MeasureTool::shape_overlap(const std::shared_ptr<project::Document>& document) {
  const auto is_wanted = [this, mockup = mockup_, id = overlap_id_] {
    return mockup == mockup_ && id == overlap_id_;
  };
  const auto shape = [=, this, mockup = mockup_, finding = *view_state_.finding()](
                         const Context& context) -> Background::Finish {
    return [=, this, overlay = report::overlap_of(*mockup, finding, context.progress)] {
      if (is_wanted()) {
        view_state_.set_overlay(overlay);
      }
    };
  };
  const auto weigh = [=, this, mockup = mockup_, finding = *view_state_.finding()](
                         const Context& context) -> Background::Finish {
    return [=, this, verdict = with_volume(*document, *mockup, finding, context)] {
      overlap_ = is_wanted() ? verdict : overlap_;
    };
  };
  background_.add(shape, Topic::overlap);
  background_.add(weigh, Topic::overlap);
}

void MeasureTool::clear_picks() {
  picks_.clear();
  between_.reset();
  background_.drop(Topic::measurement);
}

void MeasureTool::start() {
  const Occurrences selected = view_state_.selection();
  if (selected.size() == 2) {
    for (const Occurrence occurrence : selected) {
      pick({Pick::Kind::part, occurrence});
    }
  } else if (!selected.empty()) {
    view_state_.select({});
  }
}

void MeasureTool::snap_to(measure::Snap snap) {
  snap_ = snap;
  if (!picks_.empty() && (picks_[0].kind == Pick::Kind::part) != (snap == measure::Snap::parts)) {
    clear_picks();
    view_state_.select({});
  }
}

void MeasureTool::pick(const Pick& pick) {
  const bool is_part = pick.kind == Pick::Kind::part;
  snap_to(is_part ? measure::Snap::parts : snap_);
  if (picks_.size() == 2 ||
      (is_part && !picks_.empty() && picks_[0].occurrence == pick.occurrence)) {
    clear_picks();
  }
  picks_.push_back(pick);
  if (is_part) {
    view_state_.select({picks_.front().occurrence, pick.occurrence});
  }
  if (picks_.size() < 2) {
    return;
  }

  const auto task = [this, mockup = mockup_,
                     picks = picks_](const Context& context) -> Background::Finish {
    return [=, this, result = measure_between(*mockup, picks[0], picks[1], context.progress)] {
      between_ = picks == picks_ ? result : between_;
    };
  };
  background_.add(task, Topic::measurement);
}

void MeasureTool::select_neighbours(double reach) {
  background_.add([=, this, mockup = mockup_,
                   tops = view_state_.subjects()](const Context& context) -> Background::Finish {
    Occurrences all = measure::neighbours(*mockup, tops, reach, context.progress);
    if (all.empty()) {
      context.notice("No other part is that near.");
    }
    all.insert(all.end(), tops.begin(), tops.end());
    return [=, this] {
      if (mockup == mockup_) {
        view_state_.select(all);
      }
    };
  });
}

}  // namespace maquette::ui
