"""A good volume file of each kind, as (name, content)."""
import numpy as np
import tifffile
from PIL import Image

import volume_files as volumes

VOXELS = volumes.sample("int16")[:2, :2, :3]
CUBE = volumes.sample()[:4, :4, :4]
PAIRS = np.stack([VOXELS, VOXELS], -1)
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
    ("v.dat", "RawFile: data\nResolution: 4 4 4\nFormat: UINT8\nBasisVector1: 1 0 0\n"
              "BasisVector2: 0 1 0\nBasisVector3: 0 0 1\nDataRange: 0 1\nValueRange: 0 2"),
    ("1.nrrd", volumes.nrrd_header(PAIRS[None], "raw", "kinds: vector time space space space",
                                   'units: "" "" "nm" "nm" "um"', "").encode() + PAIRS.tobytes()),
    ("1.nii", volumes.nifti(PAIRS, sizes=(3, 2, 2, 1, 2), sform=np.eye(4)[:3])),
    ("1.vtk", volumes.vtk(VOXELS) + b"\nFIELD f 2\ns 1 1 string\n\xc1a\nb 1 12 char\n" + bytes(12)),
    *[("1.vti", volumes.vti({"a": VOXELS, "b": PAIRS}, form, compressor)) for form, compressor in [
        ("ascii", None), ("binary", None), ("raw", "ZLib"), ("raw", "LZ4"), ("base64", "LZMA")]],
    ("v.npy", volumes.saved(np.save, VOXELS)), ("1.npy", volumes.saved(np.save, PAIRS.copy("F"))),
    *[("v.png", volumes.saved(Image.fromarray(CUBE[0]).convert(mode).save, "PNG"))
      for mode in ["1", "L", "RGBA"]],
    *[(name, volumes.saved(tifffile.imwrite, CUBE.reshape(2, 2, 4, 4), photometric="minisblack",
                           **options)) for name, options in [
        ("v.tif", {"tile": (16, 16), "compression": "zlib"}), ("1.tif", {"ome": True}),
        ("1.tif", {"imagej": True, "truncate": True}), ("v.tif", {"bigtiff": True})]],
]
