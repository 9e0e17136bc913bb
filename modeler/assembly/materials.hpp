// The table of materials.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace maquette::assembly {

/// Grams per cubic centimetre, by name.
using Densities = std::map<std::string, double>;

/// What a new project starts with.
Densities common_densities();

/// The table's spelling of a name, in which ASCII letters may be of either case.
std::optional<std::string> find_material(const Densities& densities, const std::string& name);

/// Takes a file's material into the table, and returns its name there. That name gets the density
/// added if the table has it with another one. `density` is 0 if the file gives none.
std::string adopt_material(Densities& densities, const std::string& name, double density);

/// The same for a material of another product's table.
std::string adopt_material(Densities& densities, const std::string& name, const Densities& theirs);

}  // namespace maquette::assembly
