#include "app/report/functions.hpp"

#include "app/report/json_writing.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/verify/types.hpp"

#include <algorithm>

namespace maquette::report {

std::string_view FunctionStanding::word() const {
  return !result ? "not verified" : !is_current ? "out of date" : name_of(result->state);
}

std::uint64_t hash_of_judgements(const db::Records& records) {
  std::uint64_t hash = 0;
  for (const auto& [number, rule] : records.rules) {
    hash = hash_bytes(to_bytes(rule.a, rule.b, rule.clearance.value_or(0)), hash);
  }
  for (const auto& [pair, decision] : records.decisions) {
    hash = decision.status == "approved" ? hash_bytes(to_bytes(pair.a, pair.b, decision.time), hash)
                                         : hash;
  }
  return hash;
}

std::vector<FunctionStanding> standings_of(const process::Structure& structure,
                                           const db::Records& records) {
  const auto fingerprints = verify::fingerprints_of(structure, hash_of_judgements(records));
  std::vector<FunctionStanding> standings;
  for (const layout::Id function : verify::functions_in(structure)) {
    const auto kept = records.results.find(name_of(function));
    FunctionStanding& standing = standings.emplace_back(FunctionStanding{
        function,
        kept == records.results.end() ? std::nullopt : verify::decode_result(kept->second)});
    standing.is_current =
        standing.result && standing.result->fingerprint == fingerprints.at(function);
  }
  return standings;
}

std::string summary_of(std::span<const FunctionStanding> standings) {
  std::string summary;
  for (const std::string_view word :
       {"passed", "failed", "blocked", "waiting", "out of date", "not verified"}) {
    if (const auto count = std::ranges::count(standings, word, &FunctionStanding::word);
        count > 0) {
      summary += fmt::format("{}{} {}", summary.empty() ? "" : ", ", count, word);
    }
  }
  return summary;
}

void write_functions(std::ostream& out, const process::Structure& structure,
                     std::span<const FunctionStanding> standings) {
  for (const auto& [function, result, is_current] : standings) {
    out << on_one_line(fmt::format("{} ({}): {}", structure.name_of(function),
                                   structure.name_of(structure.holder_of(function)),
                                   name_of(result.value().state)))
        << "\n  " << on_one_line(message_of(*result)) << '\n';
    for (const std::string& step : result->steps) {
      out << "    " << on_one_line(step) << '\n';
    }
  }
  out << (standings.empty()
              ? "No function has a type, so nothing was verified. `verify --help` lists the types"
              : "Functions: " + summary_of(standings))
      << ".\n";
}

void write_functions_json(std::ostream& out, const process::Structure& structure,
                          std::span<const FunctionStanding> standings) {
  write_all(out, "functions", standings, [&](const FunctionStanding& standing) {
    const verify::Result& result = standing.result.value();
    return Json{{"name", structure.name_of(standing.function)},
                {"node", structure.name_of(structure.holder_of(standing.function))},
                {"passed", result.state == verify::State::passed},
                {"message", message_of(result)},
                {"id", name_of(standing.function)},
                {"type", structure[standing.function].type},
                {"state", name_of(result.state)},
                {"margin", result.margin ? Json{{"value", result.margin->value},
                                                {"unit", result.margin->unit}}
                                         : Json()},
                {"advice", result.advice},
                {"steps", result.steps}};
  });
}

}  // namespace maquette::report
