#include "db/team/cargo.hpp"

#include "db/bom_rows.hpp"
#include "db/changeset.hpp"
#include "db/packing.hpp"
#include "db/records.hpp"
#include "db/schema.hpp"
#include "db/team/row_edits.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/parallel.hpp"

#include <sqlite3.h>

#include <ranges>

namespace maquette::db {
namespace {

constexpr std::size_t shapes_packed_at_once = 16;

struct PairResult {
  std::uint64_t key;
  interference::Verdict verdict;
};

Database empty_image() {
  Database image = Database::temporary("the image");
  image.execute(fmt::format(
      "PRAGMA page_size = 16384; PRAGMA cache_size = -100000; PRAGMA application_id = {}",
      application_id));
  migrate(image, migrations());
  return image;
}

std::string serialised(const Database& image) {
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, void (*)(void*)> bytes(
      sqlite3_serialize(image.handle(), "main", &size, 0), sqlite3_free);
  if (!bytes) {
    throw std::bad_alloc();
  }
  return packed({reinterpret_cast<const char*>(bytes.get()), static_cast<std::size_t>(size)});
}

// Unless the database `is_written`, it reads the bytes where they lie.
void load(const Database& database, const std::string& bytes, bool is_written) {
  const auto size = static_cast<sqlite3_int64>(bytes.size());
  void* own = is_written ? sqlite3_malloc64(bytes.size() + 1) : const_cast<char*>(bytes.data());
  if (own == nullptr) {
    throw std::bad_alloc();
  }
  if (is_written) {
    std::ranges::copy(bytes, static_cast<char*>(own));
  }
  database.verify(sqlite3_deserialize(
      database.handle(), "main", static_cast<unsigned char*>(own), size, size,
      is_written ? SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE
                 : SQLITE_DESERIALIZE_READONLY));
  if (database.number("PRAGMA application_id") != application_id) {
    throw damaged(database, "it is no project");
  }
}

std::vector<ModelId> lacking(Server& server, std::vector<ModelId> ids) {
  const std::map<ModelId, Box> there = ids.empty() ? std::map<ModelId, Box>() : server.boxes(ids);
  std::erase_if(ids, [&](ModelId id) { return there.contains(id); });
  return ids;
}

}  // namespace

std::string image_of(const Database& database, std::int64_t most_steps) {
  const Database image = empty_image();
  Transaction transaction(image, Transaction::Mode::write);
  const std::int64_t horizon = std::max(
      database.number("SELECT max(step) FROM horizon"),
      database.number(fmt::format(
          "SELECT max(step) FROM (SELECT step FROM history ORDER BY step DESC LIMIT 1 OFFSET {})",
          most_steps)));
  copy_rows(database, "SELECT id, NULL, x'' FROM model", image, "model");
  for (const char* table : recorded_tables) {
    copy_rows(database, fmt::format("SELECT * FROM \"{}\"", table), image, table);
  }
  copy_rows(database, fmt::format("SELECT * FROM history WHERE step > {}", horizon), image,
            "history");
  image.execute(fmt::format("INSERT INTO horizon SELECT {0} WHERE {0} > 0", horizon));
  transaction.commit();
  return serialised(image);
}

std::string image_of(const assembly::Bom& bom) {
  const Database image = empty_image();
  Transaction transaction(image, Transaction::Mode::write);
  write_bom(image, {{}, {}, {}}, bom);
  image.execute(
      "INSERT INTO model SELECT model, NULL, x'' FROM part WHERE model NOT NULL "
      "UNION SELECT base, NULL, x'' FROM feature_model WHERE base NOT NULL");
  transaction.commit();
  return serialised(image);
}

OpenImage::OpenImage(std::string_view image, const std::string& name, const ProductCheck& check,
                     const Progress& progress)
    : bytes_(unpacked(image)), database_(Database::temporary(name)) {
  is_sound_ = std::async(std::launch::async, [=, this] {
    try {
      const Database view = Database::temporary(name);
      load(view, bytes_, false);
      if (!require_known_schema(view)) {
        load(view, bytes_, true);
        migrate(view, migrations());
      }
      read_records(view);
      check(assembly::Tree(read_bom(view)));
      return true;
    } catch (const Error&) {
      return false;
    }
  });
  load(database_, bytes_, true);
  database_.require_intact(progress);
  if (!require_known_schema(database_)) {
    migrate(database_, migrations());
  }
  delete_link(database_);
  database_.execute(
      "DELETE FROM pair_result; DELETE FROM conflict; DELETE FROM finding; DELETE FROM checkpoint; "
      "UPDATE model SET mesh = NULL, geometry = x'' WHERE mesh NOT NULL OR length(geometry) > 0");
}

void send_shapes(const Database& database, Server& server, const std::set<ModelId>& ids,
                 Progress& progress) {
  const std::vector<ModelId> missing = lacking(server, {ids.begin(), ids.end()});
  if (!missing.empty()) {
    progress.begin("Sending shapes", missing.size());
  }
  Statement row(database, "SELECT geometry, mesh FROM model WHERE id = ?");
  for (std::size_t first = 0; first < missing.size(); first += shapes_packed_at_once) {
    const std::size_t count = std::min(shapes_packed_at_once, missing.size() - first);
    std::vector<std::string> geometries(count);
    std::vector<std::string> meshes(count);
    for (std::size_t at = 0; at < count; ++at) {
      if (!row.with(missing[first + at]).step() || row.bytes(0).empty()) {
        throw Error("{}: a part's shape is neither here nor on the server.", database.name());
      }
      geometries[at] = row.bytes(0);
      meshes[at] = row.bytes(1);
    }
    row.with();
    std::vector<Box> boxes(count);
    in_parallel(count, 0, [&](std::size_t at) {
      geometries[at] = packed(geometries[at]);
      boxes[at] = box_of(mesh::decode_model(meshes[at]).value_or(mesh::Model()));
    });
    for (std::size_t at = 0; at < count; ++at, progress.advance()) {
      server.add_shape(missing[first + at], boxes[at], geometries[at]);
    }
  }
}

void send_shapes(const assembly::Draft& draft, Server& server) {
  const auto ids = std::views::keys(draft.geometries);
  for (const ModelId id : lacking(server, {ids.begin(), ids.end()})) {
    server.add_shape(id, box_of(*draft.models.at(id)), packed(to_bytes(draft.geometries.at(id))));
  }
}

void send_all_shapes(const Database& database, Server& server, Progress& progress) {
  std::set<ModelId> ids;
  for (Statement row(database, "SELECT id FROM model WHERE length(geometry) > 0"); row.step();) {
    ids.insert(row.integer<ModelId>(0));
  }
  send_shapes(database, server, ids, progress);
}

void note_all_results_unsent(const Database& database) {
  database.execute("INSERT OR IGNORE INTO unsent_result SELECT key FROM pair_result");
}

std::size_t exchange_results(const Database& database, Server& server) {
  std::vector<PairResult> own;
  for (Statement row(database,
                     "SELECT key, verdict FROM unsent_result JOIN pair_result USING (key)");
       row.step();) {
    if (row.bytes(1).size() == sizeof(interference::Verdict)) {
      own.push_back(
          {row.integer<std::uint64_t>(0), from_bytes<interference::Verdict>(row.bytes(1))});
    }
  }
  const std::int64_t sent =
      !own.empty() && server.role() >= Role::edit ? server.add_results(to_bytes(own)) : 0;
  const std::map<std::int64_t, std::string> batches =
      server.results_after(database.number("SELECT results FROM team"));
  if (own.empty() && batches.empty()) {
    return 0;
  }

  Transaction transaction(database, Transaction::Mode::write);
  Statement drop(database, "DELETE FROM unsent_result WHERE key = ?");
  for (const PairResult& result : own) {
    drop.with(result.key).step();
  }
  std::size_t count = 0;
  Statement store(database, "INSERT OR IGNORE INTO pair_result VALUES (?, ?)");
  for (const auto& [number, content] : batches) {
    try {
      for (const PairResult& result : number == sent
                                          ? std::vector<PairResult>()
                                          : from_bytes<std::vector<PairResult>>(content)) {
        store.with(result.key, Blob{to_bytes(result.verdict)}).step();
        ++count;
      }
    } catch (const Error&) {
      rethrow_if_the_file_has_failed(
          database);  // A damaged batch only leaves its pairs to be checked.
    }
    Statement(database, "UPDATE team SET results = max(results, ?)").with(number).step();
  }
  transaction.commit();
  return count;
}

}  // namespace maquette::db
