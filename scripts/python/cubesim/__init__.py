"""Runs cubesim, a cycle-accurate simulator of volume-graphics hardware, on NumPy arrays and files.

    run = cubesim.render(volume, {"pipelines": 8, "view.azimuth": 30})
    run.stats["cycles"], run.image
    table = cubesim.sweep(volume, vary={"pipelines": [2, 4, 8]})

Each call starts the `cubesim` program, which checks the input and does the work.
"""
from ._commands import explore, params, presets, render, sweep, voxelize
from ._errors import CubesimWarning, Error, InputError, ProgramNotFoundError, RunError
from ._locate import program
from ._results import Exploration, Grid, Parameter, Parameters, Rendering, Run, Voxelization

__version__ = "0.1.0"
__all__ = [
    "render", "voxelize", "sweep", "explore", "params", "presets", "program",
    "Run", "Rendering", "Voxelization", "Grid", "Exploration", "Parameter", "Parameters",
    "Error", "InputError", "RunError", "ProgramNotFoundError", "CubesimWarning",
]
