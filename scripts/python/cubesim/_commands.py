"""A function for each of the program's commands."""
from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import _outputs
from ._arguments import (FileName, Params, axis_values, flattened, is_list, option_words,
                         setting_words, sweep_file, vary_words)
from ._errors import InputError, RunError
from ._inputs import Inputs, Mesh, Volume, is_mesh_in_memory
from ._process import Call, warn
from ._results import Exploration, Parameters, Rendering, Voxelization

if TYPE_CHECKING:
    import pandas


def render(volume: Volume, params: Params | None = None, *, preset: str | None = None,
           engine: str | None = None, mesh: Mesh | None = None, clip: Mesh | None = None,
           worst_view: bool = False, output: FileName | None = None, **options: Any) -> Rendering:
    """Renders a volume, and measures the machine that does it.

    volume:  an array indexed [z, y, x] or [time, z, y, x], a file or a folder, a list of files,
             "builtin:phantom:64", or the result of `voxelize`.
    params:  values by key, such as {"pipelines": 8}, applied after `preset`. None means "auto".
             Triples are in the order x, y, z, as in {"volume.spacing": (0.5, 0.5, 2)}.
    mesh:    a mesh to mix into the volume; `clip` is one to clip it by.
    output:  a folder in which to keep the program's files.
    options: any other option of `cubesim render`, such as threads=1 or rtl_dir="mine".
    """
    options.update(preset=preset, engine=engine, mesh=mesh, clip=clip, worst_view=worst_view)
    with Call(output) as call:
        inputs = Inputs(call)
        call.run(["render", *inputs.any(volume), f"--output={call.folder}",
                  *setting_words(params, inputs.in_options(options))])
        return _outputs.read_rendering(call)


def voxelize(mesh: Mesh, params: Params | None = None, *, preset: str | None = None,
             engine: str | None = None, into: Volume | None = None, output: FileName | None = None,
             **options: Any) -> Voxelization:
    """Turns a mesh into a volume, and measures the pipeline that does it.

    mesh: (vertices, faces), a file, or "builtin:sphere-3". A vertex is x, y, z, and a face is a
          row of indices from 0.
    into: a scan, into a copy of which the mesh is voxelized.

    The other arguments are as for `render`.
    """
    options.update(preset=preset, engine=engine, into=into)
    with Call(output) as call:
        inputs = Inputs(call)
        call.run(["voxelize", inputs.mesh(mesh, "mesh"), f"--output={call.folder}",
                  *setting_words(params, inputs.in_options(options))])
        return _outputs.read_voxelization(call)


def _execution_words(call: Call, jobs: int | None, slurm: Mapping[str, Any] | None,
                     report: bool) -> list[str]:
    options = {"output": call.folder, "jobs": jobs, "no_report": not report}
    if slurm is None:
        return option_words(options)
    if not call.kept:
        raise InputError("slurm needs output, a folder that the cluster's nodes see too")
    return option_words({**options, "executor": "slurm", **slurm})


def _input_axis(inputs: Inputs, sources: Any) -> list[str]:
    names = []
    for index, source in enumerate(sources if is_list(sources) else [sources]):
        name, *more = inputs.any(source, f"input{index}")
        if more:
            raise InputError("vary: each input must be one file or array, not a list of files")
        names.append(name)
    return names


def sweep(source: Volume | Mesh | None = None, params: Params | None = None, *, vary: Params,
          command: Literal["render", "voxelize"] | None = None, preset: str | None = None,
          engine: str | None = None, jobs: int | None = None, target_fps: float | None = None,
          slurm: Mapping[str, Any] | None = None, output: FileName | None = None,
          **options: Any) -> pandas.DataFrame:
    """Runs every combination of the values in `vary`, and gives a table with a row for each.

    vary:       a list of values for each key, or a string such as "1:16:x2". A key is a parameter,
                "preset", or "input", whose volumes or meshes take the place of `source`.
    command:    "voxelize" for (vertices, faces), and otherwise "render" unless you say.
    jobs:       how many points run at once.
    target_fps: adds a verdict on this rate to the table's attrs["summary"].
    slurm:      runs the points on a cluster, with options such as {"partition": "short"}.
    output:     a folder to keep, with a report. The same call then skips the finished points.

    A point that fails gets a warning, and its row has the status "failed" and the cause. If all
    fail, that is a RunError. The other arguments are as for `render` and `voxelize`.
    """
    options.update(preset=preset, engine=engine)
    varied = {key: list(values) if is_list(values) else values for key, values in flattened(vary)}
    if command is None:
        sources = varied["input"] if isinstance(varied.get("input"), list) else [source]
        command = "voxelize" if any(map(is_mesh_in_memory, sources)) else "render"
    with Call(output) as call:
        words = _execution_words(call, jobs, slurm, output is not None or target_fps is not None)
        inputs = Inputs(call, lasting=True)
        axes: dict[str, str | Sequence[str]] = {
            key: _input_axis(inputs, values) if key == "input" else axis_values(key, values)
            for key, values in varied.items()}
        file = call.scratch / "vary"
        file.write_bytes(sweep_file(axes).encode(errors="surrogateescape"))
        try:
            call.run(["sweep", *words, *option_words({"file": file, "target_fps": target_fps}),
                      "--", command, *([] if source is None else inputs.any(source)),
                      *setting_words(params, inputs.in_options(options))],
                     may_fail=True, local=slurm is None)
        except InputError as error:  # The caller has never seen that file's lines.
            raise InputError(re.sub(r"^vary:\d+", "vary", str(error))) from None
        if "results.csv" not in call.written():
            raise RunError(call.failure)
        table = _outputs.read_results(call, "sweep.json")
    if (table["status"] == "failed").all():
        raise RunError(call.failure)
    if call.failure:
        warn(call.failure)
    return table


def explore(source: Volume | Mesh, params: Params | None = None, *, target_fps: float | None = None,
            target_seconds: float | None = None, minimize: Literal["area", "power"] | None = None,
            vary: Params | Iterable[str] | None = None, preset: str | None = None,
            into: Volume | None = None, jobs: int | None = None,
            slurm: Mapping[str, Any] | None = None, output: FileName | None = None,
            **options: Any) -> Exploration:
    """Finds the smallest or the coolest machine that reaches a rate from any side.

    source: a volume, a size such as "256x256x113" (x first), or a mesh.
    params: the values to hold.
    vary:   the keys to search, with values as for `sweep`. A key's values may be None, or `vary`
            a list of keys, for their usual values. Without it, the usual space is searched.

    It is no error if no machine reaches the target: `best` is then None. The other arguments are
    as for `sweep`.
    """
    options.update(target_fps=target_fps, target_seconds=target_seconds, minimize=minimize,
                   preset=preset, into=into)
    with Call(output) as call:
        words = _execution_words(call, jobs, slurm, output is not None)
        inputs = Inputs(call, lasting=True)
        call.run(["explore", *inputs.any(source), *words, *vary_words(vary),
                  *setting_words(params, inputs.in_options(options))], local=slurm is None)
        return _outputs.read_exploration(call)


def _listing(words: list[str]) -> Any:
    with Call() as call:
        call.run(["params", "--json", *words])
        return json.loads(call.printed)


def params(prefix: str = "", *, preset: str | None = None,
           config: FileName | Sequence[FileName] | None = None) -> Parameters:
    """The parameters whose keys start with `prefix`: value, default, unit, range and meaning.

    A value is the default, unless the preset or the TOML file `config` sets it.
    """
    words = option_words({"preset": preset, "config": config})
    return Parameters(_listing([*words, prefix] if prefix else words)["parameters"])


def presets() -> dict[str, dict[str, Any]]:
    """The named machines, each with the values that it sets."""
    return dict(_listing([])["presets"])
