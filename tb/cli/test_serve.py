"""What the viewer needs of the program: `serve`, the front of `view`, and several lights."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from conftest import PROGRAM

PHANTOM = "builtin:phantom:24"


class Server:
    def __init__(self, *files):
        self.process = subprocess.Popen([PROGRAM, "serve", *files], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.stdin.close()
        assert self.process.wait(20) == 0

    def send(self, *requests):
        self.process.stdin.write("".join(json.dumps(each) + "\n" for each in requests).encode())
        self.process.stdin.flush()

    def receive(self):
        reply = json.loads(self.process.stdout.readline())
        raw = self.process.stdout.read(reply.get("bytes", 0))
        if raw:
            n = reply["pixels"]
            reply["rgba"] = np.frombuffer(raw, np.uint8, 4 * n * n).reshape(n, n, 4).astype(int)
            codes = np.frombuffer(raw, np.uint16, offset=4 * n * n).reshape(n, n, 4)
            reply["depths"] = (codes / 65535 * 2 - 1) * reply["reach"]
        return reply

    def ask(self, op, parameters="", **fields):
        self.send({"id": 7, "op": op, "parameters": parameters.split(), **fields})
        reply = self.receive()
        assert reply["id"] == 7
        return reply


def through_floats(value):
    if isinstance(value, dict):
        return {key: through_floats(each) for key, each in value.items()}
    if isinstance(value, list):
        return [through_floats(each) for each in value]
    return float(np.float32(value)) if isinstance(value, float) else value


@pytest.mark.parametrize("machine, view", [
    ("arch=cube3 volume.spacing=1,2,0.7", "view.azimuth=-130 view.elevation=25 view.fov=35"),
    ("arch=cube4 view.from=left", "view.azimuth=70 view.roll=-20 view.zoom=1.35 "
     "cut.planes=[[0,0.6,0.8,2],[1,0,0,0,9]] light.azimuth=60"),
    ("arch=raycast", "view.elevation=-90 light.others=[[70,-10,0.5]]"),
    ("arch=sweep-planes clip.filter=sobel", "view.azimuth=10 cut.planes=[[0,0,1,1]]")])
def test_a_view_comes_back_from_geometry_and_its_config_gives_the_picture(cubesim, machine, view):
    view += " image.size=48"
    with Server(PHANTOM) as server:
        described = through_floats(server.ask("describe", f"{machine} {view}"))
        drawn = server.ask("draw", machine + " " + "".join(described["other_planes"].split()),
                           **{key: described[key] for key in ["camera", "lights", "planes"]})
    assert [note for note in drawn["notes"] if "patient" not in note] == []
    asked = cubesim.render(PHANTOM, *machine.split(), *view.split())
    Path("config.toml").write_text(drawn["config"])
    again = cubesim.render(PHANTOM, "--config", "config.toml")
    assert asked.image.max() > 100
    assert (drawn["rgba"][..., :3] == asked.image).all() and (again.image == asked.image).all()
    assert again.stats.get("cycles") == asked.stats.get("cycles")
    assert drawn["timed"] == ("cycles" in asked.stats)


@pytest.mark.parametrize("draft", [False, True])
def test_opacity_and_depth_are_those_of_exact_shapes(cubesim, draft):
    z, y, x = np.mgrid[:130, :130, :130] - 64.5
    np.save("ball.npy", (np.sqrt((x - 20)**2 + (y - 10)**2 + z**2) < 30).astype(np.uint8) * 255)
    # From +x. The file's y is down and its z is away, so the ball is at (20, -10, 0).
    camera = {"direction": [-1, 0, 0], "up": [0, 1, 0], "span": 100, "pixels": 100}
    with Server("ball.npy") as server:
        solid = server.ask("draw", "iso.value=128", camera=camera, draft=draft)
        fog = server.ask("draw", "transfer.function=[[0,1,1,1,0],[255,1,1,1,0.01]] arch=cube4",
                         camera=camera, draft=draft, planes=[[-1, 0, 0, 20]])
    assert solid["draft"] == draft and solid["up"] == pytest.approx([0, 100, 0], abs=0.01)
    rows, columns = np.mgrid[:100, :100] - 49.5
    off_axis = np.hypot(rows - 10, columns)
    assert (solid["rgba"][off_axis < 27, 3] == 255).all()
    assert (solid["rgba"][off_axis > 34, 3] == 0).all()
    front = -20 - np.sqrt(900 - off_axis[off_axis < 20]**2)
    assert np.abs(solid["depths"][off_axis < 20] - front[:, None]).max() < (3 if draft else 1.6)
    # The plane leaves the far half: 30 voxels of fog.
    opacity = 1 - 0.99**30
    assert fog["rgba"][60, 50, 3] == pytest.approx(255 * opacity, abs=6)
    thirds = [-20 + np.log(1 - opacity * share / 3) / np.log(0.99) for share in range(4)]
    assert fog["depths"][60, 50] == pytest.approx(thirds, abs=2.5)


def test_what_an_architecture_cannot_do_is_left_out_with_a_note(cubesim):
    scene = {"camera": {"eye": [0, 0, 60], "up": [0, 1, 0], "span": 40, "pixels": 32},
             "planes": [[1, 0, 0, 0]],
             "lights": [{"direction": [1, 0, 1], "intensity": 0.5}, {"direction": [0, 1, 1]}]}
    with Server(PHANTOM) as server:
        notes = {arch: " ".join(server.ask("draw", f"arch={arch}", **scene)["notes"])
                 for arch in ["cube3", "cube4", "raycast", "slices-3d"]}
        config = server.ask("draw", **scene)["config"]
    assert "clip planes are left out" in notes["cube3"] and "brightest light" in notes["cube3"]
    assert "parallel projection" in notes["cube4"] and "clip planes" not in notes["cube4"]
    assert notes["raycast"] == "" and "lights have no effect" in notes["slices-3d"]
    Path("config.toml").write_text(config)
    assert "light.elevation = 45" in cubesim.run("params", "--config", "config.toml").stdout


def test_a_series_keeps_one_look_and_gives_the_step_that_is_asked_for(cubesim):
    steps = [np.random.default_rng(1).integers(0, most, (6, 6, 6)) for most in [60, 120, 240]]
    files = [f"step{index}.npy" for index in range(3)]
    for name, step in zip(files, steps):
        np.save(name, step.astype(np.uint8))
    with Server(*files) as server:
        assert server.ask("describe")["steps"] == 3
        drawn = [server.ask("draw", f"image.size=16 time.step={step}") for step in [2, 0, 3]]
    for step, picture in zip([2, 0], drawn):
        expected = cubesim.render(*files, "image.size=16", f"time.step={step}").image
        assert (picture["rgba"][..., :3] == expected).all()
    assert "time.step" in drawn[2]["error"]


def test_a_later_picture_cancels_one_that_would_take_minutes(cubesim):
    slow = ["arch=raycast", "image.size=4096", "raycast.step=0.05"]
    with Server("builtin:phantom:64") as server:
        server.send({"id": 1, "op": "describe"}, {"id": 2, "op": "draw", "parameters": slow})
        assert server.receive()["id"] == 1
        server.send({"id": 3, "op": "draw", "parameters": ["image.size=8"]})
        assert server.receive() == {"id": 2, "cancelled": True}
        assert server.receive()["pixels"] == 8


def test_a_bad_request_or_file_gets_a_message_and_the_server_goes_on(cubesim):
    camera = {"direction": [0, 1, 0], "up": [0, 2, 0], "span": 1, "pixels": 4}
    with Server("missing.nrrd") as server:
        assert "missing.nrrd" in server.ask("describe")["error"]
    with Server(PHANTOM) as server:
        assert "did you mean 'pipelines'" in server.ask("draw", "pipeline=2")["error"]
        assert "up is no direction" in server.ask("draw", camera=camera)["error"]
        assert "span" in server.ask("draw", camera={**camera, "span": 0})["error"]
        assert "normal" in server.ask("draw", planes=[[0, 0, 0, 1]])["error"]
        assert "neither" in server.ask("paint")["error"]
        server.process.stdin.write(b"[{\xff\n")
        server.send({"id": 1, "op": "describe"})
        assert "JSON" in server.receive()["error"]
        assert sum(server.receive()["histogram"]) == 24**3


@pytest.mark.parametrize("arch", ["raycast", "sweep-planes", "marching-cubes"])
def test_lights_add_up(cubesim, arch):
    def picture(*lights):
        return cubesim.render("builtin:sphere:24", "--arch", arch, "image.size=32", "iso.value=128",
                              "light.ambient=0", "light.diffuse=0.4", "light.specular=0.2",
                              *lights).image
    first, second = picture(), picture("light.azimuth=60", "light.elevation=-30")
    assert np.abs(first - second).max() > 20
    assert np.abs(picture("light.others=[[60,-30,0.5]]") - (first + second / 2)).max() <= 1.5


def test_the_chips_refuse_a_second_light(cubesim):
    assert "cube4 has no second light; these do: raycast" in cubesim.refusal(
        "render", PHANTOM, "--arch", "cube4", "light.others=[[0,0,1]]")
    assert "light.others" in cubesim.refusal("params", "light.others=[[0,0]]")


def test_view_says_what_is_missing_and_hands_every_parameter_on(cubesim):
    no_screen = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    assert "no display" in cubesim.refusal("view", PHANTOM, env=no_screen)
    Path("bad.nrrd").write_text("NRRD")
    for words, named in [(["bad.nrrd"], "bad.nrrd"), ([PHANTOM, "no.iv"], "no.iv"),
                         ([PHANTOM, "--screenshot", "a.jpg"], ".png")]:
        assert named in cubesim.refusal("view", *words)

    def view(*words):
        return subprocess.run([shutil.copy(PROGRAM, "."), "view", *words], text=True,
                              capture_output=True, env={"DISPLAY": ":none", "PATH": "/nowhere"})
    assert "scripts/run.sh view" in view(PHANTOM).stderr
    Path("cubesim-view").write_text('#!/bin/sh\nprintf "%s\\n" "$@"')
    Path("cubesim-view").chmod(0o755)
    options = ["--preset", "vg500", "--set=dram.cl=2", "--set=transfer.function=grey"]
    words = view(PHANTOM, *options).stdout.splitlines()
    assert words[-2:] == ["--", PHANTOM]
    assert cubesim.run("params", *words[3:-2:2]).stdout == cubesim.run("params", *options).stdout
