#include "db/check_rows.hpp"

#include "db/rows.hpp"
#include "modeler/base/bytes.hpp"

namespace maquette::db {
namespace {

using interference::Verdict;

// Results for old positions make undo instant, but they must not pile up for ever.
constexpr std::size_t spare_results = 100'000;

constexpr Table findings{
    "finding", "id",
    "kind, a, b, figure, tolerance, clearance, step, resolved, hole_offset, hole_tilt, face_gap"};

bool is_sound(const Verdict& verdict) {
  return verdict.kind <= interference::Kind::apart &&
         verdict.cause <= interference::Cause::thread &&
         verdict.volume_source <= interference::VolumeSource::sampled &&
         verdict.point.allFinite() && std::isfinite(verdict.figure + verdict.volume);
}

}  // namespace

CheckMemory read_check_memory(const Database& database) {
  CheckMemory memory;
  const Transaction snapshot(database, Transaction::Mode::read);
  for (Statement row(database, "SELECT key, verdict FROM pair_result"); row.step();) {
    if (row.bytes(1).size() == sizeof(Verdict) && is_sound(from_bytes<Verdict>(row.bytes(1)))) {
      memory.verdicts[row.integer<std::uint64_t>(0)] = from_bytes<Verdict>(row.bytes(1));
    }
  }
  for (Statement row(database, findings.select()); row.step();) {
    memory.findings[row.integer<std::uint64_t>(0)] = {
        row.text(1), row.text(2), row.text(3),    row.real(4),
        row.real(5), row.real(6), row.integer(7), {row.real(9), row.real(10), row.real(11)},
        row.text(8)};
  }
  return memory;
}

void write_check_memory(const Database& database, const interference::Report& report,
                        const PastFindings& before, const CheckMemory& after) {
  if (report.learnt.empty() && before == after.findings) {
    return;
  }

  Transaction transaction(database, Transaction::Mode::write);
  if (std::cmp_greater(database.number("SELECT count(*) FROM pair_result"),
                       4 * report.distinct_pairs + spare_results)) {
    database.execute("DELETE FROM pair_result");
  }
  Statement store(database, "INSERT OR REPLACE INTO pair_result (key, verdict) VALUES (?, ?)");
  for (const std::uint64_t key : report.learnt) {
    store.with(key, Blob{to_bytes(after.verdicts.at(key))}).step();
  }

  write_rows(database, findings, before, after.findings, start_with,
             [](Statement& row, const PastFinding& past) {
               row.bind_each(past.kind, past.a, past.b, past.figure, past.tolerance, past.clearance,
                             past.step, past.resolved, past.fit.offset, past.fit.tilt,
                             past.fit.gap);
             });
  transaction.commit();
}

}  // namespace maquette::db
