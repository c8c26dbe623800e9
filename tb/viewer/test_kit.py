"""The node kit, against `cubesim render` and against geometry that is worked out here."""

import json
import math
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

EXAMPLE = Path(__file__).parents[1] / "example" / "inventor"
SIDE = 128
PHANTOM = "builtin:phantom:32"
SPAN = 32 * math.sqrt(3)  # What `render` shows of it.
BALL = "builtin:sphere:40"  # Its radius is 16.
FRONT = "DirectionalLight { direction 0 0 -1 }"
FRONT_LIT = ["light.azimuth=0", "light.elevation=0"]


class Driver:
    """Each method is a command of kit_driver.cpp. Callbacks and messages gather in `events`."""

    def __init__(self, build, environment, folder):
        self.folder = folder
        self.events = []
        self.shape = (SIDE, SIDE, 3)
        self.process = subprocess.Popen([build / "kit_driver"], env=environment, cwd=folder,
                                        text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __getattr__(self, verb):
        def command(*arguments):
            print(json.dumps([verb, *arguments], default=str), file=self.process.stdin, flush=True)
            answer = json.loads(self.process.stdout.readline())
            self.events += answer["events"]
            return answer["result"]
        return command

    def load(self, *nodes):
        (self.folder / "scene.iv").write_text("#Inventor V2.1 ascii\n" + "\n".join(nodes))
        assert self.open("scene.iv"), self.events

    def resize(self, width, height):
        self.size(width, height)
        self.shape = (height, width, 3)

    def picture(self, *nodes):
        if nodes:
            self.load(*nodes)
        assert self.render("frame.raw"), self.events
        rows = np.fromfile(self.folder / "frame.raw", np.uint8).reshape(self.shape)
        return rows[::-1].astype(int)

    def take(self):
        events, self.events = self.events, []
        return events

    def messages(self):
        return "\n".join(what for kind, what in self.take() if kind == "message")

    def children(self):
        lists = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(pid) for each in lists for pid in each.read_text().split()]

    def megabytes(self):
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


@pytest.fixture(scope="module")
def driver(build, display, tmp_path_factory):
    started = Driver(build, display, tmp_path_factory.mktemp("kit"))
    yield started
    started.process.stdin.close()
    assert started.process.wait(20) == 0


@pytest.fixture
def kit(driver, program):
    driver.close()
    driver.program(program)
    driver.waiting(True)
    driver.resize(SIDE, SIDE)
    driver.take()
    return driver


@pytest.fixture
def render(program, tmp_path):
    def run(name, parameters, *options):
        settings = ["engine=functional", f"image.size={SIDE}"] if not options else []
        words = [word for each in settings + parameters for word in ("--set", each)]
        subprocess.run([program, "render", name, "-o", tmp_path / "out", *words, *options],
                       check=True, capture_output=True)
        return np.array(Image.open(tmp_path / "out" / "image.png").convert("RGB")).astype(int)
    return run


def parallel(height=SPAN, x=0, y=0, near=1, far=400):
    return (f"DEF camera OrthographicCamera {{ position {x} {y} 200 height {height} "
            f"nearDistance {near} farDistance {far} }}")


def perspective(distance, fov, more=""):
    return (f"DEF camera PerspectiveCamera {{ position 0 0 {distance} nearDistance 0.5 "
            f"farDistance 400 heightAngle {math.radians(fov)} {more} }}")


def volume(name, parameters=()):
    return f'SoVolume {{ fileNames "{name}" parameters {json.dumps(list(parameters))} }}'


def volume_kit(name, parameters=(), parts="showBox FALSE showManipulators FALSE"):
    return f"DEF kit SoVolumeKit {{ {parts} volume DEF volume {volume(name, parameters)} }}"


def turn(axis, degrees):
    return f"Rotation {{ rotation {axis} {math.radians(degrees)} }}"


def at(position, *nodes):
    return f"Separator {{ Translation {{ translation {position} }} {' '.join(nodes)} }}"


def flat(colour, opacity=1):
    """The parameters for a ball of one colour, with this opacity in each voxel."""
    points = [[value, *colour, opacity * (value > 127)] for value in (0, 127, 128, 255)]
    return ["arch=raycast", "light.enabled=false", f"transfer.function={points}"]


def wall(z, colour="0 0 1"):
    return at(f"0 0 {z}", f"LightModel {{ model BASE_COLOR }} BaseColor {{ rgb {colour} }}",
              "Cube { width 300 height 300 depth 0 }")


def grid(height):
    """The x and y of each pixel's centre under parallel(height)."""
    steps = (np.arange(SIDE) + 0.5 - SIDE / 2) * height / SIDE
    return np.meshgrid(steps, -steps)


def assert_region(shown, inside, outside):
    assert inside.sum() > 50 and outside.sum() > 50
    assert shown[inside].all() and not shown[outside].any()


def assert_near(picture, expected, mean=0.1):
    assert expected.max() > 50
    assert np.abs(picture - expected).mean() < mean


@pytest.mark.parametrize("arch", ["cube3", "cube4", "raycast", "slices-2d", "slices-3d",
                                  "sweep-planes", "marching-cubes"])
def test_a_square_window_shows_renders_picture(kit, render, arch):
    parameters = [f"arch={arch}"]
    expected = render(PHANTOM, parameters + FRONT_LIT + ["view.azimuth=30", "view.elevation=20"])
    assert expected.max() > 50
    shown = kit.picture(parallel(), FRONT, turn("1 0 0", 20), turn("0 1 0", 30),
                        volume_kit(PHANTOM, parameters))
    assert np.array_equal(shown, expected)


@pytest.mark.parametrize("zoom", [0.5, 1, 6])
def test_perspective_and_zoom(kit, render, zoom):
    expected = render(PHANTOM, FRONT_LIT + ["view.fov=20", f"view.zoom={zoom}", "arch=raycast"])
    camera = perspective(SPAN / zoom / 2 / math.tan(math.radians(10)), 20)
    assert np.array_equal(kit.picture(camera, FRONT, volume(PHANTOM, ["arch=raycast"])), expected)


def test_an_eye_inside_the_volume(kit, render):
    look = ["arch=raycast", "transfer.function=translucent"]
    expected = render(PHANTOM, look + FRONT_LIT + ["view.fov=90", "view.zoom=4"])
    assert_near(kit.picture(perspective(SPAN / 8, 90), FRONT, volume(PHANTOM, look)), expected)
    assert kit.messages() == ""
    expected = render(PHANTOM, look + FRONT_LIT + ["view.fov=90", "view.zoom=99"])
    assert_near(kit.picture(perspective(0, 90), FRONT, volume(PHANTOM, look)), expected, 0.5)
    kit.picture(perspective(5, 60, "orientation 0 1 0 2"), FRONT, volume(BALL, flat([1, 1, 1])))
    assert "within 75 degrees" in kit.messages()


def test_panning_other_windows_and_near_and_far_planes_keep_the_pixels(kit, render):
    expected = render(PHANTOM, FRONT_LIT + ["arch=raycast"])
    shape = volume(PHANTOM, ["arch=raycast"])
    for near, far in (1, 195), (205, 400):
        assert np.array_equal(kit.picture(parallel(near=near, far=far), FRONT, shape), expected)
    pitch = SPAN / SIDE
    panned = kit.picture(parallel(x=40.2 * pitch, y=-10 * pitch), FRONT, shape)
    assert_near(panned[:-10, :-40], expected[10:, 40:])
    kit.resize(SIDE + 41, SIDE)
    assert np.array_equal(kit.picture(parallel(), FRONT, shape)[:, 20:-21], expected)


def test_a_corner_of_a_magnified_volume(kit, render):
    expected = render(PHANTOM, FRONT_LIT + ["arch=raycast", "view.zoom=2", "image.size=384"])
    height = SPAN / 6
    shown = kit.picture(parallel(height, height, height), FRONT, volume(PHANTOM, ["arch=raycast"]))
    assert_near(shown, expected[:SIDE, -SIDE:])


def test_any_affine_transform_moves_the_voxels(kit):
    """A block of voxels off the middle must cover what a Cube in its place covers."""
    voxels = np.zeros((20, 30, 40), np.uint8)
    voxels[2:12, 4:16, 20:38] = 255
    np.save(kit.folder / "block.npy", voxels)
    cube = at("9 5 3", "LightModel { model BASE_COLOR } Cube { width 18 height 12 depth 10 }")
    random = np.random.default_rng(5)
    for trial in range(6):
        matrix = np.eye(4)
        matrix[:3, :3] = np.linalg.qr(random.normal(size=(3, 3)))[0] * random.uniform(0.7, 1.5, 3)
        matrix[:3, :3] *= np.sign(np.linalg.det(matrix)) * (1 if trial < 3 else -1)
        matrix[3, :3] = random.uniform(-12, 12, 3)
        place = [perspective(90, 50) if trial % 2 else parallel(80),
                 f"MatrixTransform {{ matrix {' '.join(map(str, matrix.flat))} }}"]
        expected = kit.picture(*place, cube)[..., 0] > 0
        shown = kit.picture(*place, volume("block.npy", flat([1, 1, 1])))[..., 0] > 100
        assert (shown & expected).sum() > 0.85 * (shown | expected).sum() > 200
        assert np.abs(np.argwhere(shown).mean(0) - np.argwhere(expected).mean(0)).max() < 1
    assert not kit.picture(parallel(), "Scale { scaleFactor 1 0 1 }", volume(BALL)).any()


def test_the_bounding_box_has_the_files_spacing(kit):
    shown = kit.picture(parallel(64), volume_kit(
        PHANTOM, ["volume.spacing=[1.5,1,0.25]", "transfer.function=[[0,0,0,0,0],[1,0,0,0,0]]"],
        "transform Transform { translation 2.2 0.2 0 }"))
    assert np.allclose(kit.box(), [[-21.8, -15.8, -4], [26.2, 16.2, 4]])
    rows, columns = np.nonzero(shown[..., 0])
    assert (columns.min(), columns.max(), rows.min(), rows.max()) == (20, 116, 31, 95)


def test_planes_come_from_the_state(kit, render):
    expected = render(PHANTOM, FRONT_LIT + ["arch=raycast", "cut.planes=[[0,0.6,0.8,2]]"])
    plane = "ClipPlane { plane 0 -0.6 -0.8 -2 }"
    assert_near(kit.picture(parallel(), FRONT, plane, volume(PHANTOM, ["arch=raycast"])), expected)
    kit.picture(parallel(), FRONT, plane, volume(PHANTOM, ["arch=cube3"]))
    assert "clip planes are left out" in kit.messages()


def test_a_kits_six_planes_cut_only_its_volume(kit):
    normals = [(math.cos(i * math.pi / 3), math.sin(i * math.pi / 3)) for i in range(6)]
    planes = " ".join(f"clipPlane{i} ClipPlane {{ plane {a:.7f} {b:.7f} 0 {-6 - i} }}"
                      for i, (a, b) in enumerate(normals))
    cut = volume_kit(BALL, flat([1, 0, 0]) + ["cut.width=0.5"],
                     f"showBox FALSE showManipulators FALSE {planes} "
                     "transform Transform { translation -18 0 0 }")
    shown = kit.picture(parallel(80), cut, at("20 0 0", volume(BALL, flat([0, 1, 0]))), wall(-50))
    x, y = grid(80)
    depth = np.min([a * (x + 18) + b * y + 6 + i for i, (a, b) in enumerate(normals)], axis=0)
    assert_region(shown[..., 0] > 128, depth > 0.5, depth < -0.5)
    assert_region(shown[..., 1] > 128, np.hypot(x - 20, y) < 15, np.hypot(x - 20, y) > 17)
    assert (shown[(depth < -1.5) & (np.hypot(x - 20, y) > 17)] == [0, 0, 255]).all()  # The wall.
    kit.switch(0, False)
    assert (kit.picture()[..., 0] > 128).sum() > (shown[..., 0] > 128).sum() + 50
    kit.take()
    kit.switch(6, True)
    assert kit.take()[0][0] == "thrown"


def test_dragging_slides_and_turns_a_plane(kit):
    radius = 20 * math.sqrt(3)
    kit.load(parallel(64), volume_kit(BALL, flat([0, 0, 1]) + ["cut.width=0.5"], "showBox FALSE"))
    kit.switch(0, True)
    assert kit.picture()[25, 64, 0] > 100  # The red frame, seen from its edge.
    kit.drag(64, 103, 80, 103)
    normal, distance = kit.plane(0)
    assert np.allclose([*normal, distance], [-1, 0, 0, -8], atol=0.01)
    x, y = grid(64)
    ball = np.hypot(x, y) < 15
    assert_region(kit.picture()[..., 2] > 200, ball & (x < 7), ball & (x > 9))

    knob = 2 * 0.9 * radius
    kit.drag(64 + round(knob), 64, 64 + round(knob * 0.8), 64 + round(knob * 0.6))
    normal, distance = kit.plane(0)
    assert np.allclose([*normal, distance], [-0.8, -0.6, 0, -8], atol=0.15)
    depth = normal[0] * x + normal[1] * y - distance
    assert_region(kit.picture()[..., 2] > 200, ball & (depth > 1), ball & (depth < -1))


def test_lights(kit, render):
    def towards(azimuth, elevation):
        a, e = math.radians(azimuth), math.radians(elevation)
        return np.array([math.sin(a) * math.cos(e), math.sin(e), math.cos(a) * math.cos(e)])

    def words(vector):
        return " ".join(f"{value:.8f}" for value in vector)

    def lit_by(*lights, arch="raycast"):
        shape = volume(PHANTOM, [f"arch={arch}"])
        return kit.picture(parallel(), *lights, turn("0 1 0", 30), shape)

    view = ["arch=raycast", "view.azimuth=30", "light.azimuth=50", "light.elevation=-20"]
    one = render(PHANTOM, view)
    first = f"DirectionalLight {{ direction {words(-towards(50, -20))} }}"
    second = f"DirectionalLight {{ direction {words(-towards(-60, 30))} intensity 0.5 }}"
    assert np.array_equal(lit_by(first, "DirectionalLight { on FALSE }"), one)
    turned = f"TransformSeparator {{ {turn('0 1 0', 50)} {turn('1 0 0', 20)} {FRONT} }}"
    assert np.array_equal(lit_by(turned), one)
    two = render(PHANTOM, view + ["light.others=[[-60,30,0.5]]"])
    assert np.array_equal(lit_by(second, first), two)
    dark = render(PHANTOM, view + ["light.diffuse=0", "light.specular=0"])
    assert np.array_equal(lit_by(f"Separator {{ {first} }}"), dark)
    assert kit.messages() == ""

    place = f"location {words(70 * towards(50, -20))}"
    assert np.array_equal(lit_by(f"PointLight {{ {place} }}"), one)
    assert "point or spot light" in kit.messages()
    aimed = f"SpotLight {{ {place} direction {words(-towards(40, 0))} }}"
    assert np.array_equal(lit_by(aimed), one)
    assert np.array_equal(lit_by(f"SpotLight {{ {place} direction 1 0 0 }}"), dark)
    green = render(PHANTOM, view + ["light.diffuse=0.44025", "light.specular=0.14675"])
    assert_near(lit_by(first.replace("}", "color 0 1 0 }")), green)
    assert "coloured light" in kit.messages()
    lit_by(first, second, arch="cube3")
    assert "Only the brightest light" in kit.messages()


@pytest.mark.parametrize("eye", [None, 70])
def test_an_object_and_an_opaque_volume_hide_each_other(kit, eye):
    """The wall cuts the ball in a circle, whichever of them comes first in the graph."""
    camera = perspective(eye, math.degrees(2 * math.atan(20 / (eye - 12)))) if eye else parallel(40)
    ball = volume(BALL, flat([1, 0, 0]))
    shown = kit.picture(camera, ball, wall(12))
    distance = np.hypot(*grid(40))
    # Opacity gathers over the voxel below the surface, which is at 10.6 here.
    assert_region(shown[..., 0] > shown[..., 2], distance < 8.5, distance > 11.5)
    assert np.array_equal(kit.picture(camera, wall(12), ball), shown)
    assert not kit.picture(camera, ball, wall(17))[distance < 15, 0].any()


def test_an_object_inside_a_translucent_volume(kit):
    for z in (12, 4, -4, -12, -30):
        opacity = 1 - 0.96 ** min(16 - z, 32)
        shown = kit.picture(parallel(40), volume(BALL, flat([1, 0, 0], 0.04)), wall(z))
        assert np.allclose(shown[64, 64] / 255, [opacity, 0, 1 - opacity], atol=0.04), z


def test_two_volumes_that_pass_through_each_other(kit):
    red = at("-6 0 0", volume(BALL, flat([1, 0, 0])))
    green = at("6 0 0", volume(BALL, flat([0, 1, 0])))
    shown = kit.picture(parallel(50), red, green)
    x, y = grid(50)
    both = (np.hypot(x - 6, y) < 15) & (np.hypot(x + 6, y) < 15)
    assert_region(shown[..., 0] > shown[..., 1], both & (x < -1.5), both & (x > 1.5))
    assert np.abs(shown.sum(axis=2)[both] - 255).max() < 40
    assert np.abs(kit.picture(parallel(50), green, red) - shown).max() <= 1

    # A small opaque ball, whose front is 12 below the surface of a large translucent one.
    haze = volume(BALL, flat([1, 0, 0], 0.04))
    core = at("0 0 0", "Scale { scaleFactor 0.25 0.25 0.25 }", volume(BALL, flat([0, 1, 0])))
    for pair in (haze, core), (core, haze):
        middle = kit.picture(parallel(50), *pair)[64, 64] / 255
        assert np.allclose(middle, [1 - 0.96**12, 0.96**12, 0], atol=0.04)


def test_one_node_in_many_places_comes_to_rest(kit):
    """Nine are more than one pass draws, and each needs a picture of its own."""
    row = [at(f"{-32 + 8 * i} 0 {-20 * (i % 2)}", turn("0 1 0", 20 * i),
              "Scale { scaleFactor 0.2 0.2 0.2 }",
              "USE ball" if i else "DEF ball " + volume(BALL, flat([1, 0, 0]))) for i in range(9)]
    kit.picture(parallel(120, x=5), *row)
    kit.waiting(False)
    kit.set("camera", "height 80 position 0 0 200")
    kit.settle()
    x, y = grid(80)
    distance = np.min([np.hypot(x + 32 - 8 * i, y) for i in range(9)], axis=0)
    assert_region(kit.picture()[..., 0] > 128, distance < 2.5, distance > 3.9)
    assert kit.settle() == 0


def test_an_annotation_and_a_cached_separator(kit):
    ball = volume(BALL, flat([1, 0, 0]))
    expected = kit.picture(parallel(40), ball)
    assert np.array_equal(kit.picture(parallel(40), f"Annotation {{ {ball} }}"), expected)
    kit.load(parallel(80), f"Separator {{ renderCaching ON {ball} }}")
    for _ in range(5):
        kit.picture()
    kit.set("camera", "height 40")
    assert np.array_equal(kit.picture(), expected)


def test_a_scene_is_saved_and_opened_from_another_folder(kit):
    for name in "first", "second":
        (kit.folder / name).mkdir()
    np.save(kit.folder / "first" / "my cube.npy", np.pad(np.full((20, 20, 20), 200, np.uint8), 4))
    parameters = ['arch="raycast"', "volume.spacing=[1,1,1.2]"]
    parts = "transform Transform { translation 3 0 0 } clipPlane4 DEF plane ClipPlane { on FALSE }"
    kit.load(parallel(), FRONT, turn("0 1 0", 40), volume_kit("my cube.npy", parameters, parts))
    (kit.folder / "scene.iv").rename(kit.folder / "first" / "scene.iv")
    assert kit.open("first/scene.iv")
    plain = kit.picture()
    assert kit.messages() == ""
    kit.set("volume", 'fileNames "first/my cube.npy" restTime 0.5')
    assert kit.set("plane", "on TRUE plane 0 0 -1 -3")
    kit.assign("transfer.function", "[[0, 0, 0, 0, 0],\n [200, 0.2, 1, 0.4, 0.5]]")
    kit.switch(1, True)
    kit.switch(1, False)
    before = kit.picture()
    assert np.abs(before - plain).mean() > 5

    kit.save("second/saved.iv")
    text = (kit.folder / "second" / "saved.iv").read_text()
    assert "restTime 0.5" in text and "Dragger" not in text and "LineSet" not in text
    assert kit.open("second/saved.iv")
    assert np.array_equal(kit.picture(), before)
    kit.copy()
    assert np.array_equal(kit.picture(), before)
    assert kit.plane(4) == [[0, 0, -1], -3] and kit.plane(1) == [[0, -1, 0], 0]
    assert kit.messages() == ""


def kinds(events):
    return [kind for kind, _ in events]


def test_drafts_while_it_moves_and_then_the_full_picture(kit, render):
    kit.waiting(False)
    kit.load(parallel(), FRONT, "DEF turn Rotation {}", volume_kit(PHANTOM, ["pipelines=8"]))
    kit.listen()
    assert not kit.picture().any()  # The traversal did not wait.
    assert kit.settle() >= 2
    events = kit.take()
    assert [kind for kind in kinds(events) if kind != "stale"] == ["description", "draft", "full"]
    assert kit.picture().any() and kit.settle() == 0 and kit.take() == []

    # Nor do new near and far planes make the picture stale.
    kit.set("camera", "nearDistance 3.3 farDistance 777")
    kit.settle()
    assert kit.take() == []

    kit.set("volume", "restTime 0.4")
    for step in range(1, 31):
        kit.set("turn", f"rotation 0 1 0 {math.radians(step)}")
        kit.render("")
    started = time.monotonic()
    kit.settle()
    assert time.monotonic() - started > 0.3
    events = kit.take()
    assert kinds(events)[0] == "stale" and kinds(events)[-2:] == ["draft", "full"]
    assert kinds(events).count("full") == 1
    full = events[-1][1]
    assert full["timed"] and json.loads(full["stats"]) and "pipelines = 8" in full["config"]
    (kit.folder / "config.toml").write_text(full["config"])
    again = render(PHANTOM, [], "--config", kit.folder / "config.toml")
    assert np.array_equal(kit.picture(), again)
    assert np.array_equal(kit.picture(), render(PHANTOM, FRONT_LIT + ["view.azimuth=30"]))


def test_parameters_and_descriptions(kit):
    parameters = ["arch=cube4", "iso.value=9", "arch = raycast"]
    kit.load(parallel(), FRONT, volume_kit(PHANTOM, parameters))
    kit.listen()
    assert kit.parameter("arch") == "raycast" and kit.parameter("iso") == "none"
    kit.remove("iso.value")
    assert kit.parameter("iso.value") == "none"
    good = kit.picture()
    kit.describe(["view.azimuth=90", "cut.planes=[[0,2,0,6]]"])
    kit.describe(["arch=nothing"])
    assert "answer" not in kinds(kit.take())
    kit.finish()
    turned, refused = [what for kind, what in kit.take() if kind == "answer"]
    assert turned["size"] == [32] * 3 and np.allclose(turned["direction"], [1, 0, 0], atol=1e-6)
    assert turned["planes"] == [[[0, -1, 0], -3]] and "nothing" in refused["error"]

    kit.assign("arch", "nothing")
    assert not kit.picture().any()  # The old picture would be a wrong one.
    kit.finish()
    assert "arch" in dict(kit.take())["error"]["error"]
    kit.assign("arch", "raycast")
    assert np.array_equal(kit.picture(), good)


@pytest.mark.parametrize("waiting", [True, False])
@pytest.mark.parametrize("name, server, message", [
    ("missing.nrrd", None, "missing.nrrd"),
    ("scene.iv", None, "scene.iv"),
    ("--help", None, "--help"),
    (BALL, "./no-such-program", "cannot start ./no-such-program"),
    (BALL, "exit 3", "ended with status 3"),
    (BALL, "echo hello; exec sleep 60", "cannot read"),
    (BALL, "exec cat", "cannot read"),
    (BALL, """echo '{"id": 1, "bytes": 99}'""", "ended with status 0"),
])
def test_bad_files_and_programs_give_a_message(kit, waiting, name, server, message):
    kit.waiting(waiting)
    if server and " " in server:
        script = kit.folder / "server"
        script.write_text(f"#!/bin/sh\n{server}\n")
        script.chmod(0o755)
        server = script
    if server:
        kit.program(server)
    shown = kit.picture(parallel(), volume_kit(name, ["#" * 500000] if server else []), wall(0))
    kit.settle()
    assert (shown == [0, 0, 255]).all()
    assert message in kit.messages()
    kit.close()
    assert kit.children() == []


def test_a_server_that_is_killed_is_reaped_and_replaced(kit):
    expected = kit.picture(parallel(), FRONT, volume_kit(PHANTOM))
    (child,) = kit.children()
    os.kill(child, signal.SIGKILL)
    deadline = time.monotonic() + 20
    while kit.children():
        assert time.monotonic() < deadline
        time.sleep(0.01)
    kit.set("camera", f"height {SPAN * 2}")
    kit.picture()
    kit.set("camera", f"height {SPAN}")
    assert np.array_equal(kit.picture(), expected)


def test_a_stopped_server_blocks_nothing(kit):
    expected = kit.picture(parallel(), FRONT, volume_kit(PHANTOM))
    kit.waiting(False)
    os.kill(kit.children()[0], signal.SIGSTOP)
    kit.assign("transfer.function", str([[value / 100, 1, 1, 1, 0] for value in range(25000)]))
    assert np.array_equal(kit.picture(), expected)
    kit.close()
    assert kit.children() == []


def test_memory_and_textures_stay_flat(kit):
    before = kit.textures()
    kit.load(parallel(), FRONT, "DEF turn Rotation {}", volume_kit("builtin:sphere:8", [], ""))
    kit.listen()
    for frame in range(120):
        kit.set("turn", f"rotation 0 1 0 {frame / 50}")
        kit.render("")
        if frame == 20:
            megabytes = kit.megabytes()
    assert kit.megabytes() - megabytes < 4  # A picture kept from each frame would make 19.
    assert before + 2 <= kit.textures() <= before + 3  # The scene's depth takes one, once.
    used = kit.textures()
    kit.close()
    assert kit.textures() == used - 2


def test_the_example_builds_against_the_installed_kit(build, display, program, tmp_path):
    def run(*words, **options):
        return subprocess.run(words, capture_output=True, text=True, **options)

    prefix = tmp_path / "prefix"
    run("cmake", "--install", build / "model" / "inventor", "--component", "viewer",
        "--prefix", prefix, check=True)
    run("cmake", "-S", EXAMPLE, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", check=True)
    run("cmake", "--build", tmp_path, check=True)
    (prefix / "bin").mkdir()
    (prefix / "bin" / "cubesim").symlink_to(program)  # The library looks there by itself.
    shutil.copy(EXAMPLE / "scene.iv", tmp_path)
    environment = {key: value for key, value in display.items() if key != "CUBESIM"}
    done = run("./snapshot", "scene.iv", "picture.ppm", cwd=tmp_path, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    red, _, blue = np.array(Image.open(tmp_path / "picture.ppm")).astype(int).transpose(2, 0, 1)
    assert (red[:, :256] > 60).sum() > 10000 and (blue - red > 30)[:, 256:].sum() > 5000

    del environment["DISPLAY"]
    done = run("./snapshot", "scene.iv", "picture.ppm", cwd=tmp_path, env=environment)
    assert done.returncode == 1 and "cannot open the display" in done.stderr
