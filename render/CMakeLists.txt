maquette_layer(render . USES mesh LIBRARIES assets glad PkgConfig::egl PkgConfig::stb)
