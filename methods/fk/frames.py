"""Short-time spectra of each trace, and what is typical of the traces around it.

Frame ``k`` is centred on sample ``k * step``, and is two steps long. Its spectrum is summed in
bands that widen with frequency. Arrays of frames are ``(y, x, frame, band)``.
"""

import copy
from typing import Self

import numpy as np
import scipy.fft
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.special import gammainccinv

from ...core.arrays import TINY, Samples
from ...core.parts import by_lines, by_traces
from ..simd.lanes16 import LANES
from .noise.white import FEWEST_TRACES
from .spectra import Spectra, short_time_spectra, with_gains
from .windows.layout import taper

Mask = NDArray[np.bool_]

NEIGHBOURHOOD = 41  # A trace is compared with this many.
QUIET = 0.25  # Noise alone is seen in this share of some values, the quietest.
FALSE_ALARMS = 3e-5  # Ordinary noise is taken for something else with this probability.
LEAST_EXCESS = 2  # No level of noise is known well enough to see less than this multiple of it.
_STEP_PERIODS = 2.3  # A frame then holds a whole wavelet, and little else.
_FEWEST_STEPS = 12  # A short record gets shorter frames, or nothing could be seen to last.
_SHORTEST_STEP = 16  # With fewer samples, there would be too few bands.
_MOMENTS = 4  # A step holds this many moments.
_BAND_RATIO = 1.5  # Each band ends at about this multiple of where it starts.
_INDEPENDENT = 0.7  # The taper ties neighbouring bins, so only this share of them counts.
_LEAST_COVERAGE = 0.3  # A frame is measured if this share of it is live.
_NO_COVERAGE = 1e-6  # A frame that is all holes counts as this share live.
_TYPICAL_QUANTILE = 0.35  # It is below the median, since half of a neighbourhood may be wild.
_CELL = NEIGHBOURHOOD // 2  # What is typical is found once for this many traces.
_WILD_LINE = 3  # A line is wild if it has this multiple of what is typical across the lines.


def frame_step(nt: int, period: float) -> int:
    """The step between frames, for traces of this length and period. It is about two periods."""
    wanted = max(round(min(_STEP_PERIODS * period, nt / _FEWEST_STEPS)), _SHORTEST_STEP)
    return int(scipy.fft.next_fast_len(wanted, real=True))


class Frames:
    """The frames of a cube with these ``live`` samples, and this dominant ``period``.

    ``widths`` counts the bins of each band. ``coverage`` is the share of each frame that is live,
    and ``usable`` says whether that is enough to measure it. ``unmirrored`` is the share of each
    frame that is no mirror image.
    """

    def __init__(self, live: Mask, period: float) -> None:
        self._nt = nt = live.shape[-1]
        self.step = step = frame_step(nt, period)
        self.in_a_wavelet = max(_STEP_PERIODS * period / step, 1)
        self.taper = taper(2 * step) * np.float32(step**0.5)
        self._places = np.pad(np.arange(nt), (step, step + -nt % step), "reflect")

        starts = [0, 2]
        while (start := int(_BAND_RATIO * starts[-1]) + 1) * _BAND_RATIO**0.5 < step:
            starts.append(start)
        self._starts, self.widths = np.array(starts), np.diff([*starts, step + 1])
        self._filled_bins: NDArray = self.widths
        self.from_period_up = np.cumsum(self.widths) >= min(2 * step / period, step)

        centres = np.arange(len(self._places) // step - 1)[:, None] * step
        # At either end of a trace, half of a frame mirrors the other half.
        self.unmirrored = np.where(np.minimum(centres, nt - centres) < step / 2, 0.5, 1)
        whole = np.ones((*live.shape[:2], *centres.shape), np.float32)
        self.coverage = whole if live.all() else self.means(live)
        self.usable = self.coverage > _LEAST_COVERAGE * self.coverage.max(axis=(0, 1))

    def means(self, cube: NDArray) -> Samples:
        """The mean of each frame, under its taper, as if in one band."""
        early, late = np.split(self.taper**2 / self.step, 2)

        def of(traces: NDArray) -> Samples:
            steps = traces.take(self._places, axis=-1).reshape(len(traces), -1, self.step)
            means = np.einsum("xft,t->xf", steps[:, :-1], early)
            return (means + np.einsum("xft,t->xf", steps[:, 1:], late))[..., None]

        return by_traces(of, cube)

    def spectra(self, traces: Samples) -> Spectra:
        """The spectrum of each frame. It is quickest for whole groups of ``LANES`` traces."""
        return short_time_spectra(traces, self._places, self.taper)

    def in_bands(self, spectra: Spectra) -> Samples:
        """The power of some ``spectra``, summed over each band."""
        return spectra.in_bands(spectra, self.widths)

    def powers(self, cube: Samples) -> Samples:
        """The power in each band of each frame, as it would be with no holes."""
        found = by_traces(lambda traces: self.in_bands(self.spectra(traces)), cube, together=LANES)
        return self.without_holes(found)

    def without_holes(self, powers: Samples) -> NDArray:
        """The powers, divided by their frames' coverage. They are above zero."""
        return powers / np.maximum(self.coverage, _NO_COVERAGE) + np.float32(TINY)

    def scaled(self, traces: Samples, gains: NDArray) -> Samples:
        """The traces, with each band of each frame scaled by its gain."""

        def of(some: Samples, own: Samples) -> Samples:
            return with_gains(some, self._places, self.taper, own, self.widths)

        return by_lines(of, traces, gains, together=LANES)

    def per_sample(self, values: NDArray) -> Samples:
        """Interpolate one value for each frame to every sample."""
        early, late = np.split(self.taper**2, 2)
        values = values.astype(np.float32)[..., None]
        steps = values[..., 1:, :] * early + values[..., :-1, :] * late
        return steps.reshape(*steps.shape[:-2], steps.shape[-2] * self.step)[..., : self._nt]

    def for_noise_like(self, traces: Samples) -> Self:
        """The frames, with the ``chance`` of noise that has the spectrum of these traces.

        Hum, or noise that ends within a band, fills few of its bins and so varies more.
        """
        powers = self.spectra(traces).powers()
        power = quantile(powers.reshape(len(powers), -1), 0.5)[:, 0].astype(float) + TINY
        frames = copy.copy(self)
        sums, squares = (np.add.reduceat(each, self._starts) for each in (power, power**2))
        frames._filled_bins = sums**2 / squares
        return frames

    def chance(self, probability: float, pooled: float | NDArray | None = None) -> Samples:
        """The multiple of its mean power that noise exceeds with this probability.

        It is that of each frame and band, or of each band's mean over so many ``pooled`` frames.
        """
        counts = _INDEPENDENT * self._filled_bins * (self.unmirrored if pooled is None else pooled)
        distinct, places = np.unique(counts, return_inverse=True)  # The inverse is slow.
        return (gammainccinv(distinct, probability) / distinct).astype(np.float32)[places]

    def typical(self, powers: Samples, usable: Mask) -> Samples:
        """The mean power of the ordinary traces around each; infinite where too few are ``usable``.

        It is taken along x. A whole line of a cube may be wild, so the value along y bounds it.
        """
        values = np.where(usable, powers, np.inf)
        found = low_quantile(values, axis=1)
        if len(values) > 1:
            found = np.minimum(found, _WILD_LINE * low_quantile(values, axis=0))
        return found / self.chance(1 - _TYPICAL_QUANTILE)

    def typical_of_cells(self, powers: Samples, usable: Mask) -> Samples:
        """``typical`` along x alone, with one value for each cell of traces; see ``on_traces``."""
        found = _low_quantile_of_cells(np.where(usable, powers, np.inf), axis=1)
        return found / self.chance(1 - _TYPICAL_QUANTILE)

    def quietest_moments(self, cube: Samples, usable: Mask) -> tuple[Samples, Samples]:
        """The least power that most traces of a cell have at any moment, as if in one band.

        A moment is much shorter than a frame, so it can fall between two arrivals. Only those in
        ``usable`` frames count. The second result also leaves out the frames at the traces' ends.
        """
        length = self.step // _MOMENTS
        count = self._nt // length
        moments = cube[..., : count * length].reshape(*cube.shape[:2], count, length)
        energies = np.einsum("yxmt,yxmt->yxm", moments, moments)[..., None]
        powers = energies * np.float32(self.step * (self.step + 1) / length)
        nearest_frames = np.rint((np.arange(count) + 0.5) * length / self.step).astype(int)
        powers = np.where(usable[:, :, nearest_frames], powers, np.inf)
        levels = _low_quantile_of_cells(powers, axis=1)
        inner = levels[:, :, self.unmirrored[nearest_frames, 0] == 1]
        return (
            levels.min(axis=2, keepdims=True, initial=np.inf),
            inner.min(axis=2, keepdims=True, initial=np.inf),
        )


def quantile(values: NDArray, share: float) -> NDArray:
    """The value of this rank along the last axis, which is kept. Sorting is the fastest way."""
    return np.sort(values)[..., int(share * values.shape[-1]), None]


def finite_quantile(values: NDArray, share: float, axis: int) -> NDArray:
    """The same among the finite values along an axis. It is infinite if there are none."""
    ordered = np.sort(values, axis=axis)
    rank = share * np.isfinite(ordered).sum(axis=axis, keepdims=True)
    return np.take_along_axis(ordered, rank.astype(int), axis=axis)


def low_quantile(values: NDArray, axis: int) -> Samples:
    """A low quantile of the finite values in each trace's neighbourhood along y or x."""
    return on_traces(_low_quantile_of_cells(values, axis), values.shape[axis], axis)


def on_traces(cells: NDArray, length: int, axis: int = 1) -> NDArray:
    """The value of each cell, at each of its traces along an axis of this ``length``."""
    return cells.take(np.arange(length) // _CELL, axis=axis)


def without_steps(cells: Samples, nx: int) -> Samples:
    """``on_traces`` along x, but raised where needed to run smoothly from one cell to the next."""
    padded = np.concatenate([cells[:, :1], cells, cells[:, -1:]], axis=1)
    edges = np.maximum(padded[:, :-1], padded[:, 1:])
    share = ((np.arange(nx, dtype=np.float32) % _CELL + 0.5) / _CELL)[:, None, None]
    return on_traces(edges, nx) + share * on_traces(np.diff(edges, axis=1), nx)


def _low_quantile_of_cells(values: NDArray, axis: int) -> Samples:
    """For each cell, the higher of the quantiles of the neighbourhoods around its two ends."""
    length = values.shape[axis]
    width = min(NEIGHBOURHOOD, length)
    # Near an edge the neighbourhood moves inwards, so that it never counts a trace twice.
    centres = np.arange(0, length + _CELL, _CELL)
    starts, which = np.unique(np.clip(centres - width // 2, 0, length - width), return_inverse=True)

    def levels(own: NDArray) -> Samples:
        ordered = sliding_window_view(np.ascontiguousarray(own), width, axis=-1)[..., starts, :]
        ordered.sort()
        count = np.full((*ordered.shape[:-1], 1), width)
        short = ordered[..., -1] == np.inf
        count[short, 0] = np.isfinite(ordered[short]).sum(axis=-1)
        level = np.take_along_axis(ordered, (_TYPICAL_QUANTILE * count).astype(int), axis=-1)
        level = np.where(count >= FEWEST_TRACES, level, np.inf)[..., which, 0]
        return np.maximum(level[..., :-1], level[..., 1:])

    return np.moveaxis(by_lines(levels, np.moveaxis(values, axis, -1)), -1, axis)


def running_extreme(pick: np.ufunc, values: NDArray, before: int, after: int) -> NDArray:
    """The minimum or maximum over the frames from so many before each to so many after it."""
    found = values.copy()
    for lag in range(1, before + 1):
        pick(found[..., lag:, :], values[..., :-lag, :], out=found[..., lag:, :])
    for lag in range(1, after + 1):
        pick(found[..., :-lag, :], values[..., lag:, :], out=found[..., :-lag, :])
    return found
