"""Damped rank reduction and structure-oriented smoothing."""

import numpy as np
import pytest

from seisquiet import methods, scoring, synthetics
from seisquiet.methods import snr
from seisquiet.methods.baselines.plain import along_slopes
from seisquiet.methods.planewave.slopes import slopes_between


def plane_wave(slope_y, slope_x, shape=(12, 14, 64)):
    y, x, t = np.indices(shape)
    return np.cos(2 * np.pi * 5 / 64 * (t - slope_y * y - slope_x * x)).astype(np.float32)


def test_fxy_ssa_agrees_with_an_independent_program(reference_folder):
    with np.load(reference_folder / "damped_rank.npz") as arrays:
        windows = {"window_y": 12, "window_x": 14, "window_t": 64}
        result = methods.fxy_ssa(arrays["input"], rank=3, damping=4, **windows)
        assert snr(arrays["expected"], result) > 60


@pytest.mark.parametrize("traces", [9, 24])
def test_damping_follows_its_equation(traces):
    noisy = synthetics.gaussian_noise((traces, 16), 1, 0)
    spectrum, index = (
        np.fft.rfft(noisy),
        np.add.outer(*map(np.arange, [traces // 2 + 1, (traces + 1) // 2])),
    )
    for values in spectrum.T:
        u, s, v = np.linalg.svd(values[index])
        reduced = u[:, :2] * (s[:2] * (1 - (s[2] / s[:2]) ** 3)) @ v[:2]
        values[:] = [reduced[index == k].mean() for k in range(traces)]
    assert snr(np.fft.irfft(spectrum), methods.fx_ssa(noisy, rank=2, damping=3)) > 80


def test_fxy_ssa_keeps_as_many_plane_waves_as_its_rank():
    waves = plane_wave(1, -0.5) + 0.3 * plane_wave(-2, 1.5)
    assert snr(waves, methods.fxy_ssa(waves, rank=2, window_t=64)) > 60
    assert snr(waves, methods.fxy_ssa(waves, rank=1, window_t=64)) < 15


def test_the_slopes_along_each_axis_are_those_of_a_plane_wave():
    cube = plane_wave(1.5, -0.7)
    for axis, slope in enumerate((1.5, -0.7)):
        assert slopes_between(cube, axis, (3, 3, 8), 1) == pytest.approx(slope, abs=0.02)
    assert snr(cube, methods.structure_oriented(cube)) > 35


@pytest.mark.parametrize("average", ["mean", "median"])
def test_the_smoothing_is_that_of_its_plain_twin(average):
    cube = synthetics.layered((5, 9, 40)) + synthetics.gaussian_noise((5, 9, 40), 0.3, 1)
    slopes = [slopes_between(cube, axis, (6, 6, 10), 1) for axis in (0, 1)]
    result = methods.structure_oriented(cube, reach_y=2, reach_x=3, average=average)
    assert snr(along_slopes(cube, slopes, (2, 3), average == "median"), result) > 80


def test_the_median_takes_a_spike_that_the_mean_spreads():
    section = plane_wave(0, 0.5, (1, 30, 64))[0]
    spiked = section.copy()
    spiked[15, 30] += 3
    errors = [
        np.abs(methods.structure_oriented(spiked, average=average) - section)[15, 30]
        for average in ("median", "mean")
    ]
    assert errors[0] < errors[1] / 5


def test_both_reach_what_other_programs_reach_on_the_sigmoid_model():
    test = scoring.load("sigmoid")
    settings = {"rank": 3, "damping": 2, "window_x": 24, "window_t": 24}
    assert snr(test.clean, methods.fx_ssa(test.noisy, **settings)) > 13.1
    assert snr(test.clean, methods.structure_oriented(test.noisy)) > 13.0
