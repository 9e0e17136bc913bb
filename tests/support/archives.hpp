// Compressed files, made in memory.
#pragma once

#include <map>
#include <string>

namespace maquette::support {

std::string gzipped(const std::string& bytes);

/// By the members' paths.
std::string zipped(const std::map<std::string, std::string>& members);

}  // namespace maquette::support
