#include "db/project.hpp"

#include "db/bom_rows.hpp"
#include "db/out_of_turn.hpp"
#include "db/packing.hpp"
#include "db/schema.hpp"
#include "db/team/server.hpp"
#include "modeler/assembly/claims.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"

#include <array>

namespace maquette::db {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view sqlite_mark = "SQLite format 3";

// SQLite's header has the most significant byte first.
constexpr std::array application_mark{
    static_cast<char>(application_id >> 24), static_cast<char>(application_id >> 16),
    static_cast<char>(application_id >> 8), static_cast<char>(application_id)};

// Looking first keeps SQLite away from a foreign file, whose log it would write back.
fs::path if_project(const fs::path& file) {
  constexpr int id_at = 68;
  const std::string start = start_of(file, id_at + application_mark.size());
  if (!start.starts_with(sqlite_mark)) {
    throw Error("{}: {}", file.string(),
                start.empty()
                    ? "the file is empty."
                    : "this is not a Maquette project. `maquette import` makes one from a model.");
  }
  if (start.size() > id_at &&
      !start.ends_with({application_mark.data(), application_mark.size()})) {
    throw Error("{}: this is a database of another program, not a Maquette project.",
                file.string());
  }
  return file;
}

void refuse_unsafe(const fs::path& file, const Drive& drive) {
  if (drive.kind == Drive::Kind::network_no_locks) {
    throw Error(
        "{}: this is a network drive ({}) whose locks do not reach the server, so two machines "
        "could damage a project there. Keep the project on a local disk.",
        file.string(), drive.type);
  }
}

// Whoever has the file open would go on editing one that is no longer there.
void refuse_if_open(const fs::path& file) {
  std::error_code ignored;
  if (fs::is_regular_file(file, ignored) && start_of(file, sqlite_mark.size()) == sqlite_mark &&
      Database(file, file.string()).is_open_elsewhere()) {
    throw Error("{}: the project is open in a window or another program. Close it there first.",
                file.string());
  }
}

void write_models(const Database& database, const assembly::Draft& draft,
                  const Progress& progress) {
  Statement insert(database,
                   "INSERT INTO model (id, mesh, geometry) VALUES (?, ?, ?) "
                   "ON CONFLICT (id) DO UPDATE SET mesh = excluded.mesh, geometry = "
                   "excluded.geometry WHERE typeof(mesh) = 'null'");
  for (const auto& [id, geometry] : draft.geometries) {
    progress.throw_if_cancelled();
    insert.with(id, Blob{mesh::encode(*draft.models.at(id))}, Blob{to_bytes(geometry)});
    insert.step();  // Our copies of the bytes are freed by now, and SQLite makes another.
  }
}

void write_whole(const fs::path& file, const std::function<void(const Database&)>& fill) {
  const Drive drive = drive_of(file);
  refuse_unsafe(file, drive);
  refuse_if_open(file);
  DraftFile output(file, DraftFile::Kind::named);
  {
    // A draft that fails is thrown away, and `publish` waits for the disk.
    const Database database(output.path(), file.string());
    database.execute(
        "PRAGMA page_size = 16384; PRAGMA cache_size = -4000; "
        "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    fill(database);
    database.execute(drive.kind == Drive::Kind::local ? "PRAGMA journal_mode = WAL"
                                                      : "PRAGMA journal_mode = DELETE");
  }

  // The log of an earlier project of this name would be replayed into the new one.
  for (const char* ending : {"-wal", "-shm", "-journal"}) {
    std::error_code ignored;
    fs::remove(file.string() + ending, ignored);
  }
  output.publish();
}

}  // namespace

bool looks_like_project(const fs::path& file) {
  const std::string start = start_of(file, sqlite_mark.size());
  return start == sqlite_mark ||
         (to_lower(file.extension().string()) == ".maq" && !start.starts_with("ISO-10303"));
}

void create_project(const fs::path& file, const assembly::Draft& draft, const Progress& progress) {
  write_whole(file, [&](const Database& database) {
    database.execute(fmt::format("PRAGMA application_id = {}", application_id));
    migrate(database, migrations());

    Transaction transaction(database, Transaction::Mode::write);
    write_models(database, draft, progress);
    write_bom(database, {{}, {}, {}}, draft.bom);
    transaction.commit();
    progress.throw_if_cancelled();
  });
}

void create_project(const fs::path& file, const Database& content, Progress& progress,
                    const std::function<void()>& last_word) {
  write_whole(file, [&](const Database& database) {
    content.copy_to(database, progress);
    last_word();
  });
}

Project::Project(const fs::path& file, const Drive& drive, Access access)
    : database_(if_project(file), file.string()) {
  if (access == Access::read) {
    database_.forbid_writes();
  }
  if (!database_.is_read_only()) {
    refuse_unsafe(file, drive);
  }

  // With the file to itself, SQLite reads the log without shared memory.
  const bool has_unsafe_log =
      drive.kind == Drive::Kind::network && !database_.is_read_only() && uses_log(file);
  if (has_unsafe_log && database_.is_open_elsewhere()) {
    throw Error(
        "{}: this is a network drive ({}), and another program has the project open with a "
        "write-ahead log, which two machines cannot share. Close it there, and open it here first.",
        file.string(), drive.type);
  }
  if (database_.lock_if_disk_is_full()) {
    notice_ =
        fmt::format("{}: the disk is full. Others cannot open the project while it is open here.",
                    file.string());
  }
  const bool is_up_to_date = require_known_schema(database_);
  if (has_unsafe_log) {
    database_.execute(
        "PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL; PRAGMA user_version");
    notice_ = fmt::format(
        "{} is on a network drive ({}), where a write-ahead log is unsafe. It now has a rollback "
        "journal, which is safe there and a little slower.",
        file.string(), drive.type);
  }
  if (database_.is_read_only() && access == Access::edit) {
    notice_ = fmt::format("{} is read-only: it can be viewed and checked, but not edited.",
                          file.string());
  }
  if (!is_up_to_date) {
    bring_up_to_date();
  }
}

void Project::bring_up_to_date() {
  Progress unseen;
  database_.require_intact(unseen);
  if (!database_.is_read_only()) {
    migrate(database_, migrations());
    return;
  }
  Database copy = Database::temporary(database_.name());
  database_.copy_to(copy, unseen);
  migrate(copy, migrations());
  copy.forbid_writes();
  database_ = std::move(copy);
}

Project Project::as_of(std::int64_t step, Progress& progress) const {
  Database copy = Database::temporary(database_.name());
  database_.copy_to(copy, progress);
  rewind(copy, step, progress);
  copy.forbid_writes();
  return Project(std::move(copy));
}

void Project::back_up(const fs::path& file, bool with_caches, Progress& progress) const {
  progress.begin("Checking the project");
  database_.require_intact(progress);
  write_whole(file, [&](const Database& copy) {
    database_.copy_to(copy, progress);
    // The copy would have a log now, and a failure to write that back would go unseen.
    copy.execute("PRAGMA journal_mode = MEMORY");
    if (!with_caches) {
      progress.begin("Leaving the caches out");
      copy.until_cancelled(progress, [&] {
        copy.execute(
            "UPDATE model SET mesh = NULL; UPDATE feature_model SET plans = NULL; "
            "DELETE FROM pair_result; DELETE FROM checkpoint");
        delete_link(copy);
        copy.execute("VACUUM");
      });
    }
  });

  // Whoever may not read the project may not read its copy.
  std::error_code ignored;
  fs::permissions(file,
                  ~(fs::status(database_.name(), ignored).permissions() | fs::perms::owner_all) &
                      fs::perms::all,
                  fs::perm_options::remove, ignored);
}

Records Project::read_records() const {
  const Transaction snapshot(database_, Transaction::Mode::read);
  return db::read_records(database_);
}

assembly::Tree Project::read_tree() const {
  const Transaction snapshot(database_, Transaction::Mode::read);
  assembly::Bom bom = read_bom(database_);
  try {
    return assembly::Tree(std::move(bom));
  } catch (const Error& error) {
    throw damaged(database_, error.what());
  }
}

kernel::Geometry Project::read_geometry(ModelId id) const {
  Statement row(database_, "SELECT geometry FROM model WHERE id = ?");
  std::string bytes = row.with(id).step() ? unpacked(row.bytes(0)) : "";
  row.with();
  if (bytes.empty() && is_shared(database_)) {
    Progress unseen;
    fetch({&id, 1}, unseen);
    bytes = unpacked(fetched_.contains(id) ? fetched_[id]
                     : row.with(id).step() ? row.bytes(0)
                                           : "");
  }
  if (static_cast<ModelId>(hash_bytes(bytes)) != id) {
    throw damaged(database_, "a part's geometry is missing or altered");
  }
  return from_bytes<kernel::Geometry>(bytes);
}

std::set<ModelId> Project::absent_shapes() const {
  std::set<ModelId> ids;
  for (Statement row(database_, "SELECT id FROM model WHERE length(geometry) = 0"); row.step();) {
    if (!fetched_.contains(row.integer<ModelId>(0))) {
      ids.insert(row.integer<ModelId>(0));
    }
  }
  return ids;
}

bool Project::lacks_present_shapes() const {
  return database_.number(
             "SELECT EXISTS (SELECT 1 FROM model WHERE length(geometry) = 0 AND id IN "
             "(SELECT model FROM part UNION SELECT base FROM feature_model))") != 0;
}

void Project::fetch(std::span<const ModelId> ids, Progress& progress, Server* server) const {
  constexpr std::size_t shapes_at_once = 64;
  std::set<ModelId> absent = absent_shapes();
  std::vector<ModelId> wanted;
  std::ranges::copy_if(ids, std::back_inserter(wanted),
                       [&](ModelId id) { return absent.erase(id) > 0; });
  if (wanted.empty()) {
    return;
  }
  std::optional<Server> own;
  if (server == nullptr) {
    server = &own.emplace(trusted_address_of(database_), progress);
  }
  progress.begin("Fetching shapes", wanted.size());
  for (std::span rest(wanted); !rest.empty();) {
    const std::span batch = rest.first(std::min(rest.size(), shapes_at_once));
    rest = rest.subspan(batch.size());
    std::map<ModelId, std::string> shapes = server->shapes(batch);
    std::erase_if(shapes, [](const auto& shape) {
      return static_cast<ModelId>(hash_bytes(unpacked(shape.second))) != shape.first;
    });
    if (database_.is_read_only()) {
      fetched_.merge(shapes);
    } else {
      Transaction transaction(database_, Transaction::Mode::write);
      Statement store(database_, "UPDATE model SET geometry = ? WHERE id = ?");
      for (const auto& [id, bytes] : shapes) {
        store.with(Blob{bytes}, id).step();
      }
      transaction.commit();
    }
    progress.advance(batch.size());
  }
}

std::string Project::read_mesh(ModelId id) const {
  Statement row(database_, "SELECT mesh FROM model WHERE id = ?");
  return row.with(id).step() ? row.blob(0) : "";
}

void Project::write_mesh(ModelId id, const mesh::Model& model) const {
  Statement(database_, "UPDATE model SET mesh = ? WHERE id = ?")
      .with(Blob{mesh::encode(model)}, id)
      .step();
}

std::int64_t Project::write(const Update& update, const Transaction& transaction,
                            const Progress& progress) const {
  const auto write_rows = [&] {
    if (update.models != nullptr) {
      write_models(database_, *update.models, progress);
    }
    write_bom(database_, update.bom.before, update.bom.after);
    if (update.records_after != nullptr) {
      write_records(database_, *update.records_before, *update.records_after);
    }
    return update.description;
  };
  for (const CheckpointChain& chain : update.checkpoints) {
    write_checkpoints(database_, chain);
  }
  if (!update.changes_nothing()) {
    record_step(database_, transaction, write_rows);
  }
  return edition_of(database_);
}

void Project::keep_results(const std::map<std::string, std::string>& results) const {
  Transaction transaction(database_, Transaction::Mode::write);
  if (write_results(database_, results)) {
    mark_edition(database_);
  }
  transaction.commit();
}

std::optional<std::string> Project::replay(Replay direction, const BomCheck& check,
                                           const Origin& origin) const {
  Transaction transaction(database_, Transaction::Mode::write);
  const assembly::Tree before = read_tree();
  const Records records = db::read_records(database_);
  std::optional<std::string> description = replay_step(database_, direction, origin);
  if (!description) {
    return std::nullopt;
  }

  assembly::Bom after = read_bom(database_);
  respect_claims(before, after, origin.author);
  try {
    const assembly::Tree tree(std::move(after));
    if (std::ranges::any_of(read_steps(database_),
                            [&](const Step& step) { return step.author != origin.author; })) {
      require_replay_fits(before, records, tree, db::read_records(database_));
      if (check) {
        check(before.bom(), tree.bom());
      }
    }
  } catch (const Error& error) {
    const std::string_view why = error.what();
    throw Error("'{}' cannot be {} after what others have done since: {}{}", *description,
                direction == Replay::undo ? "undone" : "redone", why,
                why.ends_with('.') ? "" : ".");
  }
  transaction.commit();
  return description;
}

}  // namespace maquette::db
