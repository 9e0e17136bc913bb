// A project file. Use one from one thread at a time; several processes may have the same file open.
#pragma once

#include "db/database.hpp"
#include "modeler/assembly/mockup.hpp"

#include <functional>

namespace maquette::db {

/// Whether a file is to be opened as a project, by its content or else by its name.
bool looks_like_project(const std::filesystem::path& file);

/// The file appears whole or not at all, and replaces any of that name. Throws `Error`.
void create_project(const std::filesystem::path& file, const assembly::Draft& draft);

struct Edit {
  assembly::Bom bom;
  std::string description;
};

class Project {
 public:
  /// Brings an older format up to date. Throws `Error` for a foreign, damaged or newer file.
  explicit Project(const std::filesystem::path& file);

  const Database& database() const { return database_; }

  assembly::Tree read_tree() const;
  kernel::Geometry read_geometry(ModelId id) const;

  /// Nothing if it has to be made again from the geometry.
  std::optional<mesh::Model> read_mesh(ModelId id) const;
  void write_mesh(ModelId id, const mesh::Model& model) const;

  /// One undoable step, made from the tree as it is in the file at that moment. If `edit` throws,
  /// or its BOM is no tree (it has a cycle, say), nothing changes.
  void apply(const std::function<Edit(const assembly::Tree&)>& edit) const;

 private:
  assembly::Tree tree_in_transaction() const;

  Database database_;
};

}  // namespace maquette::db
