"""By default auto takes random noise alone, and each repair takes only what it names."""

import tracemalloc

import numpy as np
import pytest

from seisquiet import formats, methods, synthetics
from seisquiet.benchmarks.stages import left_out
from seisquiet.core.arrays import rms
from seisquiet.methods import auto, diagnose, snr
from seisquiet.synthetics import band_limit, gaussian_noise

SHAPE = 100, 400
X, T = np.indices(SHAPE)
CLEAN = synthetics.shot(SHAPE)
CLEAN /= rms(CLEAN)
NOISY = CLEAN + gaussian_noise(SHAPE, 0.3, 1)
# Each fault, with the repair that takes it.
FAULTS = {
    "spikes": ("outliers", synthetics.spike_noise(SHAPE, 40, 2)),
    "wild traces": ("outliers", synthetics.wild_noise(SHAPE, 5, 2)),
    "swell": ("outliers", synthetics.swell_noise(SHAPE, 5, 2)),
    "hum": ("hum", synthetics.hum_noise(SHAPE, 1, 2, 0.21)),
    "bias": ("bias", synthetics.hum_noise(SHAPE, 1, 2, 0)),
}


def ricker(lag, period=12):
    phase = (np.pi * lag / period) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


def share(part, data):
    """How much of the part the data holds, by least squares."""
    return np.sum(part * data) / np.sum(part**2)


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_found_and_stays_until_its_own_repair_is_asked_for(name):
    repair, fault = FAULTS[name]
    data = NOISY + fault
    assert len(getattr(diagnose(data), repair))
    assert share(fault, auto(data) - CLEAN) > 0.97
    others = dict.fromkeys({"outliers", "hum", "bias"} - {repair}, True)
    assert share(fault, auto(data, **others) - CLEAN) > 0.9
    assert share(fault, auto(data, **{repair: True}) - CLEAN) < 0.05


@pytest.mark.parametrize("name", ["wild traces", "swell"])
def test_a_fault_that_stays_spoils_no_neighbour(name):
    fault = FAULTS[name][1]
    sound, expected = ~fault.any(axis=1), auto(NOISY + fault, outliers=True)
    assert snr(expected[sound], auto(NOISY + fault)[sound]) > 60
    with left_out("without_outliers"):
        spoilt = auto(NOISY + fault)
    assert snr(CLEAN[sound], expected[sound]) > snr(CLEAN[sound], spoilt[sound]) + 2


def test_random_noise_alone_has_no_findings():
    found = diagnose(NOISY)
    assert not found.hum
    assert not any(map(len, found.traces().values()))


@pytest.mark.parametrize("repairs", [{}, {"outliers": True, "hum": True, "bias": True}])
def test_what_was_quiet_before_the_shot_stays_quiet(repairs):
    """A machine starts with the shot, so a steady line fitted to it does not fit the lead-in."""
    machine = 3 * synthetics.hum_noise(SHAPE, 1, 2, 0.21) * (T >= 40)
    data = gaussian_noise(SHAPE, 0.01, 1) + machine + CLEAN * (T >= 40)
    assert rms(auto(data, **repairs)[:, :30]) < 1.5 * rms(data[:, :30])


def test_it_is_the_last_stage_that_keeps_the_lead_in_quiet():
    data = gaussian_noise(SHAPE, 0.01, 1) + 3 * synthetics.hum_noise(SHAPE, 1, 2, 0.21) * (T >= 40)
    with left_out("subtracted"):
        assert rms(auto(data, hum=True)[:, :30]) > 10 * rms(data[:, :30])


def test_no_first_break_is_copied_to_a_trace_whose_own_comes_later():
    late = X == 50
    data = 20 * ricker(T - 100 - X / 2 - 60 * late) + gaussian_noise(SHAPE, 0.1, 1)
    data += late * (T > 180) * gaussian_noise(SHAPE, 3, 2)
    for outliers in (False, True):
        assert np.abs(auto(data, outliers=outliers)[50, :160]).max() < 1


@pytest.mark.parametrize("size", [1e3, 1e6, 1e9, 1e15, 1e21, 1e25, -3e38])
def test_one_corrupt_sample_costs_no_other(size):
    data = NOISY.copy()
    data[40, 200] = size
    others, tidy = data != np.float32(size), snr(CLEAN, auto(NOISY))
    left, repaired = auto(data), auto(data, outliers=True)
    assert left[40, 200] == pytest.approx(size, rel=1e-3)
    assert snr(CLEAN[others], left[others]) > tidy - 0.3
    assert snr(CLEAN, repaired) > tidy - 0.3
    assert diagnose(data).outliers.tolist() == [40]


@pytest.mark.parametrize("method", [auto, methods.fk_wiener, methods.fx_spf, methods.fx_decon])
def test_a_trace_of_garbage_stays_and_costs_no_more_than_a_dead_one(method):
    data = NOISY.copy()
    data[70] = gaussian_noise((1, 400), 1e30, 2)
    result, others = method(data), np.arange(100) != 70
    assert np.array_equal(result[70], data[70])
    assert (
        snr(CLEAN[others], result[others])
        > snr(CLEAN[others], method(NOISY * others[:, None])[others]) - 0.1
    )


@pytest.mark.parametrize("peak", [1e3, 1e6, 1e8])
def test_the_records_peak_does_not_change_what_becomes_of_weak_events(peak):
    direct = peak * 0.4**X * ricker(T - 15 - X)
    far = np.s_[60:, 150:]
    assert snr(CLEAN[far], auto(NOISY + direct)[far]) > snr(CLEAN[far], auto(NOISY)[far]) - 1


def test_loud_noise_on_the_near_traces_does_not_dim_the_far_ones():
    layers = synthetics.layered(SHAPE)
    quiet = layers + gaussian_noise(SHAPE, 0.3 * rms(layers), 1)
    near = 200 * 0.85**X * (X < 40) * band_limit(gaussian_noise(SHAPE, 1, 2), 3)
    assert share(layers[55:], auto(quiet + near)[55:]) > 0.93


@pytest.mark.parametrize("first", [0, 24, 48])
def test_a_short_spread_of_a_real_shot_keeps_its_surface_waves(first, gather_folder):
    spread = formats.read(gather_folder / "real_gather.sgy").data[first : first + 24]
    assert min(map(share, spread, auto(spread))) > 0.9


@pytest.mark.parametrize("strength", [0.05, 0.3, 0.8])
def test_a_strength_under_one_is_a_share_of_what_the_default_takes(strength):
    taken = NOISY - auto(NOISY, strength=strength)
    assert share(NOISY - auto(NOISY), taken) == pytest.approx(strength, abs=0.01)


def test_a_weak_event_that_changes_sign_keeps_its_gradient_under_noise_in_its_band():
    gradient = (0.3 - (X / 99) ** 2) * ricker(T - 200)
    clean = ricker(T - 80) - ricker(T - 320) + 0.5 * gradient

    def kept():
        noises = (band_limit(gaussian_noise(SHAPE, 0.2, seed), 3) for seed in range(4))
        return np.mean([share(gradient, auto(clean + noise)) / 0.5 for noise in noises])

    with left_out("with_true_amplitudes"):
        shrunk = kept()
    assert kept() > max(0.85, shrunk + 0.02)


def test_coarse_integers_are_filtered_as_well_as_floats():
    rounded = np.round(0.6 * NOISY)
    assert np.mean(rounded == 0) > 0.7
    blurred = rounded + gaussian_noise(SHAPE, 1e-3, 2)
    assert snr(0.6 * CLEAN, auto(rounded.astype("i1"))) > snr(0.6 * CLEAN, auto(blurred)) - 1


def test_memory_is_in_proportion_to_the_length_of_the_traces():
    def peak_bytes(nt):
        data = gaussian_noise((12, nt), 1, 1)
        data[5] *= 1 + 30 * (np.arange(nt) % 400 < 60)
        tracemalloc.start()
        auto(data)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    peak_bytes(4000)  # This loads the kernels.
    assert peak_bytes(160_000) < 10 * peak_bytes(20_000)


@pytest.mark.parametrize("power", [1, 2])
def test_noise_that_a_gain_has_raised_with_time_is_still_removed(power):
    layers = synthetics.layered(SHAPE)
    noise = gaussian_noise(SHAPE, rms(layers), 1) * (0.1 + T / 400) ** power
    assert snr(layers, auto(layers + noise)) > snr(layers, layers + noise) + 5


def test_a_gentle_gain_from_zero_costs_little_denoising():
    clean = synthetics.curved()
    noisy = clean + gaussian_noise(clean.shape, rms(clean), 1)
    gain = np.sqrt(np.arange(clean.shape[-1]) + 0.5)
    assert snr(gain * clean, auto(gain * noisy)) > 15


@pytest.mark.parametrize("length", [20, 50])
@pytest.mark.parametrize("both_ends", [False, True])
def test_a_taper_at_the_end_of_the_traces_is_not_taken_for_the_level_of_the_noise(
    length, both_ends
):
    clean = synthetics.layered((100, 1000))
    noisy = clean + gaussian_noise(clean.shape, rms(clean), 1)
    taper = np.sin(np.pi / 2 * np.minimum(np.arange(1000, 0, -1) / length, 1)) ** 2
    if both_ends:
        taper = taper * taper[::-1]
    denoised_first = snr(taper * clean, taper * auto(noisy))
    assert snr(taper * clean, auto(taper * noisy)) > denoised_first - 1
