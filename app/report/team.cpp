#include "app/report/team.hpp"

#include "app/report/json_writing.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

namespace maquette::report {
namespace {

constexpr std::size_t most_deeds_listed = 20;

Json conflict_json(const db::Conflict& conflict) {
  Json sides = Json::array();
  for (const auto& [what, mine, theirs, their_edit] : conflict.sides) {
    sides.push_back(
        {{"what", what}, {"mine", mine}, {"theirs", theirs}, {"their_edit", their_edit}});
  }
  return {{"number", conflict.number},
          {"time", conflict.time},
          {"author", conflict.author},
          {"description", conflict.description},
          {"sides", std::move(sides)}};
}

}  // namespace

std::string line_of(const db::Deed& deed) {
  constexpr std::array verbs{"", " undid", " redid"};
  return fmt::format("{}{}: {}", deed.origin.author, verbs.at(static_cast<std::size_t>(deed.kind)),
                     deed.description);
}

void write_sync_text(std::ostream& out, const project::Synced& synced,
                     std::span<const db::Conflict> conflicts) {
  for (const db::Deed& deed :
       std::span(synced.taken).last(std::min(synced.taken.size(), most_deeds_listed))) {
    out << on_one_line(line_of(deed)) << '\n';
  }
  if (!conflicts.empty()) {
    write_conflicts_text(out, conflicts);
  }
  out << fmt::format("Took in {}, and sent {}.", counted(synced.taken.size(), "edit"),
                     grouped(synced.sent));
  if (synced.shapes + synced.results > 0) {
    out << fmt::format(" Fetched {} and {}.", counted(synced.shapes, "shape"),
                       counted(synced.results, "pair result"));
  }
  out << '\n';
}

void write_sync_json(std::ostream& out, const project::Synced& synced,
                     std::span<const db::Conflict> conflicts) {
  Json all{{"taken", synced.taken.size()},
           {"sent", synced.sent},
           {"shapes", synced.shapes},
           {"results", synced.results},
           {"conflicts", Json::array()}};
  std::ranges::transform(conflicts, std::back_inserter(all["conflicts"]), conflict_json);
  out << to_text(all) << '\n';
}

void write_conflicts_text(std::ostream& out, std::span<const db::Conflict> conflicts) {
  const auto line = [&](const std::string& text) { out << on_one_line(text) << '\n'; };
  for (const db::Conflict& conflict : conflicts) {
    line(fmt::format("Conflict {}: {} ({}, {})", conflict.number, conflict.description,
                     conflict.author, readable_time(conflict.time)));
    for (const auto& [what, mine, theirs, their_edit] : conflict.sides) {
      line("  " + capitalised(what));
      if (!mine.empty()) {
        line("    Yours:  " + mine);
        line("    Theirs: " + theirs + (their_edit.empty() ? "" : " (" + their_edit + ")"));
      }
    }
  }
  line(conflicts.empty() ? "There are no conflicts."
                         : "The product has their side for now. Choose with `maquette conflicts "
                           "PROJECT NUMBER --keep mine` or `--keep theirs`.");
}

void write_conflicts_json(std::ostream& out, std::span<const db::Conflict> conflicts) {
  write_all(out, "conflicts", conflicts, conflict_json);
}

}  // namespace maquette::report
