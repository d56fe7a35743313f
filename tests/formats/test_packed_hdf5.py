"""HDF5 whose samples are counts with a scale, and whose names or times are untidy."""

import h5py
import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.formats.hdf5.blocks import TimeBlocks
from seisquiet.formats.times import even_sampling

SECTION = synthetics.layered((20, 80)) + synthetics.gaussian_noise((20, 80), 0.3, 1)
COUNTS = np.rint(1000 * SECTION).astype("i2")


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(counts, **attributes):
    with h5py.File("in.nc", "w") as file:
        file.create_dataset("data", data=counts).attrs.update(attributes)


def true_values(name):
    """What a reader that follows the CF conventions gets."""
    with h5py.File(name) as file:
        attributes = file["data"].attrs
        return file["data"][()] * attributes["scale_factor"] + attributes.get("add_offset", 0)


@pytest.mark.parametrize("offset", [0, 2.5, 1e6])
def test_a_scale_and_an_offset_are_applied_and_restored(offset):
    write(COUNTS, scale_factor=1e-3, add_offset=offset)
    values = true_values("in.nc")
    assert np.allclose(formats.read("in.nc").data, values, rtol=0, atol=1e-6)
    survey.denoise("in.nc", "out.nc", noise="noise.nc")
    survey.denoise("in.nc", "out.npy")
    assert np.allclose(true_values("out.nc"), np.load("out.npy"), rtol=0, atol=1e-5)
    assert np.allclose(true_values("out.nc") + true_values("noise.nc"), values, rtol=0, atol=1e-5)
    assert methods.snr(synthetics.layered((20, 80)), np.load("out.npy") - offset) > 15


@pytest.mark.parametrize("offset", [0, 2.5])
def test_every_declared_null_is_a_hole_and_keeps_its_count(offset):
    counts = COUNTS.copy()
    counts[3, 10:20], counts[9, 40] = -32768, 77
    nulls = {"_FillValue": np.int16(-32768), "missing_value": np.int16([77, 32767])}
    write(counts, scale_factor=1e-3, add_offset=offset, **nulls)
    holes = np.isin(counts, (-32768, 77))
    assert not formats.read("in.nc").data[holes].any()
    survey.denoise("in.nc", "out.nc")
    with h5py.File("out.nc") as file:
        assert np.array_equal(file["data"][()][holes], counts[holes])


def test_optodas_has_its_scale_in_its_header():
    write(COUNTS)
    with h5py.File("in.nc", "r+") as file:
        file["header/dataScale"] = 0.25
    assert np.array_equal(formats.read("in.nc").data, COUNTS / 4)


def test_names_need_not_be_utf_8():
    def latin(text):
        return text.encode("latin-1")

    with h5py.File("in.h5", "w") as file:
        group = file.create_group(latin("Sète"))
        data = group.create_dataset(latin("données"), data=COUNTS)
        group[latin("durée")] = np.arange(80)
        for item in (file, group, data):
            item.attrs[latin("température")] = 3
    survey.denoise("in.h5", "out.h5", "kl")
    with h5py.File("out.h5") as file:
        assert np.array_equal(file[latin("Sète/données")], methods.kl(COUNTS))
        assert file[latin("Sète/données")].attrs[latin("température")] == 3


@pytest.mark.parametrize("step", [0.002, 0.00025, 1 / 3000])
def test_a_step_has_the_digits_that_its_dates_can_show(step):
    dates = 1.6e9 + step * np.arange(500)
    unfinished = np.concatenate([dates, np.zeros(400)])
    for values in (dates, unfinished, np.delete(dates, np.s_[100:130])):
        found = even_sampling(values)[1]
        assert found == (pytest.approx(step, rel=1e-5) if step == 1 / 3000 else step)


def test_no_overlap_is_copied_across_a_gap_in_the_recording():
    blocks = np.arange(4.0)[:, None, None] * np.ones((4, 8, 1))
    with h5py.File("in.h5", "w") as file:
        joined = TimeBlocks(dataset := file.create_dataset("d", data=blocks), 4, gaps=[2])
        joined.fill_overlaps()
        rows = ["".join(f"{value:.0f}" for value in block[:, 0]) for block in dataset]
    assert rows == ["00000011", "00111111", "22222233", "22333333"]
