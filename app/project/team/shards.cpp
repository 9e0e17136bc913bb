#include "app/project/team/shards.hpp"

#include "app/project/structure_edits.hpp"
#include "app/project/studies.hpp"
#include "app/project/team/fetching.hpp"
#include "db/bom_rows.hpp"
#include "db/team/cargo.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::project {
namespace {

namespace fs = std::filesystem;

struct ShardItem {
  std::string name;
  std::string bytes;
  std::vector<std::string> notices = {};

  static void fields(auto& self, auto& visit) { visit(self.name, self.bytes, self.notices); }
};

using ShardItems = std::vector<ShardItem>;

// One piece of work on one state of the project.
class Job {
 public:
  Job(Document& document, std::string kind, std::string_view settings, std::size_t count,
      Progress& progress)
      : server(server_of(document, progress)), kind_(std::move(kind)), count_(count) {
    const db::Database& database = document.project()->database();
    if (db::count_unsent(database) > 0) {
      throw Error(
          "{} has edits that the server lacks, so other machines would work on another product. "
          "Sync first.",
          database.name());
    }
    const db::Link link = db::read_link(database).value_or(db::Link());
    head_ = link.head;
    id_ = hash_bytes(to_bytes(kind_, std::string(settings), count, link.head_uid));
  }

  db::Server server;

  bool run(std::size_t place, const std::function<ShardItems()>& work) {
    if (server.shards(id_).contains(static_cast<std::int64_t>(place))) {
      return false;
    }
    server.add_shard(id_, static_cast<std::int64_t>(place), to_bytes(work()));
    return true;
  }

  std::vector<ShardItems> gather() {
    const std::map<std::int64_t, std::string> found = server.shards(id_);
    std::vector<ShardItems> all;
    std::vector<std::int64_t> missing;
    for (std::int64_t place = 0; std::cmp_less(place, count_); ++place) {
      if (found.contains(place)) {
        all.push_back(from_bytes<ShardItems>(found.at(place)));
      } else {
        missing.push_back(place + 1);
      }
    }
    if (!missing.empty()) {
      throw Error(
          "The {} at step {} is not complete. Of its {} these are missing: {}. Run them with the "
          "same settings, and gather again.",
          kind_, head_, counted(count_, "shard"), fmt::join(missing, ", "));
    }
    return all;
  }

 private:
  std::string kind_;
  std::size_t count_;
  std::int64_t head_ = 0;
  std::uint64_t id_ = 0;
};

Job job_of_pairs(Document& document, const interference::Limits& limits, std::size_t count,
                 Progress& progress) {
  return {document, "check", to_bytes(limits.tolerance, limits.clearance), count, progress};
}

Job job_of_studies(Document& document, double tolerance, std::size_t count, Progress& progress) {
  return {document, "proof of the studies", to_bytes(tolerance), count, progress};
}

Job job_of_files(Document& document, std::span<const fs::path> files,
                 const exchange::ImportOptions& options, std::size_t count, Progress& progress) {
  std::string settings = to_bytes(options.encoding, options.unit.value_or(0), options.outside);
  for (const fs::path& file : files) {
    std::error_code failure;
    settings += to_bytes(file.filename().string(), fs::file_size(file, failure),
                         fs::last_write_time(file, failure));
    if (failure) {
      throw Error("{}: {}.", file.string(), failure.message());
    }
  }
  return {document, "import", settings, count, progress};
}

// A shard that has lacked some shapes has not done its share.
const assembly::Mockup& whole_mockup_of(Document& document, const Services& services) {
  document.refresh(services);
  if (!absent_shapes_in(*document.project(), document.tree()).empty()) {
    throw Error("A shard needs all the product's shapes. `sync --all` fetches them.");
  }
  return *document.mockup();
}

}  // namespace

bool check_shard(Document& document, const interference::Limits& limits, Shard shard,
                 const Services& services) {
  Job job = job_of_pairs(document, limits, shard.count, services.progress);
  return job.run(shard.place, [&] {
    const assembly::Mockup& mockup = whole_mockup_of(document, services);
    const db::Database& database = document.project()->database();
    exchange_results(database, job.server);
    interference::KnownVerdicts known = db::read_verdicts(database);
    db::write_check_results(database,
                            check_share(mockup, {.limits = {limits.tolerance, limits.clearance}},
                                        shard.place, shard.count, known, services.progress),
                            known, {});
    exchange_results(database, job.server);
    return ShardItems();
  });
}

bool prove_shard(Document& document, double tolerance, Shard shard, const Services& services) {
  return job_of_studies(document, tolerance, shard.count, services.progress).run(shard.place, [&] {
    const assembly::Mockup& mockup = whole_mockup_of(document, services);
    ShardItems items;
    for (const auto& [name, bytes] : prove_share(mockup, *document.records(), tolerance,
                                                 shard.place, shard.count, services.progress)) {
      items.push_back({name, bytes});
    }
    return items;
  });
}

void gather_check(Document& document, const interference::Limits& limits, bool with_studies,
                  std::size_t count, const Services& services) {
  Job pairs = job_of_pairs(document, limits, count, services.progress);
  pairs.gather();
  exchange_results(document.project()->database(), pairs.server);
  KnownProofs proofs;
  for (const ShardItems& items :
       with_studies ? job_of_studies(document, limits.tolerance, count, services.progress).gather()
                    : std::vector<ShardItems>()) {
    for (const ShardItem& item : items) {
      proofs[item.name] = item.bytes;
    }
  }
  whole_mockup_of(document, services);
  document.take_proofs(std::move(proofs));
}

bool import_shard(Document& document, std::span<const fs::path> files,
                  const exchange::ImportOptions& options, Shard shard, const Services& services) {
  Job job = job_of_files(document, files, options, shard.count, services.progress);
  return job.run(shard.place, [&] {
    ShardItems items;
    for (std::size_t at = shard.place; at < files.size(); at += shard.count) {
      const exchange::Imported imported =
          import_files(files.subspan(at, 1), options, services.workers, services.progress);
      db::send_shapes(imported.draft, job.server);
      items.push_back({files[at].filename(), db::image_of(imported.draft.bom), imported.notices});
    }
    return items;
  });
}

std::string gather_import(Document& document, std::span<const fs::path> files,
                          const exchange::ImportOptions& options, const std::string& into,
                          std::size_t count, const Services& services) {
  const std::vector<ShardItems> shards =
      job_of_files(document, files, options, count, services.progress).gather();
  const db::Database& database = document.project()->database();
  std::string description = fmt::format("Import {} into {}", counted(files.size(), "file"), into);
  db::Transaction transaction(database, db::Transaction::Mode::write);
  db::record_step(database, transaction, [&] {
    for (std::size_t at = 0; at < files.size(); ++at) {
      if (at / count >= shards[at % count].size()) {
        throw Error("Shard {} has left a damaged result.", at % count + 1);
      }
      const ShardItem& item = shards[at % count][at / count];
      std::ranges::for_each(item.notices, services.notice);
      const db::OpenImage image(
          item.bytes, item.name, [](const assembly::Tree&) {}, services.progress);
      const assembly::Draft product{db::read_bom(image.database())};
      std::set<ModelId> shapes;
      for (const assembly::Part& part : product.bom.parts) {
        if (part.model) {
          shapes.insert(*part.model);
        }
      }
      db::add_absent_shapes(database, shapes);
      document.edit(
          [&](Edit& edit) { return add_product(edit, edit.tree().find(into), product, item.name); },
          services);
    }
    return description;
  });
  transaction.commit();
  return description;
}

}  // namespace maquette::project
