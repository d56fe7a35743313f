"""Every method takes the arrays of xarray, DASCore and ObsPy, and returns their like."""

import subprocess
import sys
import warnings

import numpy as np
import pytest

from seisquiet import methods, synthetics
from seisquiet.methods import InputError
from seisquiet.methods.registry import denoisers

SECTION = synthetics.layered((20, 64)) + synthetics.gaussian_noise((20, 64), 0.3, 1)
CUBE = synthetics.layered((6, 10, 40)) + synthetics.gaussian_noise((6, 10, 40), 0.3, 1)


def library(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return pytest.importorskip(name, reason=f"needs {name}")


@pytest.mark.parametrize("name", denoisers())
def test_every_denoiser_filters_a_data_array_along_its_time(name):
    method, xarray = getattr(methods, name), library("xarray")
    coordinates = {"twt": 4 * np.arange(40), "xline": np.arange(10) + 300}
    data = xarray.DataArray(CUBE.T, coordinates, ("twt", "xline", "iline"), "amplitude", {"a": 1})
    assert method(data).identical(data.copy(data=method(CUBE).T))


@pytest.mark.parametrize("dims", [("channel", "time"), ("depth", "time"), ("x", "z"), ("a", "b")])
def test_time_is_found_by_name_and_is_otherwise_last(dims):
    data = library("xarray").DataArray(SECTION, dims=dims)
    expected = data.copy(data=methods.fx_decon(SECTION))
    assert methods.fx_decon(data).identical(expected)
    assert methods.fx_decon(data.T).identical(expected.T) == (dims != ("a", "b"))


def test_dates_show_the_time_and_nan_is_a_hole():
    dates = np.datetime64("2020-01-01") + np.arange(64) * np.timedelta64(2, "ms")
    data = library("xarray").DataArray(SECTION.T.copy(), {"when": dates}, ("when", "where"))
    data[10:20, 5] = np.nan
    expected = methods.auto(np.ma.masked_invalid(data.values.T)).filled(np.nan).T
    assert np.array_equal(methods.auto(data), expected, equal_nan=True)
    assert np.isfinite(methods.auto(data, interpolate=True)).all()
    assert methods.auto(data.expand_dims(["shot", "line"])).shape == (1, 1, 64, 20)


def test_slopes_tuning_and_findings_follow_the_time_too():
    spiky = SECTION + 60 * (np.arange(SECTION.size) == 7 * 64 + 30).reshape(SECTION.shape)
    data = library("xarray").DataArray(spiky.T, dims=("time", "x"))
    slope = methods.pwd_slope(data)
    assert np.array_equal(slope.values.T, methods.pwd_slope(spiky))
    assert np.array_equal(methods.flatten(data, slope).T, methods.flatten(spiky, slope.values.T))
    assert methods.tune("fx_spf", data) == methods.tune("fx_spf", spiky)
    assert methods.diagnose(data).outliers.tolist() == [7]
    assert methods.leakage(data, methods.kl(data)) == methods.leakage(spiky, methods.kl(spiky))


def test_a_patch_keeps_its_coordinates_and_attributes():
    patch = library("dascore").get_example_patch(shape=(20, 64)).new(data=SECTION)
    for own, expected in ((patch, methods.auto(SECTION)), (patch.T, methods.auto(SECTION).T)):
        result = methods.auto(own)
        assert (result.dims, result.coords, result.attrs) == (own.dims, own.coords, own.attrs)
        assert np.array_equal(result.data, expected)


def stream(traces, channels, rate=500):
    obspy = library("obspy")
    headers = (
        {"channel": c, "station": str(k), "sampling_rate": rate} for k, c in enumerate(channels)
    )
    return obspy.Stream([obspy.Trace(t.copy(), h) for t, h in zip(traces, headers, strict=True)])


@pytest.mark.parametrize("channels", [["GHZ"] * 20, [f"{k:03}" for k in range(20)], [""] * 20])
def test_a_stream_keeps_its_headers_and_is_not_changed(channels):
    given = stream((100 * SECTION).astype("i4"), channels)
    before, result = given.copy(), methods.auto(given)
    assert given == before
    assert [trace.stats for trace in result] == [trace.stats for trace in given]
    assert np.array_equal([trace.data for trace in result], methods.auto(np.array(given)))


def test_each_component_of_a_stream_is_filtered_alone():
    both = np.stack([SECTION, -5 * SECTION[::-1]], axis=1)
    both[3, 1, 30] += 400
    given = stream(both.reshape(40, 64), ["GHZ", "GHN"] * 20)
    result = np.array([trace.data for trace in methods.auto(given)]).reshape(both.shape)
    assert all(np.array_equal(result[:, k], methods.auto(both[:, k])) for k in range(2))
    assert methods.diagnose(given).outliers.tolist() == [7]


def test_traces_may_differ_in_length_but_not_in_rate():
    given = stream([*SECTION[:-1], SECTION[-1, :50]], ["GHZ"] * 20)
    assert [len(trace) for trace in methods.fx_decon(given)] == [64] * 19 + [50]
    given[3].stats.sampling_rate = 250
    with pytest.raises(InputError, match="resample"):
        methods.auto(given)


def test_none_of_the_libraries_is_imported():
    code = "import seisquiet.methods as m, sys; m.kl([[1, 2], [3, 5]]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"xarray", "dascore", "obspy"} & set(loaded.stdout.split())
