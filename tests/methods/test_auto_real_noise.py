"""auto on the noise, the holes and the amplitudes that surveys have."""

import numpy as np
import pytest

from seisquiet import formats, synthetics
from seisquiet.core.arrays import rms
from seisquiet.methods import auto, fx_spf, plane_wave_opt, snr, tune
from seisquiet.synthetics import gaussian_noise, migrated_noise, mixed_noise, trace_runs
from seisquiet.workflow import field


def unit(data):
    return data / np.float32(rms(data))


def ricker(lag):
    return (1 - 2 * (0.4 * lag) ** 2) * np.exp(-((0.4 * lag) ** 2))


CLEAN = unit(synthetics.layered((120, 300)))
NOISY = CLEAN + gaussian_noise(CLEAN.shape, 0.3, 1)


@pytest.fixture(scope="module")
def tidy():
    """The SNR that white noise alone allows."""
    return snr(CLEAN, auto(NOISY))


@pytest.mark.parametrize(
    ("make", "setting"),
    [(mixed_noise, 0.7), (mixed_noise, 1.4), (migrated_noise, 1.5), (migrated_noise, 3)],
)
@pytest.mark.parametrize("shape", [(200, 200), (36, 40, 96)])
def test_noise_that_is_smooth_across_traces_is_removed(make, setting, shape):
    clean = unit(synthetics.sigmoid(shape) if len(shape) == 2 else synthetics.qdome(shape))
    assert snr(clean, auto(clean + make(shape, 0.7, 2, setting))) > 3 + 4


@pytest.mark.parametrize("make", [synthetics.wild_noise, synthetics.swell_noise])
@pytest.mark.parametrize("longest", [1, 5])
def test_runs_of_loud_traces_cost_little(make, longest, tidy):
    assert (
        snr(CLEAN, auto(NOISY + make(CLEAN.shape, 5, 2, longest=longest), outliers=True))
        > tidy - 2.5
    )


def test_wild_traces_at_the_edges_cost_little(tidy):
    noisy = NOISY.copy()
    noisy[[0, 1, 2, -1]] += gaussian_noise((4, 300), 5, 2)
    assert snr(CLEAN, auto(noisy, outliers=True)) > tidy - 3


def test_hum_is_taken_from_its_band_alone(tidy):
    x, t = np.indices(CLEAN.shape)
    hum = 3 * np.sin(1.3 * t + x**2) * trace_runs(CLEAN.shape, 2, longest=4)
    assert snr(CLEAN, auto(NOISY + hum, outliers=True, hum=True)) > tidy - 1


@pytest.mark.parametrize(("source", "decay"), [(39.5, 1), (39.5, 2.5), (-0.5, 1.5)])
def test_an_ungained_shot_keeps_its_strong_arrivals_and_gains_in_its_weak_ones(source, decay):
    x, t = np.abs(np.arange(80)[:, None] - source), np.arange(640)
    clean = 1e4 / x**decay * ricker(t - 10 - 2.5 * x)
    clean += sum(40 / time**0.8 * ricker(t - np.hypot(time, 2 * x)) for time in range(100, 640, 70))
    noisy = clean + gaussian_noise(clean.shape, 0.1, 1)
    result = auto(noisy)
    assert snr(clean, result) > snr(clean, noisy)
    assert snr(clean[:, 300:], result[:, 300:]) > snr(clean[:, 300:], noisy[:, 300:]) + 10


def test_unrelated_arrivals_by_a_source_are_no_burst():
    loudness = 200 * np.exp(-np.abs(np.arange(120) - 60))[:, None] * np.exp(-np.arange(300) / 25)
    noisy = NOISY + synthetics.band_limit(gaussian_noise(CLEAN.shape, 1, 2)) * loudness
    assert snr(noisy[58:63], auto(noisy)[58:63]) > 20


def test_aliased_events_are_given_back():
    clean = synthetics.sigmoid((64, 300))
    assert snr(clean, auto(clean)) > 22


def test_interpolation_fills_gaps_but_no_mute_and_no_wide_hole(tidy):
    dead = trace_runs(CLEAN.shape, 2, 0.25)
    assert snr(CLEAN, auto(NOISY * ~dead, interpolate=True)) > tidy - 2.5
    holed = NOISY * ~dead
    holed[:, :20] = holed[80:110] = 0
    result = auto(holed, interpolate=True)
    assert not result[:, :20].any()
    assert not result[80:110].any()
    assert result[5:70, 20:].all()


@pytest.mark.parametrize("null", [-999.25, 1e30, np.nan])
def test_masked_samples_are_holes_and_come_back_as_they_were(null, tidy):
    mask = np.random.default_rng(0).random(CLEAN.shape) < 0.05
    mask[30:40, 100:140] = True
    data = np.ma.masked_array(np.where(mask, np.float32(null), NOISY), mask)
    result = auto(data)
    assert np.array_equal(result.mask, mask)
    assert np.array_equal(result.data[mask], data.data[mask], equal_nan=True)
    assert snr(CLEAN[~mask], result.data[~mask]) > tidy - 1
    assert np.array_equal(fx_spf(data).filled(0), fx_spf(data.filled(0)) * ~mask)
    assert tune(fx_spf, data)["lambda_x"] > 0
    filled = auto(data, interpolate=True)
    assert not filled.mask[30:40, 100:140].any()
    assert snr(CLEAN[30:40, 100:140], filled.data[30:40, 100:140]) > 10


def test_strength_runs_from_nothing_upwards_and_keeps_a_fault():
    clean = CLEAN.copy()
    clean[60:] = np.roll(clean[60:], 7, axis=1)
    noisy = clean + gaussian_noise(clean.shape, 0.3, 1)
    results = [auto(noisy, strength=s) for s in (0, 0.2, 0.5, 1, 3, 10, 100)]
    assert np.array_equal(results[0], noisy)
    assert np.all(np.diff([rms(noisy - result) for result in results]) > 0)
    assert snr(clean, results[5]) > 8
    assert rms(results[4][60] - results[4][59]) > 0.6 * rms(clean[60] - clean[59])


@pytest.mark.parametrize("name", ["xline", "elfgath", "field0", "image2d", "real3d"])
def test_strength_reaches_what_the_plane_wave_transform_removes(name, field_folder, monkeypatch):
    monkeypatch.setenv("SEISQUIET_DATA", str(field_folder))
    data = field.load(name)
    assert rms(data - auto(data, strength=20)) > rms(data - plane_wave_opt(data))


def test_tune_filters_smooth_noise_harder_than_the_defaults_do():
    noisy = CLEAN + mixed_noise(CLEAN.shape, 0.7, 1)
    assert snr(CLEAN, fx_spf(noisy, **tune(fx_spf, noisy))) > snr(CLEAN, fx_spf(noisy)) + 1.5


def test_traces_that_are_only_a_little_wild_are_found_in_quiet_data():
    noise = gaussian_noise(CLEAN.shape, 0.05, 1) + synthetics.wild_noise(CLEAN.shape, 0.5, 2)
    assert snr(CLEAN, auto(CLEAN + noise, outliers=True)) > 26


@pytest.mark.parametrize(
    ("name", "early"), [("real_gather.sgy", 400), ("cdp700.su", 700), ("viking_small.segy", 400)]
)
def test_raw_gathers_keep_their_first_breaks(name, early, gather_folder):
    data = formats.read(gather_folder / name, ignore_geometry=True).data
    assert snr(data[:, :early], auto(data)[:, :early]) > 25


def test_wild_traces_are_found_in_a_model_whose_events_fade_to_zero():
    x, t = np.indices((60, 200))
    clean = (ricker(t - 50 - x / 2) + ricker(t - 160 + x / 3)).astype(np.float32)
    assert snr(clean, auto(clean + synthetics.wild_noise(clean.shape, 1, 2), outliers=True)) > 20
