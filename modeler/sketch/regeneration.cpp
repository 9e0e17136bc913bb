#include "modeler/sketch/regeneration.hpp"

#include "modeler/assembly/authoring.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/sketch/driving.hpp"
#include "modeler/sketch/profile.hpp"
#include "modeler/sketch/text_form.hpp"

#include <algorithm>

namespace maquette::sketch {
namespace {

using assembly::Bom;
using assembly::Parameters;
using assembly::Part;

Wording wording_for(const Sketch& sketch, const Solver& solver, PartId part,
                    const Parameters& parameters) {
  return {sketch, solver,
          [part, &parameters](const std::string& kept) { return parameters.shown(part, kept); }};
}

// Why there can be no new shape, if so.
std::string hindrance_in(const Sketch& sketch, const Solution& solution) try {
  if (solution.conflict) {
    return "constraints of its sketch conflict";
  }
  if (sketch.depth_expression.empty()) {
    return "its sketch is not extruded";
  }
  profile_of(sketch);
  return "";
} catch (const Error& error) {
  return error.what();
}

void keep(Part& part, const Sketch& sketch, const Solution& solution,
          const std::string& hindrance) {
  part.sketch = to_text(sketch);
  part.plan = solution.conflict ? "" : encode(solution.solver.plan(), solution.solver.graph());
  if (sketch.depth_expression.empty()) {
    part.model.reset();
  }
  part.problem = hindrance.empty() ? ""
                                   : fmt::format("{}, because {}",
                                                 part.model ? "its shape is out of date"
                                                            : assembly::no_geometry_yet,
                                                 hindrance);
}

// Whether the two have the same entities and constraints, and some dimension has another value.
bool differs_in_values(const Sketch& before, const Sketch& after) {
  const auto is_alike = [](const Constraint& a, const Constraint& b) {
    return a.id == b.id && a.is_reference() == b.is_reference();
  };
  return before.last_numbers == after.last_numbers &&
         before.entities.size() == after.entities.size() &&
         std::ranges::equal(before.constraints, after.constraints, is_alike) &&
         !std::ranges::equal(before.constraints, after.constraints, {}, &Constraint::value,
                             &Constraint::value);
}

void solve(Part& part, Sketch before, Sketch sketch, const Parameters& parameters,
           const Patience& patience) {
  const bool is_new_value = differs_in_values(before, sketch);
  const Solution solution(sketch, part.plan, [] { return false; });
  const std::string hindrance = hindrance_in(sketch, solution);
  if (is_new_value && solution.conflict && !Solver(before, part.plan).replay(before)) {
    throw Error(
        "'{}' cannot follow, and keeps its shape. {}", part.name,
        wording_for(sketch, solution.solver, part.id, parameters)
            .of(conflict_in(sketch, solution.solver, solution.conflict->failure, patience)));
  }
  if (is_new_value && part.problem.empty() && !hindrance.empty() &&
      !sketch.depth_expression.empty()) {
    throw Error("'{}' cannot follow, and keeps its shape. With these values {}.", part.name,
                hindrance);
  }
  keep(part, sketch, solution, hindrance);
}

// Of `NAME = VALUE`, only the name is left once the parameter has that value.
std::string named(Bom& bom, PartId part, const std::string& typed, Measure measure) {
  const std::size_t mark = typed.find('=');
  if (mark == std::string::npos) {
    return typed;
  }
  const std::string name(trim(typed.substr(0, mark)));
  if (const std::optional<assembly::ParameterKey> key = Parameters(bom).seen_from(part, name)) {
    set_parameter(bom, *key, typed.substr(mark + 1));
  } else {
    add_parameter(bom, part, name, typed.substr(mark + 1), measure);
  }
  return name;
}

std::set<PartId> follow(Bom& bom, const Parameters& parameters, std::optional<PartId> but,
                        const Patience& patience) {
  for (const assembly::ParameterKey& key : parameters.all()) {
    parameters.value_of(key);
  }
  std::set<PartId> changed;
  for (Part& part : bom.parts) {
    if (part.sketch.empty() || part.id == but) {
      continue;
    }
    const Sketch before = from_text(part.sketch);
    Sketch sketch = before;
    try {
      if (!take_values(sketch, part.id, parameters)) {
        continue;
      }
    } catch (const Error& error) {
      throw Error("'{}' cannot follow, and keeps its shape. {}", part.name, error.what());
    }
    solve(part, before, std::move(sketch), parameters, patience);
    changed.insert(part.id);
  }
  return changed;
}

}  // namespace

Sketch sketch_on(const Vec3& normal, const Vec3& point, const Vec3& up) {
  const Vec3 level = up.cross(normal);
  const Vec3 x = (level.norm() > 1e-6 ? level : across(Vec3::UnitX(), normal)).normalized();
  Sketch sketch;
  sketch.part_from_sketch.linear << x, normal.cross(x), normal;
  sketch.part_from_sketch.origin = point;
  return sketch;
}

void give_sketch(Part& part, Sketch sketch) {
  const Solution solution(sketch);
  keep(part, sketch, solution, hindrance_in(sketch, solution));
}

std::set<PartId> follow_parameters(Bom& bom, const Patience& patience) {
  return follow(bom, Parameters(bom), std::nullopt, patience);
}

Outcome edit_sketch(Bom& bom, PartId id, std::span<const std::string> words,
                    const Patience& patience) {
  Part& part = bom.part(id);
  const Sketch before = from_text(part.sketch);
  Sketch sketch = before;
  bool sets_parameter = false;
  Outcome outcome{act(sketch, words, [&](const std::string& typed, bool is_angle) {
    const Measure measure = is_angle ? Measure::angle : Measure::length;
    const std::string text = named(bom, id, typed, measure);
    sets_parameter = sets_parameter || text != typed;
    const Parameters parameters(bom);
    const std::string kept = parameters.bound(id, text, measure);
    return Bound{kept, parameters.value_of(id, kept)};
  })};

  const Parameters parameters(bom);
  if (sets_parameter) {
    outcome.changed = follow(bom, parameters, id, patience);
    take_values(sketch, id, parameters);
  }
  solve(part, before, std::move(sketch), parameters, patience);
  outcome.changed.insert(id);
  return outcome;
}

void rebuild_shapes(Bom& bom, const std::set<PartId>& parts, assembly::Draft& models,
                    kernel::Workers& workers, Progress& progress) {
  progress.begin("Regenerating", parts.size());
  for (Part& part : bom.parts) {
    if (!parts.contains(part.id)) {
      continue;
    }
    try {
      if (part.problem.empty()) {
        const Sketch sketch = from_text(part.sketch);
        part.model = models.add_model(kernel::extrude(profile_of(sketch), sketch.part_from_sketch,
                                                      sketch.depth, workers, progress));
      }
    } catch (const Error& error) {
      throw Error("'{}' cannot be extruded, and stays as it was: {}.", part.name, error.what());
    }
    progress.advance();
  }
}

Study::Study(const Part& of, const Patience& patience)
    : part(of.id),
      sketch(from_text(of.sketch)),
      solution(sketch, of.plan, patience),
      freedom(freedom_of(sketch, solution.solver)) {
  if (!solution.conflict) {
    troubled.insert(freedom.redundant.begin(), freedom.redundant.end());
    return;
  }
  for (const Id id : solution.conflict->constraints) {
    troubled.insert(id);
    std::ranges::copy_if(sketch.constraint(id).of, std::inserter(troubled, troubled.end()),
                         [](Id one) { return one.number != 0; });
  }
}

Wording Study::wording(const Parameters& parameters) const {
  return wording_for(sketch, solution.solver, part, parameters);
}

}  // namespace maquette::sketch
