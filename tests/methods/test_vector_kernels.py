"""The kernels of auto that work in vectors, against the same steps in NumPy and SciPy."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import hilbert

from seisquiet.core import parts
from seisquiet.methods import snr
from seisquiet.methods.fk.frames import Frames
from seisquiet.methods.fk.windows.layout import Windows
from seisquiet.methods.fk.windows.slopes import _hilbert_filter
from seisquiet.methods.operators.running import correlated
from seisquiet.synthetics import gaussian_noise

SHAPES = [(1, 3), (5, 15), (16, 64), (17, 201), (40, 1000)]


def plain_spectra(frames, traces):
    step, nt = frames.step, traces.shape[-1]
    padded = np.pad(traces.astype(float), ((0, 0), (step, step + -nt % step)), "reflect")
    return np.fft.rfft(sliding_window_view(padded, 2 * step, axis=-1)[:, ::step] * frames.taper)


@pytest.mark.parametrize("period", [5, 11, 35])
@pytest.mark.parametrize("shape", SHAPES)
def test_cross_spectra_in_bands_are_those_of_numpy(shape, period):
    frames = Frames(np.ones((1, *shape), bool), period)
    pair = [gaussian_noise(shape, 1, seed) for seed in (1, 2)]
    plain = [plain_spectra(frames, traces) for traces in pair]
    cross = np.add.reduceat(
        plain[0] * plain[1].conj(), np.cumsum(frames.widths) - frames.widths, -1
    )
    first, second = map(frames.spectra, pair)
    real, imaginary = (first.in_bands(second, frames.widths, part) for part in (False, True))
    assert np.abs(real + 1j * imaginary - cross).max() < 1e-5 * np.abs(cross).max()
    assert snr(np.abs(plain[0].T) ** 2, first.powers()) > 100


@pytest.mark.parametrize("shape", SHAPES)
def test_scaled_bands_are_those_of_numpy(shape):
    frames, traces = Frames(np.ones((1, *shape), bool), 11), gaussian_noise(shape, 1, 1)
    spectra = plain_spectra(frames, traces)
    gains = gaussian_noise((*spectra.shape[:2], len(frames.widths)), 1, 2)
    scaled = np.fft.irfft(spectra * np.repeat(gains, frames.widths, -1)) * frames.taper
    expected = scaled[:, 1:, : frames.step] + scaled[:, :-1, frames.step :]
    assert snr(expected.reshape(shape[0], -1)[:, : shape[1]], frames.scaled(traces, gains)) > 100


def test_a_loud_trace_leaves_nothing_in_the_spectra_of_a_dead_one():
    traces = gaussian_noise((20, 100), 1e6, 1)
    traces[3] = 0
    frames = Frames(np.ones((1, *traces.shape), bool), 11)
    assert not frames.in_bands(frames.spectra(traces))[3].any()


@pytest.mark.parametrize("width", [*range(2, 33), 48, 49, 64, 77, 120, 128])
def test_the_transform_across_traces_is_numpys_at_any_length(width):
    section = gaussian_noise((1, width, 32), 1, width)
    windows = Windows(section.shape, section.shape, 1, measuring=True)
    tapered = section[0] * windows.across.T * np.sin(np.pi * (np.arange(32) + 0.5) / 32) / 4
    expected = np.abs(np.fft.fft2(tapered, (width, 64))[:, 1:32:2]) ** 2
    assert snr(expected, windows.powers(section, np.arange(1))[0, 0]) > 100


def test_the_short_hilbert_filter_is_the_transform_over_the_signals_band():
    waves = np.cos(2 * np.pi * np.arange(480) / np.array([[4], [12], [24]]))
    found = correlated(waves, _hilbert_filter(24))
    assert snr(hilbert(waves).imag[:, 24:-24], found[:, 24:-24]) > 30


@pytest.mark.parametrize("length", [0, 5, 16, 100, 1001])
def test_spans_keep_groups_together_and_cover_the_axis(length):
    spans = parts.spans(length, 50_000, together=16)
    assert [k for span in spans for k in range(length)[span]] == list(range(length))
    assert all(span.start % 16 == 0 for span in spans)
