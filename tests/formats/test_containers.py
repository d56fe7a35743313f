"""Compressed files, .npz, HDF5 and raw floats, and the formats that are not read."""

import bz2
import gzip
import io
import lzma
import shutil
import struct
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main
from seisquiet.formats.hdf5 import blocks
from seisquiet.methods import InputError

CUBE = synthetics.layered((5, 40, 64)) + synthetics.gaussian_noise((5, 40, 64), 0.3, 1)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def expected():
    return methods.fxy_spf(CUBE)


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
@pytest.mark.parametrize("kind", ["sgy", "su", "rsf", "npy", "mat", "h5"])
def test_a_compressed_file_gives_the_plain_files_result(expected, kind, suffix, module):
    formats.write(f"in.{kind}", CUBE)
    Path(f"in.{kind}.{suffix}").write_bytes(module.compress(Path(f"in.{kind}").read_bytes()))
    survey.denoise(f"in.{kind}.{suffix}", f"out.{kind}.{suffix}", "fxy_spf")
    assert len(names()) == 3
    Path(f"out.{kind}").write_bytes(module.decompress(Path(f"out.{kind}.{suffix}").read_bytes()))
    assert np.array_equal(formats.read(f"out.{kind}").data, expected)


def test_a_dataset_from_a_compressed_file_can_still_be_written_like_it():
    formats.write("in.sgy.gz", CUBE)
    dataset = formats.read("in.sgy.gz")
    formats.write("out.sgy", dataset.data, like=dataset)
    assert Path("out.sgy").read_bytes() == gzip.decompress(Path("in.sgy.gz").read_bytes())


@pytest.mark.parametrize("inside", [True, False])
def test_a_truncated_compressed_file_is_refused_by_its_own_name(inside):
    formats.write("a.sgy", CUBE)
    content = Path("a.sgy").read_bytes()
    Path("a.sgy.gz").write_bytes(
        gzip.compress(content[:-9]) if inside else gzip.compress(content)[:-9]
    )
    with pytest.raises(InputError, match=r"^a\.sgy\.gz is truncated"):
        survey.denoise("a.sgy.gz", "out.sgy")
    assert names() == ["a.sgy", "a.sgy.gz"]


@pytest.mark.parametrize("name", ["in.npy.gz", "in.npz", "in.h5"])
def test_unpacking_takes_little_memory_and_is_refused_before_it_fills_the_disk(monkeypatch, name):
    zeros = np.zeros((100, 1000, 250), np.float32)
    if name == "in.h5":
        with h5py.File(name, "w") as file:
            file.create_dataset("data", data=zeros, compression="gzip")
    elif name == "in.npz":
        np.savez_compressed(name, zeros)
    else:
        with gzip.open(name, "wb", 1) as file:
            np.save(file, zeros)
    tracemalloc.start()
    assert survey.info(name).shape == zeros.shape
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.7 * zeros.nbytes

    usage, used = shutil.disk_usage("."), []

    def small_disk(_):
        used.append(sum(path.stat().st_size for path in Path().glob(".seisquiet-*/*")))
        return usage._replace(free=80 * 10**6)

    monkeypatch.setattr(shutil, "disk_usage", small_disk)
    with pytest.raises(InputError, match="would fill the disk"):
        survey.denoise(name, "out.npy")
    assert (max(used), names()) == (0, [name])


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_an_npz_keeps_its_other_arrays(expected, save):
    save("in.npz", dt=0.004, cube=CUBE, title="a test", objects=np.array([{}], object))
    survey.denoise("in.npz", "out.npz", "fxy_spf")
    with np.load("out.npz") as arrays:
        assert list(arrays) == ["dt", "cube", "title", "objects"]
        assert np.array_equal(arrays["cube"], expected)
        assert arrays["title"] == "a test"
    save("two.npz", a=CUBE, b=-CUBE)
    with pytest.raises(InputError, match="a, b; choose one with variable"):
        formats.read("two.npz")
    assert np.array_equal(formats.read("two.npz", variable="b").data, -CUBE)


@pytest.mark.parametrize("chunks", [None, (2, 3, 4)])
@pytest.mark.parametrize(("axis", "order"), [(None, (0, 1, 2)), (0, (2, 1, 0)), (1, (0, 2, 1))])
def test_hdf5_keeps_its_groups_attributes_and_chunks(monkeypatch, chunks, axis, order):
    monkeypatch.setattr(blocks, "_BLOCK_SAMPLES", 1000)
    integers = np.rint(1000 * CUBE).astype(">i2")
    with h5py.File("in.h5", "w") as file:
        stored = file.create_dataset("survey/cube", data=integers.transpose(order), chunks=chunks)
        stored.attrs["unit"], file["time"] = "counts", np.arange(64)
    survey.denoise("in.h5", "out.h5", "fxy_spf", time_axis=axis, variable="/survey/cube")
    with h5py.File("out.h5") as file:
        result = file["survey/cube"]
        assert (result.attrs["unit"], result.chunks, file["time"][-1]) == ("counts", chunks, 63)
        assert np.array_equal(result, methods.fxy_spf(integers).transpose(order))


def test_hdf5_whose_samples_lie_in_another_file_is_refused():
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("data", data=CUBE, external=[("samples.bin", 0, CUBE.nbytes)])
    with pytest.raises(InputError, match="other files"):
        survey.denoise("in.h5", "out.h5")


@pytest.mark.parametrize("stored", ["<f4", ">f4", "<f8"])
@pytest.mark.parametrize("shape", ["--shape 5,40,64", "--shape=5,40,64"])
def test_raw_floats_are_read_by_their_shape(expected, stored, shape):
    CUBE.astype(stored).tofile("in.f32")
    assert main(["denoise", *shape.split(), "in.f32", "out.f32", "--method", "fxy-spf"]) == 0
    assert np.array_equal(np.fromfile("out.f32", stored), expected.ravel())


def test_a_wrong_shape_is_refused_and_a_reversed_one_noticed():
    CUBE[0].tofile("in.bin")
    for shape in (None, (40, 60), (40, 0), "big"):
        with pytest.raises(InputError, match="shape"):
            formats.read("in.bin", shape=shape)
    assert survey.info("in.bin", shape=(40, 64)).notes == []
    assert "reversed" in survey.info("in.bin", shape=(64, 40)).notes[0]


@pytest.mark.parametrize(
    ("name", "advice"), [("a.SGD", "segdread"), ("a.sac.gz", "obspy"), ("a.xyz", "convert")]
)
def test_another_format_is_told_how_to_convert(name, advice):
    Path(name).write_bytes(b"anything")
    with pytest.raises(InputError, match=advice):
        formats.read(name)


@pytest.mark.parametrize("string_first", [True, False])
def test_a_mat_file_may_hold_an_object(expected, string_first):
    def element(code, body):
        return struct.pack("<2I", code, len(body)) + body + bytes(-len(body) % 8)

    opaque_class, unsigned_class = (element(6, struct.pack("<2I", code, 0)) for code in (17, 13))
    size, value = element(5, struct.pack("<2i", 1, 1)), element(6, bytes(4))
    labels = element(1, b"title") + element(1, b"MCOS") + element(1, b"string")
    string = element(
        14, opaque_class + labels + element(14, unsigned_class + size + element(1, b"") + value)
    )
    scipy.io.savemat(file := io.BytesIO(), {"data": CUBE.T}, do_compression=True)
    header, array = file.getvalue()[:128], file.getvalue()[128:]
    Path("in.mat").write_bytes(header + (string + array if string_first else array + string))
    survey.denoise("in.mat", "out.mat", "fxy_spf")
    assert string in Path("out.mat").read_bytes()
    assert np.array_equal(formats.read("out.mat").data, expected)
