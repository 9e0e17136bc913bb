// A project file. Use one from one thread at a time; several processes may have the same file open.
#pragma once

#include "db/records.hpp"
#include "modeler/assembly/mockup.hpp"

#include <functional>

namespace maquette::db {

/// Whether a file is to be opened as a project, by its content or else by its name.
bool looks_like_project(const std::filesystem::path& file);

/// The file appears whole or not at all, and replaces any of that name. Throws `Error`.
void create_project(const std::filesystem::path& file, const assembly::Draft& draft);

/// What it leaves out stays as it is.
struct Edit {
  std::string description;
  std::optional<assembly::Bom> bom;
  std::optional<Records> records;
};

class Project {
 public:
  /// Brings an older format up to date. Throws `Error` for a foreign, damaged or newer file.
  explicit Project(const std::filesystem::path& file);

  const Database& database() const { return database_; }

  assembly::Tree read_tree() const;
  Records read_records() const;
  kernel::Geometry read_geometry(ModelId id) const;

  /// Nothing if it has to be made again from the geometry.
  std::optional<mesh::Model> read_mesh(ModelId id) const;
  void write_mesh(ModelId id, const mesh::Model& model) const;

  /// One undoable step, made from what is in the file at that moment. If `edit` throws, or its BOM
  /// is no tree (it has a cycle, say), nothing changes. Returns the description.
  std::string apply(const std::function<Edit(const assembly::Tree&, Records)>& edit) const;

 private:
  assembly::Tree tree_in_transaction() const;

  Database database_;
};

}  // namespace maquette::db
