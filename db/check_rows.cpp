#include "db/check_rows.hpp"

#include "db/rows.hpp"
#include "modeler/base/bytes.hpp"

#include <sstream>

namespace maquette::db {
namespace {

using interference::Verdict;

// How many extra pair results are kept. Results for old positions make undo instant, but they must
// not pile up for ever.
constexpr std::size_t spare_results = 100'000;

constexpr Table findings{
    "finding", "id",
    "kind, a, b, figure, tolerance, clearance, step, resolved, hole_offset, hole_tilt, face_gap, "
    "clearings"};

std::string text_of(std::span<const Clearing> clearings) {
  std::string text;
  for (const auto& [step, figure, time, back_at] : clearings) {
    text += fmt::format("{} {} {} {}\n", step, figure, time, back_at);
  }
  return text;
}

std::vector<Clearing> clearings_from(const std::string& text) {
  if (text.empty()) {
    return {};
  }
  std::vector<Clearing> clearings;
  std::istringstream lines(text);
  for (Clearing one{}; lines >> one.step >> one.figure >> one.time >> one.back_at;) {
    clearings.push_back(one);
  }
  return clearings;
}

bool is_sound(const Verdict& verdict) {
  return verdict.kind <= interference::Kind::apart &&
         verdict.cause <= interference::Cause::thread &&
         verdict.volume_source <= interference::VolumeSource::sampled &&
         verdict.point.allFinite() && std::isfinite(verdict.figure + verdict.volume);
}

}  // namespace

interference::KnownVerdicts read_verdicts(const Database& database) {
  interference::KnownVerdicts verdicts;
  for (Statement row(database, "SELECT key, verdict FROM pair_result"); row.step();) {
    if (row.bytes(1).size() == sizeof(Verdict) && is_sound(from_bytes<Verdict>(row.bytes(1)))) {
      verdicts[row.integer<std::uint64_t>(0)] = from_bytes<Verdict>(row.bytes(1));
    }
  }
  return verdicts;
}

void visit_past_findings(const Database& database, const PastVisit& visit) {
  for (Statement row(database, findings.select()); row.step();) {
    visit(row.integer<std::uint64_t>(0), {row.text(1),
                                          row.text(2),
                                          row.text(3),
                                          row.real(4),
                                          row.real(5),
                                          row.real(6),
                                          row.integer(7),
                                          {row.real(9), row.real(10), row.real(11)},
                                          row.text(8),
                                          clearings_from(row.text(12))});
  }
}

void write_check_results(const Database& database, const interference::Report& report,
                         const interference::KnownVerdicts& verdicts,
                         const FindingChanges& changes) {
  if (report.learnt.empty() && !changes.written && changes.dropped.empty()) {
    return;
  }

  Transaction transaction(database, Transaction::Mode::write);
  if (std::cmp_greater(database.number("SELECT count(*) FROM pair_result"),
                       4 * report.distinct_pairs + spare_results)) {
    database.execute("DELETE FROM pair_result");
  }
  std::vector<std::uint64_t> keys = report.learnt;
  std::ranges::sort(keys);
  Statement store(database, "INSERT OR REPLACE INTO pair_result (key, verdict) VALUES (?, ?)");
  Statement note(database, "INSERT OR IGNORE INTO unsent_result SELECT ? FROM team");
  for (const std::uint64_t key : keys) {
    note.with(key).step();
    store.with(key, Blob{to_bytes(verdicts.at(key))}).step();
  }

  Statement drop(database, "DELETE FROM finding WHERE id = ?");
  for (const std::uint64_t id : changes.dropped) {
    drop.with(id).step();
  }
  Statement put(database,
                fmt::format("INSERT OR REPLACE INTO finding (id, {}) VALUES (?1, {})",
                            findings.other_columns, marks_for(findings.other_columns, 2)));
  if (changes.written) {
    changes.written([&](std::uint64_t id, const PastFinding& past) {
      put.with(id, past.kind, past.a, past.b, past.figure, past.tolerance, past.clearance,
               past.step, past.resolved, past.fit.offset, past.fit.tilt, past.fit.gap,
               text_of(past.clearings))
          .step();
    });
  }
  transaction.commit();
}

}  // namespace maquette::db
