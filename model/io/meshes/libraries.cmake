# What the mesh readers link: the decoders of glTF's two kinds of compression.
find_path(DRACO_INCLUDE_DIR draco/compression/decode.h REQUIRED)
find_library(DRACO_LIBRARY draco REQUIRED)
add_library(Draco UNKNOWN IMPORTED)
set_target_properties(Draco PROPERTIES
  IMPORTED_LOCATION ${DRACO_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${DRACO_INCLUDE_DIR})
find_package(meshoptimizer REQUIRED)
set(CUBESIM_MESH_LIBRARIES Draco meshoptimizer::meshoptimizer)
