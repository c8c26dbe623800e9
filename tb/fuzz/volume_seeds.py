"""A good volume file of each kind, as (name, content)."""
import volume_files as volumes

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
]
