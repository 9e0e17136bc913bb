// What the writers of JSON share. Only their source files include it.
#pragma once

#include "modeler/base/geometry.hpp"

#include <nlohmann/json.hpp>

#include <optional>
#include <ostream>
#include <utility>

namespace maquette::db {
struct Comment;
}

namespace maquette::project {
struct Review;
}

namespace maquette::report {

using Json = nlohmann::ordered_json;

inline std::string to_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Figures are converged to a nanometre; further digits are noise.
inline double rounded(double value) {
  return std::round(value * 1e6) / 1e6 + 0.0;
}

inline Json to_json(const Vec3& point) {
  return {rounded(point.x()), rounded(point.y()), rounded(point.z())};
}

/// Writes `"name": [...]`. `fill` calls the function that it is given for each item.
void write_list(std::ostream& out, std::string_view name, const auto& fill) {
  out << '"' << name << "\": [";
  const char* separator = "\n  ";
  fill([&](const Json& item) { out << std::exchange(separator, ",\n  ") << to_text(item); });
  out << ']';
}

inline Json or_null(const std::optional<double>& value) {
  return value ? Json(*value) : Json();
}

/// Adds who has decided what, if anyone has. `standing` is that of a finding or a problem.
void add_decision(Json& item, const auto& standing) {
  if (const auto* decision = standing.decision) {
    item.update({{"note", decision->note},
                 {"assignee", decision->assignee},
                 {"decided_by", decision->author},
                 {"decided_at", decision->time},
                 {"lapsed", standing.lapsed}});
  }
}

/// A finding of a review, as `check` writes it.
Json json_of(const project::Review& review, std::size_t index);

Json json_of(std::uint64_t id, const db::Comment& comment);

/// A whole document that is one list.
void write_all(std::ostream& out, std::string_view name, const auto& items, const auto& convert) {
  out << '{';
  write_list(out, name, [&](const auto& add) {
    for (const auto& item : items) {
      add(convert(item));
    }
  });
  out << "}\n";
}

}  // namespace maquette::report
