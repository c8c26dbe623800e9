# What the mesh readers link.
find_package(assimp REQUIRED)
set(CUBESIM_MESH_LIBRARIES assimp::assimp)
