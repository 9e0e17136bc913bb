// Takes another's deed into a project.
#pragma once

#include "db/history.hpp"
#include "modeler/assembly/tree.hpp"

namespace maquette::db {

/// Throws an `Error` if a product holds something that cannot be read.
using ProductCheck = std::function<void(const assembly::Tree&)>;

/// Returns why the deed was skipped, or nothing if it was taken. That depends on the deed and the
/// rows alone, so all copies skip the same ones and stay alike. Call it inside a transaction.
std::optional<std::string> take_deed(const Database& database, const Deed& deed,
                                     const ProductCheck& check);

}  // namespace maquette::db
