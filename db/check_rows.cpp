#include "db/check_rows.hpp"

#include "modeler/base/bytes.hpp"

namespace maquette::db {
namespace {

using interference::Verdict;

// Results for old positions make undo instant, but they must not pile up for ever.
constexpr std::size_t spare_results = 100'000;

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
  for (Statement row(database, "SELECT id, kind, a, b, figure FROM finding"); row.step();) {
    memory.findings[row.integer<std::uint64_t>(0)] = {row.text(1), row.text(2), row.text(3),
                                                      row.real(4)};
  }
  return memory;
}

void write_check_memory(const Database& database, const interference::KnownVerdicts& verdicts,
                        const interference::Report& report, const PastFindings& added,
                        const PastFindings& gone) {
  if (report.learnt.empty() && added.empty() && gone.empty()) {
    return;
  }

  Transaction transaction(database, Transaction::Mode::write);
  if (std::cmp_greater(database.number("SELECT count(*) FROM pair_result"),
                       4 * report.distinct_pairs + spare_results)) {
    database.execute("DELETE FROM pair_result");
  }
  Statement store(database, "INSERT OR REPLACE INTO pair_result (key, verdict) VALUES (?, ?)");
  for (const std::uint64_t key : report.learnt) {
    store.with(key, Blob{to_bytes(verdicts.at(key))}).step();
  }

  Statement forget(database, "DELETE FROM finding WHERE id = ?");
  for (const auto& [id, finding] : gone) {
    forget.with(id).step();
  }
  Statement remember(
      database, "INSERT OR REPLACE INTO finding (id, kind, a, b, figure) VALUES (?, ?, ?, ?, ?)");
  for (const auto& [id, finding] : added) {
    remember.with(id, finding.kind, finding.a, finding.b, finding.figure).step();
  }
  transaction.commit();
}

}  // namespace maquette::db
