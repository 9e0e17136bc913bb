// Reads other programs' files into a product.
#pragma once

#include "modeler/assembly/mockup.hpp"

#include <filesystem>

namespace maquette::exchange {

struct ImportOptions {
  std::string encoding;   ///< Of names with raw bytes above 127; guessed if empty.
  std::string root_name;  ///< For the assembly that holds several sources.
};

struct Imported {
  assembly::Draft draft;
  std::vector<std::string> notices;
};

/// Reads STEP files and the files that they refer to. A linked file or a part that cannot be loaded
/// becomes a part with a `problem`, and a notice. Throws `Error` if a source itself cannot be read
/// or holds no geometry, and `Cancelled`.
Imported import_files(std::span<const std::filesystem::path> sources, const ImportOptions& options,
                      kernel::Workers& workers, Progress& progress);

}  // namespace maquette::exchange
