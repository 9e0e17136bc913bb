// The table of materials.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace maquette::assembly {

/// Grams per cubic centimetre, by the material's name.
using Densities = std::map<std::string, double>;

/// The densities that a new project starts with.
Densities common_densities();

/// The table's spelling of a name, in which ASCII letters may be of either case.
std::optional<std::string> find_material(const Densities& densities, const std::string& name);

/// Takes a file's material into the table, and returns its name there. If the table has that name
/// with another density, the density is added to the name. `density` is 0 if the file gives none.
std::string adopt_material(Densities& densities, const std::string& name, double density);

/// Adopts a material from another product's table likewise.
std::string adopt_material(Densities& densities, const std::string& name, const Densities& theirs);

}  // namespace maquette::assembly
