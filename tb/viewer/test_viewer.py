"""`cubesim view` under Xvfb, driven by real mouse and key events, and checked against `render`."""
import json
import os
import re
import shutil
import signal
import subprocess
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageGrab

VOLUME = "builtin:phantom:32"
PIXELS = 128
SMALL = ["--set", f"image.size={PIXELS}"]
CUBE = "#Inventor V2.1 ascii\nSeparator { PerspectiveCamera {} LightModel { model BASE_COLOR }\n" \
       "BaseColor { rgb 0 1 0 } Translation { translation 0 0 20 } Cube { width 8 height 8 } }\n"


def until(condition):
    deadline = time.monotonic() + 20
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.03)
    return result


def pixels(path):
    return np.asarray(Image.open(path).convert("RGB")).astype(int)


def view_in(window):
    """The view's part of a picture of the window, and its corner. It is amid the black surround."""
    black = window.sum(axis=2) == 0
    columns = np.flatnonzero(black.sum(axis=0) > 300)
    rows = np.flatnonzero(black.sum(axis=1) > 300)
    left, top = [(side[0] + side[-1] + 1 - PIXELS) // 2 for side in (columns, rows)]
    return window[top:top + PIXELS, left:left + PIXELS], (left, top)


class Saved:
    """A folder of results."""

    def __init__(self, folder):
        self.folder = folder
        self.image = pixels(folder / "image.png")
        self.config = tomllib.loads((folder / "config.toml").read_text())
        self.stats = json.loads((folder / "stats.json").read_text())

    def differs_from(self, other):
        return (self.image != other.image).any(axis=2).sum() > 50


class Desk:
    """A user, with at most one viewer open."""

    def __init__(self, program, environment):
        self.program = program
        Path("temporary").mkdir()
        self.environment = {**environment, "TMPDIR": os.path.abspath("temporary"),
                            "XDG_CONFIG_HOME": os.getcwd(), "XDG_RUNTIME_DIR": os.getcwd(),
                            "CUBESIM_VIEW_LOG": os.path.abspath("log")}
        self.process = None
        self.count = 0

    def fresh(self, suffix=""):
        self.count += 1
        return Path(f"result{self.count}{suffix}").absolute()

    def render(self, *words):
        folder = self.fresh()
        subprocess.run([self.program, "render", *words, "-o", folder], check=True,
                       capture_output=True)
        return Saved(folder)

    def run(self, *words, **variables):
        return subprocess.run([self.program, "view", *words], capture_output=True, text=True,
                              env={**self.environment, **variables}, timeout=30)

    def x(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.environment,
                              capture_output=True, text=True).stdout.strip()

    def find(self, title):
        def search():
            assert self.process.poll() is None, self.errors()
            return self.x("search", "--onlyvisible", "--name", title)
        return until(search)

    def open(self, *words):
        self.files = [word for word in words if not word.endswith(".iv")][:1]
        with open("errors", "w") as errors:
            self.process = subprocess.Popen([self.program, "view", *words], env=self.environment,
                                            stderr=errors)
        self.window = self.find(": (drawing|simulating|.*frame).* - cubesim$")
        self.focus(self.window)

    def focus(self, window):
        self.x("windowfocus", "--sync", window)  # There is no window manager to do it.

    def errors(self):
        return Path("errors").read_text()

    def title(self):
        return self.x("getwindowname", self.window)

    def keys(self, *keys):
        self.x("key", *keys)

    def type(self, text):
        self.x("type", "--delay", 1, text)
        self.keys("Return")

    def enter(self, key, text):
        self.keys(key, "ctrl+a")
        self.type(text)

    def drag(self, start, *moves):
        steps = [word for move in moves for word in ("mousemove_relative", "--", *move)]
        self.x("mousemove", "--window", self.window, *start, "mousedown", 1, *steps, "mouseup", 1)

    def answer(self, key, title, path):
        self.keys(key)
        self.focus(self.find(title))
        self.type(path.name)
        until(lambda: not self.x("search", "--onlyvisible", "--name", title))
        self.focus(self.window)

    def save(self):
        """Saves without waiting for anything, and requires the same results of `render`."""
        folder = self.fresh()
        folder.mkdir()
        self.answer("ctrl+s", "^Folder for", folder)
        until((folder / "stats.json").exists)
        saved = Saved(folder)
        again = self.render(*self.files, "--config", folder / "config.toml")
        assert saved.image.max() > 50 and (saved.image == again.image).all()
        if "cycles" in again.stats:
            shown = re.search(r"([\d,]+) cycles", self.title())[1].replace(",", "")
            assert int(shown) == saved.stats["cycles"] == again.stats["cycles"]
        return saved

    def picture_of_window(self):
        path = self.fresh(".png")
        self.answer("ctrl+p", "^Save the window", path)
        until(path.exists)
        return pixels(path)

    def children(self):
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(pid) for task in tasks for pid in task.read_text().split()]

    def simulations(self):
        def is_one(pid):
            try:
                return b"\0render\0" in Path(f"/proc/{pid}/cmdline").read_bytes()
            except OSError:
                return False
        return [pid for pid in self.children() if is_one(pid)]

    def quit(self):
        self.keys("ctrl+q")
        assert self.process.wait(60) == 0
        assert list(Path("temporary").iterdir()) == []


@pytest.fixture
def desk(program, display, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    desk = Desk(program, display)
    yield desk
    if desk.process:
        desk.process.kill()
        desk.process.wait()


# In the window's coordinates: a place in the view, and one in the transfer function's plot.
MIDDLE = (560, 300)
EDITOR = (42, 225)


@pytest.mark.parametrize("settings", [
    ["view.azimuth=30", "view.elevation=-20", "view.roll=10", "light.azimuth=40"],
    ["arch=raycast", "view.fov=35", "view.zoom=1.4", "view.azimuth=200"]])
def test_the_first_picture_is_renders(desk, settings):
    words = [VOLUME, *SMALL, *[word for setting in settings for word in ("--set", setting)]]
    done = desk.run(*words, "--screenshot", "window.png")
    assert (done.returncode, done.stderr) == (0, "")
    shown, _ = view_in(pixels("window.png"))
    expected = desk.render(*words).image
    assert (expected.sum(axis=2) > 60).mean() > 0.1
    # The rest are the lines of the box.
    assert (abs(shown - expected).max(axis=2) <= 1).mean() > 0.93
    assert list(Path("temporary").iterdir()) == []


def test_the_mouse_turns_and_zooms_with_drafts_meanwhile(desk):
    desk.open(VOLUME, *SMALL)
    first = desk.save()
    assert not first.differs_from(desk.render(VOLUME, *SMALL))

    desk.drag(MIDDLE, (10, 4), (10, 4), (10, 4))
    turned = desk.save()
    assert turned.config["view"]["azimuth"] != 0 and turned.differs_from(first)
    assert turned.stats["cycles"] != first.stats["cycles"]
    assert " draft\n" in Path("log").read_text()

    desk.x("mousemove", "--window", desk.window, *MIDDLE, "click", 4, "click", 4)
    desk.keys("F5")
    near = desk.save()
    assert near.config["view"]["fov"] > 0 and near.config["view"]["zoom"] != 1

    desk.keys("F7")
    assert desk.save().config == first.config
    desk.quit()
    assert desk.errors() == ""


def test_the_machine_is_changed_and_turned_to_its_worst_view(desk):
    desk.open(VOLUME, *SMALL)
    desk.enter("alt+p", "8")
    desk.keys("alt+m", "Down", "alt+d", "Down", "alt+l", "Down")
    desk.enter("alt+p", "0")
    until(lambda: "pipelines" in desk.errors())  # It is refused, and the 8 stay.
    changed = desk.save()
    memory = changed.config["memory"]
    assert (changed.stats["pipelines"], memory["mapping"], memory["timing"], memory["layout"]) == (
        8, "linear", "pc100", "mini-blocks")

    desk.keys("alt+a", "Down")
    desk.enter("alt+o", "memory.timing=ideal")
    desk.drag((MIDDLE[0], MIDDLE[1] - 30), (8, 2), (8, 2))
    desk.keys("ctrl+minus")
    before = desk.save()
    assert before.stats["arch"] == "cube4"
    assert before.config["view"]["roll"] != 0
    worst = desk.render(VOLUME, "--config", before.folder / "config.toml", "--worst-view")
    assert worst.stats["cycles"] > before.stats["cycles"]
    desk.keys("alt+w")
    until(lambda: f"{worst.stats['cycles']:,} cycles" in desk.title())
    assert not desk.save().differs_from(worst)
    desk.quit()


def test_the_worst_view_is_met_although_it_is_a_narrow_spike(desk):
    words = ["builtin:phantom:12", *SMALL, "--set", "pipelines=4", "--set", "view.search=worst"]
    worst = desk.render(*words)
    desk.open(*words)
    until(lambda: f"{worst.stats['cycles']:,} cycles" in desk.title())
    view = desk.save().config["view"]
    assert view["elevation"] == worst.stats["views"]["worst"]["elevation"] != round(
        view["elevation"], 3)


def test_a_plane_is_dragged_and_filtered_and_the_scene_comes_back(desk):
    Path("cube.iv").write_text(CUBE.replace("0 0 20", "-18 18 20"))
    desk.open(VOLUME, "cube.iv", *SMALL, "--arch", "sweep-planes", "--set", "view.azimuth=35")
    desk.keys("alt+3")
    cut = desk.save()
    assert len(cut.config["cut"]["planes"]) == 1 and "estimated" in desk.title()

    shown, (left, top) = view_in(desk.picture_of_window())
    rows, columns = np.nonzero(shown[..., 2] > shown[..., 0] + 60)  # The handle is blue.
    edge = columns.argmax()
    desk.drag((left + columns[edge], top + rows[edge] + 20), (-4, 0), (-4, 0))
    desk.keys("alt+t", "Down", "Down")
    moved = desk.save()
    assert moved.config["view"] == cut.config["view"]
    assert moved.config["cut"]["planes"] != cut.config["cut"]["planes"]
    assert moved.config["clip"]["filter"] == "sobel"

    before, _ = view_in(desk.picture_of_window())
    assert (before == (0, 255, 0)).all(axis=2).sum() > 100
    desk.answer("ctrl+shift+s", "^Save the scene", Path("scene.iv").absolute())
    until(Path("scene.iv").exists)
    desk.quit()
    assert desk.run("scene.iv", "--screenshot", "again.png").returncode == 0
    assert (abs(view_in(pixels("again.png"))[0] - before).max(axis=2) <= 1).mean() > 0.995


def test_transfer_function_light_iso_value_and_time(desk):
    z, y, x = np.mgrid[:24, :24, :24]
    for step in range(3):
        ball = 255 - 25 * np.sqrt((x - 8 - 4 * step) ** 2 + (y - 12) ** 2 + (z - 12) ** 2)
        np.save(f"step{step}.npy", ball.clip(0, 255).astype(np.uint8))
    steps = [f"step{step}.npy" for step in range(3)]
    desk.open(*steps, *SMALL)
    desk.files = steps
    first = desk.save()

    desk.drag(EDITOR, (-3, -30), (-3, -30))
    edited = desk.save()
    points = [len(each.config["transfer"]["function"]) for each in (first, edited)]
    assert points[1] == points[0] + 1 and edited.differs_from(first)

    desk.keys("alt+g", *["Right"] * 9)
    lit = desk.save()
    assert lit.config["light"]["azimuth"] > 20 and lit.differs_from(edited)

    desk.enter("alt+u", "120")
    desk.keys("Next", "Next")
    last = desk.save()
    assert (last.config["iso"]["value"], last.config["time"]["step"]) == (120, 2)
    assert np.flatnonzero(last.image.any(axis=(0, 2))).mean() > PIXELS / 2 + 8
    desk.quit()


def test_stale_figures_are_grey_and_their_simulation_is_stopped(desk):
    def bars_are_blue():
        screen = np.asarray(ImageGrab.grab(xdisplay=desk.environment["DISPLAY"])).astype(int)
        panel = screen[330:650, 820:1150]
        return (panel[..., 2] > panel[..., 0] + 80).sum() > 2000

    desk.open("builtin:phantom:96", *SMALL, "--arch", "cube4")
    until(bars_are_blue)
    desk.enter("alt+o", "stall.probability=0.999")  # The simulation would take many minutes.
    slow = until(desk.simulations)[0]
    until(lambda: not bars_are_blue())
    assert "simulating" in desk.title() and os.getpriority(os.PRIO_PROCESS, slow) > 0
    desk.keys("alt+Left")
    until(lambda: slow not in desk.children())
    children = until(lambda: desk.simulations() and desk.children())
    desk.process.send_signal(signal.SIGTERM)
    assert desk.process.wait(60) == 128 + signal.SIGTERM
    until(lambda: not any(Path(f"/proc/{pid}/cwd").exists() for pid in children))
    assert list(Path("temporary").iterdir()) == []


@pytest.mark.parametrize("text, cause", [
    ("", "bad.iv"),
    ("solid teapot\n", "bad.iv"),
    (CUBE[:-20], "bad.iv"),
    ("#Inventor V2.1 ascii\nNoSuchNode {}\n", "NoSuchNode"),
    (CUBE, "holds no volume"),
    ('#Inventor V2.1 ascii\nSoVolume { fileNames "gone.nrrd" }\n', "gone.nrrd"),
    ('#Inventor V2.1 ascii\nSoVolume { fileNames "builtin:sphere:8" parameters "arch=none" }\n',
     "arch")])
def test_a_bad_scene_is_named(desk, text, cause):
    Path("bad.iv").write_text(text)
    done = desk.run("bad.iv")
    assert done.returncode == 2 and cause in done.stderr and done.stderr.count("\n") == 1


def test_a_bad_scene_leaves_the_open_one(desk):
    Path("bad.iv").write_text('#Inventor V2.1 ascii\nSoVolume { fileNames "gone.nrrd" }\n')
    Path("good.iv").write_text('#Inventor V2.1 ascii\nSoVolumeKit { volume SoVolume {\n'
                               'fileNames "builtin:sphere:16" parameters "image.size=64" } }\n')
    desk.open(VOLUME, *SMALL)
    desk.answer("ctrl+o", "^Open a scene", Path("bad.iv").absolute())
    until(lambda: "gone.nrrd" in desk.errors())
    desk.save()
    desk.answer("ctrl+o", "^Open a scene", Path("good.iv").absolute())
    desk.files = ["builtin:sphere:16"]
    until(lambda: desk.title().startswith("good.iv"))
    assert desk.save().image.shape == (64, 64, 3)
    desk.quit()


def test_a_display_that_is_gone_or_has_no_opengl(desk):
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-extension",
                           "GLX"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        name = ":" + server.stdout.readline().strip()
        try:
            done = desk.run(VOLUME, DISPLAY=name, __EGL_VENDOR_LIBRARY_FILENAMES="none.json")
        finally:
            server.terminate()
    assert done.returncode == 2 and f"'{name}' offers no OpenGL" in done.stderr
    done = desk.run(VOLUME, DISPLAY="nonsense")
    assert done.returncode == 2 and "cannot open the display 'nonsense'" in done.stderr


def test_a_screenshot_that_cannot_be_made_leaves_nothing(desk):
    Path("file").touch()
    done = desk.run(VOLUME, *SMALL, "--screenshot", "file/window.png")
    assert done.returncode == 2 and "cannot write file/window.png" in done.stderr
    done = desk.run(VOLUME, *SMALL, "--set", "stall.probability=1", "--screenshot", "window.png")
    assert done.returncode != 0 and "deadlock" in done.stderr and not Path("window.png").exists()


def test_the_package_holds_a_viewer_that_runs(desk, build):
    subprocess.run(["cpack", "--config", build / "CPackConfig.cmake", "-B", "packed", "-D",
                    "CPACK_COMPONENTS_ALL=viewer"], check=True, capture_output=True)
    package, = Path("packed").glob("cubesim-viewer_*.deb")
    needs = subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
    assert all(name in needs for name in ["cubesim (= ", "libsoqt", "libcoin"])
    subprocess.run(["dpkg-deb", "--extract", package, "."], check=True)
    desk.program = shutil.copy(desk.program, "usr/bin")
    done = desk.run(VOLUME, *SMALL, "--screenshot", "window.png")
    assert done.returncode == 0, done.stderr
    assert view_in(pixels("window.png"))[0].max() > 200
    assert str(build) not in subprocess.check_output(["ldd", "usr/bin/cubesim-view"], text=True)
