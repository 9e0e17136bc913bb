// A project file. Use one from one thread at a time; several processes may have the same file open.
#pragma once

#include "db/checkpoints.hpp"
#include "db/history.hpp"
#include "db/records.hpp"
#include "modeler/assembly/delta.hpp"
#include "modeler/assembly/mockup.hpp"
#include "modeler/platform/drive.hpp"

#include <functional>
#include <set>

namespace maquette::db {

using platform::Drive;
using platform::drive_of;

/// Whether a file is to be opened as a project, by its content or else by its name.
bool looks_like_project(const std::filesystem::path& file);

/// Writes a new project. The file appears whole or not at all, and replaces any of that name that
/// is not open. Throws `Error` and `Cancelled`.
void create_project(const std::filesystem::path& file, const assembly::Draft& draft,
                    const Progress& progress = {});

/// The same for a project that has been put together in a passing database. `last_word` is called
/// just before the file would appear, and stops that by throwing.
void create_project(const std::filesystem::path& file, const Database& content, Progress& progress,
                    const std::function<void()>& last_word);

/// All that one edit writes.
struct Update {
  std::string description;
  assembly::Delta bom = {};
  const Records* records_before = nullptr;  ///< Both are null if the records stay as they are.
  const Records* records_after = nullptr;
  const assembly::Draft* models = nullptr;  ///< Holds the shapes that are new.
  std::vector<CheckpointChain> checkpoints = {};

  bool changes_nothing() const { return bom.is_empty() && records_after == nullptr; }
};

class Server;

/// Refuses a state of the BOM by throwing an `Error`.
using BomCheck = std::function<void(const assembly::Bom& before, const assembly::Bom& after)>;

/// With `read`, a project is never written, not even its caches or its format.
enum class Access : std::uint8_t { edit, read };

class Project {
 public:
  /// Brings an older format up to date, and gives a file on a network drive a journal that is safe
  /// there. A read-only file stays as it is. Throws `Error` for a foreign, damaged or newer file,
  /// or a drive on which none is safe.
  explicit Project(const std::filesystem::path& file, Access access = Access::edit)
      : Project(file, drive_of(file), access) {}
  Project(const std::filesystem::path& file, const Drive& drive, Access access = Access::edit);

  /// A passing copy of the project as it was after a step, or for 0 before the first. Throws
  /// `Error` and `Cancelled`.
  Project as_of(std::int64_t step, Progress& progress) const;

  /// What the user should know about how the project was opened, if anything.
  const std::string& notice() const { return notice_; }

  const Database& database() const { return database_; }

  assembly::Tree read_tree() const;
  Records read_records() const;

  /// In a shared project, it fetches a shape that is not here yet.
  kernel::Geometry read_geometry(ModelId id) const;

  /// The shapes that are still on the team's server only.
  std::set<ModelId> absent_shapes() const;

  /// Whether the product as it is now has one of them.
  bool lacks_present_shapes() const;

  /// Fetches those of the shapes that are absent. One that the server lacks stays so. Throws
  /// `Cancelled`, and an `Error` if the server cannot be reached.
  void fetch(std::span<const ModelId> ids, Progress& progress, Server* server = nullptr) const;

  /// A model's stored mesh, for `mesh::decode_model`, which may find that it has to be made again
  /// from the geometry.
  std::string read_mesh(ModelId id) const;
  void write_mesh(ModelId id, const mesh::Model& model) const;

  /// Writes an edit as one undoable step, and returns the edition after it. The caller has made
  /// sure that the project is as the edit found it, and commits the transaction.
  std::int64_t write(const Update& update, const Transaction& transaction,
                     const Progress& progress = {}) const;

  /// Stores the results of a verification, which stay out of the history.
  void keep_results(const std::map<std::string, std::string>& results) const;

  /// Undoes or redoes a step, as `replay_step` does. The result must be a tree and must respect the
  /// claims. Where others have edited the project too, it must also pass `check`.
  std::optional<std::string> replay(Replay direction, const BomCheck& check = {},
                                    const Origin& origin = {}) const;

  /// Writes the project as it is now to another file, under the same conditions as
  /// `create_project`. Others may go on editing meanwhile.
  void back_up(const std::filesystem::path& file, bool with_caches, Progress& progress) const;

 private:
  explicit Project(Database database) : database_(std::move(database)) {}

  void bring_up_to_date();

  Database database_;
  std::string notice_;
  mutable std::map<ModelId, std::string> fetched_;  ///< The shapes that could not be stored.
};

}  // namespace maquette::db
