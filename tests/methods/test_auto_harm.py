"""auto keeps signal that it has no evidence against, and invents none."""

import numpy as np
import pytest
from scipy.signal import resample

from seisquiet import formats, synthetics
from seisquiet.benchmarks import records, wavefields
from seisquiet.core.arrays import rms
from seisquiet.methods import auto, diagnose, snr
from seisquiet.methods.fk.bound import bounded
from seisquiet.methods.fk.frames import Frames
from seisquiet.methods.fk.sampling import dominant_period
from seisquiet.synthetics import band_limit, gaussian_noise

SEEDS = range(200)
CLEAN = synthetics.layered((120, 300))
CLEAN /= rms(CLEAN)
NOISY = CLEAN + gaussian_noise(CLEAN.shape, 0.3, 1)


def repaired(data):
    return auto(data, outliers=True), diagnose(data).outliers.tolist()


def hammer_shot(period):
    """A source among 24 geophones. The wave is causal and aliased, and falls off steeply."""
    offset, t = np.abs(np.arange(24)[:, None] - 10.4), np.arange(16 * period) / period
    phase = np.maximum(t - 0.5 - 0.7 * offset, 0)
    return np.sin(2 * np.pi * phase) * phase**2 * np.exp(-2 * phase) / offset**1.7


# In these, signal that lines up with nothing fills every frame, and pauses only for a moment.
SELDOM_QUIET = 100_088, 100_248, 100_388, 100_621, 100_778, 200_741


@pytest.mark.parametrize("seed", [*SEEDS, *SELDOM_QUIET])
def test_a_random_record_is_not_harmed(seed):
    record = records.draw(seed)
    harm = records.harm(auto, record)
    assert not any(getattr(harm, fault) for fault in records.FAULTS), (record.label, harm)


def test_the_random_records_are_of_every_kind():
    labels = " ".join(records.draw(seed).label for seed in SEEDS[:45])
    kinds = [kind.__name__ for kind in wavefields.KINDS]
    for words in (*kinds, "Berlage", "clipped", "envelope", "band-limited", "+20 dB", "+30 dB"):
        assert words in labels
    drawn = [records.draw(seed) for seed in SEEDS[:45]]
    assert {record.clean.ndim for record in drawn} == {2, 3}
    assert min(r.period for r in drawn) < 8 < 100 < max(r.period for r in drawn)


def test_each_kind_of_harm_is_seen():
    record = records.draw(0)
    loudest = np.unravel_index(np.abs(record.clean).argmax(), record.clean.shape)

    def erase(data):
        return data * (np.arange(data.shape[-2]) != loudest[-2])[:, None]

    def add_a_spike(data):
        return data + 3 * np.abs(data).max() * (np.arange(data.size) == 7).reshape(data.shape)

    def add_noise(data):
        return data + gaussian_noise(data.shape, 0.5, 1)

    for method, fault in zip((erase, add_a_spike, add_noise), records.FAULTS, strict=True):
        assert getattr(records.harm(method, record), fault)
        assert not getattr(records.harm(np.copy, record), fault)


@pytest.mark.parametrize("period", [12, 60, 250])
def test_a_near_surface_shot_keeps_its_first_breaks(period):
    clean = hammer_shot(period)
    noisy = clean + gaussian_noise(clean.shape, 2e-5, 1)
    result, traces = repaired(noisy)
    assert not traces
    assert snr(clean, result) > snr(clean, noisy) + 3
    level = 0.1 * np.abs(clean).max(axis=1, keepdims=True)
    before, after = (np.argmax(np.abs(data) > level, axis=1) for data in (clean, result))
    assert np.abs(after - before).max() <= max(period / 50, 1)


def test_a_clipped_geophone_that_rings_beside_the_source_is_not_repaired():
    clean, t = hammer_shot(60).clip(-0.05, 0.05), np.arange(960)
    clean[10] += 0.004 * np.sin(t / 3) * np.exp(-t / 900) * (t > 50)
    result, traces = repaired(clean + gaussian_noise(clean.shape, 2e-5, 1))
    assert not traces
    assert snr(clean[10], result[10]) > 40


@pytest.mark.parametrize("name", ["real_gather.sgy", "cdp700.su"])
def test_a_real_gather_gets_no_new_peak_and_loses_little(name, gather_folder):
    data = formats.read(gather_folder / name, ignore_geometry=True).data
    assert records.harm(auto, records.Record(0 * data, data, 20, name)).peak < 2
    assert snr(data, auto(data)) > 25


@pytest.mark.parametrize("model", ["sigmoid", "layered"])
def test_the_same_record_sampled_eight_times_as_finely_gives_the_same_result(model):
    clean = getattr(synthetics, model)((100, 200))
    noisy = clean + gaussian_noise(clean.shape, rms(clean) / 2, 1)
    fine = resample(noisy, 1600, axis=1)
    assert dominant_period(fine[None]) == pytest.approx(8 * dominant_period(noisy[None]), rel=0.02)
    coarse_result, fine_result = auto(noisy), auto(fine)[:, ::8]
    assert snr(clean, fine_result) == pytest.approx(snr(clean, coarse_result), abs=0.4)
    assert snr(coarse_result, fine_result) > snr(clean, coarse_result) + 8


def test_the_windows_lengthen_with_the_period():
    """The noise is the same within the signal's band, so the result should be as good."""
    clean = synthetics.layered((100, 250))
    noise = gaussian_noise((100, 600), 3 * rms(clean), 1)
    coarse = snr(clean, auto(clean + resample(noise, 250, axis=1)))
    fine = resample(clean, 600, axis=1)
    assert snr(fine, auto(fine + noise)) > coarse - 0.4


def test_weak_high_frequencies_survive_beside_strong_slow_waves():
    x, t = np.indices((80, 1200))
    reflections = 0.1 * synthetics.layered((80, 1200))
    clean = reflections + np.sin(t / 25 - x / 3)
    noise = gaussian_noise(clean.shape, rms(reflections) / 2, 1)
    assert rms(auto(clean + noise) - clean) < 0.5 * rms(noise)


def test_a_wild_line_of_a_cube_is_found_by_the_lines_beside_it():
    clean = synthetics.layered((20, 24, 160))
    noisy = clean + gaussian_noise(clean.shape, 0.3, 1)
    noisy[9] += gaussian_noise(clean.shape[1:], 6, 2)
    result, traces = repaired(noisy)
    assert traces == list(range(9 * 24, 10 * 24))
    assert snr(clean[9], result[9]) > 12


@pytest.mark.parametrize("radius", [1, 3])
def test_bursts_are_taken_in_the_band_of_the_signal_too(radius):
    noisy = NOISY.copy()
    for k, (x, t) in enumerate([(10, 30), (47, 200), (48, 90), (100, 140)]):
        burst = band_limit(gaussian_noise((1, 60), 1, k), radius)[0]
        noisy[x, t : t + 60] += 20 * burst / rms(burst)
    result, traces = repaired(noisy)
    assert traces == [10, 47, 48, 100]
    assert snr(CLEAN, result) > snr(CLEAN, auto(NOISY)) - 1.5


def test_gaussian_noise_alone_has_no_trace_repaired():
    assert repaired(NOISY)[1] == []


@pytest.mark.parametrize("gain", [5, -5])
def test_a_trace_with_too_much_gain_is_not_taken_for_a_wild_one(gain):
    clean = CLEAN.copy()
    clean[50] *= gain
    assert snr(clean[50], auto(clean + NOISY - CLEAN, outliers=True)[50]) > 15


def test_a_few_traces_that_lost_their_signal_do_not_keep_the_noise_in_their_neighbours():
    noise = (NOISY - CLEAN)[None].copy()
    noise[0, 50:55] = 0.3 * CLEAN[50:55]
    frames = Frames(np.ones(noise.shape, bool), dominant_period(CLEAN[None]))
    taken = bounded(noise, CLEAN + noise, frames, frames.usable)[0]
    assert rms(taken[50:55]) < 0.1 * rms(noise)
    assert rms(taken[60:70]) > 0.9 * rms(noise)


def test_a_short_quiet_start_shows_that_what_fills_the_rest_is_no_noise():
    harm = records.harm(auto, records.draw(201_148))
    assert not harm.erases
    assert harm.gain > -1


def test_a_time_break_is_no_row_of_spikes():
    noisy = NOISY.copy()
    noisy[:, 20] += 30
    assert auto(noisy, outliers=True)[:, 20].min() > 25


# Without its own guard, the repair of outliers takes each of these for noise: in turn a coda, a
# long arrival, a record of few periods, and the traces beside a source.
@pytest.mark.parametrize("seed", [183, 107, 375, 7])
def test_the_repair_of_outliers_spares_arrivals_that_look_like_them(seed):
    harm = records.harm(lambda data: auto(data, outliers=True), records.draw(seed))
    assert not any(getattr(harm, fault) for fault in records.FAULTS)


def test_a_wild_trace_keeps_a_loud_arrival_of_its_own():
    arrival = 150 * hammer_shot(19)[0, :300] / np.abs(hammer_shot(19)[0]).max()
    noisy = NOISY.copy()
    noisy[30] += gaussian_noise((1, 300), 4, 2)[0] + arrival
    assert auto(noisy, outliers=True)[30] @ arrival > 0.9 * arrival @ arrival


@pytest.mark.parametrize("kind", ["fades", "changes phase"])
def test_a_tone_that_is_not_steady_is_no_hum(kind):
    t, random = np.arange(300), np.random.default_rng(0)
    size = np.exp(-t / 250) if kind == "fades" else 1
    turns = 0 if kind == "fades" else random.normal(0, 0.2, CLEAN.shape).cumsum(axis=1)
    tone = size * np.cos(1.3 * t + turns + random.uniform(0, 7, (120, 1)))
    assert not diagnose(NOISY + tone).hum
