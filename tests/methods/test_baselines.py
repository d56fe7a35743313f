"""The baselines have no reference output, so they are tested on what they must do."""

import numpy as np
import pytest

from seisquiet import methods
from seisquiet.core.arrays import rms
from seisquiet.methods import InputError, snr
from seisquiet.methods.baselines import _emd_kernels, decon, plain
from seisquiet.methods.registry import lookup

NAMES = ["fx_decon", "tx_pf", "kl", "fx_ssa", "fx_emd", "fx_emdpf", "curvelet"]


def event(slope, time=64, shape=(48, 128)):
    x, t = np.indices(shape)
    a = (np.pi * 0.08 * (t - time - slope * (x - shape[0] / 2))) ** 2
    return (1 - 2 * a) * np.exp(-a)


def noise(shape=(48, 128)):
    return np.random.default_rng(0).normal(size=shape)


@pytest.mark.parametrize("name", ["fx_decon", "tx_pf", "fx_ssa", "fx_emdpf"])
def test_crossing_plane_waves_pass_up_to_the_edge_traces(name):
    clean = event(0.7) + event(-0.4)
    result = getattr(methods, name)(clean)
    assert snr(clean, result) > 20
    assert snr(clean[[0, -1]], result[[0, -1]]) > 15


@pytest.mark.parametrize("name", NAMES)
def test_noise_falls(name):
    clean = event(0.0, 40) + event(0.2, 90)
    noisy = clean + 0.25 * noise()
    settings = {"rank": 4} if name == "kl" else {}
    assert snr(clean, getattr(methods, name)(noisy, **settings)) > snr(clean, noisy) + 3


def test_fx_decon_is_the_least_squares_prediction_from_both_sides():
    data = noise((12, 16))
    spectrum = np.fft.rfft(data)
    expected = np.zeros_like(spectrum)
    for f, s in enumerate(spectrum.T):
        before, after = np.c_[s[1:-1], s[:-2]], np.c_[s[1:-1], s[2:]]
        taps = np.linalg.lstsq(np.r_[before, after.conj()], np.r_[s[2:], s[:-2].conj()])[0]
        expected[2:, f] += before @ taps
        expected[:-2, f] += after @ taps.conj()
    expected[2:-2] /= 2
    assert snr(np.fft.irfft(expected), methods.fx_decon(data, length_x=2, prewhitening=0)) > 100


@pytest.mark.parametrize("length_t", [3, 4])
def test_tx_pf_is_exact_for_a_whole_sample_slope(length_t):
    clean = event(1)
    assert snr(clean, methods.tx_pf(clean, length_t=length_t, reach_x=1, prewhitening=0)) > 80


def test_kl_is_the_truncated_svd():
    for data in (noise((20, 50)), noise((50, 20))):
        u, s, vt = np.linalg.svd(data, full_matrices=False)
        assert snr(u[:, :3] * s[:3] @ vt[:3], methods.kl(data, rank=3)) > 100


def test_ssa_needs_one_rank_for_each_dip():
    clean = event(0.7) + event(-0.4)
    assert snr(clean, methods.fx_ssa(clean, rank=2, window_t=128)) > 80
    assert snr(clean, methods.fx_ssa(clean, rank=1, window_t=128)) < 10


def test_emd_takes_the_steep_event_and_prediction_gives_it_back():
    flat, steep = event(0, 64), event(2, 64)
    assert snr(flat, methods.fx_emd(flat + steep)) > 12
    assert snr(flat + steep, methods.fx_emdpf(flat + steep, imfs=1)) > 20


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 8, 31, 100])
def test_sifting_kernel_matches_scipy(n):
    rows = noise((4, n))
    expected = [plain.fastest_modes(row, 3) for row in rows]
    np.testing.assert_allclose(_emd_kernels.fastest_modes(rows, 3), expected, atol=1e-9)


@pytest.mark.parametrize("name", ["fx_decon", "fx_ssa", "fx_emd", "fx_emdpf"])
def test_frequencies_outside_the_band_are_removed(name):
    method = getattr(methods, name)
    low, middle, high = (np.cos(np.pi * f * np.indices((8, 256))[1]) for f in (0.125, 0.5, 0.875))
    result = method(low + middle + high, band_low=0.3, band_high=0.7)
    assert snr(middle[:, 32:-32], result[:, 32:-32]) > 25  # a sharp band rings at the trace's ends
    with pytest.raises(InputError, match="band_low"):
        method(middle, band_low=0.6, band_high=0.4)


@pytest.mark.parametrize(
    ("shape", "scales"), [*(((21, 45), s) for s in range(2, 7)), ((5, 9, 22), 3)]
)
def test_curvelet_keeping_all_is_exact_on_awkward_shapes(shape, scales):
    data = noise(shape)
    assert snr(data, methods.curvelet(data, keep=1, scales=scales)) > 90
    assert not methods.curvelet(data, keep=0, scales=min(scales, 3)).any()


def test_curvelet_threshold_is_even_over_the_scales():
    data = noise((128, 128))
    kept = np.abs(np.fft.fft2(methods.curvelet(data, keep=0.3, threshold="hard")))
    radius = np.maximum.outer(*[np.abs(np.fft.fftfreq(128))] * 2)
    assert rms(kept[radius < 0.125]) == pytest.approx(rms(kept[radius > 0.3]), rel=0.15)


def test_soft_threshold_shrinks_what_hard_keeps():
    data = noise()
    assert rms(methods.curvelet(data)) < 0.5 * rms(methods.curvelet(data, threshold="hard"))


@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (9, 1), (2, 2), (3, 5)])
@pytest.mark.parametrize("name", NAMES)
def test_tiny_sections_and_extreme_settings(name, shape):
    method = lookup(name)
    counts = [n for n, s in method.settings.items() if s.kind is int and n != "scales"]
    for settings in ({}, dict.fromkeys(counts, 1), dict.fromkeys(counts, 100_000)):
        result = method(noise(shape), **settings)
        assert result.shape == shape
        assert np.abs(result).max() < 10


def test_an_enormous_filter_is_refused():
    with pytest.raises(InputError, match="taps"):
        methods.tx_pf(noise(), length_t=100, reach_x=20)
    with pytest.raises(InputError, match="length_x"):
        methods.fx_decon(noise((700, 4)), length_x=300)


@pytest.mark.parametrize(
    ("nx", "length", "window"), [(57, 4, 20), (8, 4, 3), (30, 1, 99), (41, 9, 1)]
)
def test_the_deconvolution_kernel_solves_the_plain_equations(nx, length, window):
    real, imaginary = np.random.default_rng(0).standard_normal((2, 3, nx))
    slices = (real + 1j * imaginary) * np.logspace(0, -6, nx)
    slices[1, nx // 2 :] = 0
    expected = [plain.predict(values, length, window, 0.01) for values in slices]
    assert np.allclose(decon.predict(slices, length, window, 0.01), expected, rtol=1e-6, atol=1e-14)
