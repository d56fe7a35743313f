"""One rule says what is muted, for arrays and for files."""

import numpy as np

from seisquiet import methods, synthetics
from seisquiet.core.mutes import muted


def test_a_mute_reaches_an_end_or_is_four_samples_long():
    trace = np.array([int(digit) for digit in "0100010000100"])
    assert "".join(map(str, 1 * muted(trace))) == "1000001111011"
    assert muted(np.zeros((2, 1))).all()


def test_auto_follows_the_rule():
    noisy = synthetics.layered((30, 60)) + synthetics.gaussian_noise((30, 60), 0.3, 1)
    noisy[5, 20:24] = noisy[9, 20:23] = noisy[12, 0] = 0
    assert np.array_equal(methods.auto(noisy) == 0, muted(noisy))


def test_in_coarse_data_only_a_run_that_is_too_long_for_chance_is_a_mute():
    data = np.round(synthetics.gaussian_noise((40, 600), 0.45, 1))
    assert muted(data).mean() < 0.001
    data[:, :120] = 0
    assert muted(data)[:, :120].all()
