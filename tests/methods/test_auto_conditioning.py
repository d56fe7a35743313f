"""``auto`` on land and fibre: uneven traces, hum, noise that lasts, and fine geology."""

import numpy as np
import pytest

from seisquiet import synthetics
from seisquiet.benchmarks.stages import left_out
from seisquiet.core.arrays import rms
from seisquiet.methods import auto, diagnose, snr

CLEAN = synthetics.folds((100, 300))
CLEAN /= rms(CLEAN)
NOISE = synthetics.gaussian_noise(CLEAN.shape, 0.3, 1)
REPAIRS = {"outliers": True, "hum": True, "bias": True}


def ricker(t, period):
    a = (np.pi * t / period) ** 2
    return (1 - 2 * a) * np.exp(-a)


def run(data):
    return auto(data, **REPAIRS), diagnose(data)


@pytest.fixture(scope="module")
def tidy():
    return snr(CLEAN, auto(CLEAN + NOISE))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("uneven", "kind"),
    [
        ({"statics": 1}, "statics"),
        ({"gains": 0.25}, "gains"),
        ({"reversed_share": 0.05}, "reversed"),
    ],
)
def test_uneven_traces_cost_little_and_stay_uneven(uneven, kind, seed, tidy):
    clean = synthetics.uneven_traces(CLEAN, seed, **uneven)
    result, found = run(clean + NOISE)
    assert snr(clean, result) > tidy - 1.5
    assert getattr(found, kind).size


def test_a_cube_is_aligned_too():
    clean = synthetics.layered((16, 40, 150))
    noise = synthetics.gaussian_noise(clean.shape, 0.5 * rms(clean), 1)
    shifted = synthetics.uneven_traces(clean, 3, statics=1)
    aligned = snr(shifted, auto(shifted + noise))
    with left_out("find_alignment"):
        assert aligned > snr(shifted, auto(shifted + noise)) + 3


@pytest.mark.parametrize("frequency", [0, 0.06, 0.1037, 0.24])
def test_hum_and_bias_go_and_leave_no_notch(frequency):
    clean = synthetics.shot()
    clean /= rms(clean)
    noisy = clean + synthetics.gaussian_noise(clean.shape, 0.3, 1)
    result, found = run(noisy + synthetics.hum_noise(clean.shape, 1, 2, frequency))
    assert snr(clean, result) > 24
    if frequency:
        assert found.hum[0] == pytest.approx(frequency, abs=2e-4)
    else:
        assert len(found.bias) == len(clean)


def test_dense_layers_keep_most_of_their_own_part_of_a_weak_line():
    line = np.exp(2j * np.pi * 0.06 * np.arange(300))
    kept = auto(CLEAN + NOISE + synthetics.hum_noise(CLEAN.shape, 0.25, 2, 0.06), hum=True) @ line
    assert np.vdot(CLEAN @ line, kept).real / np.linalg.norm(CLEAN @ line) ** 2 > 0.75


def test_hum_that_drifts_is_followed():
    clean = np.tile(CLEAN[:40], 14)
    t = np.arange(clean.shape[1])
    phase = 2 * np.pi * (0.2 * t + 0.15 * np.sin(t / 900))
    hum = np.cos(phase + np.random.default_rng(0).uniform(0, 7, (40, 1)))
    noisy = clean + synthetics.gaussian_noise(clean.shape, 0.3, 1)
    assert snr(clean, auto(noisy + hum, hum=True)) > snr(clean, auto(noisy)) - 1.5


def test_evenly_spaced_layers_with_statics_are_no_hum():
    layers = sum(ricker(np.arange(400) - t, 10) for t in range(20, 400, 24)) * np.ones((80, 1))
    clean = synthetics.uneven_traces(layers, 1, statics=0.7)
    noisy = clean + synthetics.gaussian_noise(clean.shape, 0.05, 1)
    result, found = run(noisy)
    assert not found.hum
    assert snr(clean, result) > snr(clean, noisy) + 3


def test_a_patch_of_traffic_noise_is_turned_down():
    traffic = np.zeros(CLEAN.shape)
    traffic[40:48, 150:] = 5 * synthetics.band_limit(synthetics.gaussian_noise((8, 150), 2, 5))
    result, found = run(CLEAN + NOISE + traffic)
    assert set(range(40, 48)) <= set(found.outliers)
    with left_out("traffic_bands"):
        assert snr(CLEAN, result) > snr(CLEAN, auto(CLEAN + NOISE + traffic, **REPAIRS)) + 6


@pytest.mark.parametrize("slowness", [2, 6, 15])
@pytest.mark.parametrize("decay", [0, 0.5, 1])
def test_ground_roll_stays_whole(slowness, decay):
    f, x = np.fft.rfftfreq(2400), np.abs(np.arange(72) - 30.5)[:, None]
    delay = 20 + slowness * x * (1 - 0.45 * np.exp(-f / 0.03))
    wave = (f / 0.035) ** 2 * np.exp(-((f / 0.035) ** 2) - 2j * np.pi * f * delay)
    roll = np.fft.irfft(wave / x**decay)[:, :600]
    roll *= 10 / np.abs(roll[10]).max()
    layers = np.tile(CLEAN[:72], 2) * 0.3
    result, _ = run(roll + layers + synthetics.gaussian_noise(roll.shape, 0.2, 1))
    kept = np.sum((result - layers) * roll, axis=1) / np.sum(roll**2, axis=1)
    assert kept[np.abs(roll).max(axis=1) > 3].min() > 0.95


@pytest.mark.parametrize("shape", [(100, 300), (12, 40, 150)])
def test_repairs_that_find_nothing_change_nothing(shape):
    clean = synthetics.folds(shape) if len(shape) == 2 else synthetics.layered(shape)
    noisy = clean + synthetics.gaussian_noise(shape, rms(clean) / 2, 1)
    assert np.array_equal(auto(noisy), auto(noisy, **REPAIRS))


def test_a_narrow_channel_keeps_its_amplitude():
    layers = synthetics.layered((36, 36, 90))
    layers /= rms(layers)
    y, x = np.indices((36, 36, 1))[:2]
    channel = 1.5 * (np.abs(y - 18 - 6 * np.sin(x / 4)) < 1) * ricker(np.arange(90) - 45, 9)
    noisy = layers + channel + synthetics.gaussian_noise(layers.shape, 0.3, 1)

    def kept():
        return np.sum((auto(noisy) - layers) * channel) / np.sum(channel**2)

    assert kept() > 0.7
    with left_out("with_detail"):
        assert kept() < 0.6


def quake(slope, coda):
    """An arrival at sample 100 on 96 channels, whose coda falls by e in so many samples."""
    t, x = np.arange(600), np.arange(96)[:, None]
    random = np.random.default_rng(1)
    scattered = (
        random.normal()
        * np.exp(-lag / coda)
        * ricker(t - 100 - lag - random.normal(slope, 0.3) * x, 12)
        for lag in random.uniform(10, 480, 80)
    )
    return 3 * ricker(t - 100 - slope * x, 12), sum(scattered)


@pytest.mark.parametrize(("slope", "coda"), [(0.8, 40), (0, 40), (0.5, 250)])
def test_transient_keeps_flat_arrivals_and_long_codas_and_takes_a_fibres_noise(slope, coda):
    arrival, tail = quake(slope, coda)
    clean = arrival + tail
    noisy = clean + synthetics.fibre_noise(clean.shape, 0.3, 2)
    result = auto(noisy, transient=True)
    assert snr(clean, result) > max(snr(clean, auto(noisy)) + 3, snr(clean, noisy) + 7)
    assert np.sum((result - tail) * arrival) / np.sum(arrival**2) > 0.9
    assert np.sum((result - arrival) * tail) / np.sum(tail**2) > 0.9


@pytest.mark.parametrize("shape", [(4, 9), (30, 3), (5, 6, 40), (40, 3000)])
def test_transient_takes_odd_shapes_and_holes(shape):
    data = synthetics.gaussian_noise(shape, 1, 1)
    data[..., 1, :] = 0
    result = auto(np.ma.masked_greater(data, 2.5), transient=True)
    assert np.isfinite(result).all()
    assert not result[..., 1, :].any()
