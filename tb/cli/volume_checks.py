"""Sees a volume's voxels and its place in space, as the program has read them."""
import re

import numpy as np
import pytest

from volume_files import write

SPECKS = "".join(f"v {x} {x} {x}\nv {x} {x + 1} {x}\nv {x} {x} {x + 1}\nf -3 -2 -1\n"
                 for x in [-9000, 9000])


class Scan:
    """What --into makes of a volume, with a mesh whose two triangles lie far to either side.

    Values from -40 to 215 come back exactly."""

    def __init__(self, cubesim, name, *words):
        run = cubesim.results("voxelize", write("specks.obj", SPECKS), "--into", name,
                              "--engine", "functional", "image.size=1", "volume.range=-40,215",
                              *words)
        header, data = (run.folder / "volume.nrrd").read_bytes().split(b"\n\n", 1)
        fields = dict(line.split(": ") for line in header.decode().splitlines()[1:])
        shape = [int(side) for side in fields["sizes"].split()][::-1]
        self.voxels = np.frombuffer(data, "uint8").reshape(shape).astype(int) - 40
        self.axes, self.origin = (np.array(re.findall("[^(), ]+", fields[key]), float)
                                  for key in ["space directions", "space origin"])
        self.space = fields.get("space")
        # The reader's, without those about the preview of a mirrored or sheared grid.
        self.warnings = [line for line in run.stderr.splitlines()
                         if f"warning: {name}" in line and "so the picture is" not in line]

    def holds(self, voxels):
        np.testing.assert_array_equal(self.voxels, voxels)
        return self

    def lies(self, axes, origin=(0, 0, 0)):
        """`axes` are the three steps, or just their lengths."""
        axes = np.diag(axes) if np.ndim(axes) == 1 else axes
        assert self.axes == pytest.approx(np.ravel(axes)) and self.origin == pytest.approx(origin)
        return self

    def warns(self, *causes):
        """Of these, and of nothing else."""
        assert len(self.warnings) == len(causes), self.warnings
        assert all(cause in line for cause, line in zip(causes, self.warnings)), self.warnings
        return self
