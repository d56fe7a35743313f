"""auto and fk_wiener, and the steered windows and the noise model that they stand on."""

import itertools

import numpy as np
import pytest
from scipy import ndimage

from seisquiet import synthetics
from seisquiet.core import threads
from seisquiet.core.arrays import rms
from seisquiet.methods import auto, fk_wiener, snr, tx_apf
from seisquiet.methods.fk.noise.floors import floor
from seisquiet.methods.fk.noise.white import white_noise
from seisquiet.methods.fk.windows import plain
from seisquiet.methods.fk.windows._shrinkage_kernels import HARD_THRESHOLD, WIENER
from seisquiet.methods.fk.windows._steering_kernels import SLOPE_STEP
from seisquiet.methods.fk.windows.layout import Windows, frequencies
from seisquiet.methods.fk.windows.shrinkage import shrink, uniform_noise
from seisquiet.methods.fk.windows.slopes import phase_slopes
from seisquiet.methods.operators import running
from seisquiet.methods.operators.patches import in_patches
from seisquiet.synthetics import band_limit, gaussian_noise, spike_noise
from seisquiet.workflow import field


def noise_at(clean, decibels, radius=1, seed=1):
    noise = band_limit(gaussian_noise(clean.shape, 1, seed), radius)
    return noise * np.float32(rms(clean) / rms(noise) * 10 ** (-decibels / 20))


def plane_wave(shape, slope_y, slope_x):
    y, x, t = np.indices(shape)
    return np.cos(0.4 * (t - slope_y * y - slope_x * x)).astype(np.float32)


def constant_slopes(shape, *slopes):
    held = (*shape[:2], -(-shape[2] // SLOPE_STEP))
    return np.array([np.full(held, slope, np.float32) for slope in slopes])


def random_slopes(shape):
    return gaussian_noise(constant_slopes(shape, 0, 0).shape, 1, 1)


@pytest.fixture(scope="module")
def folds():
    return synthetics.folds()


def test_a_straight_window_is_the_tapered_fourier_transform():
    cube = gaussian_noise((4, 6, 8), 1, 0)
    windows = Windows(cube.shape, cube.shape, 1, measuring=True)
    y, x, t = (np.sin(np.pi * (np.arange(n) + 0.5) / n) for n in cube.shape)
    taper = np.einsum("y,x,t", y**2, x**2, t).transpose(2, 1, 0)
    expected = np.fft.fftn(cube * taper / np.linalg.norm(taper), (4, 6, 16), (0, 1, 2))[..., 1:8:2]
    assert np.allclose(
        windows.powers(cube, np.arange(1))[0, ..., :4], abs(expected) ** 2, atol=1e-5
    )


@pytest.mark.parametrize("shape", [(1, 37, 51), (9, 13, 40), (3, 2, 5)])
def test_steered_windows_left_alone_give_the_data_back(shape):
    cube = gaussian_noise(shape, 1, 0)
    windows = Windows(shape, (8, 8, 16), 3, random_slopes(shape))
    assert snr(cube, shrink(cube, [windows], uniform_noise(0), HARD_THRESHOLD, cube).estimate) > 100


@pytest.mark.parametrize("gain", range(WIENER + 1))
@pytest.mark.parametrize(
    ("shape", "size"),
    [
        ((1, 37, 51), (8, 8, 16)),
        ((9, 13, 70), (7, 10, 40)),
        ((3, 2, 5), (8, 8, 16)),
        ((14, 25, 80), (12, 24, 64)),
    ],
)
def test_the_fused_kernel_does_what_its_plain_twin_does(shape, size, gain):
    cube, pilot = gaussian_noise(shape, 1, 0), gaussian_noise(shape, 1, 2)
    layouts = [Windows(shape, size, 2, random_slopes(shape)), Windows(shape, (4, 4, 24), 1)]
    fused = shrink(cube, layouts, uniform_noise(0.7), gain, pilot).estimate
    assert snr(plain.shrink(cube, layouts, 0.7, gain, pilot), fused) > 90


def test_a_failing_tile_stops_the_others(monkeypatch):
    monkeypatch.setattr(threads, "threads", lambda: 2)
    with pytest.raises(ZeroDivisionError):
        Windows((80, 80, 400), (32, 32, 32), 2).each(lambda batch: 1 // int(batch[0]))


def test_steering_along_a_plane_wave_flattens_it():
    shape = (16, 16, 200)
    windows = Windows(shape, (16, 16, 32), 1, constant_slopes(shape, 1.3, -0.7), measuring=True)
    powers = windows.powers(plane_wave(shape, -0.7, 1.3), np.arange(3))[2]
    flat = np.ix_([-1, 0, 1], [-1, 0, 1])  # the taper's own width
    assert powers[flat].sum() > 0.999 * powers.sum()


def test_phase_slopes_are_those_of_a_plane_wave():
    slope_x, slope_y = phase_slopes(plane_wave((12, 12, 200), -0.7, 5.0), 2 * np.pi / 0.4, 3)
    assert np.allclose(slope_y[..., 10:-10], -0.7, rtol=0.02)
    assert np.allclose(slope_x[..., 10:-10], 5.0, rtol=0.02)


def test_windows_that_part_make_no_spike():
    cube = gaussian_noise((1, 40, 300), 1, 0)
    slopes = 30 * ndimage.gaussian_filter(random_slopes(cube.shape), 2)
    windows = Windows(cube.shape, (16, 16, 32), 1.5, slopes)
    assert abs(shrink(cube, [windows], uniform_noise(3), HARD_THRESHOLD).estimate).max() < 5


@pytest.mark.parametrize("overlap", [1, 1.5, 3])
@pytest.mark.parametrize("shape", [(1, 900, 700), (50, 70, 300)])
def test_tiles_that_run_together_share_no_trace(shape, overlap):
    windows = Windows(shape, (16, 16, 32), overlap)
    for axis in (0, 1):
        for most in (1, 2, 5, 1000):
            starts, turns = windows.starts[axis], windows._turns(axis, most)
            assert sorted(k for turn in turns for run in turn for k in starts[run]) == [*starts]
            for turn in turns:
                for first, second in itertools.pairwise(turn):
                    assert starts[first][-1] + windows.size[axis] <= starts[second][0]


def test_the_floor_is_the_noise_under_events_and_holes():
    means = np.logspace(-20, 20, 16, dtype=np.float32)
    powers = np.random.default_rng(0).exponential(means, (2, 4000, 16)).astype(np.float32)
    powers[:, :600] *= 1000
    powers[:, -1000:] = powers[1] = np.inf
    found = floor(powers)
    assert np.allclose(found[0], means, rtol=0.1, atol=0)
    assert (found[1] > 1e36).all()


@pytest.mark.parametrize("shape", [(3, 70, 41), (50, 2, 3), (2, 900, 200)])
def test_running_means_and_medians_are_those_of_scipy(shape):
    values = gaussian_noise(shape, 1, 0)
    for ours, theirs in [
        (running.running_mean(values, (3, 8, 5)), ndimage.uniform_filter(values, (3, 8, 5))),
        (
            running.gaussian_mean(values, (2, 1)),
            ndimage.gaussian_filter(values, (0, 2, 1), truncate=3),
        ),
        *(
            (
                running.running_median(values, 5, k),
                ndimage.median_filter(values, 5, axes=k, mode="mirror"),
            )
            for k in range(3)
        ),
    ]:
        assert np.allclose(ours, theirs, atol=1e-5)


def test_noise_is_measured_by_frequency_and_time_under_the_events():
    events = synthetics.folds((200, 320))[None]
    loudness = np.where(np.arange(320) < 160, 0.1, 0.3).astype(np.float32)
    cube = events + band_limit(gaussian_noise(events.shape, 1, 0), 2) * loudness
    measured = white_noise(cube, None).values[0].mean(axis=0)[:, :10]
    colour = np.cos(frequencies(32)[:10] / 2) ** 4
    assert np.allclose(measured[:6].mean(axis=0), 0.1**2 * colour, rtol=0.35)
    assert np.allclose(measured[-6:].mean(axis=0), 0.3**2 * colour, rtol=0.35)


@pytest.mark.parametrize("model", ["sigmoid", "curved", "flat_avo", "folds"])
def test_clean_data_comes_back(model):
    clean = getattr(synthetics, model)()
    assert snr(clean, auto(clean)) > 30


def test_clean_steep_events_come_back():
    x, t = np.indices((64, 400))
    phase = (0.35 * (t - 20 - 8 * np.abs(x - 30))) ** 2
    clean = (1 - 2 * phase) * np.exp(-phase)
    assert snr(clean, auto(clean)) > 30


@pytest.mark.parametrize("radius", [1, 3])
@pytest.mark.parametrize("decibels", [-10, 5, 20])
def test_it_improves_on_its_input(folds, decibels, radius):
    assert snr(folds, auto(folds + noise_at(folds, decibels, radius))) > decibels + 5


def test_it_beats_straight_windows_which_beat_prediction():
    clean = synthetics.sigmoid()
    noise = noise_at(clean, 5)
    noisy = clean + noise
    results = auto(noisy), fk_wiener(noisy, sigma=rms(noise)), tx_apf(noisy)
    bent, straight, predicted = (snr(clean, result) for result in results)
    assert bent - 0.5 > straight > predicted + 1


def test_a_cube_gains_from_its_neighbouring_lines():
    clean = synthetics.qdome((20, 30, 80))
    noisy = clean + noise_at(clean, 0)
    assert snr(clean[10], auto(noisy)[10]) > snr(clean[10], auto(noisy[10])) + 2


def test_spikes_and_wild_traces_cost_little(folds):
    noise = noise_at(folds, 0)
    erratic = noise + spike_noise(folds.shape, 5 * folds.max(), 1)
    erratic[7::23] *= 8
    assert snr(folds, auto(folds + erratic, outliers=True)) > snr(folds, auto(folds + noise)) - 1


def test_mutes_and_dead_traces_stay_zero_and_spare_their_neighbours(folds):
    x, t = np.indices(folds.shape)
    live = (t > 10 + x / 2) & (x % 11 != 5)
    noisy = folds + noise_at(folds, 5)
    result = auto(noisy * live)
    assert not result[~live].any()
    assert snr(folds[live], result[live]) > snr(folds[live], auto(noisy)[live]) - 1


def test_every_other_trace_may_be_dead(folds):
    noisy = folds + noise_at(folds, 5)
    noisy[1::2] = 0
    assert snr(folds[::2], auto(noisy)[::2]) > 12


def test_an_offset_passes_through(folds):
    noisy = folds + noise_at(folds, 0)
    assert snr(auto(noisy), auto(noisy + 128) - 128) > 40


def test_blocks_do_about_as_well_as_the_whole():
    clean = synthetics.folds((200, 161))
    noisy = clean + noise_at(clean, 0)
    assert snr(clean, in_patches(auto, noisy, (120, 161), 0.3)) > snr(clean, auto(noisy)) - 0.5


@pytest.mark.parametrize("shape", [(600, 400), (50, 60, 100)])
def test_threads_do_not_change_the_result(shape, monkeypatch):
    noisy = synthetics.layered(shape) + ndimage.gaussian_filter(gaussian_noise(shape, 2, 1), 1)
    noisy[..., ::9, :] = 0
    noisy[..., 4::17, :] *= 8
    results = []
    for count in (1, 3):
        monkeypatch.setattr(threads, "threads", lambda count=count: count)
        results.append(auto(noisy))
    assert np.array_equal(*results)


@pytest.mark.parametrize("method", [auto, fk_wiener])
@pytest.mark.parametrize(
    "shape", [(4, 1), (5, 3), (300, 2), (4, 301), (7, 1, 33), (2, 2, 1), (2, 45, 17), (33, 3, 9)]
)
def test_odd_shapes_give_finite_results(method, shape):
    spike = np.zeros(shape)
    spike.flat[-1] = 1
    for data in (gaussian_noise(shape, 1, 0), np.ones(shape), spike):
        assert rms(method(data)) < 1.1 * rms(data)


def test_too_few_traces_come_back_unchanged():
    data = gaussian_noise((3, 50), 1, 0)
    assert np.array_equal(auto(data), data)


def test_fk_wiener_measures_the_noise_when_not_told(folds):
    noisy = folds + gaussian_noise(folds.shape, 0.3, 1)
    assert snr(fk_wiener(noisy, sigma=0.3), fk_wiener(noisy)) > 25
    assert np.array_equal(fk_wiener(noisy, sigma=0), noisy)


def test_what_a_field_line_loses_does_not_run_from_trace_to_trace(field_folder, monkeypatch):
    monkeypatch.setenv("SEISQUIET_DATA", str(field_folder))
    line = field.load("image2d")
    result = auto(line)
    removed = line - result
    assert rms(removed) > 0.2 * rms(line)
    assert np.corrcoef(result[2:].flat, result[:-2].flat)[0, 1] > 0.8
    assert np.corrcoef(removed[2:].flat, removed[:-2].flat)[0, 1] < 0.05


def test_faults_in_clean_data_are_not_taken_for_noise():
    section = synthetics.layered((90, 300))
    section[40:] = np.roll(section[40:], 7, axis=1)
    section[70:] = np.roll(section[70:], 9, axis=1)
    assert snr(section, auto(section)) > 40
