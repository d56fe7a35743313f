"""Choosing settings from the noisy data alone."""

import tracemalloc

import numpy as np
import pytest

from seisquiet import synthetics
from seisquiet.methods import InputError, fx_spf, snr, tune
from seisquiet.methods.checks import Amplitude, Count
from seisquiet.methods.registry import denoiser, lookup
from seisquiet.methods.tuning.blind import sample_block, tune_filled
from seisquiet.methods.tuning.search import search

CLEAN = synthetics.sigmoid((100, 120))
NOISY = CLEAN + synthetics.gaussian_noise(CLEAN.shape, 8e-4, 1)


@pytest.mark.parametrize("name", ["fx_spf", "tx_spf", "tx_sopf", "kl", "fx_emd"])
def test_it_comes_near_the_search_against_clean_data(name):
    method = lookup(name)
    tuned = snr(CLEAN, method(NOISY, **tune(name, NOISY)))
    assert tuned > snr(CLEAN, method(NOISY))
    assert tuned > snr(CLEAN, method(NOISY, **search(method, NOISY, CLEAN, {}))) - 1


def test_it_finds_the_joint_move_to_few_iterations_and_small_radii():
    clean = synthetics.flat_avo()
    noisy = clean + synthetics.gaussian_noise(clean.shape, 0.2, 3)
    settings = tune("tx_apf", noisy)
    assert settings["iterations"] < 6
    assert snr(clean, lookup("tx_apf")(noisy, **settings)) > 10


def test_settings_are_complete_and_fixed_ones_are_kept():
    settings = tune(fx_spf, NOISY, length_x=3, lambda_f=0.01)
    assert settings.keys() == lookup(fx_spf).settings.keys()
    assert (settings["length_x"], settings["lambda_f"]) == (3, 0.01)
    assert tune("auto", NOISY) == {}


def test_settings_follow_the_units_of_the_data():
    small, large = tune(fx_spf, NOISY), tune(fx_spf, NOISY * np.float32(2**60))
    assert large["length_x"] == small["length_x"]
    assert large["lambda_x"] == pytest.approx(2**60 * small["lambda_x"], rel=1e-3)


def test_the_search_finds_a_known_best_within_its_budget():
    runs = []

    @denoiser("either")
    def toy(data, *, count: Count = 8, level: Amplitude = 1.0, upright: bool = False):
        runs.append(count)
        if count > 8:
            raise InputError("too many")
        return data * (2 + abs(count - 2) + abs(level - 16) + (not upright))

    ones = np.ones((2, 2))
    assert search(lookup(toy), ones, ones, {}) == {"count": 2, "level": 16, "upright": True}
    runs.clear()
    search(lookup(toy), ones, ones, {}, budget=5)
    assert len(runs) == 5


def test_tuning_keeps_to_its_memory():
    clean = synthetics.sigmoid((600, 100))
    noisy = clean + synthetics.gaussian_noise(clean.shape, 8e-4, 1)
    method, fixed, memory = lookup("tx_apf"), {"iterations": 2}, 10e6
    assert method.working_bytes(noisy.shape, fixed) > memory
    tune_filled(method, noisy[:40], noisy[:40], fixed)  # Loading the kernels is not counted.
    tracemalloc.start()
    settings = tune_filled(method, noisy, noisy, fixed, memory)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < memory
    assert snr(clean, method(noisy, **settings)) > snr(clean, noisy) + 3


@pytest.mark.parametrize("name", ["fxy_spf", "fx_spf"])
def test_large_data_is_sampled_in_whole_live_traces(name):
    live = np.zeros((400, 300, 1), np.int8)
    live[:100] = 1
    data = np.broadcast_to(live, (400, 300, 500))
    sample = data[sample_block(lookup(name), data)]
    assert 4e5 < sample.size <= 6e5
    assert sample.shape[-1] == 500
    assert sample.mean() >= 0.8


def test_zeros_give_the_defaults():
    zeros = np.zeros((20, 30))
    assert tune(fx_spf, zeros) == lookup(fx_spf).resolve(zeros)


@pytest.mark.parametrize(
    ("name", "data", "fixed", "message"),
    [
        ("fx_spf", NOISY, {"lenght_x": 1}, "did you mean length_x"),
        ("fxy_spf", NOISY, {}, "needs a cube"),
        ("fx_spf", NOISY[0], {}, "give fx_spf a section"),
        ("fx_spf", NOISY * np.nan, {}, "NaN"),
        ("fx_sfp", NOISY, {}, "no method"),
    ],
)
def test_bad_input_is_named(name, data, fixed, message):
    with pytest.raises(InputError, match=message):
        tune(name, data, **fixed)
