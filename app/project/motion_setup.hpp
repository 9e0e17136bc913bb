// What a project keeps about its mechanisms: corrections, studies and poses. Each is one row of
// JSON, with paths for occurrences.
#pragma once

#include "app/project/edit.hpp"
#include "modeler/mechanism/setup.hpp"

namespace maquette::project {

struct StoredSetup {
  mechanism::Setup setup;
  /// The rows that cannot be used, such as "study Lift", each with the reason.
  std::map<std::string, std::string> broken;

  /// These throw an `Error` if there is none of that name, or if it is broken.
  const mechanism::Study& study(const std::string& name) const;
  const mechanism::SavedPose& pose(const std::string& name) const;
};

StoredSetup setup_in(const db::Records& records, const assembly::Tree& tree);

/// Writes a setup in the place of the one that the edit has. Broken rows stay.
void store(Edit& edit, const mechanism::Setup& setup);

/// Changes each path in the rows, after an edit of the product.
void carry_paths(std::map<std::string, std::string>& rows,
                 const std::function<void(std::string&)>& carry);

}  // namespace maquette::project
