"""The baselines that have kernels, plainly, to test those against."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.ndimage import map_coordinates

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


def along_slopes(
    cube: NDArray, slopes: tuple[NDArray, NDArray], reach: tuple[int, int], by_median: bool
) -> NDArray:
    """The mean or median along the events. ``slopes`` and ``reach`` are for y and then x."""
    ny, nx, nt = cube.shape
    samples, result = np.arange(nt, dtype=float), np.zeros(cube.shape)

    def follow(times: NDArray, between: NDArray, start: int, end: int) -> NDArray:
        side = 1 if end > start else -1
        for k in range(start, end, side):
            times = times + side * np.interp(times, samples, between[min(k, k + side)])
        return times

    for y, x in np.ndindex(ny, nx):
        found, weights = [], []
        for line, trace in np.ndindex(ny, nx):
            if abs(line - y) <= reach[0] and abs(trace - x) <= reach[1]:
                times = follow(samples, slopes[0][:, x], y, line)
                times = follow(times, slopes[1][line], x, trace)
                values = map_coordinates(cube[line, trace], [times], mode="mirror")
                found.append(np.ma.masked_where((times < 0) | (times > nt - 1), values))
                weights.append((reach[0] + 1 - abs(line - y)) * (reach[1] + 1 - abs(trace - x)))
        stack = np.ma.stack(found)
        result[y, x] = np.ma.median(stack, 0) if by_median else np.ma.average(stack, 0, weights)
    return result
