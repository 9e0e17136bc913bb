maquette_layer(base base
  LIBRARIES TBB::tbb PkgConfig::uchardet PkgConfig::libxxhash PkgConfig::muparser ${ICONV})
maquette_layer(platform platform USES base LIBRARIES ${CMAKE_DL_LIBS})
maquette_layer(mesh geometry/mesh USES platform LIBRARIES meshoptimizer::meshoptimizer)
maquette_layer(faceting geometry/faceting USES mesh)
maquette_layer(kernel kernel USES faceting LIBRARIES occt)
maquette_layer(assembly assembly USES kernel)
maquette_layer(exchange exchange USES assembly LIBRARIES nlohmann_json::nlohmann_json
  PkgConfig::libzip PkgConfig::zlib PkgConfig::pugixml tinyobjloader)
maquette_layer(fasteners check/fasteners USES assembly)
maquette_layer(interference check/interference USES fasteners)
maquette_layer(measure check/measure USES interference)
maquette_layer(fitup check/fitup USES measure)
maquette_layer(problems check/problems USES fitup)
maquette_layer(compare check/compare USES interference)
maquette_layer(solver design/solver USES base)
maquette_layer(sketch design/sketch USES solver assembly)
maquette_layer(layout design/layout USES solver)
maquette_layer(process design/process USES layout fitup)
maquette_layer(direct design/direct USES kernel LIBRARIES occt)
maquette_layer(family design/family USES exchange)
maquette_layer(feature design/feature USES sketch direct family fasteners)
maquette_layer(motion motion USES fitup)
maquette_layer(mechanism mechanism USES motion process)
maquette_layer(remedy remedy USES feature motion problems)
maquette_layer(verify verify USES feature process)

# The narrow phase is many small steps on vectors. In a unit of a whole folder, GCC's usual budget
# for inlining runs out before it has reached them all. A precompiled header would restore it.
foreach(layer IN ITEMS mesh fasteners interference mechanism)
  set_target_properties(${layer} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  target_compile_options(${layer} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=200
    --param=max-inline-insns-auto=60 --param=max-inline-insns-single=200>)
endforeach()
