#include "app/ui/widgets/value_fields.hpp"

#include "modeler/base/text.hpp"

#include <fmt/core.h>

namespace maquette::ui {

std::string for_field(const std::string& expression, Measure measure, LengthUnit unit) {
  const std::optional<double> plain = measure == Measure::length && unit == LengthUnit::inch
                                          ? try_number(expression)
                                          : std::nullopt;
  return plain ? format_number(*plain / millimetres_in(unit), 7) : expression;
}

std::string from_field(std::string_view typed, Measure measure, LengthUnit unit) {
  const std::vector<std::string_view> fraction = split(typed.substr(typed.rfind('=') + 1), '/');
  const bool is_plain = fraction.size() <= 2 && try_number(trim(fraction.front())) &&
                        try_number(trim(fraction.back()));
  if (measure != Measure::length || unit != LengthUnit::inch || !is_plain) {
    return std::string(trim(typed));
  }
  const std::string_view name = typed.substr(0, typed.rfind('=') + 1);
  return fmt::format("{}{}{}{}in", name, trim(fraction.front()), fraction.size() == 2 ? "/" : "",
                     fraction.size() == 2 ? trim(fraction.back()) : "");
}

std::string suggestion_for(const assembly::Parameters& parameters, PartId part,
                           const std::string& kept, Measure measure, LengthUnit unit) {
  const std::string shown = parameters.shown(part, kept);
  const auto key = is_name(shown) ? parameters.seen_from(part, shown) : std::nullopt;
  return key ? shown + " = " +
                   for_field(parameters.shown(key->owner, parameters[*key].expression), measure,
                             unit)
             : for_field(shown, measure, unit);
}

std::string keeping_link(const std::string& suggestion, const std::string& typed) {
  const std::size_t mark = suggestion.find('=');
  const bool is_plain = !trim(typed).empty() && !mentions(typed, "=") && !has_names(typed);
  return mark != std::string::npos && is_plain ? suggestion.substr(0, mark + 1) + typed : typed;
}

}  // namespace maquette::ui
