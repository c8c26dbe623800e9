"""Equal inputs give equal files and cycles. CUBESIM_OTHER names another build to compare."""
import json
import os
import subprocess
from pathlib import Path

import pytest

SCENE = "builtin:phantom:37 view.azimuth=33 view.elevation=21 image.size=48"
LINES = [
    f"render {SCENE} view.fov=30 pipelines=7 memory.timing=pc133",
    f"render {SCENE} --engine functional",
    f"render {SCENE} --engine rtl pipelines=8",
    f"render {SCENE} --arch cube4 --mesh builtin:rotor cut.hither=-3",
    *[f"render {SCENE} --arch {arch}"
      for arch in ["raycast", "slices-2d", "slices-3d", "sweep-planes", "marching-cubes"]],
    "voxelize builtin:rotor voxelizer.size=40 motion.degrees=20",
    "voxelize builtin:sphere-3 voxelizer.size=40 voxelizer.fill=true --engine functional",
]


@pytest.mark.parametrize("line", LINES)
def test_no_thread_count_vector_width_or_build_changes_a_result(cubesim, line):
    def results(program, *options):
        folder = Path("out" + "".join(options))
        subprocess.run([program, *cubesim.command(*line.split(), "-o", folder, *options)[1:]],
                       check=True)
        files = {path.name: path.read_bytes() for path in folder.iterdir()}
        return files | {"stats.json": json.loads(files["stats.json"]) | {"host": None}}

    expected = results(cubesim.program)
    other = os.environ.get("CUBESIM_OTHER", cubesim.program)
    widths = ["scalar"] + ["avx2"] * (" avx2" in Path("/proc/cpuinfo").read_text())
    for options in [["--threads", "1"], ["--threads", "5"], *(["--simd", name] for name in widths)]:
        assert results(other, *options) == expected, options
