#include "app/project/viewpoint.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/limits.hpp"

#include <nlohmann/json.hpp>

#include <utility>

namespace maquette::project {
namespace {

using nlohmann::json;

json json_array_of(const Vec3& point) {
  return {point.x(), point.y(), point.z()};
}

Vec3 point_from(const json& value) {
  return Vec3(value.get<std::array<double, 3>>().data());
}

Explosion explosion_from(const json& stored) {
  const double amount = stored.at("explode");
  const double levels = stored.at("levels");
  if (amount < 0 || amount > 100 || levels < 1 || levels > limit::levels) {
    throw Error("The saved view is damaged: its explosion is out of range.");
  }
  return {amount, static_cast<int>(levels)};
}

template <typename T>
void override(std::optional<T>& value, const std::optional<T>& given, bool is_top) {
  value = !given ? value : is_top ? given : std::nullopt;
}

void read_parts(const json& stored, const assembly::Tree& tree, Viewpoint& viewpoint) {
  for (const json& item : stored.at("parts")) {
    if (const auto occurrence = tree.try_find(item.at("path").get<std::string>())) {
      const auto flag = [&](const char* name) {
        return item.contains(name) ? std::optional(item[name].get<bool>()) : std::nullopt;
      };
      Look& look = viewpoint.looks[*occurrence] = {flag("hidden"), flag("transparent")};
      if (item.contains("colour")) {
        look.colour =
            item["colour"].is_null() ? Colour{} : parse_colour(item["colour"].get<std::string>());
      }
    }
  }
  for (const json& item : stored.at("notes")) {
    if (const auto occurrence = tree.try_find(item.at("path").get<std::string>())) {
      viewpoint.notes.push_back({*occurrence, point_from(item.at("at")), item.at("text")});
    }
  }
}

}  // namespace

void apply(Looks& looks, const assembly::Tree& tree, const Occurrences& tops, const Look& look) {
  for (const Occurrence top : topmost_of(tree, tops)) {
    const Occurrence end = tree.end_of(top);
    for (auto at = looks.try_emplace(top).first; at != looks.end() && at->first < end; ++at) {
      override(at->second.hidden, look.hidden, at->first == top);
      override(at->second.transparent, look.transparent, at->first == top);
      override(at->second.colour, look.colour, at->first == top);
    }
  }
  std::erase_if(looks, [](const auto& entry) { return entry.second == Look{}; });
}

void isolate(Looks& looks, const assembly::Tree& tree, const Occurrences& tops) {
  apply(looks, tree, {0}, {.hidden = true});
  apply(looks, tree, tops, {.hidden = false});
}

Viewpoint carried(Viewpoint viewpoint, assembly::OccurrenceMap& occurrences) {
  for (const auto& [occurrence, look] : std::exchange(viewpoint.looks, {})) {
    if (const std::optional<Occurrence> later = occurrences.follow(occurrence)) {
      viewpoint.looks[*later] = look;
    }
  }
  for (const Note& note : std::exchange(viewpoint.notes, {})) {
    if (const std::optional<Occurrence> later = occurrences.follow(note.on)) {
      viewpoint.notes.push_back({*later, note.at, note.text});
    }
  }
  return viewpoint;
}

std::string encode(const Viewpoint& viewpoint, const assembly::Tree& tree) {
  const render::Camera& camera = viewpoint.camera;
  json stored{{"target", json_array_of(camera.target)},
              {"distance", camera.distance},
              {"heading", camera.heading},
              {"elevation", camera.elevation},
              {"orthographic", camera.orthographic},
              {"y_up", camera.y_up},
              {"explode", viewpoint.explosion.amount},
              {"levels", viewpoint.explosion.levels},
              {"finding", viewpoint.finding}};
  stored["parts"] = stored["sections"] = stored["notes"] = json::array();

  for (const auto& [occurrence, look] : viewpoint.looks) {
    json& item = stored["parts"].emplace_back(json{{"path", tree.path_of(occurrence)}});
    for (const auto& [name, flag] :
         {std::pair("hidden", look.hidden), {"transparent", look.transparent}}) {
      if (flag) {
        item[name] = *flag;
      }
    }
    if (look.colour) {
      item["colour"] = look.colour->is_set() ? json(format_colour(*look.colour)) : json();
    }
  }
  for (const render::Section& section : viewpoint.sections) {
    stored["sections"].push_back(
        {{"point", json_array_of(section.point)}, {"normal", json_array_of(section.normal)}});
  }
  for (const Note& note : viewpoint.notes) {
    stored["notes"].push_back(
        {{"path", tree.path_of(note.on)}, {"at", json_array_of(note.at)}, {"text", note.text}});
  }
  return stored.dump(-1, ' ', false, json::error_handler_t::replace);
}

Viewpoint decode_viewpoint(std::string_view text, const assembly::Tree& tree) try {
  const json stored = json::parse(text);
  Viewpoint viewpoint{{point_from(stored.at("target")), stored.at("distance"), stored.at("heading"),
                       stored.at("elevation"), stored.at("orthographic"), stored.at("y_up")}};
  viewpoint.finding = stored.at("finding");
  viewpoint.explosion = explosion_from(stored);
  for (const json& item : stored.at("sections")) {
    viewpoint.sections.push_back(
        {point_from(item.at("point")), point_from(item.at("normal")).normalized()});
  }
  if (viewpoint.camera.distance <= 0 || viewpoint.sections.size() > render::most_sections) {
    throw Error("The saved view is damaged: its camera or its sections are out of range.");
  }
  read_parts(stored, tree, viewpoint);
  return viewpoint;
} catch (const json::exception& failure) {
  throw Error("The saved view is damaged: {}.", failure.what());
}

}  // namespace maquette::project
