#include "modeler/design/feature/regeneration.hpp"

#include "modeler/assembly/authoring.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/design/feature/graph.hpp"
#include "modeler/design/feature/neighbours.hpp"
#include "modeler/design/feature/text_form.hpp"
#include "modeler/design/sketch/analysis.hpp"

namespace maquette::feature {
namespace {

using assembly::Part;

// Without what changes no shape.
std::string essence_of(Feature feature) {
  feature.name.clear();
  for (auto& [key, value] : feature.values) {
    value.expression.clear();
  }
  if (feature.sketch) {
    for (sketch::Constraint& constraint : feature.sketch->constraints) {
      constraint.label = Vec2::Zero();
      constraint.expression = constraint.expression.empty() ? "" : "given";
    }
  }
  return to_text(feature);
}

// For each feature, a hash of it and of all before it.
std::vector<std::uint64_t> keys_of(const Part& part, const History& history) {
  std::vector<std::uint64_t> keys;
  std::uint64_t key =
      hash_bytes(to_bytes(history.seam, part.base.value_or(ModelId{})), regeneration_version);
  for (const Feature& feature : history.features) {
    const bool is_rolled_back = history.built && keys.size() >= *history.built;
    key = hash_bytes(essence_of(feature), key + (is_rolled_back ? 1 : 0));
    keys.push_back(key);
  }
  return keys;
}

std::optional<Checkpoint> checkpoint_at(const Regeneration& regeneration, std::uint64_t key,
                                        bool with_solid) {
  if (const auto own = regeneration.checkpoints.find(key); own != regeneration.checkpoints.end()) {
    return Checkpoint{own->second.solid.substr(0, with_solid ? std::string::npos : 1),
                      own->second.tools};
  }
  return regeneration.stored ? regeneration.stored(key, with_solid) : std::nullopt;
}

std::pair<History, std::vector<kernel::MeshedShape>> carry_out(const Part& part, const Order& order,
                                                               Regeneration& regeneration) try {
  regeneration.progress.begin("Regenerating " + part.name);
  const std::string request = to_bytes(order);
  auto delivery = from_bytes<Delivery>(regeneration.workers.run(
      rebuilding_job_name, request, kernel::time_limit_for(request.size()), regeneration.progress));
  History history = delivery.history.open();
  const std::vector<std::uint64_t>& keys = regeneration.chains[part.id] = keys_of(part, history);
  for (std::size_t at = 0; at < delivery.checkpoints.size(); ++at) {
    regeneration.checkpoints[keys.at(delivery.first + at)] = std::move(delivery.checkpoints[at]);
  }
  regeneration.features_built += delivery.checkpoints.size();
  return {std::move(history), std::move(delivery.bodies)};
} catch (const Error& error) {
  throw Error("'{}' cannot be regenerated, and stays as it was: {}.", part.name, error.what());
}

std::string problem_of(const Part& part, const History& history) {
  if (const Feature* fault = history.fault()) {
    return fmt::format("{} ({}: {})",
                       part.model ? "its shape is out of date" : assembly::no_geometry_yet,
                       fault->name, fault->reason);
  }
  if (!part.model) {
    const bool only_sketches = !history.features.empty() &&
                               std::ranges::count(history.features, "sketch", &Feature::kind) ==
                                   std::ssize(history.features);
    return fmt::format("{}{}", assembly::no_geometry_yet,
                       only_sketches ? ", because its sketch is not extruded" : "");
  }
  return history.built > 0U ? "it is rolled back to " + history.features.at(*history.built - 1).name
                            : "";
}

kernel::Geometry geometry_in(const Regeneration& regeneration, ModelId model) {
  return regeneration.models.geometries.contains(model) ? regeneration.models.geometries.at(model)
                                                        : regeneration.geometry_of(model);
}

std::vector<NeighbourShape> shapes_beside(History history, const Regeneration& regeneration) {
  std::vector<NeighbourShape> shapes;
  for_neighbours(history, [&](const Neighbour& neighbour) {
    try {
      if (std::ranges::count(shapes, neighbour.model, &NeighbourShape::model) == 0) {
        shapes.push_back({neighbour.model, geometry_in(regeneration, neighbour.model)});
      }
    } catch (const Error&) {
      return;  // The feature will say that its neighbour is gone.
    }
  });
  return shapes;
}

// The surfaces that an imported part has beside its solids stay with it.
void take_bodies(Part& part, std::vector<kernel::MeshedShape> bodies, const Order& order,
                 Regeneration& regeneration) {
  for (const kernel::Shape& shape : order.imported) {
    if (shape.construction != 0) {
      std::ranges::move(bodies_of(shape, regeneration.workers, regeneration.progress),
                        std::back_inserter(bodies));
    }
  }
  part.model = regeneration.models.add_model(std::move(bodies));
}

}  // namespace

Order order_for(const Part& part, const History& history, const Regeneration& regeneration,
                Number until) {
  Order order{.history = StoredHistory::of(history),
              .imported = part.base ? geometry_in(regeneration, *part.base) : kernel::Geometry(),
              .neighbours = shapes_beside(history, regeneration),
              .until = until,
              .known_shape = part.model ? history.shape : 0};
  const std::vector<std::uint64_t> keys = keys_of(part, history);
  std::optional<std::size_t> last_solid;
  for (std::size_t place = 0; place < keys.size() && history.features[place].number != until;
       ++place) {
    std::optional<Checkpoint> found = checkpoint_at(regeneration, keys[place], false);
    if (!found) {
      break;
    }
    last_solid = found->solid.empty() ? last_solid : place;
    order.done.push_back({"", std::move(found->tools)});
  }
  if (last_solid) {
    std::optional<Checkpoint> whole = checkpoint_at(regeneration, keys[*last_solid], true);
    order.done[*last_solid] = whole.value_or(Checkpoint());
    order.done.resize(whole ? order.done.size() : 0);
  }
  return order;
}

History regenerate(Part& part, const History& history, Regeneration& regeneration) {
  const Order order = order_for(part, history, regeneration);
  auto [built, bodies] = carry_out(part, order, regeneration);
  if (!bodies.empty()) {
    take_bodies(part, std::move(bodies), order, regeneration);
  } else if (built.shape == 0 && built.fault() == nullptr) {
    part.model.reset();
  }

  for (const std::string& warning : warnings_between(history_of(part), built)) {
    regeneration.warnings.push_back(fmt::format("'{}': {}.", part.name, warning));
  }
  part.problem = problem_of(part, built);
  regeneration.parts_at_fault.erase(part.id);
  if (built.fault() != nullptr) {
    regeneration.parts_at_fault.insert(part.id);
    regeneration.warnings.push_back(fmt::format("'{}': {}.", part.name, part.problem));
  }
  store(part, built);
  return built;
}

void place_sketch(const Part& part, History& history, Number number, Regeneration& regeneration) {
  history = carry_out(part, order_for(part, history, regeneration, number), regeneration).first;
  if (const Feature& feature = history[number]; !feature.is_built()) {
    throw Error("The sketch of {} cannot be put in its place: {}.", feature.name,
                feature.reason.empty() ? "it is not built at present" : feature.reason);
  }
}

void refuse(const assembly::Bom& bom, const Part& part, const History& history,
            const sketch::MayContinue& may_continue) {
  const Feature& fault = *history.fault();
  std::string why = fmt::format("{}: {}.", fault.name, fault.reason);
  if (fault.sketch) {
    const sketch::Analysis analysis(part.id, *fault.sketch, fault.plan, may_continue);
    if (const std::optional<sketch::Conflict>& conflict = analysis.solution.conflict) {
      why = fault.name + ": " + analysis.wording(assembly::Parameters(bom)).of(*conflict);
    }
  }
  throw Error("'{}' cannot follow, and stays as it was. {}", part.name, why);
}

}  // namespace maquette::feature
