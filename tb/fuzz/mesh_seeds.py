"""A good mesh file of each kind, as (name, content)."""
import mesh_files as meshes

SEEDS = [
    (".obj", meshes.obj()), (".off", meshes.off()), (".stl", meshes.text_stl()),
    (".stl", meshes.binary_stl()), (".ply", meshes.ply()), (".ply", meshes.ply(order=">")),
]
