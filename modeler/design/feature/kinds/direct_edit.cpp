// A direct edit of what the earlier features have left, as a feature of its own.
#include "modeler/design/feature/kinds/direct_edit.hpp"

#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/site.hpp"

namespace maquette::feature {
namespace {

using Action = direct::Operation::Kind;

constexpr std::array<std::pair<std::string_view, Action>, 14> actions{
    {{"move", Action::move},
     {"copy", Action::copy},
     {"rotate", Action::move},
     {"scale", Action::scale},
     {"taper", Action::taper},
     {"resize", Action::diameter},
     {"offset", Action::offset},
     {"delete", Action::erase},
     {"radius", Action::radius},
     {"width", Action::width},
     {"stretch", Action::stretch},
     {"spacing", Action::spacing},
     {"circle", Action::pitch_circle},
     {"dimension", Action::distance}}};

// A feature of an older project gets the present method once it is given what the older one lacks.
void take_method(Feature& feature, const std::set<std::string>& given) {
  if (operation_kind_of(feature) > Action::erase || given.contains("alike") ||
      given.contains("only") || given.contains("follow")) {
    feature.choices["method"] = "faces";
  }
}

direct::Operation stretch_of(Feature& feature, const direct::Traits& traits) {
  if (traits.picked.kind != mesh::SurfaceKind::plane) {
    throw Error("a stretch needs a flat face, which gives its direction");
  }
  const Vec3 on_plane = traits.on_picked - feature.value("depth") * traits.normal;
  feature.gauges["depth"] = {traits.on_picked, on_plane};
  feature.gauges["distance"] = {traits.on_picked,
                                traits.on_picked + feature.value("distance") * traits.normal};
  return {Action::stretch, frame_at(on_plane, traits.normal), feature.value("distance")};
}

// The operation that the feature's options describe. Also sets the feature's gauges.
direct::Operation operation_of(Feature& feature, Site& site, const direct::Traits& traits) {
  const std::string action = feature.choice("action");
  if (action == "radius" || action == "width") {
    const double size = feature.value(action);
    const Vec3 way = traits.normal * traits.blend_rate;
    const Vec3 edge = traits.on_picked - way * traits.blend_size;
    feature.gauges[action] = {edge, edge + way * size};
    return {operation_kind_of(feature), {}, size};
  }
  if (action == "spacing" || action == "circle") {
    return {operation_kind_of(feature), {}, feature.value(action)};
  }
  if (action == "dimension") {
    const auto& [from, to] = traits.span;
    feature.gauges["apart"] = {from, from + (to - from).normalized() * feature.value("apart")};
    return {Action::distance, {}, feature.value("apart")};
  }
  if (action == "stretch") {
    return stretch_of(feature, traits);
  }
  if (action == "move" || action == "copy") {
    Vec3 by = Vec3::Zero();
    for (const int axis : {0, 1, 2}) {
      const std::string key(1, "xyz"[axis]);
      const Vec3 from = traits.anchor + by;
      by[axis] = feature.value(key);
      feature.gauges[key] = {from, traits.anchor + by};
    }
    return {action == "move" ? Action::move : Action::copy, translation(by)};
  }
  if (action == "rotate") {
    const Axis axis = feature.references_for("about").empty() ? Axis{traits.anchor, traits.axis}
                                                              : site.axis(feature, "about");
    return {Action::move, rotation(axis.direction, feature.value("angle"), axis.point)};
  }
  if (action == "scale") {
    return {Action::scale, translation(traits.anchor), feature.value("factor")};
  }
  if (action == "taper") {
    return {Action::taper, {}, feature.value("taper")};
  }
  if (action == "resize") {
    const Vec3 out = across(traits.on_picked - traits.picked.origin, traits.picked.axis);
    const Vec3 half = out.normalized() * feature.value("diameter") / 2;
    feature.gauges["diameter"] = {traits.on_picked - out - half, traits.on_picked - out + half,
                                  true};
    return {Action::diameter, {}, feature.value("diameter")};
  }
  if (action == "offset") {
    feature.gauges["distance"] = {traits.on_picked,
                                  traits.on_picked + traits.normal * feature.value("distance")};
    return {Action::offset, {}, feature.value("distance")};
  }
  return {Action::erase};
}

void build_direct_edit(Feature& feature, Site& site) {
  direct::Selection selection{site.faces(feature, "face"), site.faces(feature, "without"),
                              feature.choice("only") == "yes", feature.choice("alike") == "yes"};
  for (const int face : site.faces(feature, "from")) {
    selection.from = face;
  }
  const bool by_volumes_only = feature.choice("method") == "volumes";
  direct::Operation operation = operation_of(
      feature, site,
      direct::recognise(site.body(), selection,
                        {.kind = operation_kind_of(feature), .by_volumes_only = by_volumes_only})
          .traits);
  operation.takes_chamfers = feature.choice("follow") == "yes";
  operation.by_volumes_only = by_volumes_only;
  const direct::Edited edited = direct::edit(site.body(), selection, operation, prefix_of(feature));
  feature.reason = edited.remark;
  if (edited.is_idle) {
    feature.state = State::useless;
    feature.reason = "it changes nothing";
  }
  for (const direct::Volume& volume : edited.volumes) {
    site.tools[feature.number].push_back(
        {volume.solid,
         volume.sense == direct::Sense::protrusion ? kernel::Mode::add : kernel::Mode::remove,
         feature.kind});
  }
  site.reshape(feature, edited.body);
}

}  // namespace

direct::Operation::Kind operation_kind_of(const Feature& feature) {
  const auto* found = std::ranges::find(actions, feature.choice("action"),
                                        [](const auto& one) { return one.first; });
  return found != actions.end() ? found->second : Action::move;
}

std::vector<Kind> direct_kinds() {
  using enum Option::Type;
  return {{"direct",
           "Pull, move, resize or delete a face, a round, a hole or a boss that is there",
           {{"face", faces},
            {"action", choice, "move",
             "offset move resize radius width dimension stretch spacing circle copy rotate scale "
             "taper delete"},
            {"x", length, "0", "", "action move copy"},
            {"y", length, "0", "", "action move copy"},
            {"z", length, "0", "", "action move copy"},
            {"angle", angle, "", "", "action rotate"},
            {"about", axis, "own", "", "action rotate"},
            {"factor", factor, "", "", "action scale"},
            {"taper", angle, "", "", "action taper"},
            {"diameter", size, "", "", "action resize"},
            {"distance", length, "", "", "action offset stretch"},
            {"depth", size, "", "", "action stretch"},
            {"radius", size, "", "", "action radius"},
            {"width", size, "", "", "action width"},
            {"spacing", size, "", "", "action spacing"},
            {"circle", size, "", "", "action circle"},
            {"from", faces, "", "", "action dimension"},
            {"apart", size, "", "", "action dimension"},
            {"alike", choice, "no", "no yes"},
            {"only", choice, "no", "no yes"},
            {"follow", choice, "no", "no yes"},
            {"without", faces, "none"},
            {"method", choice, "volumes", "faces volumes"}},
           Drawing::none,
           take_method,
           true,
           {{"method", "faces"}}}};
}

Builders direct_builders() {
  return {{"direct", build_direct_edit}};
}

}  // namespace maquette::feature
