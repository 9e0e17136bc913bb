#include "modeler/design/feature/editor.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/feature/arranging.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/feature/own_parameters.hpp"
#include "modeler/design/sketch/constraints.hpp"

namespace maquette::feature {
namespace {

using assembly::Parameters;

std::vector<std::string> coordinates_in(const std::string& typed) {
  std::vector<std::string> pieces = split_arguments(typed);
  if (pieces.size() < 2 || pieces.size() > 3) {
    throw Error("'{}' is no place. Write X,Y in the sketch's plane, or X,Y,Z on the part.", typed);
  }
  return pieces;
}

// Whether the two have the same entities and constraints, and some dimension has another value.
bool differs_in_values(const sketch::Sketch& before, const sketch::Sketch& after) {
  using sketch::Constraint;
  const auto is_alike = [](const Constraint& a, const Constraint& b) {
    return a.id == b.id && a.is_reference() == b.is_reference();
  };
  return before.last_numbers == after.last_numbers &&
         before.entities.size() == after.entities.size() &&
         std::ranges::equal(before.constraints, after.constraints, is_alike) &&
         !std::ranges::equal(before.constraints, after.constraints, {}, &Constraint::value,
                             &Constraint::value);
}

}  // namespace

Feature& Editor::sketched() {
  for (const Feature& feature :
       history_.find(current_) == nullptr ? history_.features : std::span<Feature>()) {
    current_ = feature.sketch && feature.state != State::rolled_back ? feature.number : current_;
  }
  if (history_.find(current_) == nullptr || !current().sketch) {
    throw Error("There is no sketch for that action. `add sketch` begins one.");
  }
  return current();
}

sketch::Bound Editor::bound(const std::string& typed, Measure measure) {
  sets_parameter_ = sets_parameter_ || mentions(typed, "=");
  return bind_value(bom_, part_.id, typed, measure);
}

void Editor::begin(Feature feature, std::string_view stem, Settings& settings) {
  const std::vector<std::string> names = take(settings, "name");
  feature.name = names.empty() ? free_name(history_, stem) : names.back();
  require_free_name(history_, feature.name);
  current_ = insert(history_, part_, std::move(feature));
  added_.insert(current_);
}

void Editor::settle() {
  if (around_.regeneration == nullptr) {
    throw Error("That action needs the part's solid.");
  }
  take_values(history_, part_.id, Parameters(bom_));
  place_sketch(part_, history_, current_, *around_.regeneration);
}

std::vector<std::string> Editor::places_in(Settings& settings) {
  std::vector<std::string> places = take(settings, "at");
  if (!places.empty() && coordinates_in(places[0]).size() == 3 && added_.contains(current_) &&
      std::ranges::count(settings, "on", &Settings::value_type::first) == 0) {
    settings.emplace_back("on", places[0]);
  }
  return places;
}

std::vector<std::string> Editor::in_plane(const std::string& typed, bool is_for_frame) {
  if (std::vector<std::string> pieces = coordinates_in(typed); pieces.size() == 2) {
    return pieces;
  }
  settle();
  const double turn = is_for_frame ? current().value("turn") : 0;
  const Vec3 point = rotation(Vec3::UnitZ(), turn) *
                     (current().sketch.value().part_from_sketch.inverse() * parse_point(typed));
  if (std::abs(point.z() + current().value("offset")) > tolerance::contact) {
    throw Error("{} is not in the plane that {} lies on. Each face needs a feature of its own.",
                typed, current().name);
  }
  return {format_number(point.x(), 6), format_number(point.y(), 6)};
}

void Editor::add_point(const std::string& typed) {
  const std::vector<std::string> at = in_plane(typed);
  const std::array values{bound(at[0], Measure::length), bound(at[1], Measure::length)};
  sketch::Sketch& sketch = current().sketch.value();
  const sketch::Id point = sketch.add_point({values[0].value, values[1].value});
  for (const int axis : {0, 1}) {
    constrain(sketch,
              axis == 0 ? sketch::Kind::horizontal_distance : sketch::Kind::vertical_distance,
              {sketch::origin, point});
    sketch.constraints.back().side = 1;
    drive(sketch.constraints.back(), values.at(axis).expression, values.at(axis).value);
  }
}

void Editor::configure(Settings settings) {
  Feature changed = current();
  for (const std::string& name : take(settings, "kind")) {
    if (kind_named(name).drawing == Drawing::none || !changed.sketch) {
      throw Error(
          "Only a feature with a sketch can become another, and only one that has a sketch too.");
    }
    const bool has_usual_name = changed.name.starts_with(changed.kind) && changed.kind != name &&
                                try_number(changed.name.substr(changed.kind.size()));
    changed.name = has_usual_name ? free_name(history_, name) : changed.name;
    changed.kind = name;
  }
  const std::vector<std::string> places = kind_of(changed).drawing == Drawing::points
                                              ? places_in(settings)
                                              : std::vector<std::string>();
  if (!places.empty() && !added_.contains(current_) && !changed.sketch->last_numbers.empty()) {
    throw Error(
        "{} has its places already. Move one by its dimensions, as with `D1=30`, or add one with "
        "`then point X,Y`.",
        changed.name);
  }
  set_options(history_, changed, settings, std::bind_front(&Editor::bound, this), around_.seat);
  if (kind_of(changed).has_own_parameters &&
      keep_in_parameters(bom_, part_.id, changed, current())) {
    sets_parameter_ = true;
  }
  current() = std::move(changed);
  for (const std::string& place : places) {
    add_point(place);
  }
}

std::string Editor::draw(Words words) {
  Feature& feature = sketched();
  sketch::Sketch& sketch = feature.sketch.value();
  sketch::Sketch before = sketch;
  sketch::Done done = act(
      sketch, words,
      [&](const std::string& typed, bool is_angle) {
        return bound(typed, is_angle ? Measure::angle : Measure::length);
      },
      made_);
  made_ = std::move(done.made);
  std::erase_if(feature.projections, [&](const auto& entry) { return !sketch.has(entry.first); });
  if (sets_parameter_) {
    take_values(history_, part_.id, Parameters(bom_));
  }

  const bool is_new_value = differs_in_values(before, sketch);
  const sketch::Solution solution(sketch, feature.plan, [] { return false; });
  if (is_new_value && solution.conflict && !sketch::Solver(before, feature.plan).replay(before)) {
    refuse(
        bom_, part_,
        {{Feature{
            .name = feature.name, .sketch = sketch, .state = State::failed, .plan = feature.plan}}},
        around_.may_continue);
  }
  feature.plan = solution.conflict ? "" : encode(solution.solver.plan(), solution.solver.graph());
  is_lenient_ = is_lenient_ || !is_new_value;
  return done.description;
}

void Editor::build() {
  const bool was_sound = history_of(part_).fault() == nullptr;
  if (sets_parameter_) {
    take_values(history_, part_.id, Parameters(bom_));
  }
  if (around_.regeneration == nullptr) {
    store(part_, history_);
    return;
  }
  if (sets_parameter_) {
    follow_parameters(bom_, *around_.regeneration, part_.id);
    take_values(history_, part_.id, Parameters(bom_));  // The layout may measure others anew.
  }
  if (part_.base && history_.features.size() == 1) {
    part_.model = std::exchange(part_.base, std::nullopt);
    part_.problem.clear();
    store(part_, history_ = {});
  }
  if (history_.features.empty() && part_.features.empty()) {
    return;
  }

  history_ = regenerate(part_, history_, *around_.regeneration);
  const Feature* fault = history_.fault();
  for (const Feature& feature : history_.features) {
    const bool is_new = added_.contains(feature.number) &&
                        (feature.kind != "sketch" || feature.state != State::failed);
    if ((is_new && !feature.is_built()) || has_open_pick(feature) ||
        (edited_.contains(feature.number) && feature.is_at_fault() && !is_lenient_ && was_sound)) {
      if (&feature == fault && fault->reason.starts_with("constraints")) {
        refuse(bom_, part_, history_, around_.may_continue);
      }
      const Feature& cause = feature.state == State::blocked ? *fault : feature;
      throw Error("{} cannot be built, so '{}' stays as it was: {}.", cause.name, part_.name,
                  cause.reason.empty() ? "it is suppressed or rolled back" : cause.reason);
    }
  }
  if (was_sound && !is_lenient_ && fault != nullptr && fault->state == State::failed) {
    refuse(bom_, part_, history_, around_.may_continue);
  }
}

}  // namespace maquette::feature
