#include "modeler/verify/result.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace maquette::verify {

std::string message_of(const Result& result) {
  std::string message = result.summary;
  if (result.margin) {
    message += fmt::format(" The margin is {}.",
                           trim(format_number(result.margin->value) + ' ' + result.margin->unit));
  }
  return result.advice.empty() ? message : message + ' ' + result.advice;
}

// A line for each field, and then one for each step.
std::string encode(const Result& result) {
  std::string cells;
  for (const Id cell : result.cells) {
    cells.append(" ").append(name_of(cell));
  }
  std::string text = fmt::format(
      "{}{}\n{}\n{}\n{}\n{}\n", name_of(result.state), cells, result.fingerprint,
      on_one_line(result.summary), on_one_line(result.advice),
      result.margin ? fmt::format("{} {}", result.margin->value, result.margin->unit) : "");
  for (const std::string& step : result.steps) {
    text += on_one_line(step) + '\n';
  }
  return text;
}

std::optional<Result> decode_result(std::string_view text) {
  std::string_view first = take_line(text);
  const auto* state = std::ranges::find(state_names, take_word(first));
  if (state == state_names.end()) {
    return std::nullopt;
  }
  Result result{static_cast<State>(state - state_names.begin())};
  while (const std::optional<Id> cell = layout::id_named(take_word(first))) {
    result.cells.push_back(*cell);
  }
  const std::string_view fingerprint = take_line(text);
  std::from_chars(fingerprint.begin(), fingerprint.end(), result.fingerprint);
  result.summary = take_line(text);
  result.advice = take_line(text);
  std::string_view margin = take_line(text);
  if (const std::optional<double> value = try_number(take_word(margin))) {
    result.margin = {*value, std::string(trim(margin))};
  }
  while (!text.empty()) {
    result.steps.emplace_back(take_line(text));
  }
  return result;
}

}  // namespace maquette::verify
