"""The power of noise that is unrelated from trace to trace, by frequency, time and place.

In a small window, an event takes up few of the wavenumbers at each frequency. A fault or a steep
event takes up all of them, but few of the differences between neighbouring traces, and it does not
last. Random noise takes up all of each, and lasts. Events can only raise a measurement of its
floor, so the lowest is the best.
"""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import grey_opening

from ....core.arrays import TINY, Samples
from ....core.threads import in_parallel
from ..windows._window_kernels import DIFFERENCES, WAVENUMBERS, Indices
from ..windows.layout import Slopes, Windows, stretched
from .floors import LEAST_COVERAGE, floor, from_live_windows, smoothed

FEWEST_TRACES = 4  # With fewer wavenumbers than this, events and noise look alike.
WINDOW = 32, 32  # Events are nearly straight over this many traces and samples.
_PERSISTENT = 6  # Noise lasts for this many lengths of a window.
_PERSISTENT_MARGIN = 1.5  # The lowest of so many measurements errs low by up to this factor.
_DIFFERENCES_MARGIN = 3  # Differences are a coarse measure, and count only if this much lower.
_UNEVEN = 3  # A window expects at most this multiple of the noise in its quietest part.
_LOUDEST = 1e20  # No data has this power, once it has been scaled.


@dataclass(frozen=True)
class Gridded:
    """Values ``(y, x, t, f)``, on the grid of the windows that measured them."""

    values: Samples
    grid: Windows

    def quietest_across(self, windows: Windows) -> Samples:
        """The values, held to a few times the lowest that one of these ``windows`` covers.

        A window that reaches from loud noise into a quiet place would otherwise erase the latter.
        """
        steps = [own[1] - own[0] if len(own) > 1 else np.inf for own in self.grid.starts[:2]]
        reach = np.rint(windows.size[:2] / 2 / steps).astype(int)
        if not reach.any():
            return self.values
        lowest = self.values.copy()
        # This is scipy.ndimage.minimum_filter, which is several times slower across traces.
        for axis in (0, 1):
            along = lowest.swapaxes(0, axis)
            for _ in range(reach[axis]):
                pairs = np.minimum(along[1:], along[:-1])
                along[1:] = pairs
                np.minimum(along[:-1], pairs, out=along[:-1])
        return np.minimum(self.values, _UNEVEN * lowest)

    def cells(self, windows: Windows) -> Indices:
        """For each of these ``windows``, the number of the nearest one of the grid."""
        offsets = (windows.size - self.grid.size) / 2
        nearest = (
            np.searchsorted((own[1:] + own[:-1]) / 2, starts + offset)
            for own, starts, offset in zip(self.grid.starts, windows.starts, offsets, strict=True)
        )
        return np.ravel_multi_index(np.ix_(*nearest), self.grid.grid).ravel()


def white_noise(
    cube: Samples, weights: Samples | None, stretch: float = 1.0, slopes: Slopes | None = None
) -> Gridded:
    """The noise among the weighted samples of a cube, in windows steered along any ``slopes``."""
    # A cube has wavenumbers enough in windows half as wide, with no overlap.
    is_cube = min(cube.shape[:2]) >= FEWEST_TRACES
    size, overlap = ((WINDOW[0] // 2, WINDOW[1]), 1) if is_cube else (WINDOW, 2)
    windows = Windows(cube.shape, stretched(size, stretch), overlap, slopes, measuring=True)

    def measure(over: int) -> Samples:
        measured = windows.collect(functools.partial(_floors, cube, weights, windows, over))
        # A window with no reliable trace has a vast floor, which the clip makes harmless.
        floors = from_live_windows(measured[..., :-1].clip(max=_LOUDEST), measured[..., -1])
        return smoothed(floors.clip(TINY, _LOUDEST))

    has_differences = slopes is not None and cube.shape[1] >= 2 * FEWEST_TRACES
    ways = [WAVENUMBERS, DIFFERENCES] if has_differences else [WAVENUMBERS]
    found, *others = in_parallel(measure, ways)
    persistent = grey_opening(found, (1, 1, _PERSISTENT * overlap | 1, 1), mode="mirror")
    bounds = [_PERSISTENT_MARGIN * persistent, *(_DIFFERENCES_MARGIN * other for other in others)]
    return Gridded(np.min([found, *bounds], axis=0), windows)


def _floors(
    cube: Samples, weights: Samples | None, windows: Windows, over: int, batch: Indices
) -> Samples:
    """Each window's floors, and then its share of reliable samples."""
    energy = windows.trace_energy(weights, batch)
    powers: NDArray = windows.powers(cube, batch, over)
    if over == DIFFERENCES:
        lines = np.s_[:, :: 1 + energy.shape[1] // FEWEST_TRACES]  # A few of the lines are enough.
        spoilt = (energy < LEAST_COVERAGE * energy.max(axis=(1, 2), keepdims=True))[lines]
        # Second differences raise the power of noise by the sum of their squared weights.
        powers = powers[lines][:, :, :-2] / (1 + 2**2 + 1)
        powers[spoilt[..., :-2] | spoilt[..., 1:-1] | spoilt[..., 2:]] = np.inf
    coverage = np.einsum("nyx,yx->n", energy, windows.across**2)
    return np.column_stack([floor(powers)[:, : windows.plan.wt // 2], coverage])
