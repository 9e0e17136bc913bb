maquette_layer(db . USES interference LIBRARIES assets PkgConfig::sqlite3 PkgConfig::zlib PkgConfig::libpq)
