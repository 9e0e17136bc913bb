maquette_layer(db . USES interference sketch LIBRARIES SQLite::SQLite3)
