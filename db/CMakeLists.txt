maquette_layer(db . USES feature LIBRARIES SQLite::SQLite3)
