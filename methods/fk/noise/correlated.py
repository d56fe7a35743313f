"""Laterally correlated noise, which mixing or migration has made smooth from trace to trace.

Its power is a lobe over wavenumber, in every window. An event only raises the power, in a narrow
ridge that moves from window to window, so a low quantile over the windows shows the noise's floor.
A lobe is fitted beneath that floor at each frequency. Fine geology and events of many dips have a
floor too, but it is weak, or else it vanishes once the windows are steered along the dip.

The opposite happens where traces are differences of their neighbours, as strain on a fibre is. The
noise then has a trough at the low wavenumbers, and weak events there would be lost if it were
taken for white.
"""

import functools
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import convolve1d
from scipy.special import digamma

from ....core.arrays import TINY, Samples
from ....core.parts import by_lines, spans
from ....core.threads import in_parallel
from ..windows._window_kernels import Indices
from ..windows.layout import Windows, frequencies, in_vectors, resampled, stretched
from .floors import LEAST_COVERAGE, NO_FLOOR, floor, from_live_windows, pooled
from .white import WINDOW

_WINDOW = 48, WINDOW[1]  # In a narrower one, a gather's many dips pass for a lobe.
_ENOUGH_IN_A_SECTION, _ENOUGH_IN_A_CUBE = 300, 40  # The floor is steady with so many windows.
_FLOOR_QUANTILE = 0.2  # The floor is this quantile, over the windows and then over wavenumbers.
_RIDGE_BINS = 2.5  # A reflector fills this many wavenumbers each way. A lobe is wider.
_WIDTHS = 16  # This many widths are tried along each axis.
_FIT_TOLERANCE = 0.2  # A lobe touches the floor if their logarithms agree this well.
_CORE = 0.2  # A lobe is fitted where it has at least this share of its peak.
_TABLE_SIZE = 65  # Lobes are stored at this many wavenumbers, from 0 to Nyquist.
# Lobes are noise only on all of this evidence. None is removed at these values, and all at _SURE
# times them.
_OVER_WHITE = 0.5  # Their power is this multiple of the white noise's.
_SHARE = 0.08  # It is this share of the data's power.
_STEERED = 0.5  # Most windows keep this share of them once they are steered along the dip.
_SURE = 1.5
_TROUGH_MARGIN = 1.3  # The lowest of several floors errs low by this factor.
_LEAST_TROUGH = 0.6  # A trough counts if it falls under this share, on average over frequency.
_DEEPEST_TROUGH = 0.01  # A window's taper leaks this share into it from other wavenumbers.


@dataclass(frozen=True)
class Lobes:
    """The fit to the floor."""

    table: Samples  # This is the lobes' power by ky, kx and frequency.
    white: Samples  # This is the power at the quietest wavenumbers, by frequency.
    confidence: float  # This share of the lobes' power is taken for noise.

    def levels(self, cube: Samples, weights: Samples | None, grid: Windows) -> Samples:
        """The multiple of the lobes' power that is noise, in each window of the ``grid``.

        It is measured away from the event that a window follows. Events of many dips can pass for a
        lobe in straight windows, but then leave nothing here.
        """
        ky, kx = (np.fft.fftfreq(width, 1 / width) for width in grid.size[:2])
        off_ridge = np.hypot(ky[:, None], kx)[..., None] > _RIDGE_BINS
        least = np.maximum(_CORE * self.table.max(axis=(0, 1)), self.white)
        lobes, white, least = (
            by_wavenumber(self.table, grid),
            in_vectors(self.white),
            in_vectors(least, np.inf),
        )

        def measure(batch: Indices) -> Samples:
            lobe = lobes(batch)
            ratio: NDArray = grid.powers(cube, batch) / (lobe + white + TINY)
            ratio[~(off_ridge & (lobe > least))] = np.inf
            level = floor(in_vectors(ratio.reshape(len(ratio), -1).T)[None])[0, : len(ratio)]
            return np.column_stack([level, grid.mean_square(weights, batch)])

        measured = grid.collect(measure)
        seen = measured[..., 0] < NO_FLOOR
        if not seen.any():
            return np.zeros_like(measured[..., :1])
        levels = from_live_windows(
            np.where(seen[..., None], measured[..., :1], 0), measured[..., 1] * seen
        )
        levels = np.exp(pooled(np.log(levels + TINY)))
        confidence = self.confidence * _confidence(np.quantile(levels, _FLOOR_QUANTILE), _STEERED)
        return np.float32(confidence) * levels


@dataclass(frozen=True)
class Trough:
    """The noise's share of its white level by ky, kx and frequency, where that is well under 1."""

    table: Samples


Correlation = Lobes | Trough | None  # ``None`` stands for noise that is white across the traces.


def by_wavenumber(table: Samples, windows: Windows) -> Callable[[Indices], Samples]:
    """A function that gives the ``table``'s values ``(window, ky, kx, bin)`` in a batch of windows.

    Steering by the slope ``p`` moves the wavenumber ``k`` to ``k + p f``.
    """
    wt = windows.plan.wt
    table = in_vectors(table if wt == 2 * table.shape[-1] else resampled(table, wt))
    bins: NDArray = np.arange(windows.bins, dtype=np.uint32)
    cycles = in_vectors(frequencies(wt) / (2 * np.pi))

    def places(slopes: NDArray, axis: int) -> NDArray:
        own = np.fft.fftfreq(windows.size[axis]).astype(np.float32)[:, None]
        k = own - cycles * slopes[:, axis, None, None].astype(np.float32)
        nearest = np.rint(np.abs(k - np.rint(k)) * 2 * (table.shape[axis] - 1))
        return nearest.astype(np.uint32) * (table.strides[axis] // table.itemsize)

    def sheared(batch: Indices) -> Samples:
        slopes = windows.mean_slopes(batch)
        columns = places(slopes, 1) + bins
        return table.take(places(slopes, 0)[:, :, None] + columns[:, None])

    return sheared


def fit_correlation(cube: Samples, weights: Samples | None, stretch: float) -> Correlation:
    """How the noise's power depends on the wavenumber, if it does."""
    if cube[..., 0].size < _WINDOW[0]:
        return None
    powers = _window_powers(cube, weights, stretch)
    floors = _folded_floor(powers)
    return _fit_lobes(powers, floors) or _find_trough(floors)


def _find_trough(floors: NDArray) -> Trough | None:
    """The wavenumbers along x at which the floor is lower than at all higher ones.

    An event can only raise a floor, so a low one is always believed.
    """
    along_x = floors.mean(axis=0)
    rising = np.minimum.accumulate(along_x[::-1])[::-1]
    share = np.minimum(_TROUGH_MARGIN * rising / rising[len(rising) // 2], 1)
    if share.mean(axis=-1).min() > _LEAST_TROUGH:
        return None
    places = np.rint(np.linspace(0, len(share) - 1, _TABLE_SIZE)).astype(int)
    return Trough(np.maximum(share[None, places], _DEEPEST_TROUGH).astype(np.float32))


def _fit_lobes(powers: Samples, floors: NDArray) -> Lobes | None:
    """Fit a lobe beneath the floor at each frequency. There are none if none can be noise."""
    fine_y, fine_x = (np.linspace(0, 0.5, _TABLE_SIZE if n > 1 else 1) for n in floors.shape[:2])
    floors = floors.reshape(-1, floors.shape[-1]).T
    white = np.quantile(floors, _FLOOR_QUANTILE / 2, axis=1)
    if floors.mean(axis=1).sum() * math.exp(_FIT_TOLERANCE) < (1 + _OVER_WHITE) * white.sum():
        return None

    candidates, shapes = _candidates(*powers.shape[1:3])
    parts = spans(len(white), shapes.size)
    fits = in_parallel(lambda part: _fit(shapes, floors[part], white[part]), parts)
    best, heights = (np.concatenate(column) for column in zip(*fits, strict=True))
    table = np.stack([_lobe(fine_y, fine_x, *candidates[k]) for k in best], axis=-1) * heights

    data_power = np.einsum("nyxf->f", powers).sum(dtype=float) / powers[..., 0].size + TINY
    lobe_power = np.sum(heights * shapes[best].mean(axis=1))
    confidence = _confidence(lobe_power / white.sum(), _OVER_WHITE)
    confidence *= _confidence(lobe_power / data_power, _SHARE)
    return Lobes(table.astype("f4"), white.astype("f4"), confidence) if confidence else None


def _confidence(evidence: float | np.floating, least: float) -> float:
    return float(np.interp(evidence, (least, _SURE * least), (0, 1)))


def _window_powers(cube: Samples, weights: Samples | None, stretch: float) -> Samples:
    """The power spectra ``(window, ky, kx, f)`` of straight windows that have few holes."""
    windows = Windows(cube.shape, stretched(_WINDOW, stretch), 2, measuring=True)
    coverage = windows.collect(lambda batch: windows.mean_square(weights, batch)).ravel()
    chosen = np.flatnonzero(coverage >= LEAST_COVERAGE * coverage.max())
    is_cube = min(cube.shape[:2]) >= _WINDOW[0] // 2
    enough = _ENOUGH_IN_A_CUBE if is_cube else _ENOUGH_IN_A_SECTION
    chosen = np.sort(np.random.default_rng(0).permutation(chosen)[:enough])

    def corrected(batch: Indices) -> Samples:
        powers = windows.powers(cube, batch)[..., : windows.plan.wt // 2]
        return powers / (coverage[batch, None, None, None] + TINY)

    return windows.collect(corrected, chosen)


def _folded_floor(powers: Samples) -> NDArray:
    """The floor ``(ky, kx, f)`` from wavenumber 0 to Nyquist. Noise is the same at ``±k``."""
    count, wy, wx, _ = powers.shape
    rank = int(_FLOOR_QUANTILE * count)
    ranked = by_lines(lambda bins: np.sort(bins.copy())[:, rank], powers.reshape(count, -1).T)
    level = np.log(ranked.reshape(powers.shape[1:]).astype(np.float64) + TINY)
    # This is the mean log of that rank's value, among exponential values whose mean is 1.
    level -= np.log(np.sum(1 / (count - np.arange(rank + 1))) / (rank + 1)) + digamma(rank + 1)
    for axis, mode in enumerate(("wrap", "wrap", "nearest")):
        level = convolve1d(level, [0.5, 1, 0.5], axis, mode=mode) / 2
    y, x = np.arange(wy // 2 + 1), np.arange(wx // 2 + 1)
    quadrants = np.array([level[np.ix_(j, i)] for j in (y, -y) for i in (x, -x)])
    return np.exp(np.minimum(quadrants.mean(axis=0), quadrants.min(axis=0) + _FIT_TOLERANCE))


@functools.lru_cache
def _candidates(wy: int, wx: int) -> tuple[list[tuple[float, ...]], Samples]:
    """The widths of each lobe to try in windows of this size, and its values."""
    finite = (np.geomspace(_RIDGE_BINS / n, 0.5, _WIDTHS * (n > 2 * _RIDGE_BINS)) for n in (wy, wx))
    # An infinite width is noise that is white along that axis.
    candidates = list(itertools.product(*([*widths, math.inf] for widths in finite)))
    ky, kx = np.fft.rfftfreq(wy), np.fft.rfftfreq(wx)
    return candidates, np.array([_lobe(ky, kx, *each).ravel() for each in candidates], np.float32)


def _lobe(ky: NDArray, kx: NDArray, width_y: float, width_x: float) -> NDArray:
    """Butterworth's shape lies between the Gaussian of mixing and the flat top of a fan of dips."""
    return 1 / (1 + ((ky[:, None] / width_y) ** 2 + (kx / width_x) ** 2) ** 2)


def _fit(shapes: NDArray, floors: NDArray, white: NDArray) -> tuple[NDArray, NDArray]:
    """At each frequency, the shape that touches most of the floor, and its height.

    The arrays within are ``(frequency, shape, wavenumber)``, in units of the ``white`` noise.
    """
    core = shapes > _CORE
    floors = np.minimum(floors / white[:, None], 1 / TINY).astype(np.float32)[:, None]
    room = np.maximum(floors * math.exp(_FIT_TOLERANCE) - 1, 0)
    heights = np.min(room / np.maximum(shapes, _CORE), axis=-1, where=core, initial=np.inf)
    lobes = heights[..., None] * shapes
    gap = np.log(floors / (1 + lobes))
    # Touching says nothing where the white noise hides the lobe.
    touch = np.exp(-0.5 * (np.maximum(gap, 0) / _FIT_TOLERANCE) ** 2) * lobes / (lobes + 1) * core
    best = touch.sum(axis=-1).argmax(axis=-1)
    chosen = np.arange(len(best)), best
    mean_gap = np.average(gap[chosen], axis=-1, weights=touch[chosen] + TINY)
    return best, white * heights[chosen] * np.exp(mean_gap)
