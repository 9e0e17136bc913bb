#include "app/report/features.hpp"

#include "app/report/json_writing.hpp"
#include "app/report/sketches.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/graph.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/tweak.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

using assembly::Parameters;
using assembly::Part;
using feature::Feature;
using feature::History;

std::string_view feature_state_of(const Feature& feature) {
  return feature::state_names.at(static_cast<std::size_t>(feature.state));
}

// The values are written as they would be typed.
std::string options_of(const History& history, const Feature& feature, PartId part,
                       const Parameters& parameters) {
  std::string text;
  for (const feature::Option& option : kind_of(feature).options) {
    for (const feature::Reference& reference : feature.references_for(option.key)) {
      text += reference.kind == feature::Reference::Kind::fixed
                  ? ""
                  : fmt::format(" {}={}", option.key, history.shown(reference));
    }
    if (feature.choices.contains(option.key) && feature.choice(option.key) != option.usual &&
        !kind_of(feature).first_choices.contains(option.key)) {
      text += fmt::format(" {}={}", option.key, feature.choice(option.key));
    }
  }
  for (const feature::Dimension& dimension : dimensions_of(feature)) {
    text += fmt::format(" {}={}", dimension.key, parameters.shown(part, dimension.expression));
  }
  return text;
}

Json arcs_of(const History& history, std::span<const feature::Arc> arcs) {
  Json all = Json::array();
  for (const auto& [a, b] : arcs) {
    all.push_back(Json::array({history[a].name, history[b].name}));
  }
  return all;
}

Json json_of(const History& history, const Feature& feature, PartId part,
             const Parameters& parameters) {
  Json item{{"name", feature.name},
            {"kind", feature.kind},
            {"state", feature_state_of(feature)},
            {"reason", feature.reason.empty() ? Json() : Json(feature.reason)},
            {"dimensions", Json::array()},
            {"options", Json::object()}};
  for (const feature::Dimension& dimension : dimensions_of(feature)) {
    item["dimensions"].push_back({{"name", dimension.key},
                                  {"value", dimension.value},
                                  {"expression", parameters.shown(part, dimension.expression)}});
  }
  for (const auto& [key, choice] : feature.choices) {
    item["options"][key] = choice;
  }
  for (const auto& [key, references] : feature.references) {
    for (const feature::Reference& reference : references) {
      if (reference.kind != feature::Reference::Kind::fixed) {
        item["options"][key].push_back(history.shown(reference));
      }
    }
  }
  return item;
}

}  // namespace

void write_features(std::ostream& out, const assembly::Bom& bom,
                    std::span<const Part* const> parts) {
  const Parameters parameters(bom);
  for (const Part* part : parts) {
    const History history = feature::history_of(*part);
    out << on_one_line(part->name) << '\n';
    for (const Feature& one : history.features) {
      out << on_one_line(fmt::format("  {:<14} {:<8}{}", one.name, one.kind,
                                     options_of(history, one, part->id, parameters)))
          << '\n';
      if (one.state != feature::State::ok) {
        out << fmt::format("{:17}{}{}{}\n", "", feature_state_of(one),
                           one.reason.empty() ? "" : ": ", one.reason);
      }
    }
    const auto list = [&](std::string_view title, std::string_view sign,
                          std::span<const feature::Arc> arcs) {
      std::vector<std::string> pairs(arcs.size());
      std::ranges::transform(arcs, pairs.begin(), [&](const feature::Arc& arc) {
        return fmt::format("{} {} {}", history[arc[0]].name, sign, history[arc[1]].name);
      });
      out << (arcs.empty() ? "" : fmt::format("  {}: {}\n", title, fmt::join(pairs, ", ")));
    };
    list("Parents", ">", parent_child_arcs(history));
    list("Interactions", "~", interaction_arcs(history));
  }
  out << (parts.empty() ? "No part has features. `feature` adds them, to an imported part too.\n"
                        : "");
}

void write_features_json(std::ostream& out, const assembly::Bom& bom,
                         std::span<const Part* const> parts) {
  const Parameters parameters(bom);
  write_all(out, "parts", parts, [&](const Part* part) {
    const History history = feature::history_of(*part);
    Json item{{"name", part->name},
              {"features", Json::array()},
              {"parent_child", arcs_of(history, parent_child_arcs(history))},
              {"interactions", arcs_of(history, interaction_arcs(history))}};
    for (const Feature& one : history.features) {
      item["features"].push_back(json_of(history, one, part->id, parameters));
    }
    return item;
  });
}

void write_library(std::ostream& out, const feature::Library& library, bool as_json) {
  Json all = Json::array();
  for (const auto& [name, text] : library) {
    const feature::SavedFeature saved = feature::saved_in(library, name);
    Json values = Json::object();
    std::string line = fmt::format("{} ({})", name, saved.feature.kind);
    for (const auto& [key, usual] : saved.parameters) {
      values[key] = usual.first;
      line += fmt::format(" {}={}", key, format_number(usual.first, 6));
    }
    all.push_back({{"name", name}, {"kind", saved.feature.kind}, {"parameters", values}});
    out << (as_json ? "" : line + '\n');
  }
  if (as_json) {
    write_all(out, "saved", all, std::identity());
  } else if (library.empty()) {
    out << "No feature is saved. `feature PATH save FEATURE NAME` saves one.\n";
  }
}

std::string size_of(const feature::Cut& cut, LengthUnit unit) {
  const auto figure = [&](double length) {
    return format_number(length / millimetres_in(unit), 3);
  };
  return (cut.diameter > 0 ? "Ø" + figure(cut.diameter)
                           : figure(cut.size.x()) + " × " + figure(cut.size.y())) +
         (cut.direction.isZero() ? " × " + figure(cut.size.z())
                                 : ", " + figure(cut.size.z()) + " deep");
}

std::string origin_of(const feature::Cut& cut) {
  std::vector<std::string> pieces{
      fmt::format("{}", fmt::join(cut.features, ", ")),
      cut.islands.empty() ? "" : fmt::format("around {}", fmt::join(cut.islands, ", ")),
      cut.remark};
  std::erase(pieces, "");
  return fmt::format("{}", fmt::join(pieces, "; "));
}

void write_machining(std::ostream& out, const feature::Machining& machining, LengthUnit unit) {
  out << fmt::format("Stock: {}, from {}.\n", format_size(machining.stock.sizes()),
                     format_place(machining.stock.min(), unit));
  int number = 0;
  for (const feature::Cut& cut : machining.cuts) {
    const std::string size = size_of(cut, unit);
    out << fmt::format("{:>3}  {:<8}{:<4}{}{:{}}{:>16}  {}\n", ++number, cut.kind,
                       cut.direction.isZero() ? "" : format_direction(cut.direction) + ' ', size,
                       "", 28 - std::min<std::size_t>(code_points(size).size(), 27),
                       format_volume(cut.volume, unit), origin_of(cut));
  }
  out << fmt::format("Together {}, which is the stock less the part.\n",
                     format_volume(machining.stock.volume() - machining.part_volume, unit));
}

void write_machining_json(std::ostream& out, const feature::Machining& machining) {
  const Json stock{{"min", to_json(machining.stock.min())},
                   {"max", to_json(machining.stock.max())},
                   {"volume", rounded(machining.stock.volume())}};
  out << "{\"stock\": " << to_text(stock)
      << ", \"part_volume\": " << to_text(rounded(machining.part_volume)) << ",\n";
  write_list(out, "features", [&](const auto& add) {
    for (const feature::Cut& cut : machining.cuts) {
      add({{"kind", cut.kind},
           {"direction", cut.direction.isZero() ? Json() : to_json(cut.direction)},
           {"point", to_json(cut.point)},
           {"length", rounded(cut.size.x())},
           {"width", rounded(cut.size.y())},
           {"depth", rounded(cut.size.z())},
           {"diameter", cut.diameter > 0 ? Json(rounded(cut.diameter)) : Json()},
           {"volume", rounded(cut.volume)},
           {"from", cut.features},
           {"islands", cut.islands},
           {"remark", cut.remark}});
    }
  });
  out << "}\n";
}

}  // namespace maquette::report
