"""The power of noise that is unrelated from trace to trace, by frequency, time and place.

In a small window, an event takes up few of the wavenumbers at each frequency or, if it is steep,
few of the traces. A fault takes up both, but few of the differences between neighbouring traces.
Random noise takes up all of each, so the typical power over any of them is the noise's. Events can
only raise such a measurement, so the lowest is the best.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.parts import over_traces
from ...core.threads import in_parallel
from . import constants as c
from ._window_kernels import DIFFERENCES, TRACES, WAVENUMBERS, Indices
from .floors import floor, from_live_windows, smoothed
from .windows import Slopes, Windows, resampled


@dataclass(frozen=True)
class Gridded:
    """Values ``(y, x, t, f)``, on the grid of the windows that measured them."""

    values: Samples
    grid: Windows

    def cells(self, windows: Windows) -> Indices:
        """For each of these ``windows``, the number of the nearest one of the grid."""
        offsets = (windows.size - self.grid.size) / 2
        nearest = (
            np.searchsorted((own[1:] + own[:-1]) / 2, starts + offset)
            for own, starts, offset in zip(self.grid.starts, windows.starts, offsets, strict=True)
        )
        return np.ravel_multi_index(np.ix_(*nearest), self.grid.grid).ravel()

    def on(self, windows: Windows) -> Samples:
        """The powers on the grid of other ``windows``, at their frequencies."""
        rows = resampled(self.values, windows.plan.wt).reshape(-1, windows.plan.wt // 2)
        return rows[self.cells(windows)].reshape(*windows.grid, -1)


def dimensions(cube: Samples) -> int:
    """3 for a cube with enough traces along both x and y to measure wavenumbers, and else 2."""
    return 3 if min(cube.shape[:2]) >= c.FEWEST_TRACES else 2


class WhiteNoise:
    """The noise among the weighted samples of a cube, as straight windows measure it.

    ``trace_power`` is the power of a typical trace, which bounds noise of any kind.
    """

    def __init__(self, cube: Samples, weights: Samples | None) -> None:
        short, long = (measuring_windows(cube, size) for size in c.NOISE_WINDOWS[dimensions(cube)])
        ways = (long, WAVENUMBERS), (short, WAVENUMBERS), (short, TRACES)
        steep, found, traces = _measure(cube, weights, ways)
        self.trace_power = traces.on(short)
        self._bound = c.COARSE_ESTIMATE_MARGIN * np.minimum(self.trace_power, steep.on(short))
        self.straight = Gridded(np.minimum(found.values, self._bound), short)

    def bent(self, cube: Samples, weights: Samples | None, slopes: Slopes) -> Gridded:
        """Measure it again in bent windows. The cube may have been repaired meanwhile."""
        windows = measuring_windows(cube, c.NOISE_WINDOWS[dimensions(cube)][0], slopes)
        is_wide = cube.shape[1] >= 2 * c.FEWEST_TRACES
        ways = (windows, WAVENUMBERS), *[(windows, DIFFERENCES)] * is_wide
        found, *others = _measure(cube, weights, ways)
        bounds = (c.COARSE_ESTIMATE_MARGIN * other.on(windows) for other in others)
        return Gridded(np.min([found.values, self._bound, *bounds], axis=0), windows)


def measuring_windows(cube: Samples, size: c.Size, slopes: Slopes | None = None) -> Windows:
    """Windows of this size, in which to measure the cube's noise."""
    return Windows(cube.shape, (size.width, *size[:2]), size.overlap, slopes, measuring=True)


def _measure(
    cube: Samples, weights: Samples | None, ways: Sequence[tuple[Windows, int]]
) -> list[Gridded]:
    """The smoothed floors of each set of windows, over wavenumbers, traces or differences."""
    peak = float(over_traces(lambda part: max(part.max(), -part.min()), cube).max() or 1)

    def measure(way: tuple[Windows, int]) -> Gridded:
        windows = way[0]
        measured = windows.collect(functools.partial(_floors, cube, weights, *way))
        # A window with no reliable trace has a vast floor, which the clip makes harmless.
        limits = (c.ROUNDING * peak) ** 2, peak**2 * int(windows.size.prod())
        floors = from_live_windows(measured[..., :-1].clip(max=limits[1]), measured[..., -1])
        return Gridded(smoothed(floors.clip(*limits)), windows)

    return in_parallel(measure, ways)


def _floors(
    cube: Samples, weights: Samples | None, windows: Windows, over: int, batch: Indices
) -> Samples:
    """Each window's floors, and then its share of reliable samples."""
    energy = windows.trace_energy(weights, batch)
    powers: NDArray = windows.powers(cube, batch, over)
    unreliable = energy < 0.8 * energy.max(axis=(1, 2), keepdims=True)
    if over == TRACES:
        powers[unreliable] = np.inf
    elif over == DIFFERENCES:  # In second differences, noise has 1 + 4 + 1 times its power.
        lines = np.s_[:, :: 1 + unreliable.shape[1] // 5]  # A few of a cube's lines are enough.
        powers, spoilt = powers[lines][:, :, :-2] / 6, unreliable[lines]
        powers[spoilt[..., :-2] | spoilt[..., 1:-1] | spoilt[..., 2:]] = np.inf
    coverage = np.einsum("nyx,yx->n", energy, windows.across**2)
    return np.column_stack([floor(powers)[:, : windows.plan.wt // 2], coverage])
