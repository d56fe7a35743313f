"""Short-time Fourier transforms of sixteen traces at a time.

The traces are laid side by side, so that one vector holds the same sample of each of them. Every
lane then does the same work. In NumPy, the transform of one trace would be::

    frames = sliding_window_view(trace[places], 2 * step)[::step] * taper
    spectra = np.fft.rfft(frames)
"""

import functools
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...core.arrays import Samples
from ...core.jit import integer, lean_kernel
from ..simd.complex16 import PAIR, load_pair, paired
from ..simd.lanes16 import LANES, Strip, broadcast, load, transpose
from ..simd.llvm import aligned_empty
from ..simd.vectors import store
from .windows._fourier_kernels import across_traces, fft_table
from .windows._window_kernels import Indices
from .windows.layout import NOTHING


@dataclass(frozen=True)
class Spectra:
    """The spectra of so many traces.

    The axes of ``values`` are the group of sixteen traces, the frame, the frequency, the real or
    imaginary part, and the trace within its group.
    """

    values: Samples
    traces: int

    def __sub__(self, other: Self) -> Self:
        return replace(self, values=self.values - other.values)

    def powers(self) -> Samples:
        """The powers ``(frequency, frame, trace)``."""
        squares = np.square(self.values)
        powers = (squares[..., 0, :] + squares[..., 1, :]).transpose(2, 1, 0, 3)
        return powers.reshape(*powers.shape[:2], -1)[..., : self.traces]

    def in_bands(self, other: Self, widths: Indices, imaginary: bool = False) -> Samples:
        """The real part of the cross-spectrum, summed over bands: ``(trace, frame, band)``.

        The cross-spectrum is these spectra times the conjugate of the ``other``.
        """
        groups, frames = self.values.shape[:2]
        sums = aligned_empty(groups, frames * len(widths), LANES)
        _sum_bands(self.values.ravel(), other.values.ravel(), widths, imaginary, sums.ravel())
        return _one_by_one(sums, self.traces).reshape(self.traces, frames, len(widths))


def short_time_spectra(traces: Samples, places: Indices, taper: Samples) -> Spectra:
    """The spectra of frames that overlap by half, cut from the samples at these ``places``."""
    columns, step = _side_by_side(traces), len(taper) // 2
    values = aligned_empty(len(columns), len(places) // step - 1, step + 1, 2, LANES)
    _transform(columns, places, taper, NOTHING, places, values)
    return Spectra(values, len(traces))


def with_gains(
    traces: Samples, places: Indices, taper: Samples, gains: Samples, widths: Indices
) -> Samples:
    """The traces, with bands of these ``widths`` scaled by ``gains`` ``(trace, frame, band)``."""
    columns, bands = _side_by_side(traces), np.repeat(np.arange(len(widths)), widths)
    bands = np.concatenate([bands, bands[-2:0:-1]])  # The negative frequencies follow.
    flat = _side_by_side(gains.reshape(len(gains), gains.shape[1] * len(widths))).ravel()
    total = np.zeros_like(columns)
    _transform(columns, places, taper, flat, bands, total)
    return _one_by_one(total, len(traces))


def _side_by_side(rows: Samples) -> Samples:
    """The values as ``(group, column, row)``. The last group is filled up with its last row."""
    count, length = rows.shape
    if length < LANES:
        return _side_by_side(np.pad(rows, ((0, 0), (0, LANES - length))))[:, :length].copy()
    columns = aligned_empty(-(-count // LANES), length, LANES)
    _swap(np.require(rows, np.float32, ["C", "W"]).ravel(), columns.ravel(), count, length, True)
    return columns


def _one_by_one(columns: Samples, count: int) -> Samples:
    """The inverse of ``_side_by_side``, for so many rows."""
    length = columns.shape[1]
    if length < LANES:
        return columns.transpose(0, 2, 1).reshape(-1, length)[:count]
    rows = np.empty((count, length), np.float32)
    _swap(rows.ravel(), columns.ravel(), count, length, False)
    return rows


def _transform(
    columns: Samples,
    places: Indices,
    taper: Samples,
    gains: Samples,
    bands: Indices,
    found: Samples,
) -> None:
    # There is room for one frame, and for the FFT's two spare columns. The FFT's table follows.
    table, room = _table(len(taper)), 3 * len(taper) * PAIR
    work = aligned_empty(room + len(table))
    work[room:] = table
    groups, nt, _ = columns.shape
    _transform_frames(groups, nt, columns.ravel(), places, taper, gains, bands, work, found.ravel())


_table = functools.lru_cache(fft_table)


@lean_kernel
def _swap(rows: Samples, columns: Samples, count: int, length: int, to_columns: bool) -> None:
    """Transpose each square of sixteen rows, one way or the other. The last ones overlap."""
    for first in range(0, count, LANES):
        height = min(count - first, LANES)
        for column in range(0, length, LANES):
            at = min(column, length - LANES)
            across = Strip(rows, first * length + at, length)
            down = Strip(columns, first * length + at * LANES, integer(LANES))
            source, target = (across, down) if to_columns else (down, across)
            transpose(
                source, height if to_columns else LANES, target, LANES if to_columns else height
            )


@lean_kernel
def _transform_frames(
    groups: int,
    nt: int,
    columns: Samples,
    places: Indices,
    taper: Samples,
    gains: Samples,
    bands: Indices,
    work: Samples,
    found: Samples,
) -> None:
    """Put each frame's spectrum in ``found`` or, given ``gains``, add the scaled frame to it."""
    length, step, zero = len(taper), len(taper) >> 1, integer(0)
    frames, spare, table = len(places) // step - 1, length * PAIR, 3 * length * PAIR
    for n in range(groups * frames):
        trace, start = n // frames * nt, n % frames * step
        for k in range(length):
            samples = load(columns, (trace + places[np.uint64(start + k)]) * LANES)
            store(work, k * PAIR, paired(samples * broadcast(taper[k]), broadcast(0.0)))
        across_traces(work, zero, integer(PAIR), integer(PAIR), length, table, spare)
        if not len(gains):
            for k in range(step + 1):
                store(found, (n * (step + 1) + k) * PAIR, load_pair(work, k * PAIR))
            continue
        for k in range(length):
            gain = load(gains, (n * (bands[step] + 1) + bands[k]) * LANES)
            store(work, k * PAIR, load_pair(work, k * PAIR) * paired(gain, gain))
        across_traces(work, zero, integer(PAIR), integer(PAIR), length, table, spare)
        for k in range(max(step - start, 0), min(nt + step - start, length)):
            samples = load(work, (length - k if k else 0) * PAIR) * broadcast(taper[k] / length)
            at = (trace + start - step + k) * LANES
            store(found, at, load(found, at) + samples)


@lean_kernel
def _sum_bands(
    first: Samples, second: Samples, widths: Indices, imaginary: bool, sums: Samples
) -> None:
    """Sum one part of ``first`` times the conjugate of ``second``, over bands that repeat."""
    at = band = 0
    for to in range(0, len(sums), LANES):
        total = broadcast(0.0)
        for _ in range(widths[band]):
            a, b = load(first, at), load(first, at + LANES)
            c, d = load(second, at), load(second, at + LANES)
            total += b * c - a * d if imaginary else a * c + b * d
            at += PAIR
        store(sums, to, total)
        band = band + 1 if band + 1 < len(widths) else 0
