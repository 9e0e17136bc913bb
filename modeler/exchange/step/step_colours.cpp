#include "modeler/exchange/step/step_colours.hpp"

#include "modeler/base/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace maquette::exchange {
namespace {

constexpr std::string_view style_by_context = "PRESENTATION_STYLE_BY_CONTEXT";
constexpr std::string_view item_in_context = "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM";

Colour named_colour(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::uint32_t>, 8> names{{{"red", 0xFF0000},
                                                                             {"green", 0x00FF00},
                                                                             {"blue", 0x0000FF},
                                                                             {"yellow", 0xFFFF00},
                                                                             {"magenta", 0xFF00FF},
                                                                             {"cyan", 0x00FFFF},
                                                                             {"black", 0x000000},
                                                                             {"white", 0xFFFFFF}}};
  const auto* found = std::ranges::find(names, name, [](const auto& pair) { return pair.first; });
  return found == names.end() ? Colour{} : rgb(found->second);
}

// A colour hangs five or six entities below its styled item, by one of several routes. Follow the
// surface styles, and leave those of curves, points and text.
class StyleSearch {
 public:
  explicit StyleSearch(const StepFile& file) : file_(file) {}

  Colour in(const Value& value, int depth = 0) {
    for (const Value& item : value.items) {
      if (const Colour colour = in(item, depth); colour.is_set()) {
        return colour;
      }
    }
    if (value.kind != Value::Kind::reference || depth > 8) {
      return {};
    }
    if (known_.try_emplace(value.id).second) {
      const Colour colour = below(value.id, depth);
      known_[value.id] = colour;
    }
    return known_[value.id];
  }

 private:
  Colour below(EntityId id, int depth) {
    const std::string_view type = file_.type_of(id);
    const Record record = file_.record(id);
    if (type == "COLOUR_RGB") {
      const auto channel = [&](std::size_t index) {
        return static_cast<std::uint8_t>(
            std::lround(255 * std::clamp(record.number(record[index]), 0.0, 1.0)));
      };
      return {channel(1), channel(2), channel(3), 255};
    }
    if (type == "DRAUGHTING_PRE_DEFINED_COLOUR") {
      return named_colour(to_lower(record.text(0)));
    }

    const bool leads_on = type == "PRESENTATION_STYLE_ASSIGNMENT" || type == style_by_context ||
                          type == "SURFACE_SIDE_STYLE" || type == "SURFACE_STYLE_USAGE" ||
                          type == "SURFACE_STYLE_FILL_AREA" ||
                          type.starts_with("SURFACE_STYLE_RENDERING") ||
                          type.starts_with("FILL_AREA_STYLE");
    Colour colour;
    for (std::size_t index = 0; leads_on && !colour.is_set() && index < record.size(); ++index) {
      colour = in(record[index], depth + 1);
    }
    return colour;
  }

  const StepFile& file_;
  std::unordered_map<EntityId, Colour> known_;
};

// The context of a styled item, which is empty if its style holds everywhere. ISO 10303-46 gives
// it in the item's last attribute, or in that of one of its styles.
std::vector<EntityId> context_of(const StepFile& file, EntityId id, const Value& styles) {
  std::vector<EntityId> context;
  if (file.type_of(id) == item_in_context) {
    const Record own = file.record(id);
    for (const Value& step : own[own.size() - 1].items) {
      context.push_back(step.id);
    }
  }
  for (const Value& style : styles.items) {
    if (context.empty() && style.kind == Value::Kind::reference &&
        file.type_of(style.id) == style_by_context) {
      context.push_back(file.record(style.id).reference(1));
    }
  }
  return context;
}

}  // namespace

StepColours::StepColours(const StepFile& file) {
  StyleSearch search(file);
  for (const std::string_view type :
       std::array<std::string_view, 3>{"STYLED_ITEM", "OVER_RIDING_STYLED_ITEM", item_in_context}) {
    for (const EntityId id : file.all(type)) {
      try {
        const Record styled = file.record(id, "STYLED_ITEM");
        const std::size_t styles = file.type_of(id).empty() ? 0 : 1;
        const Colour colour = search.in(styled[styles]);
        if (!colour.is_set()) {
          continue;
        }
        const EntityId item = styled.reference(styles + 1);
        std::vector<EntityId> context = context_of(file, id, styled[styles]);
        if (context.empty()) {
          colours_[item] = colour;
        } else if (!file.is(item, "ADVANCED_FACE")) {  // All uses of a part share its faces.
          in_contexts_.push_back({std::move(context), colour});
        }
      } catch (const Error&) {
        continue;
      }
    }
  }
}

Colour StepColours::of(EntityId item, Colour inherited) const {
  const auto found = colours_.find(item);
  return found == colours_.end() ? inherited : found->second;
}

}  // namespace maquette::exchange
