#include "app/report/names.hpp"

#include "modeler/base/text.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

bool counts(const mesh::Body& body) {
  return body.role != mesh::Role::construction;
}

bool has_name(const mesh::Body& body) {
  return counts(body) && !body.name.empty() && !matches(body.name, "none");
}

bool has_named_bodies(const mesh::Model* model) {
  return model != nullptr && std::ranges::count_if(model->bodies, counts) > 1 &&
         std::ranges::any_of(model->bodies, has_name);
}

// The body that the point is deepest in, or else nearest to.
const mesh::Body& body_at(const mesh::Model& model, const Vec3& point) {
  std::vector<std::pair<double, const mesh::Body*>> by_distance;
  for (const mesh::Body& body : model.bodies) {
    if (counts(body)) {
      by_distance.emplace_back(body.box.exteriorDistance(point), &body);
    }
  }
  std::ranges::sort(by_distance);

  const mesh::Body* best = by_distance.front().second;
  double deepest = -infinity;
  for (const auto& [distance, body] : by_distance) {
    if (distance > 0 && -distance < deepest) {
      break;
    }
    if (const double depth = mesh::nearest(*body, point).depth; depth > deepest) {
      deepest = depth;
      best = body;
    }
  }
  return *best;
}

}  // namespace

std::string_view instance_name_of(const assembly::Tree& tree, const assembly::Use& use) {
  const std::string_view name = tree.relation(use).name;
  const std::string& part = tree.part(use).name;
  if (!name.starts_with(part)) {
    return name;
  }
  const std::string_view rest = name.substr(part.size());
  const bool is_counter = rest.find_first_of(" :._-<") == 0 &&
                          rest.find_first_not_of(" :._-<>0123456789") == std::string_view::npos;
  return rest.empty() || is_counter ? "" : name;
}

std::vector<std::string> body_names_of(const mesh::Model* model) {
  std::vector<std::string> names;
  for (const mesh::Body& body :
       has_named_bodies(model) ? model->bodies : std::span<const mesh::Body>()) {
    if (counts(body)) {
      names.push_back(has_name(body) ? on_one_line(body.name) : "");
    }
  }
  return names;
}

std::string body_name_at(const assembly::Mockup& mockup, const interference::Finding& finding,
                         int side) {
  const assembly::Occurrence occurrence = side == 0 ? finding.a : finding.b;
  const mesh::Model* model = mockup.model(mockup.tree().use_of(occurrence).part);
  if (!has_named_bodies(model)) {
    return {};
  }
  const std::uint32_t number = side == 0 ? finding.body_a : finding.body_b;
  const mesh::Body& body =
      number != 0
          ? model->bodies[number - 1]
          : body_at(*model, mockup.tree().world_from(occurrence).inverse() * finding.verdict.point);
  return has_name(body) ? on_one_line(body.name) : "";
}

std::string names_at(const assembly::Mockup& mockup, const interference::Finding& finding,
                     int side) {
  std::vector<std::string> names;
  for (const assembly::Use& use : mockup.tree().route(side == 0 ? finding.a : finding.b)) {
    names.emplace_back(instance_name_of(mockup.tree(), use));
  }
  names.push_back(body_name_at(mockup, finding, side));
  std::erase(names, "");
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string bracketed(std::string_view names) {
  return names.empty() ? "" : fmt::format(" [{}]", on_one_line(names));
}

}  // namespace maquette::report
