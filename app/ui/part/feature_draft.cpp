#include "app/ui/part/feature_draft.hpp"

#include "app/commands/editing.hpp"
#include "app/ui/widgets/value_fields.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/sketch/snapping.hpp"

namespace maquette::ui {
namespace {

using feature::Option;

// The picked point with round coordinates, as far as a flat face lets it move.
Vec3 neat_place(const measure::Pick& pick, double reach) {
  const mesh::Surface& surface = pick.body->faces[pick.index].surface;
  const Vec3 round =
      pick.point.unaryExpr([&](double value) { return sketch::round_within(value, reach); });
  return surface.kind == mesh::SurfaceKind::plane
             ? Vec3(surface.origin + across(round - surface.origin, surface.axis))
             : pick.point;
}

std::string label_for(bool is_face, const feature::Feature* maker) {
  if (maker != nullptr && maker->kind == "import") {
    return is_face ? "Imported face" : "Imported edge";
  }
  return (is_face ? "A face" : "An edge") + (maker != nullptr ? " of " + maker->name : "");
}

}  // namespace

FeatureDraft::FeatureDraft(std::string_view kind, double size, LengthUnit unit)
    : feature{.kind = std::string(kind)}, size_(size / millimetres_in(unit)) {
  if (feature.kind == "direct") {
    choose("follow", "yes");
    chooses_action = true;
  }
  suggest_sizes();
  pick_what_is_missing();
  for (const auto& [own, key] : {std::pair("sketch", "on"), {"plane", "from"}, {"shell", "open"}}) {
    if (feature.kind == own) {
      picking = key;
    }
  }
}

FeatureDraft::FeatureDraft(std::string name, const feature::SavedFeature& saved)
    : feature{.kind = "sketch"},
      saved_name(std::move(name)),
      saved_parameters(saved.parameters),
      picking("at") {}

bool FeatureDraft::takes_places() const {
  return is_new() && (!saved_name.empty() || kind_of(feature).drawing == feature::Drawing::points);
}

bool FeatureDraft::wants_faces() const {
  const Option* option = kind_of(feature).find(picking);
  return picking == "at" ||
         (option != nullptr &&
          (option->type == Option::Type::plane || option->type == Option::Type::face ||
           option->type == Option::Type::faces || option->type == Option::Type::neighbour));
}

bool FeatureDraft::wants_points() const {
  const Option* option = kind_of(feature).find(picking);
  return option != nullptr && option->type == Option::Type::points;
}

bool FeatureDraft::wants_neighbours() const {
  const Option* option = kind_of(feature).find(picking);
  return wants_points() || (option != nullptr && option->type == Option::Type::neighbour);
}

void FeatureDraft::suggest(const std::string& key, double value) {
  if (value > 0 && !suggested_.contains(key)) {
    typed.try_emplace(key, suggested_[key] = format_number(value, 6));
  }
}

void FeatureDraft::suggest_sizes() {
  const bool is_standard = feature.kind == "hole" && feature.choice("size") != "custom";
  for (const Option& option : kind_of(feature).options) {
    const std::string key(option.key);
    const double share = is_among("length spacing pitch", key)           ? 0.2
                         : is_among("round chamfer shell", feature.kind) ? 0.015
                         : key == "head"                                 ? 0.14
                         : key == "head-depth"                           ? 0.03
                                                                         : 0.08;
    if (!option.applies_to(feature) ||
        (is_standard && (key == "diameter" || key.starts_with("head")))) {
      typed.erase(key);
      suggested_.erase(key);
    } else if (is_new() && option.is_value() && option.usual.empty() && feature.kind != "direct") {
      typed.try_emplace(
          key, option.type == Option::Type::count ? "3"
               : option.type == Option::Type::angle
                   ? (feature.kind == "draft" ? "3" : "45")
                   : format_number(sketch::round_within(share * size_, 2 * share * size_), 6));
    }
  }
}

void FeatureDraft::pick_what_is_missing() {
  const std::string key = missing();
  const Option* option = kind_of(feature).find(key);
  picking = key == "at" || (option != nullptr && option->is_reference()) ? key : "";
}

std::vector<FeatureDraft::Picked> FeatureDraft::references(const std::string& key,
                                                           const feature::History& history) const {
  if (const auto changed = picked.find(key); changed != picked.end()) {
    return changed->second;
  }
  std::vector<Picked> all;
  for (const feature::Reference& reference : feature.references_for(key)) {
    all.push_back({fmt::format("#{}", all.size() + 1),
                   reference.kind == feature::Reference::Kind::fixed ? "A fixed plane"
                                                                     : history.shown(reference)});
  }
  return all;
}

void FeatureDraft::choose(const std::string& key, std::string_view word) {
  feature.choices[key] = word;
  chosen.insert(key);
  if (key == "action") {
    chooses_action = false;
  }
  suggest_sizes();
  std::erase_if(picked, [&](const auto& entry) {
    const Option* option = kind_of(feature).find(entry.first);
    return option != nullptr && !option->applies_to(feature);
  });
  if (picking != "at") {
    pick_what_is_missing();
  }
}

void FeatureDraft::add_reference(const std::string& key, Picked one,
                                 const feature::History& history) {
  const Option* option = kind_of(feature).find(key);
  const bool takes_many = option != nullptr
                              ? option->takes_many() && (feature.kind != "direct" || key != "from")
                              : key == "at" && saved_name.empty();
  std::vector<Picked> all = takes_many ? references(key, history) : std::vector<Picked>();
  const auto is_same = [&](const Picked& other) {
    return other.word == one.word ||
           (key != "at" && !one.outline.empty() && other.outline == one.outline);
  };
  if (std::erase_if(all, is_same) == 0) {
    all.push_back(std::move(one));
  }
  picked[key] = std::move(all);
  if (!takes_many || feature.kind == "direct") {
    pick_what_is_missing();
  }
}

void FeatureDraft::take(const measure::Pick& pick, const feature::Feature* maker,
                        const feature::History& history, double reach) {
  const bool is_face = pick.kind == measure::Pick::Kind::face;
  if (picking == "of") {
    if (maker != nullptr) {
      add_reference(picking, {maker->name, maker->name}, history);
    }
  } else if (picking == "at" && is_face) {
    const Vec3 place = neat_place(pick, reach);
    add_reference("at", {commands::exact_text(place), format_point(place), {}, place}, history);
  } else if (is_face || (pick.kind == measure::Pick::Kind::edge && !wants_faces())) {
    // A point on a face would be taken for the nearest edge.
    const std::string key = picking;
    add_reference(key,
                  {(is_face ? "face@" : "edge@") + commands::exact_text(pick.point),
                   label_for(is_face, maker), outline_of(pick),
                   feature.kind == "direct" ? std::optional(pick.point) : std::nullopt},
                  history);
    if (chooses_action && is_face &&
        pick.body->faces[pick.index].surface.kind == mesh::SurfaceKind::plane) {
      choose("action", "offset");
    }
  }
}

void FeatureDraft::take_beside(const measure::Pick& pick, const assembly::Tree& tree,
                               assembly::Occurrence node, const feature::History& history) {
  const Vec3 in_world = tree.world_from(pick.occurrence) * pick.point;
  const Vec3 point = tree.world_from(node).inverse() * in_world;
  if (wants_points()) {
    add_reference(std::string(picking),
                  {commands::exact_text(point), format_point(point), {}, point}, history);
  } else if (pick.occurrence != node) {
    add_reference(std::string(picking),
                  {tree.path_of(pick.occurrence) + '@' + commands::exact_text(in_world),
                   tree.step_of(tree.use_of(pick.occurrence)),
                   {},
                   point},
                  history);
  }
}

std::string FeatureDraft::missing() const {
  const auto has = [&](const std::string& key) {
    return picked.contains(key) ? !picked.at(key).empty()
           : typed.contains(key)
               ? !trim(typed.at(key)).empty()
               : feature.values.contains(key) || !feature.references_for(key).empty();
  };
  if (takes_places() && !has("at")) {
    return "at";
  }
  for (const Option& option : kind_of(feature).options) {
    const bool follows_size =
        chosen.contains("size") || (chosen.contains("type") && feature.choice("size") != "custom");
    if (option.usual.empty() && option.applies_to(feature) && !has(std::string(option.key)) &&
        (!follows_size || option.key == "depth")) {
      return std::string(option.key);
    }
  }
  return "";
}

std::vector<std::string> FeatureDraft::words(LengthUnit unit) const {
  std::vector<std::string> all{!saved_name.empty() ? "place"
                               : is_new()          ? "add"
                                                   : "edit",
                               !saved_name.empty() ? saved_name
                               : is_new()          ? feature.kind
                                                   : feature.name};
  for (const std::string& key : chosen) {
    all.push_back(key + '=' + feature.choice(key));
  }
  for (const auto& [key, text] : typed) {
    const Option* option = kind_of(feature).find(key);
    const std::optional<sketch::Id> id = feature.sketch ? sketch::id_named(key) : std::nullopt;
    const Measure measure = saved_parameters.contains(key) ? saved_parameters.at(key).second
                            : option != nullptr            ? option->measure()
                            : id && feature.sketch->constraint(*id).kind == sketch::Kind::angle
                                ? Measure::angle
                                : Measure::length;
    const bool is_word = option != nullptr && !option->is_value();
    all.push_back(
        key + '=' +
        (trim(text).empty() && option != nullptr ? std::string(option->usual)
         : is_word                               ? text
                   : from_field(keeping_link(offered.contains(key) ? offered.at(key) : "", text),
                                measure, unit)));
  }
  for (const auto& [key, list] : picked) {
    for (const Picked& one : list) {
      all.push_back(key + '=' + one.word);
    }
  }
  return all;
}

}  // namespace maquette::ui
