// The BOM in its four tables. Call these inside a transaction.
#pragma once

#include "db/database.hpp"
#include "modeler/assembly/bom.hpp"

namespace maquette::db {

assembly::Bom read_bom(const Database& database);

/// Writes only the rows that differ.
void write_bom(const Database& database, const assembly::Bom& before, const assembly::Bom& after);

}  // namespace maquette::db
