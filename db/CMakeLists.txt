maquette_layer(db . USES interference LIBRARIES assets SQLite::SQLite3 PkgConfig::zlib PkgConfig::libpq)
