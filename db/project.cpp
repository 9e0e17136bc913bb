#include "db/project.hpp"

#include "db/bom_rows.hpp"
#include "db/history.hpp"
#include "db/schema.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/files.hpp"
#include "modeler/base/text.hpp"

namespace maquette::db {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view sqlite_mark = "SQLite format 3";

// Looking first gives a missing or foreign file its own message, and keeps SQLite away from it.
fs::path if_database(const fs::path& file) {
  const std::string start = read_file(file, sqlite_mark.size());
  if (start != sqlite_mark) {
    throw Error(
        "{}: {}", file.string(),
        start.empty()
            ? "the file is empty."
            : "this is not a Maquette project. `maquette import` makes one from a STEP file.");
  }
  return file;
}

}  // namespace

bool looks_like_project(const fs::path& file) {
  const std::string start = read_file(file, sqlite_mark.size());
  return start == sqlite_mark ||
         (to_lower(file.extension().string()) == ".maq" && !start.starts_with("ISO-10303"));
}

void create_project(const fs::path& file, const assembly::Draft& draft) {
  DraftFile output(file);
  {
    const Database database(output.path(), file.string());
    database.execute(
        fmt::format("PRAGMA page_size = 16384; PRAGMA application_id = {}", application_id));
    migrate(database, migrations());

    Transaction transaction(database, Transaction::Mode::write);
    Statement insert(database, "INSERT INTO model (id, mesh, geometry) VALUES (?, ?, ?)");
    for (const auto& [id, geometry] : draft.geometries) {
      insert.with(id, Blob{mesh::encode(*draft.models.at(id))}, Blob{to_bytes(geometry)}).step();
    }
    write_bom(database, {{}, {}, {}}, draft.bom);
    transaction.commit();
    database.execute("PRAGMA journal_mode = WAL");
  }

  // The log of an earlier project of this name would be replayed into the new one.
  for (const char* ending : {"-wal", "-shm"}) {
    std::error_code ignored;
    fs::remove(file.string() + ending, ignored);
  }
  output.publish();
}

Project::Project(const fs::path& file) : database_(if_database(file), file.string()) {
  if (database_.number("PRAGMA application_id") != application_id) {
    throw Error("{}: this is a database of another program, not a Maquette project.",
                file.string());
  }
  migrate(database_, migrations());
}

assembly::Tree Project::read_tree() const {
  const Transaction snapshot(database_, Transaction::Mode::read);
  return tree_in_transaction();
}

Records Project::read_records() const {
  const Transaction snapshot(database_, Transaction::Mode::read);
  return db::read_records(database_);
}

assembly::Tree Project::tree_in_transaction() const {
  assembly::Bom bom = read_bom(database_);
  try {
    return assembly::Tree(std::move(bom));
  } catch (const Error& error) {
    throw Error("{}: the project is damaged: {}.", database_.name(), error.what());
  }
}

kernel::Geometry Project::read_geometry(ModelId id) const {
  Statement row(database_, "SELECT geometry FROM model WHERE id = ?");
  if (!row.with(id).step() || static_cast<ModelId>(hash_bytes(row.bytes(0))) != id) {
    throw Error("{}: the project is damaged: a part's geometry is missing or altered.",
                database_.name());
  }
  return from_bytes<kernel::Geometry>(row.bytes(0));
}

std::optional<mesh::Model> Project::read_mesh(ModelId id) const {
  Statement row(database_, "SELECT mesh FROM model WHERE id = ?");
  return row.with(id).step() ? mesh::decode_model(row.bytes(0)) : std::nullopt;
}

void Project::write_mesh(ModelId id, const mesh::Model& model) const {
  Statement(database_, "UPDATE model SET mesh = ? WHERE id = ?")
      .with(Blob{mesh::encode(model)}, id)
      .step();
}

std::string Project::apply(const std::function<Edit(const assembly::Tree&, Records)>& edit) const {
  Edit change;
  record_step(database_, [&] {
    const assembly::Tree tree = tree_in_transaction();
    const Records records = db::read_records(database_);
    change = edit(tree, records);
    if (change.bom) {
      write_bom(database_, tree.bom(), assembly::Tree(std::move(*change.bom)).bom());
    }
    if (change.records) {
      write_records(database_, records, *change.records);
    }
    return change.description;
  });
  return change.description;
}

}  // namespace maquette::db
