"""Writes a good input of each kind into a folder, for the fuzzer to start from."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
import mesh_files as meshes  # noqa: E402
import volume_files as volumes  # noqa: E402

VOXELS = volumes.sample("int16")[:2, :2, :3]
CUBE = volumes.sample()[:4, :4, :4]
SEEDS = [
    *[("v.nrrd", volumes.nrrd_header(VOXELS, name, "spacings: 1 2 3", "").encode() + encode(VOXELS))
      for name, encode in volumes.ENCODERS.items()],
    ("v.nhdr", volumes.nrrd_header(CUBE, "raw", "space: LPS", "byte skip: -1", "line skip: 0",
                                   "space directions: (1,0,0) (0,1,0) (0,0,1)", "data file: data")),
    ("v.nhdr", volumes.nrrd_header(CUBE, "raw", "data file: d%02d 1 4 1")),
    ("v.nii", volumes.nifti(VOXELS)),
    *[("v.mha", volumes.metaimage(VOXELS, form)) for form in ["raw", "zlib", "text"]],
    *[("v.mha", volumes.meta_header(CUBE, data, "HeaderSize = -1"))
      for data in ["data", "LIST\ndata", "d%d 1 4 1"]],
    *[("v.vtk", volumes.vtk(VOXELS, binary)) for binary in [True, False]],
    ("v.dat", volumes.dat_header(CUBE, "data").encode("utf-16")),
    (".obj", meshes.obj()), (".off", meshes.off()), (".stl", meshes.text_stl()),
    (".stl", meshes.binary_stl()), (".ply", meshes.ply()), (".ply", meshes.ply(order=">")),
    ("config", '[view]\nfov = 3e1\n[transfer]\nfunction = [[0, 1, 1, 1, 0.5]]\ngradient = "edges"'),
    ("set", "cut.planes=[[1,0,0,2]]"), ("set", "section.min=0,0,0.5"),
    ("vary", "a=1:8:x2,[1,2],0:3"),
    ("sweep", 'command = ["render"]\n[vary]\na.b = "1:4"\nc = [1, true]\n[slurm]\ntime = 5'),
    ("json", '{"a": {"b": [1, 2], "c": 0.5}, "d": "e"}'),
]

for number, (name, content) in enumerate(SEEDS):
    data = content.encode() if isinstance(content, str) else content
    Path(sys.argv[1], f"seed{number}").write_bytes(name.encode() + b"\n" + data)
