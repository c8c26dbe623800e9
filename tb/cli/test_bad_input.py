"""Bad input gets status 2 and a message that names it, and costs no earlier result."""
import bz2
import gzip
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from volume_files import dat_header, meta_header, metaimage, nifti, nrrd_header, sample, vtk, write

VOXELS = sample("int16")
DATA = VOXELS.tobytes()


def nrrd(data=DATA, encoding="raw", *fields, sizes="7 6 5"):
    header = nrrd_header(VOXELS, encoding, *fields).replace("7 6 5", sizes)
    return header.encode() + b"\n" + data


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1:]


BAD_FILES = {
    "empty.nrrd": (b"", "empty"),
    "text.nrrd": (b"hello\n", "not a NRRD"),
    "no-sizes.nrrd": (b"NRRD0004\ntype: uchar\ndimension: 3\nencoding: raw\n\n", "size is zero"),
    "short.nrrd": (nrrd(DATA[:-1]), "truncated"),
    "long.nrrd": (nrrd(DATA * 2), "oversized"),
    "short-gzip.nrrd": (nrrd(gzip.compress(DATA)[:-40], "gzip"), "truncated"),
    "endless-gzip.nrrd": (nrrd(gzip.compress(DATA)[:-4], "gzip"), "truncated"),
    "long-gzip.nrrd": (nrrd(gzip.compress(DATA * 2), "gzip"), "oversized"),
    "checksum.nrrd": (nrrd(flipped(gzip.compress(DATA), -6), "gzip"), "damaged"),
    "not-gzip.nrrd": (nrrd(DATA, "gzip"), "gzip"),
    "short-text.nrrd": (nrrd(b"100 " * 99, "ascii"), "element 100"),
    "huge.nrrd": (nrrd(sizes="100000 100000 100000"), "too large"),
    "promise.nrrd": (nrrd(sizes="2000 2000 2000"), "truncated"),
    "promise-gzip.nrrd": (nrrd(gzip.compress(DATA), "gzip", sizes="2000 2000 2000"), "truncated"),
    "promise-text.nrrd": (nrrd(b"1 2 3", "ascii", sizes="2000 2000 2000"), "truncated"),
    "negative.nrrd": (nrrd(sizes="7 -6 5"), "size"),
    "comma.nrrd": (nrrd(DATA, "raw", "spacings: 1 1 1,5"), "not a comma"),
    "flat.nrrd": (nrrd(DATA, "raw", "spacings: 1 1e-9 1"), "spacing"),
    "colour.nrrd": (nrrd(DATA, "raw", "kinds: vector domain domain"), "7 components"),
    "orphan.nhdr": (nrrd(b"", "raw", "data file: gone.raw"), "gone.raw"),
    "pattern.nhdr": (nrrd(b"", "raw", "data file: %d%s%s 1 5 1"), "needs one %d"),
    "short.nii": (nifti(VOXELS)[:-1], "truncated"),
    "stub.nii": (nifti(VOXELS)[:100], "truncated"),
    "noise.nii": (bytes(range(256)) * 4, "not a NIfTI"),
    "short.nii.gz": (gzip.compress(nifti(VOXELS))[:-40], "truncated"),
    "huge.nii": (nifti(VOXELS, sizes=(30000, 30000, 30000)), "too large"),
    "zero.nii": (nifti(VOXELS, sizes=(7, 0, 5)), "no voxels"),
    "nan.nii": (nifti(np.full((2, 2, 2), np.nan, "float32")), "finite"),
    "alone.hdr": (nifti(VOXELS, magic=b"ni1"), "alone.img"),
    "decimals.nrrd": (nrrd(b"1,5 " * 210, "ascii"), "decimals take a point"),
    "range.nrrd": (nrrd(b"70000 " * 210, "ascii"), "'70000', which is no int16"),
    "promise-bzip2.nrrd": (nrrd(bz2.compress(DATA), "bzip2", sizes="900 900 900"), "truncated"),
    "short.mha": (metaimage(VOXELS)[:-1], "truncated"),
    "short-zlib.mha": (metaimage(VOXELS, "zlib")[:-9], "truncated"),
    "damaged.mha": (flipped(metaimage(VOXELS, "zlib"), -2), "damaged"),
    "promise.mha": (metaimage(VOXELS).replace(b"7 6 5", b"2000 2000 2000"), "truncated"),
    "flat.mha": (metaimage(VOXELS).replace(b"7 6 5", b"7 30"), "DimSize has 2 values"),
    "comma.mha": (metaimage(VOXELS, "raw", "ElementSpacing = 1 1 1,5"), "not a comma"),
    "twice.mha": (metaimage(VOXELS, "raw", "DimSize = 5 6 7"), "DimSize is given twice"),
    "colour.mha": (metaimage(VOXELS, "raw", "ElementNumberOfChannels = 3"), "3 channels"),
    "saved.mha": (metaimage(VOXELS).decode("latin-1").encode("utf-16"), "UTF-16"),
    "orphan.mhd": (meta_header(VOXELS, "gone.raw"), "gone.raw"),
    "pattern.mhd": (meta_header(VOXELS, "%s%n 1 5 1"), "needs one %d"),
    "short.vtk": (vtk(VOXELS)[:-1], "truncated"),
    "type.vtk": (vtk(VOXELS).replace(b"short", b"char"), "oversized"),
    "count.vtk": (vtk(VOXELS).replace(b"7 6 5", b"7 6 4"), "POINT_DATA is 210"),
    "mesh.vtk": (vtk(VOXELS).replace(b"STRUCTURED_POINTS", b"POLYDATA"), "POLYDATA"),
    "comma.vtk": (vtk(VOXELS, spacing="1 1 0,5"), "not a comma"),
    "colour.dat": (dat_header(VOXELS, "x").replace(": I", ": RGBA"), "RGBA"),
    "samples.dat": (DATA, "raw.size"),
    "a_7x6x5_uint8.raw": (DATA, "oversized"),
    "a_7x6x5_uint12.raw": (DATA, "uint12"),
    "noise.dcm": (bytes(128) + b"DICM" + DATA, "damaged"),
    "bare.raw": (DATA, "raw.size"),
    "photo.jpg": (DATA, "unknown format"),
}


def memory_cap():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


@pytest.mark.parametrize("name", BAD_FILES)
@pytest.mark.parametrize("command", ["render", "info"])
def test_bad_file(cubesim, command, name):
    content, cause = BAD_FILES[name]
    message = cubesim.refusal(command, write(name, content), preexec_fn=memory_cap)
    assert message.startswith(f"cubesim: {name}: ") and message.count("\n") == 1
    assert cause in message.removeprefix(f"cubesim: {name}")
    assert os.listdir() == [name]


@pytest.mark.parametrize("words, cause", [
    ("render missing.nrrd", "missing.nrrd: cannot read it: No such file"),
    ("render .", "folder"),
    ("render /dev/zero", "not a regular file"),
    ("render v.raw raw.size=7,6,5", "v.raw: oversized"),
    ("render v.raw raw.size=7,6,5 raw.type=int32", "v.raw: truncated"),
    ("render builtin:cube:8", "builtin:sphere:N"),
    ("render builtin:sphere:0", "no voxels"),
    ("render builtin:sphere:9999", "too large"),
    ("render builtin:sphere:8 pipelines=16385", "pipelines"),
    ("render builtin:sphere:8 image.size=8193", "image.size"),
    ("render builtin:sphere:8 view.azimut=3", "did you mean 'view.azimuth'"),
    ("render builtin:sphere:8 view.fov=180", "view.fov: 180 is out of range"),
    ("render builtin:sphere:8 threshold.min=9 threshold.max=1", "threshold.min"),
    ("render builtin:sphere:8 --config gone.toml", "gone.toml"),
    ("render builtin:sphere:8 --preset cube3", "cube3-128"),
    ("render builtin:sphere:8 --arch cube", "did you mean 'cube3'"),
    ("render builtin:sphere:8 --engine fast", "engine"),
    ("render builtin:sphere:8 --threads 0", "--threads"),
    ("render builtin:sphere:8 --simd mmx", "--simd"),
    ("render builtin:sphere:8 --trace w.txt", ".vcd or .fst"),
    ("render builtin:sphere:8 --trace w.vcd --trace-window 9:3", "--trace-window"),
    ("render builtin:sphere:8 --trace w.vcd --trace-window 9", "--trace-window"),
    ("render builtin:sphere:8 --trace-window 3:9", "needs --trace"),
    ("render builtin:sphere:8 --trace w.vcd --engine functional", "no cycles"),
    ("render builtin:sphere:8 --trace v.raw/w.vcd", "v.raw"),
    ("render builtin:sphere:8 -o v.raw", "v.raw"),
    ("render builtin:sphere:8 --engine rtl pipelines=5", "power of two"),
    ("render builtin:sphere:8 --engine rtl buffers.mapping=xor", "buffers.mapping"),
    ("render builtin:sphere:8 --rtl trilin render.interpolation=exact", "render.interpolation"),
    ("render builtin:sphere:8 --engine rtl memory.mapping=tiled", "no tiled mapping"),
    ("render builtin:sphere:8 --rtl shader", "did you mean 'abc_shader'"),
    ("render builtin:sphere:8 --arch raycast --check", "no Verilog"),
    ("synth trilinn", "did you mean 'trilin'"),
    ("synth cone pipelines=3", "pipelines"),
    ("synth scanner --liberty v.raw", "v.raw: not a Liberty file"),
    ("synth scanner --liberty gone.lib", "gone.lib"),
    ("render", "VOLUME"),
    ("rendr x", "did you mean 'render'"),
    ("params veiw", "no parameter starts with 'veiw'"),
])
def test_bad_usage(cubesim, words, cause):
    write("v.raw", DATA)
    assert cause in cubesim.refusal(*words.split())


@pytest.mark.parametrize("words", ["render builtin:sphere:1200",
                                   "voxelize builtin:sphere-3 voxelizer.size=2048"])
def test_what_a_memory_cap_cannot_hold_is_refused(cubesim, words):
    assert "GB of memory" in cubesim.refusal(*words.split(), preexec_fn=memory_cap)


@pytest.mark.parametrize("name, header", [
    ("v.nhdr", nrrd_header(VOXELS, "raw", "line skip: 1", "data file: pipe")),
    ("v.mhd", meta_header(VOXELS, "pipe")), ("v.dat", dat_header(VOXELS, "pipe"))], ids=range(3))
def test_a_data_file_that_is_a_pipe_is_not_waited_for(cubesim, name, header):
    os.mkfifo("pipe")
    assert "not a regular file" in cubesim.refusal("info", write(name, header))


def test_a_huge_volume_is_refused_unread(cubesim):
    # Were it read, its values would be refused first.
    name = write("v_1200x1200x1200_float64.raw", np.float64(1e200).tobytes())
    os.truncate(name, 8 * 1200**3)
    assert "GB of memory" in cubesim.refusal("render", name, preexec_fn=memory_cap)


@pytest.mark.parametrize("triangles, cause", [(50_000_001, "limit is 50000000"),
                                              (20_000_000, "GB of memory")])
def test_a_huge_mesh_is_refused_unread(cubesim, triangles, cause):
    os.truncate(write("m.stl", bytes(80) + triangles.to_bytes(4, "little")), 84 + 50 * triangles)
    assert cause in cubesim.refusal("voxelize", "m.stl", preexec_fn=memory_cap)


def snapshot(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_deadlock_is_reported_with_the_units_that_wait(cubesim):
    earlier = cubesim.render("builtin:sphere:8").folder
    before = snapshot(earlier)
    message = cubesim.run("render", "builtin:sphere:8", "stall.probability=1", "-o", earlier,
                          "--trace", "w.vcd", status=1).stderr
    assert "deadlock" in message
    assert "sequencer (output) waits to send to cfb" in message
    assert "cone (idle) waits for data from abc_shader" in message
    assert snapshot(earlier) == before
    assert Path("w.vcd").stat().st_size > 0


@pytest.mark.parametrize("trace", [[], ["--trace", "run1/w.vcd"], ["--trace", "run1/w.fst"]])
def test_a_failed_write_is_an_error_and_keeps_earlier_results(cubesim, trace):
    earlier = cubesim.render("builtin:sphere:8", *trace).folder
    before = snapshot(earlier)
    message = cubesim.run(
        "render", "builtin:phantom:48", "-o", earlier, *trace, status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))).stderr
    assert "cannot write" in message
    assert snapshot(earlier) == before


def test_an_interrupt_keeps_earlier_results(cubesim):
    earlier = cubesim.render("builtin:sphere:8").folder
    before = snapshot(earlier)
    process = subprocess.Popen(
        cubesim.command("render", "builtin:sphere:400", "pipelines=1", "-o", earlier))
    while len(os.listdir(earlier)) < len(before) + 2 and process.poll() is None:
        time.sleep(0.01)
    time.sleep(0.1)
    process.terminate()
    assert process.wait() == -signal.SIGTERM
    assert snapshot(earlier) == before
