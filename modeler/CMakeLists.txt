maquette_layer(base base LIBRARIES PkgConfig::uchardet PkgConfig::libxxhash PkgConfig::muparser)
maquette_layer(mesh mesh USES base LIBRARIES meshoptimizer::meshoptimizer)
maquette_layer(kernel kernel USES mesh LIBRARIES occt)
maquette_layer(assembly assembly USES kernel)
maquette_layer(exchange exchange USES assembly LIBRARIES nlohmann_json::nlohmann_json
  PkgConfig::libzip PkgConfig::zlib PkgConfig::pugixml PkgConfig::tinygltf
  PkgConfig::tinyobjloader_double)
target_compile_definitions(exchange PRIVATE TINYOBJLOADER_USE_DOUBLE)
maquette_layer(interference interference USES assembly LIBRARIES TBB::tbb)
maquette_layer(measure measure USES interference)
maquette_layer(fitup fitup USES measure)
maquette_layer(motion motion USES fitup)
maquette_layer(solver solver USES base)
maquette_layer(sketch sketch USES solver assembly)
