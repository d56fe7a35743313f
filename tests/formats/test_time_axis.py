"""Every format of arrays finds its axis of time in the same way."""

from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io

from seisquiet import formats, methods, survey, synthetics
from seisquiet.benchmarks import records
from seisquiet.formats import Axis, Dataset
from seisquiet.formats.time_axis import choose_time_axis
from seisquiet.methods import InputError

CLEAN = synthetics.layered((50, 140))
SECTION = CLEAN + synthetics.gaussian_noise(CLEAN.shape, 0.3, 1)
WHITE = synthetics.gaussian_noise(CLEAN.shape, 1, 2)  # Its samples cannot show their time.
TIMES = 0.1 + 0.002 * np.arange(140)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, array, **others):
    """Write an array as its own library would, and return the keywords that reading it needs."""
    suffix = Path(name).suffix
    if suffix == ".npy":
        np.save(name, array)
    elif suffix == ".npz":
        np.savez(name, d=array, **others)
    elif suffix == ".mat":
        scipy.io.savemat(name, {"d": array, **others})
    elif suffix == ".h5":
        with h5py.File(name, "w") as file:
            file["d"] = array
            for key, value in others.items():
                (file if np.ndim(value) else file.attrs)[key] = value
    elif suffix == ".txt":
        np.savetxt(name, array)
    else:
        np.ascontiguousarray(array).tofile(name)
        return {"shape": array.shape}
    return {}


@pytest.mark.parametrize("time_first", [False, True])
@pytest.mark.parametrize("suffix", [".npy", ".npz", ".mat", ".h5", ".txt", ".bin"])
def test_the_samples_show_the_time_in_either_order(suffix, time_first):
    keywords = save(f"in{suffix}", SECTION.T if time_first else SECTION)
    done = survey.denoise(f"in{suffix}", f"out{suffix}", **keywords)
    result = formats.read(f"out{suffix}", time_axis=0 if time_first else 1, **keywords).data
    assert methods.snr(methods.auto(SECTION), result) > 100
    is_customary = time_first == (suffix in (".mat", ".txt"))
    assert any("time_axis=" in note for note in done.notes) != is_customary


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (0, 2, 1)])
def test_the_time_of_a_cube_may_be_any_axis(order):
    cube = synthetics.layered((20, 30, 90))
    np.save("in.npy", cube.transpose(order))
    assert np.array_equal(formats.read("in.npy").data, cube)


@pytest.mark.parametrize("suffix", [".npy", ".mat"])
def test_samples_that_cannot_tell_follow_the_custom_and_the_flag_comes_first(suffix):
    save(f"white{suffix}", WHITE)
    assert formats.read(f"white{suffix}").data.shape[-1] == {".npy": 140, ".mat": 50}[suffix]
    save(f"in{suffix}", SECTION)
    assert np.array_equal(formats.read(f"in{suffix}", time_axis=0).data, SECTION.T)


@pytest.mark.parametrize("suffix", [".npz", ".mat", ".h5"])
@pytest.mark.parametrize("array", [WHITE, WHITE.T])
@pytest.mark.parametrize(
    ("beside", "time"),
    [
        ({"t": TIMES}, Axis(0.1, 0.002, "Time", "s")),
        ({"time": TIMES.astype("f4") - TIMES[0].astype("f4")}, Axis(0, 0.002, "Time", "s")),
        ({"t_ms": 2.0 * np.arange(140)}, Axis(0, 0.002, "Time", "s")),
        ({"twt": 2.0 * np.arange(140)}, Axis()),
        ({"nt": 140, "dt": 0.0005}, Axis(0, 0.0005, "Time", "s")),
        ({"Iterations": 140, "fs": 250}, Axis(0, 0.004, "Time", "s")),
    ],
)
def test_what_lies_beside_an_array_gives_its_axis_and_its_interval(suffix, array, beside, time):
    save(f"in{suffix}", array, **beside)
    found = formats.read(f"in{suffix}")
    assert np.array_equal(found.data, WHITE)
    assert found.axes[-1] == time


def test_a_short_axis_is_not_time_even_by_name_and_a_count_of_shots_is_no_label():
    with h5py.File("in.nc", "w") as file:
        file.create_dataset("d", data=WHITE.T[None]).attrs["dims"] = "time,depth,x"
    assert np.array_equal(formats.read("in.nc").data, WHITE)
    save("in.mat", SECTION.T, ns=50, n_samples=50)
    assert np.array_equal(formats.read("in.mat").data, SECTION)


def test_a_label_counts_before_the_samples():
    save("in.npz", SECTION, t=0.002 * np.arange(50))
    assert np.array_equal(formats.read("in.npz").data, SECTION.T)


@pytest.mark.parametrize("suffix", [".npz", ".mat", ".csv"])
@pytest.mark.parametrize("step", [0.00025, 0.5])
def test_a_new_file_keeps_its_times(suffix, step):
    axes = Axis(), Axis(-0.5, step, "Time", "s")
    formats.write(f"out{suffix}", WHITE, like=Dataset(WHITE, axes))
    assert formats.read(f"out{suffix}").axes == axes


@pytest.mark.parametrize("suffix", [".npy", ".mat", ".h5"])
@pytest.mark.parametrize("index", [np.s_[..., None], np.s_[None], np.s_[None, ..., None]])
def test_an_axis_of_length_one_is_never_time(suffix, index):
    save(f"in{suffix}", (WHITE.T if suffix == ".mat" else WHITE)[index])
    assert np.array_equal(formats.read(f"in{suffix}").data, WHITE)


@pytest.mark.parametrize("suffix", [".npy", ".mat", ".h5"])
@pytest.mark.parametrize("axis", [0, -1])
def test_three_components_are_not_time(suffix, axis):
    components = np.array([SECTION, -2 * SECTION, SECTION[::-1]])
    save(f"in{suffix}", np.moveaxis(components, 0, axis))
    survey.denoise(f"in{suffix}", f"out{suffix}", "fx_decon")
    assert np.array_equal(formats.read(f"out{suffix}").data, methods.fx_decon(components))


def test_the_clean_data_is_read_in_the_order_of_the_input():
    noisy = synthetics.layered((60, 60)) + synthetics.gaussian_noise((60, 60), 0.3, 1)
    blank = synthetics.gaussian_noise((60, 60), 1, 2)
    save("in.npy", noisy.T)
    save("clean.npy", blank.T)
    (run,) = survey.compare("in.npy", "kl", clean="clean.npy").ranking
    assert run.score == pytest.approx(methods.snr(blank, methods.kl(noisy)), abs=1e-3)


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_units_nulls_and_missing_samples_never_turn_an_array(scale):
    data = SECTION.astype(float) * scale
    data[5, 7], data[20:23] = np.nan, 0
    assert choose_time_axis(data, None, None, 0).axis == 1
    data[:, :30] = -999.25 * scale
    assert choose_time_axis(data, None, None, -1).axis == 1


def test_no_random_record_is_turned_against_the_custom_and_most_show_their_time():
    drawn = [records.draw(seed).noisy for seed in range(150)]
    assert all(choose_time_axis(data, None, None, -1).axis == data.ndim - 1 for data in drawn)
    assert np.mean([choose_time_axis(data.T, None, None, -1).axis == 0 for data in drawn]) > 0.85


@pytest.mark.parametrize(
    "name", ["31_81_PR.sgy", "cdp700.su", "real_gather.sgy", "viking_small.segy"]
)
def test_real_records_show_their_time(name, gather_folder):
    data = formats.read(gather_folder / name, ignore_geometry=True).data
    for suffix in (".npy", ".mat"):
        for stored in (data, data.T):
            save(f"in{suffix}", stored)
            assert np.array_equal(formats.read(f"in{suffix}").data, data)


def test_the_clean_array_can_be_named_and_is_never_the_input():
    np.savez("both.npz", noisy=SECTION, truth=CLEAN)
    expected = methods.snr(CLEAN, methods.kl(SECTION))
    for clean in (None, "both.npz"):
        found = survey.compare(
            "both.npz", "kl", variable="noisy", clean=clean, clean_variable="truth"
        )
        assert found.ranking[0].score == pytest.approx(expected, abs=1e-3)
    np.save("copy.npy", SECTION)
    for clean in ("both.npz", "copy.npy"):
        with pytest.raises(InputError, match=r"the input itself.*clean_variable"):
            survey.compare("both.npz", "kl", variable="noisy", clean=clean)
