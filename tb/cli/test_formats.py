"""Good volumes, in every form that the readers take."""
import gzip

import numpy as np
import pytest

from volume_files import (ENCODERS, TYPES, dat_header, meta_header, metaimage, nifti, nrrd_header,
                          sample, vtk, write, write_nrrd)

QUICK = ["image.size=32", "render.projection=max", "view.azimuth=20"]


def check_info(info, voxels, spacing=(1, 1, 1)):
    assert info["size"] == list(voxels.shape[::-1])
    assert info["spacing"] == pytest.approx(spacing)
    assert (info["min"], info["max"]) == (voxels.min(), voxels.max())
    assert info["mean"] == pytest.approx(voxels.astype(float).mean())


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("dtype", TYPES)
def test_every_type_gives_the_same_picture_in_every_format(cubesim, dtype, order):
    expected = cubesim.render(write_nrrd("plain.nrrd", sample()), *QUICK).image
    assert expected.max() > 200
    voxels = sample(dtype, order)
    raw = [write("v.raw", voxels.tobytes()), "raw.size=7,6,5", f"raw.type={dtype}",
           "raw.endian=" + ("big" if order == ">" else "little")]
    files = [write_nrrd("v.nrrd", voxels), write("v.nii", nifti(voxels)),
             write("v.mha", metaimage(voxels)), write("z.MHA", metaimage(voxels, "zlib")),
             write("t.mha", metaimage(voxels, "text")), write("v.vtk", vtk(voxels)),
             write("t.vtk", vtk(voxels, False)), write("v.dat", dat_header(voxels, "v.raw"))]
    named = [write(f"a_7x6x5_{dtype}.raw", voxels.tobytes()), raw[-1]]
    for volume in [*([name] for name in files), raw, named]:
        check_info(cubesim.info(*volume), voxels)
        assert np.array_equal(cubesim.render(*volume, *QUICK).image, expected)


@pytest.mark.parametrize("encoding", ENCODERS)
def test_nrrd_encodings_attached_and_detached(cubesim, tmp_path, encoding):
    voxels = sample("int16", ">")
    check_info(cubesim.info(write_nrrd("v.nrrd", voxels, encoding)), voxels)
    (tmp_path / "a földer").mkdir()
    write("a földer/v.dat", ENCODERS[encoding](voxels))
    header = write("a földer/V.NHDR", nrrd_header(voxels, encoding, "data file: v.dat"))
    check_info(cubesim.info(header), voxels)


@pytest.mark.parametrize("field, junk", [("byte skip: 3", b"abc"), ("byte skip: -1", b"x" * 999),
                                         ("line skip: 2", b"one\ntwo\n")])
def test_nrrd_skips(cubesim, field, junk):
    write("v.raw", junk + sample().tobytes())
    header = write("v.nhdr", nrrd_header(sample(), "raw", field, "data file: v.raw"))
    check_info(cubesim.info(header), sample())


@pytest.mark.parametrize("files", ["s%02d 1 5 1", "LIST 2\n" + "s0{}\n" * 5,
                                   "SKIPLIST\n" + "-1 S0{}\n" * 5])
def test_nrrd_slices_in_several_files(cubesim, files):
    for z, voxels in enumerate(sample()):
        write(f"s{z + 1:02}", voxels.tobytes())
    header = write("v.nhdr", nrrd_header(sample(), "raw", "data file: " + files.format(*"12345")))
    check_info(cubesim.info(header), sample())


def test_raw_parameters_come_before_the_name_one_by_one(cubesim):
    check_info(cubesim.info(write("a_7x6x5_int16.raw", sample().tobytes()), "raw.type=uint8"),
               sample())
    check_info(cubesim.info(write("a_1x1x1_int16.raw", sample("int16").tobytes()),
                            "raw.size=7,6,5"), sample("int16"))


def test_gzip_around_a_whole_header_is_refused(cubesim):
    name = write("v.mha.gz", gzip.compress(metaimage(sample())))
    assert "v.mha.gz: only NIfTI and raw files are read gzipped" in cubesim.refusal("info", name)


def test_spacing_is_the_length_of_an_axis(cubesim):
    fields = ["space: LPS", "space directions: (-2,0,0) (0,3,4) (0,-0.4,0.3)"]
    check_info(cubesim.info(write_nrrd("v.nrrd", sample(), "raw", *fields)), sample(), (2, 5, 0.5))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_header_and_configuration_as_windows_saves_them(cubesim, encoding):
    write("v.raw", sample().tobytes())
    text = nrrd_header(sample(), "raw", "", "spacings: 1 2 3 ", "data file: v.raw")
    header = write("v.nhdr", text.replace("\n", "\r\n").encode(encoding))
    check_info(cubesim.info(header), sample(), (1, 2, 3))
    config = write("c.toml", "[image]\r\n\r\nsize = 9\r\n".encode(encoding))
    assert cubesim.render(header, "--config", config).image.shape == (9, 9, 3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", " \n\n"])
def test_every_kind_of_header_as_editors_save_it(cubesim, encoding, line_end):
    write("é v.raw", sample().tobytes())
    for name, text in {"v.mhd": meta_header(sample(), "é v.raw", "ElementSpacing = 1 2.5 3"),
                       "t.mha": metaimage(sample(), "text", "ElementSize = 1 2.5 3").decode(),
                       "v.vtk": vtk(sample(), False, "1 2.5 3").decode(),
                       "v.dat": dat_header(sample(), "é V.RAW", "1 2.5 3")}.items():
        write(name, text.replace("\n", line_end).encode(encoding))
        check_info(cubesim.info(name), sample(), (1, 2.5, 3))


@pytest.mark.parametrize("encoding", ["ascii", "hex"])
def test_nrrd_of_text_in_utf16(cubesim, encoding):
    text = nrrd_header(sample(), encoding, "") + ENCODERS[encoding](sample()).decode()
    check_info(cubesim.info(write("v.nrrd", text.encode("utf-16"))), sample())


@pytest.mark.parametrize("encoding", ["gzip", "bzip2"])
def test_streams_in_a_row_read_as_one(cubesim, encoding):
    data = b"".join(map(ENCODERS[encoding], sample()))
    write("v.nrrd", nrrd_header(sample(), encoding, "").encode() + data)
    check_info(cubesim.info("v.nrrd"), sample())


@pytest.mark.parametrize("data, field", [
    ("s %02d 1 5 1", "HeaderSize = 3"), ("s %02d", "HeaderSize = -1"),
    ("LIST\n" + "\n".join(f"s 0{z + 1}" for z in range(5)), "HeaderSize = 3")])
def test_metaimage_slices_in_files_with_headers(cubesim, data, field):
    for z, voxels in enumerate(sample()):
        write(f"s {z + 1:02}", b"abc" + voxels.tobytes())
    header = write("v.mhd", meta_header(sample(), data, field))
    assert np.array_equal(cubesim.render(header, *QUICK).image,
                          cubesim.render(write_nrrd("v.nrrd", sample()), *QUICK).image)


def test_metaimage_keeps_its_place_in_space(cubesim):
    write("v.mha", metaimage(sample(), "raw", "ElementSpacing = 1 2 3", "Offset = 4 5 6",
                             "TransformMatrix = 0 1 0 -1 0 0 0 0 1"))
    run = cubesim.results("voxelize", "builtin:sphere-1", "--into", "v.mha",
                          "voxelizer.placement=fit")
    header = (run.folder / "volume.nrrd").read_bytes().replace(b"-0,", b"0,")
    assert b"(0,1,0) (-2,0,0) (0,0,3)" in header and b"(4,5,6)" in header


@pytest.mark.parametrize("binary", [True, False])
def test_vtk_cells_fields_and_further_arrays(cubesim, binary):
    plain = vtk(sample("int16"), binary)
    for content in [
            plain.replace(b"7 6 5", b"8 7 6").replace(b"POINT_DATA", b"CELL_DATA"),
            plain.replace(b"A title", b""), plain.replace(b"A title", b"ascii"),
            plain.replace(b"SCALARS values short 1\nLOOKUP_TABLE default",
                          b"FIELD FieldData 1\nvalues 1 210 short"),
            plain.replace(b"SCALARS values short 1\nLOOKUP_TABLE default",
                          b"FIELD FieldData 2\nvalues 1 210 short")
            + b"\nmore 1 210 short\n" + plain.split(b"default\n")[1],
            plain + b"\n" + plain[plain.index(b"SCALARS"):]]:
        check_info(cubesim.info(write("v.vtk", content)), sample("int16"))


def test_nifti_compressed_scaled_and_paired(cubesim):
    voxels = sample("int16")
    write("v.nii", nifti(sample("uint8")))  # Must not be taken for its compressed namesake.
    write("v.nii.gz", gzip.compress(nifti(voxels, (0.5, 1, 2), scale=(-2, 10))))
    check_info(cubesim.info("v.nii.gz"), voxels * -2 + 10, (0.5, 1, 2))
    write("p.hdr", nifti(voxels, magic=b"ni1"))
    write("p.img", voxels.tobytes())
    for name in ["p.hdr", "p.img"]:
        check_info(cubesim.info(name), voxels)


def test_time_steps_share_one_range(cubesim):
    series = write_nrrd("v.nrrd", np.stack([sample() // 2, sample()]))
    assert cubesim.info(series)["frames"] == 2
    first = cubesim.render(series, *QUICK, "time.step=0")
    second = cubesim.render(series, *QUICK, "time.step=1")
    assert first.image.sum() / second.image.sum() == pytest.approx(0.5, abs=0.01)
    assert "last step is 1" in cubesim.refusal("render", series, "time.step=2")


def test_nan_is_empty_and_reported(cubesim):
    voxels = sample("float32")
    expected = cubesim.render(write_nrrd("a.nrrd", voxels), *QUICK).image
    voxels[2, 2, 2:4] = -40, 60
    plain = cubesim.render(write_nrrd("b.nrrd", voxels), *QUICK).image
    voxels[2, 2, 2:4] = np.nan, np.inf
    result = cubesim.render(write_nrrd("c.nrrd", voxels), *QUICK)
    assert "2 voxels are not finite" in result.stderr
    assert np.array_equal(result.image, plain) and not np.array_equal(plain, expected)


@pytest.mark.parametrize("arch", ["cube3", "raycast"])
@pytest.mark.parametrize("voxels", [np.full((4, 4, 4), 7, "uint8"), sample()[0],
                                    np.ones((1, 1, 1), "uint8")], ids=["constant", "slice", "dot"])
def test_degenerate_volumes_show(cubesim, arch, voxels):
    assert cubesim.render(write_nrrd("v.nrrd", voxels), "--arch", arch).image.max() > 50
