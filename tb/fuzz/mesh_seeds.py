"""A good mesh file of each kind, as (name, content)."""
import gzip

import gltf_features as gltf
import mesh_files as meshes

KEYHOLE = [[0, 0, 0], [9, 0, 0], [9, 9, 0], [0, 9, 0], [3, 3, 0], [3, 6, 0], [6, 6, 0], [6, 3, 0]]
STRIPS = [("tristrips", [("vertex_indices", "int8")], [[[0, 1, 2, 3, -1, 4, 5, 6]]]),
          ("vertex", [(axis, "int16") for axis in "zyx"], KEYHOLE)]

SEEDS = [
    (".obj", meshes.obj()), (".obj", meshes.obj(KEYHOLE, [[0, 1, 2, 3, 0, 4, 5, 6, 7, 4]])),
    (".off", meshes.off()), (".off.gz", gzip.compress(meshes.off().encode(), mtime=0)),
    (".stl", meshes.text_stl()), (".stl", meshes.binary_stl()),
    (".ply", meshes.ply()), (".ply", meshes.ply(order=">")), (".ply", meshes.ply_of(STRIPS)),
    (".gltf", meshes.gltf()),
    *((".glb", make().binary())
      for make in [gltf.instanced, gltf.skinned, gltf.morphed, gltf.draco, gltf.meshopt]),
]
