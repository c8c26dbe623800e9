"""voxelizer.fill on assemblies and on meshes that are nearly closed, against exact geometry."""
import itertools
from pathlib import Path

import numpy as np
import pytest

from mesh_files import CORNERS, TRIANGLES, obj, read_volume
from volume_files import write, write_nrrd

WIDTH = 3
FILL = ["voxelizer.fill=true", f"voxelizer.width={WIDTH}"]
CUBE = (CORNERS / CORNERS[-1])[TRIANGLES]


class Box:
    def __init__(self, low, high, turn=np.eye(3)):
        self.low, self.high, self.turn = np.array(low, float), np.array(high, float), turn

    def triangles(self, unit=CUBE):
        return (self.low + unit * (self.high - self.low)) @ self.turn

    def distance(self, points):
        """Negative inside."""
        own = points @ self.turn.T
        beyond = np.maximum(self.low - own, own - self.high)
        return np.linalg.norm(beyond.clip(0), axis=-1) + beyond.max(axis=-1).clip(None, 0)


def depth_in_union(boxes, points, reach):
    """The nearest way out is the foot of a point on one, two or three of the faces' planes."""
    slack = reach * 5e-4  # Boxes that touch must leave no way out between them.
    depth = -np.min([box.distance(points) for box in boxes], axis=0)
    inside = points[depth > -slack]
    normals = np.concatenate([np.vstack([box.turn, -box.turn]) for box in boxes])
    offsets = np.concatenate([np.r_[box.high, -box.low] for box in boxes]) + slack
    heights = offsets - inside @ normals.T
    near = np.abs(heights) < reach
    least = np.full(len(inside), float(reach))
    for count in 1, 2, 3:
        for planes in map(list, itertools.combinations(range(len(normals)), count)):
            rows = np.flatnonzero(near[:, planes].all(axis=1))
            gram = normals[planes] @ normals[planes].T
            if len(rows) == 0 or np.linalg.det(gram) < 1e-9:
                continue
            steps = heights[rows][:, planes] @ np.linalg.solve(gram, normals[planes])
            out = np.all([box.distance(inside[rows] + steps) > 0.99 * slack for box in boxes], 0)
            least[rows[out]] = np.minimum(least[rows[out]], np.linalg.norm(steps[out], axis=1))
    depth[depth > -slack] = least
    return depth


def soup(triangles):
    return write("mesh.obj", obj(np.reshape(triangles, (-1, 3)),
                                 np.arange(3 * len(triangles)).reshape(-1, 3)))


def fill(cubesim, triangles, *words):
    """The run, its voxels, their positions and their size."""
    run = cubesim.results("voxelize", soup(triangles), *FILL, "voxelizer.size=28", "image.size=16",
                          "--engine", "functional", *words)
    voxels, positions = read_volume(run.folder / "volume.nrrd")
    return run, voxels.ravel(), positions.reshape(-1, 3), np.ptp(positions[0, 0, :2, 0])


def check(cubesim, triangles, boxes, *words):
    """Returns the warnings."""
    run, voxels, points, pitch = fill(cubesim, triangles, *words)
    depth = depth_in_union(boxes, points, pitch * WIDTH / 2)
    assert np.abs(voxels - 255 * (0.5 + depth / pitch / WIDTH).clip(0, 1)).max() <= 1.5
    return [line for line in run.stderr.splitlines() if "voxelizer.fill" in line]


def assembly(boxes):
    return np.concatenate([box.triangles() for box in boxes])


def room(size, far_wall):
    return [Box(side * far_wall * step, size - (1 - side) * far_wall * step)
            for step in np.eye(3) for side in (0, 1)]


def rotation(random):
    return np.linalg.qr(random.normal(size=(3, 3)))[0]


def tessellated(cells):
    """A unit cube with this many cells along the edges of each of its six faces."""
    triangles = []
    for face, count in enumerate(cells):
        for u, v in itertools.product(range(count), repeat=2):
            quad = np.roll([[face % 2, (u + du) / count, (v + dv) / count]
                            for du, dv in [(0, 0), (1, 0), (1, 1), (0, 1)]], face // 2, axis=1)
            triangles += [quad[[0, 1, 2]], quad[[0, 2, 3]]]
    return np.array(triangles)


def random_boxes(random, on_grid):
    """None lies deep inside another, where it would be a cavity."""
    boxes, turn = [], rotation(random) if random.random() < 0.5 else np.eye(3)
    for _ in range(random.integers(2, 5)):
        if on_grid:
            low = random.integers(0, 3, 3)
            boxes.append(Box(low, low + random.integers(1, 4, 3), turn))
        else:
            low = random.uniform(-2, 0.5, 3)
            boxes.append(Box(low, low + random.uniform(0.5, 3, 3), rotation(random)))
    nested = any(a.distance(b.triangles()).max() < -1e-6 for a in boxes for b in boxes)
    return random_boxes(random, on_grid) if nested else boxes


@pytest.mark.parametrize("seed", range(18))
def test_random_boxes_give_their_union(cubesim, seed):
    random = np.random.default_rng(seed)
    boxes = random_boxes(random, on_grid=seed % 3 > 0)
    parts = [box.triangles(CUBE if random.random() < 0.6 else tessellated([2] * 6))
             for box in boxes + boxes[:random.integers(2)]]
    triangles = np.concatenate([part[:, ::random.choice([1, -1])] for part in parts])
    assert check(cubesim, triangles, boxes) == []


@pytest.mark.parametrize("seed", range(4))
def test_blocks_that_touch_have_no_seam_in_any_order_or_when_rounded(cubesim, seed):
    random = np.random.default_rng(seed)
    turn = rotation(random)
    triangles = assembly([Box(low, np.add(low, 1), turn) for low in np.ndindex(3, 2, 2)])
    if seed % 2:
        triangles = random.permutation(triangles)
    if seed > 1:
        triangles += random.uniform(-1e-5, 1e-5, triangles.shape)
    assert check(cubesim, triangles, [Box([0, 0, 0], [3, 2, 2], turn)]) == []


@pytest.mark.parametrize("axis", range(3))
def test_voxels_in_a_rounding_gap_between_parts_are_full(cubesim, axis):
    step = np.eye(3)[axis]
    halves = [Box([-1] * 3, 1 - step * 1.00001), Box(step * 1.00001 - 1, [1] * 3)]
    assert check(cubesim, assembly(halves), [Box([-1] * 3, [1] * 3)], "voxelizer.size=21") == []


@pytest.mark.parametrize("seed", range(3))
def test_a_porous_surface_that_meets_itself_at_edges_keeps_its_pores(cubesim, seed):
    cells = np.pad(np.random.default_rng(seed).random((5, 5, 5)) < 0.4 + 0.2 * seed, 1)
    square = np.array([[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1]])[[[0, 1, 2], [0, 2, 3]]]
    _, voxels, points, _ = fill(cubesim, np.concatenate([
        corner + np.roll(square, axis, axis=2) for axis in range(3)
        for corner in np.argwhere(cells != np.roll(cells, 1, axis))]))
    clear = np.all(np.abs(points - np.round(points)) > 0.01, axis=1)
    assert np.array_equal(voxels[clear] > 127, cells[tuple(points[clear].astype(int).T)])


def test_a_part_that_passes_through_itself_is_solid_there(cubesim):
    angles = np.arange(6) % 5 * 0.8 * np.pi
    star = np.c_[np.cos(angles), np.sin(angles), np.zeros(6)]
    _, voxels, points, _ = fill(cubesim, [[star[n], star[n + 1], [0, 0, tip]]
                                          for n in range(5) for tip in (-1, 1)])
    assert set(voxels[np.linalg.norm(points, axis=1) < 0.2]) == {255}


def test_a_room_of_six_walls_stays_empty(cubesim):
    walls = room(4, 3)
    assert check(cubesim, assembly(walls), walls) == []


def flawed_cubes():
    random = np.random.default_rng(1)
    fine = tessellated([3] * 6)
    a, b, c = CUBE[0]
    middle = (a + b) / 2
    return {
        "inverted": CUBE[:, ::-1],
        "double-sided": np.vstack([CUBE, CUBE[:, ::-1]]),
        "double-sided, shuffled": random.permutation(np.vstack([fine, fine[:, ::-1]])),
        "doubled with other diagonals": np.vstack([CUBE, CUBE * [-1, 1, 1] + [1, 0, 0]]),
        "tripled": np.repeat(CUBE, 3, axis=0),
        "one duplicate": np.vstack([CUBE, CUBE[:1]]),
        "many duplicates": random.permutation(np.vstack([fine, fine[random.random(108) < 0.4]])),
        "T-junctions": tessellated([1, 2, 3, 4, 5, 7]),
        "rounded": fine + random.uniform(-1e-4, 1e-4, fine.shape),
        "rounded T-junctions": np.round(tessellated([1, 2, 3, 4, 5, 7]), 5) + 1e-6 * random.random(
            (208, 3, 3)),
        "slivers": np.vstack([CUBE[1:], [[a, middle, c], [middle, b, c], [a, b, middle], [a, a, b],
                                         [c, c, c]]]),
        "a loose sliver": np.vstack([CUBE, [[a, middle, b]]]),
        "a wall and a line inside": np.vstack([CUBE, CUBE[:2] + [0, 0, 0.5], [[a, a, [1, 1, 1]]]]),
    }


@pytest.mark.parametrize("flaw", flawed_cubes())
def test_flaws_that_are_no_holes_pass_in_silence(cubesim, flaw):
    box = Box([0, 0, 0], [4, 3, 2], rotation(np.random.default_rng(2)))
    assert check(cubesim, box.triangles(flawed_cubes()[flaw]), [box]) == []


@pytest.mark.parametrize("sides", [1, 2])
def test_small_holes_are_closed_with_a_warning(cubesim, sides):
    box = Box([0, 0, 0], [1, 1, 1])
    holed = np.delete(tessellated([5] * 6), [12, 13, 14, 15, 22, 23, 124], axis=0)
    [warning] = check(cubesim, np.vstack([holed, holed[:, ::-1]][:sides]), [box])
    assert "closed 2 holes" in warning and "2.3% of its surface" in warning


def test_an_open_end_that_is_buried_is_no_hole(cubesim):
    boxes = [Box([0, 0, 0], [4, 4, 2]), Box([1, 1, 1], [3, 3, 5])]
    assert check(cubesim, np.delete(assembly(boxes), [12, 13], axis=0), boxes) == []


@pytest.mark.parametrize("winding, copies", [(1, 1), (-1, 1), (1, 2)])
def test_a_cavity_stays_empty_but_for_a_rod_through_it(cubesim, winding, copies):
    outer, cavity, rod = Box([0] * 3, [9] * 3), Box([2] * 3, [7] * 3), Box([4, 4, -1], [6, 6, 6])
    hollow = np.vstack([outer.triangles(), cavity.triangles()[:, ::winding]] * copies)
    assert check(cubesim, np.vstack([hollow, rod.triangles()]), [*room(9, 7), rod]) == []


@pytest.mark.parametrize("triangles", [
    CUBE[:2], CUBE[:6], CUBE[2:], np.vstack([CUBE[:2], CUBE[:2, ::-1]]), CUBE[:, [0, 1, 1]],
    np.vstack([CUBE[:6], CUBE[:6, ::-1]]), np.vstack([CUBE, CUBE[:2] * 3 - 1])])
def test_sheets_are_refused(cubesim, triangles):
    assert "voxelizer.fill: the mesh is not closed" in cubesim.refusal(
        "voxelize", soup(triangles), *FILL)


def test_a_small_sheet_beside_a_solid_is_named(cubesim):
    run, *_ = fill(cubesim, np.vstack([CUBE, CUBE[:1] / 2 - 0.2]))
    assert "2% of the mesh is sheets" in run.stderr


@pytest.mark.parametrize("words", [
    "voxelize mesh.obj voxelizer.size=20",
    "voxelize mesh.obj voxelizer.size=24 voxelizer.levels=2 --engine functional",
    "voxelize mesh.obj voxelizer.size=24 motion.degrees=40 motion.steps=5 --engine functional",
    "voxelize mesh.obj --into scan.nrrd voxelizer.placement=fit --engine functional",
    "render scan.nrrd --mesh mesh.obj --arch cube4 voxelizer.placement=fit mesh.opacity=0.3",
    "render scan.nrrd --mesh mesh.obj --arch cube4 mesh.scale=4 mesh.offset=8,8,8 "
    "mesh.opacity=0.3 --engine functional"])
def test_an_assembly_is_the_one_part_wherever_fill_applies(cubesim, words):
    write_nrrd("scan.nrrd", np.zeros((20, 20, 20), "uint8"))
    results = []
    for boxes in [[Box([0, 0, 0], [4, 3, 2])], [
            Box([0, 0, 0], [2, 3, 2]), Box([1, 0, 0], [3, 3, 2]), Box([3, 0, 0], [4, 3, 2])]]:
        soup(assembly(boxes))
        run = cubesim.results(*words.split(), *FILL, "image.size=32")
        assert run.stats["triangles"] == 12 * len(boxes)
        results.append(run.image if words.startswith("render") else np.concatenate(
            [read_volume(path)[0].ravel() for path in sorted(run.folder.glob("*.nrrd"))]))
    assert results[0].max() > 100 and np.abs(results[0] - results[1]).max() <= 3


def test_a_sweep_checks_the_mesh_as_a_run_does(cubesim):
    how = ["sweep", "--vary=voxelizer.fill=false,true", "--", "voxelize", "mesh.obj",
           "voxelizer.size=16", "image.size=16"]
    soup(CUBE[2:])
    assert "not closed" in cubesim.refusal(*how)
    soup(tessellated([3] * 6)[1:])
    cubesim.run(*how)
    assert len(list(Path().glob("*/points/*/volume.nrrd"))) == 2


@pytest.mark.parametrize("name", ["stanford-bunny.obj", "teapot.obj"])
def test_public_meshes_with_holes_are_solid(data, cubesim, name):
    run = cubesim.results("voxelize", data / "meshes" / name, *FILL, "voxelizer.size=48",
                          "--engine", "functional")
    voxels, _ = read_volume(run.folder / "volume.nrrd")
    assert "holes in the mesh" in run.stderr and (voxels == 255).mean() > 0.1


def test_a_mesh_to_clip_by_must_still_be_closed(cubesim):
    assert "--clip: the mesh is not closed" in cubesim.refusal(
        "render", "builtin:phantom:16", "--arch", "slices-3d", "clip.placement=fit", "--clip",
        soup(np.vstack([CUBE, CUBE[:1]])))
