"""f-x deconvolution and empirical mode decomposition, plainly, to test the kernels against."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from ..operators.patches import windows
from ._emd_kernels import MIRRORED, SIFTS
from .wiener import fit, sides


def predict(values: NDArray, length: int, window: int, prewhitening: float) -> NDArray:
    """The mean of the forward and backward predictions of one frequency slice."""
    around = sliding_window_view(np.pad(values, length), 2 * length + 1)
    exists, result = sides(len(values), length), np.zeros_like(values)
    for span, taper in windows(len(values), window):
        near, used = around[span], exists[:, span]
        # Each row is a sample and then its neighbours, nearest first: forward, then backward.
        rows = np.stack([near[:, length::-1], near[:, length:].conj()]) * used[..., None]
        rows = rows.reshape(-1, length + 1)
        forward, backward = fit(rows[:, 1:], rows[:, 0], prewhitening).reshape(2, -1)
        result[span] += (forward + backward.conj()) * taper / used.sum(axis=0)
    return result


def upper_envelope(signal: NDArray) -> NDArray | None:
    """The natural cubic spline through the maxima, or ``None`` if there are none.

    The outermost maxima are mirrored past the ends, and an end that stands above its nearest
    maximum counts as one.
    """
    last, inner = len(signal) - 1, signal[1:-1]
    peaks = 1 + np.flatnonzero((inner > signal[:-2]) & (inner >= signal[2:]))
    if len(peaks) == 0:
        return None
    knots = {int(i): signal[i] for i in peaks}
    knots |= {-i: signal[i] for i in peaks[:MIRRORED]}
    knots |= {2 * last - i: signal[i] for i in peaks[-MIRRORED:]}
    ends = ((0, peaks[0]), (last, peaks[-1]))
    knots |= {end: signal[end] for end, nearest in ends if signal[end] > signal[nearest]}
    places, values = zip(*sorted(knots.items()), strict=True)
    return CubicSpline(places, values, bc_type="natural")(np.arange(len(signal)))


def first_mode(signal: NDArray) -> NDArray:
    """Sift: take away the mean of the two envelopes, again and again. A trend has no mode."""
    mode = signal
    for sift in range(SIFTS):
        upper, negated_lower = upper_envelope(mode), upper_envelope(-mode)
        if upper is None or negated_lower is None:
            return mode if sift else np.zeros_like(signal)
        mode = mode - (upper - negated_lower) / 2
    return mode


def fastest_modes(signal: NDArray, imfs: int) -> NDArray:
    """The sum of the first ``imfs`` intrinsic mode functions."""
    modes = np.zeros_like(signal)
    for _ in range(imfs):
        modes += first_mode(signal - modes)
    return modes
