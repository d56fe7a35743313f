"""HDF5 as instruments and NetCDF write it: named axes, links, scales, filters and locks."""

import re
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main
from seisquiet.formats import Axis
from seisquiet.formats.hdf5 import blocks
from seisquiet.methods import InputError

SECTION = synthetics.layered((40, 90)) + synthetics.gaussian_noise((40, 90), 0.3, 1)
SECTION = SECTION.astype(np.float32)
INTEGERS = np.rint(1000 * SECTION).astype(np.int16)
TIME = Axis(0, 0.002, "Time", "s")


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def by_label(group):
    group["d"].dims[0].label = "Time"
    group.attrs["sampling_rate"] = 500


def by_scale(group):
    group["twt"] = 2.0 * np.arange(90)
    group["twt"].attrs["units"] = "ms"
    group["twt"].make_scale()
    group["d"].dims[0].attach_scale(group["twt"])


def as_prodml(group):
    group["d"].attrs["Dimensions"] = np.array([b"time", b"locus"])
    group["RawDataTime"] = 2000 * np.arange(90)


def with_dates(group):
    group["d"].attrs["DasDimensions"] = ["time step", "locus"]
    group["DasTimeArray"] = 1_457_458_830_195_000_000 + 2_000_000 * np.arange(90, dtype=np.uint64)


def by_the_group(group):
    group.attrs["_dims"] = "time,distance"
    group["_coord_time"] = 1.6e9 + 0.002 * np.arange(90)


def by_tie_points(group):
    group["d"].attrs["dims"] = "('time', 'distance')"
    group["time_indices"], group["time_values"] = [0, 89], [0, 178]
    group["time_values"].attrs["units"] = "milliseconds since 2023-01-01"


def by_a_header(group):
    group.file["header/dimensionNames"] = [b"time", b"distance"]
    group["d"].attrs["dt"] = np.float32(0.002)


@pytest.mark.parametrize(
    "name_axes",
    [by_label, by_scale, as_prodml, with_dates, by_the_group, by_tie_points, by_a_header],
)
def test_a_named_time_axis_is_honoured_with_its_interval(name_axes):
    with h5py.File("in.h5", "w") as file:
        file["a/d"] = SECTION.T
        name_axes(file["a"])
    dataset = formats.read("in.h5")
    assert np.array_equal(dataset.data, SECTION)
    assert dataset.axes[-1].step == pytest.approx(0.002, rel=1e-5)
    assert (dataset.axes[-1].origin, dataset.axes[-1].unit) == (0, "s")
    assert survey.denoise("in.h5", "out.h5", "fx_decon").notes == ()
    with h5py.File("out.h5") as file:
        assert np.array_equal(file["a/d"][()].T, methods.fx_decon(SECTION))
    assert formats.read("in.h5", time_axis=1).data.shape == (90, 40)


@pytest.mark.parametrize(("vector", "reason"), [("time", "length that time"), ("x", "oscillate")])
def test_the_time_axis_is_said_with_its_reason_and_its_remedy(vector, reason):
    with h5py.File("in.h5", "w") as file:
        file["d"], file[vector] = SECTION.T, 0.002 * np.arange(90)
        if vector == "x":
            file["x"].make_scale()
            file["d"].dims[0].attach_scale(file["x"])
    found = survey.info("in.h5")
    assert found.shape == (40, 90)
    (text,) = found.notes or [dict(found.facts)["time"]]
    assert re.fullmatch(rf"axis 0 of \(90, 40\) .*{reason}.*time_axis=1 takes another\)", text)
    assert survey.info("in.h5", time_axis=0).notes == []


@pytest.mark.parametrize("name", ["out.h5", "out.nc"])
def test_a_new_file_keeps_its_axes(name):
    axes = Axis(100, 12.5, "Distance", "m"), Axis(-0.01, 0.00025, "Time", "s")
    formats.write(name, SECTION, like=formats.Dataset(SECTION, axes))
    assert formats.read(name).axes == axes


@pytest.mark.parametrize("shape", [(7, 300), (300, 7), (5, 9, 70), (3, 4, 5, 50)])
def test_blocks_of_any_shape_make_the_round_trip(monkeypatch, shape):
    monkeypatch.setattr(blocks, "_BLOCK_SAMPLES", 150)
    data = np.random.default_rng(0).standard_normal(shape).astype(">f4")
    with h5py.File("in.h5", "w") as file:
        file["d"] = data
    np.save("in.npy", data)
    for axis in range(len(shape)):
        dataset = formats.read("in.h5", time_axis=axis)
        assert np.array_equal(dataset.data, formats.read("in.npy", time_axis=axis).data)
        formats.write("out.h5", 2 * dataset.data, like=dataset, overwrite=True)
        with h5py.File("out.h5") as file:
            assert np.array_equal(file["d"], 2 * data)


def test_a_link_to_another_file_is_refused_and_not_passed_over():
    with h5py.File("in.h5", "w") as file:
        file["d"], file["t"] = h5py.ExternalLink("real.h5", "/d"), np.arange(90.0)
    for variable in (None, "d"):
        with pytest.raises(InputError, match=r"link to /d in real\.h5"):
            formats.read("in.h5", variable=variable)


def test_all_that_leads_to_integers_leads_to_the_result():
    with h5py.File("in.h5", "w") as file:
        file["d"], file["time"] = INTEGERS, 0.002 * np.arange(90)
        file["g/alias"], file["soft"] = file["d"], h5py.SoftLink("/d")
        file["time"].make_scale("time")
        file["d"].dims[1].attach_scale(file["time"])
        file["d"].attrs.update(_FillValue=np.int16(-32767), unit=np.bytes_("counts"))
        file.attrs["main"], file.attrs["part"] = file["d"].ref, file["d"].regionref[3:5, :]
        file.create_dataset("index", data=[file["d"].ref, file["time"].ref], dtype=h5py.ref_dtype)
    survey.denoise("in.h5", "out.h5", "fx_decon", variable="soft")
    expected = methods.fx_decon(INTEGERS)
    with h5py.File("out.h5") as file:
        for key in ("d", "g/alias", "soft", file.attrs["main"], file["index"][0]):
            assert np.array_equal(file[key], expected)
        assert np.array_equal(file["d"][file.attrs["part"]], expected[3:5])
        assert file[file["index"][1]] == file["time"]
        assert h5py.h5ds.is_attached(file["d"].id, file["time"].id, 1)
        assert len(file["time"].attrs["REFERENCE_LIST"]) == 1
        assert file["d"].attrs["_FillValue"].dtype == np.float32
        assert file["d"].attrs["unit"] == b"counts"


def test_the_noise_keeps_the_scale_of_packed_values_but_not_their_offset():
    with h5py.File("in.h5", "w") as file:
        file["d"] = (INTEGERS + 32768.0).astype(np.uint16)
        file["d"].attrs.update(scale_factor=0.001, add_offset=-32.768, valid_min=np.uint16(1))
    survey.denoise("in.h5", "out.h5", "fx_decon", noise="noise.h5")
    with h5py.File("out.h5") as out, h5py.File("noise.h5") as noise:
        assert set(out["d"].attrs) == {"scale_factor", "add_offset", "valid_min"}
        assert set(noise["d"].attrs) == {"scale_factor"}
        assert np.allclose(out["d"][()] + noise["d"][()], INTEGERS + 32768.0)


def test_a_filter_that_is_missing_is_named(monkeypatch):
    with h5py.File("in.h5", "w") as file:
        data = file.create_dataset(
            "d", (20, 50), "f4", chunks=(20, 50), compression=511, allow_unknown_filter=True
        )
        data.id.write_direct_chunk((0, 0), bytes(64))
    monkeypatch.setitem(sys.modules, "hdf5plugin", None)
    with pytest.raises(InputError, match=r"filter 511.*pip install hdf5plugin"):
        formats.read("in.h5")


def test_a_plugins_filter_is_loaded_when_it_is_needed():
    hdf5plugin = pytest.importorskip("hdf5plugin", reason="needs the fibre extra")
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("d", data=SECTION, **hdf5plugin.Zstd())
    command = [sys.executable, "-m", "seisquiet.cli", "denoise", "in.h5", "out.npy"]
    subprocess.run([*command, "--method", "fx-decon"], check=True, capture_output=True)
    assert np.array_equal(np.load("out.npy"), methods.fx_decon(SECTION))


@pytest.mark.skipif(sys.platform == "win32", reason="HDF5 locks files otherwise there")
def test_a_file_that_another_program_holds_is_not_called_damaged():
    script = "import h5py; f = h5py.File('in.h5', 'w'); f['d'] = [1]; f.flush(); print(); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-u", "-c", script], **pipes) as writer:
        writer.stdout.readline()
        with pytest.raises(InputError, match="being written by another program"):
            formats.read("in.h5")
        writer.communicate(b"\n")
    Path("in.h5").write_bytes(Path("in.h5").read_bytes()[:-5])
    with pytest.raises(InputError, match="truncated"):
        formats.read("in.h5")


def test_a_run_on_fibre_data_suggests_transient(capsys):
    with h5py.File("in.h5", "w") as file:
        file["d"] = SECTION.T
        as_prodml(file)
    for flags, suggested in (([], True), (["--transient"], False)):
        assert main(["denoise", "in.h5", "out.h5", "--force", *flags]) == 0
        assert ("--transient would" in capsys.readouterr().err) == suggested
