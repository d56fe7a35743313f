"""Bands, times and add-back for every method; holes in files; and the warning of lost signal."""

import shlex

import numpy as np
import pytest

from seisquiet import formats, methods, survey, synthetics
from seisquiet.cli import main
from seisquiet.core.arrays import rms
from seisquiet.formats import Axis, Dataset
from seisquiet.methods import InputError, snr

CLEAN = synthetics.layered((96, 250))
NOISY = CLEAN + synthetics.gaussian_noise(CLEAN.shape, 0.5, 1)
DEAD = synthetics.trace_runs(CLEAN.shape, 1, 0.3)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(data, method="auto", **keywords):
    np.save("in.npy", data)
    done = survey.denoise("in.npy", "out.npy", method, interval=0.004, overwrite=True, **keywords)
    return np.load("out.npy"), done


@pytest.mark.parametrize("method", ["auto", "fx_spf"])
def test_only_the_band_changes(method):
    whole, part = (
        np.fft.rfft((NOISY - run(NOISY, method, frequencies=band)[0]) * np.hanning(250))
        for band in (None, (20, 60))
    )
    assert snr(abs(whole[:, 27:53]), abs(part[:, 27:53])) > 40
    assert rms(abs(part[:, np.r_[:18, 63:126]])) < 0.003 * rms(abs(whole))


@pytest.mark.parametrize(("origin", "step", "unit"), [(1, 0.004, "s"), (1000, 4, "ms")])
def test_only_the_times_change_and_the_printed_command_repeats_it(origin, step, unit, capsys):
    formats.write("in.rsf", NOISY, like=Dataset(NOISY, (Axis(), Axis(origin, step, "Time", unit))))
    assert main(["denoise", "in.rsf", "out.rsf", "--times", "1.2", "1.6"]) == 0
    result = formats.read("out.rsf").data
    outside = np.r_[:51, 150:250]
    assert np.array_equal(result[:, outside], NOISY[:, outside])
    assert snr(methods.auto(NOISY)[:, 60:140], result[:, 60:140]) > 100
    assert 0 < rms((result - NOISY)[:, 52]) < 0.3 * rms((result - NOISY)[:, 70])
    assert main([*shlex.split(capsys.readouterr().out)[1:], "--force"]) == 0
    assert np.array_equal(formats.read("out.rsf").data, result)


def test_add_back_returns_its_share_but_not_into_mutes():
    data = NOISY * (np.arange(250) > 20)
    whole, first = run(data, "fx_spf")
    part, second = run(data, "fx_spf", add_back=0.25, noise="noise.npy")
    assert np.allclose(part, 0.75 * whole + 0.25 * data, atol=1e-5)
    assert np.allclose(part + np.load("noise.npy"), data, atol=1e-5)
    assert second.removed == pytest.approx(0.75 * first.removed)
    assert not run(data, "fx_spf", frequencies=(10, 50))[0][:, :21].any()


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"frequencies": (60, 20)}, "lower first"),
        ({"frequencies": (200, 300)}, "between 0 and 124"),
        ({"frequencies": 30}, "two numbers"),
        ({"times": (200, 800)}, "in s between 0 and 0.996"),
        ({"times": (0, float("nan"))}, "finite"),
        ({"add_back": 30}, "from 0 to 1"),
    ],
)
def test_a_bad_control_is_refused(keywords, message, tmp_path):
    with pytest.raises(InputError, match=message):
        run(NOISY, **keywords)
    assert [path.name for path in tmp_path.iterdir()] == ["in.npy"]


def test_a_band_needs_a_sample_interval():
    np.save("in.npy", NOISY)
    with pytest.raises(InputError, match="give interval"):
        survey.denoise("in.npy", "out.npy", frequencies=(5, 40))


@pytest.mark.parametrize("interpolate", [False, True])
def test_auto_gets_a_files_holes_as_they_are(interpolate):
    data = NOISY * ~DEAD
    result, done = run(data, interpolate=interpolate, noise="noise.npy")
    assert np.array_equal(result, methods.auto(data, interpolate=interpolate))
    assert result[DEAD[:, 0]].any() == interpolate
    assert np.array_equal(np.load("noise.npy"), (data - result) * ~DEAD)
    assert done.notes == ()


def test_missing_samples_are_holes_and_unfilled_traces_are_noted():
    data = NOISY.copy()
    data[10:14, 50:52], data[40:70] = np.nan, 0
    result, _ = run(data, fill_missing=True)
    assert np.array_equal(result, methods.auto(np.ma.masked_invalid(data)).filled(0))
    result, done = run(data, fill_missing=True, interpolate=True)
    assert result[10:14].all()
    assert "30 dead traces" in done.notes[0]


@pytest.mark.parametrize(("method", "name"), [("fx_spf", "lambda_x"), ("fk_wiener", "sigma")])
@pytest.mark.parametrize("dead", [DEAD, np.arange(96)[:, None] % 2 == 1])
def test_the_fill_does_not_hide_the_noise(method, name, dead):
    whole, holed = (run(data, method)[1].settings[name] for data in (NOISY, NOISY * ~dead))
    assert holed == pytest.approx(whole, rel=0.2)


def test_a_run_warns_only_if_it_removes_events():
    assert "looks like signal" in run(NOISY, "kl", rank=1)[1].notes[0]
    assert run(NOISY)[1].notes == ()
    assert run(CLEAN + synthetics.mixed_noise(CLEAN.shape, 0.7, 1))[1].notes == ()


@pytest.mark.parametrize("make", [synthetics.mixed_noise, synthetics.wild_noise])
def test_the_blind_ranking_follows_the_true_one_in_real_noise(make):
    np.save("clean.npy", CLEAN)
    np.save("in.npy", CLEAN + 0.1 * (NOISY - CLEAN) + make(CLEAN.shape, 1, 2))
    blind, true = (
        survey.compare("in.npy", ["fk_wiener", "auto", "tx_apf"], clean=clean).ranking
        for clean in (None, "clean.npy")
    )
    decibels = {run.method: run.score for run in true}
    # A near tie may go either way.
    assert np.diff([decibels[run.method] for run in blind]).max() < 1


def test_a_comparison_names_the_repairs_that_auto_could_make():
    np.save("in.npy", NOISY + synthetics.wild_noise(CLEAN.shape, 5, 2))
    assert "(remove with outliers=True)" in survey.compare("in.npy", ["auto", "kl"]).notes[-1]
    assert "outliers" not in " ".join(survey.compare("in.npy", "kl").notes)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_a_trace_that_is_too_few_to_filter_comes_back_whole_with_a_note(dtype):
    trace = np.random.default_rng(0).standard_normal(100).astype(dtype)
    result, done = run(trace)
    assert np.array_equal(result, trace)
    assert "too few" in done.notes[0]
