"""Noise that mixing or migration has made smooth from trace to trace.

Its power is a dome over wavenumber, in every window. An event only raises the power, in a narrow
ridge that moves from window to window, so a low quantile over the windows shows the noise's floor.
A dome is fitted beneath that floor at each frequency. Fine geology has a floor too, but it rises to
a cusp, which a dome touches only far down its flanks. Such a dome is not taken for noise.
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

from ...core.arrays import Samples
from ...core.parts import by_lines
from ...core.threads import in_parallel
from . import constants as c
from ._noise_kernels import look_up
from ._window_kernels import Indices
from .floors import floor, from_live_windows, pool
from .white_noise import dimensions, measuring_windows
from .windows import Windows, frequencies, in_vectors, resampled

_TINY = 1e-30
_MARGIN = 0.85  # A fitted dome may stand somewhat above the floor.
_TABLE_SIZE = 65  # Domes are stored at this many wavenumbers, from 0 to Nyquist.


@dataclass(frozen=True)
class Domes:
    """The fit to the floor.

    Attributes
    ----------
    table
        The domes' power ``(ky, kx, f)``.
    white
        The power at the quietest wavenumbers, at each frequency.
    belief
        The share of the domes' power that is taken for noise.
    certain
        The share of the floor's typical power that is certainly noise, and not fine geology.
    """

    table: Samples
    white: Samples
    belief: float
    certain: float

    def within(self, windows: Windows) -> Callable[[Indices], Samples]:
        """A function that gives the domes' power ``(window, ky, kx, bin)`` in a batch of windows.

        Bending by the slope ``p`` moves the wavenumber ``k`` to ``k + p f``.
        """
        wy, wx, wt = windows.size
        table = in_vectors(
            self.table if wt == 2 * self.table.shape[-1] else resampled(self.table, wt)
        )
        cycles, bins = (
            in_vectors(frequencies(wt) / (2 * np.pi)),
            np.arange(windows.bins, dtype="u4"),
        )

        def places(slopes: NDArray, axis: int) -> NDArray[np.uint32]:
            own = np.fft.fftfreq(windows.size[axis]).astype(np.float32)[:, None]
            k = own - cycles * slopes[:, axis, None, None].astype(np.float32)
            nearest = np.rint(np.abs(k - np.rint(k)) * 2 * (table.shape[axis] - 1))
            return nearest.astype(np.uint32) * (table.strides[axis] // table.itemsize)

        def sheared(batch: Indices) -> Samples:
            slopes = windows.mean_slopes(batch)
            found = np.empty((len(batch), wy, wx, windows.bins), np.float32)
            look_up(table.ravel(), places(slopes, 0), places(slopes, 1) + bins, found)
            return found

        return sheared

    def levels(self, cube: Samples, weights: Samples | None, grid: Windows) -> Samples:
        """By what factor each window of the ``grid`` has more than the domes' power.

        It is measured away from the event that a window follows. Events of many dips can pass for a
        dome in straight windows, but then leave nothing here.
        """
        ky, kx = (np.fft.fftfreq(width, 1 / width) for width in grid.size[:2])
        off_ridge = np.hypot(ky[:, None], kx)[..., None] > c.RIDGE_BINS
        peaks = self.table.max(axis=(0, 1))
        least = np.maximum(c.DOME_CORE * peaks, self.white)
        least[peaks < 0.02 * peaks.max()] = np.inf
        domes, white, least = self.within(grid), in_vectors(self.white), in_vectors(least, np.inf)

        def measure(batch: Indices) -> Samples:
            dome = domes(batch)
            ratio: NDArray = grid.powers(cube, batch) / (dome + white + _TINY)
            ratio[~(off_ridge & (dome > least))] = np.inf
            level = floor(in_vectors(ratio.reshape(len(ratio), -1).T)[None])[0, : len(ratio)]
            return np.column_stack([level, grid.mean_square(weights, batch)])

        measured = grid.collect(measure)
        seen = measured[..., 0] < 1e36
        if not seen.any():
            return np.zeros_like(measured[..., :1])
        levels = from_live_windows(
            np.where(seen[..., None], measured[..., :1], 0), measured[..., 1] * seen
        )
        return np.exp(pool(np.log(levels + _TINY), (3, 3, 3, 1)))


def fit_domes(cube: Samples, weights: Samples | None) -> Domes:
    """Fit a dome beneath the floor at each frequency, and decide how far to believe them."""
    powers = _window_powers(cube, weights)
    floors = _folded_floor(powers)
    fine_y, fine_x = (np.linspace(0, 0.5, _TABLE_SIZE if n > 1 else 1) for n in floors.shape[:2])
    floors = floors.reshape(-1, floors.shape[-1]).T
    white = np.quantile(floors, 0.1, axis=1)
    flatness = white / np.median(floors, axis=1)
    window_power = by_lines(lambda part: np.einsum("nyxf->nf", part) / part[0, ..., 0].size, powers)
    window_power = window_power.astype(np.float64) + _TINY
    # No dome beneath a floor as flat as this could be believed, so none is fitted.
    if floors.mean(axis=1).sum() < (1 + c.DOME_OVER_WHITE[0]) * white.sum() * _MARGIN:
        importance = white**0.25 * window_power.mean(axis=0) ** 0.75
        certain = min(np.average(flatness, weights=importance) / c.WHITE_FLATNESS, 1)
        return Domes(np.zeros((1, 1, len(white)), "f4"), white.astype("f4"), 0.0, float(certain))

    candidates, shapes = _candidates(*powers.shape[1:3])
    fits = in_parallel(lambda f: _fit(shapes, floors[f], white[f]), range(len(white)))
    best, heights, touching = (np.array(column) for column in zip(*fits, strict=True))
    table = np.stack([_dome(fine_y, fine_x, *candidates[k]) for k in best], axis=-1) * heights

    # The frequencies that hold most of the data count most, since a mistake costs most there.
    dome_power = heights * shapes[best].mean(axis=1) + _TINY
    importance = dome_power**0.25 * window_power.mean(axis=0) ** 0.75
    touch = np.average(touching, weights=importance)
    share = touch * dome_power.sum() / np.median(window_power.sum(axis=1))
    belief = (
        (cube.shape[0] * cube.shape[1] >= c.FEWEST_DOME_TRACES)
        * np.interp(touch, c.DOME_TOUCHING, (0, 1))
        * np.interp(dome_power.sum() / white.sum(), c.DOME_OVER_WHITE, (0, 1))
        * np.interp(share, c.DOME_SHARE, (0, 1))
    )
    flat = np.average(flatness, weights=importance)
    certain = min(flat / c.WHITE_FLATNESS, 1) * (1 - belief) + belief
    return Domes(table.astype(np.float32), white.astype(np.float32), float(belief), float(certain))


def _window_powers(cube: Samples, weights: Samples | None) -> Samples:
    """The power spectra ``(window, ky, kx, f)`` of straight windows that have few holes."""
    windows = measuring_windows(cube, c.SMOOTH_WINDOWS[dimensions(cube)])
    coverage = windows.collect(lambda batch: windows.mean_square(weights, batch)).ravel()
    chosen = np.flatnonzero(coverage >= 0.6 * coverage.max())
    most = c.FLOOR_WINDOWS[dimensions(cube)]
    if len(chosen) > most:
        chosen = np.sort(np.random.default_rng(0).choice(chosen, most, replace=False))

    def corrected(batch: Indices) -> Samples:
        powers = windows.powers(cube, batch)[..., : windows.plan.wt // 2]
        return powers / np.maximum(coverage[batch], 0.1)[:, None, None, None]

    return windows.collect(corrected, chosen)


def _folded_floor(powers: Samples) -> NDArray:
    """The floor ``(ky, kx, f)`` from wavenumber 0 to Nyquist. Noise is the same at ``±k``."""
    count, wy, wx, _ = powers.shape
    rank = int(c.FLOOR_QUANTILE * count)
    ranked = by_lines(lambda bins: np.sort(bins.copy())[:, rank], powers.reshape(count, -1).T)
    level = np.log(ranked.reshape(powers.shape[1:]).astype(np.float64) + _TINY)
    # This is the mean log of that rank's value, among exponential values whose mean is 1.
    level -= np.log(np.sum(1 / (count - np.arange(rank + 1))) / (rank + 1)) + digamma(rank + 1)
    for axis, mode in enumerate(("wrap", "wrap", "nearest")):
        level = convolve1d(level, [0.25, 0.5, 0.25], axis, mode=mode)
    y, x = np.arange(wy // 2 + 1), np.arange(wx // 2 + 1)
    quadrants = np.array([level[np.ix_(j, i)] for j in (y, -y) for i in (x, -x)])
    return np.exp(np.minimum(quadrants.mean(axis=0), quadrants.min(axis=0) + 0.15))


@functools.lru_cache(maxsize=8)
def _candidates(wy: int, wx: int) -> tuple[list[tuple[float, float, int]], Samples]:
    """The widths and order of each dome to try in windows of this size, and its values."""
    ky, kx = np.fft.rfftfreq(wy), np.fft.rfftfreq(wx)
    candidates = list(itertools.product(_widths(ky), _widths(kx), (0, 2, 4)))
    return candidates, np.array([_dome(ky, kx, *each).ravel() for each in candidates], np.float32)


def _widths(wavenumbers: NDArray) -> list[float]:
    """The widths of dome that an axis can resolve. Infinity is noise that is white along it."""
    if len(wavenumbers) <= 2:
        return [math.inf]
    return [*np.geomspace(max(c.NARROWEST_DOME, 1.5 * wavenumbers[1]), 0.5, 16), math.inf]


def _dome(ky: NDArray, kx: NDArray, width_y: float, width_x: float, order: int) -> NDArray:
    """A Gaussian, as mixing leaves, or a flat-topped Butterworth dome, as a fan of slopes does."""
    radius_squared = (ky[:, None] / width_y) ** 2 + (kx / width_x) ** 2
    return 1 / (1 + radius_squared**order) if order else np.exp(-radius_squared)


def _fit(shapes: NDArray, floor: NDArray, white: float) -> tuple[int, float, float]:
    """The shape that touches most of the floor, its height, and the share of it that touches."""
    core, unit = shapes > c.DOME_CORE, white
    floor, white = np.minimum(floor / unit, 1e30).astype(np.float32), 1.0
    room = np.maximum(floor * math.exp(c.FIT_TOLERANCE) - white, 0)
    heights = np.min(room / np.maximum(shapes, c.DOME_CORE), axis=1, where=core, initial=np.inf)
    domes = heights[:, None] * shapes
    gap = np.log(floor / (white + domes))
    # Touching says nothing where the white noise hides the dome.
    touch = np.exp(-0.5 * (np.maximum(gap, 0) / c.FIT_TOLERANCE) ** 2) * domes / (domes + white)
    best = int(np.argmax(np.sum(touch * core * shapes**0.25, axis=1)))
    fitted = touch[best] * core[best] + _TINY
    height = unit * heights[best] * math.exp(np.average(gap[best], weights=fitted))
    return best, height, float(np.average(touch[best], weights=shapes[best]))
