"""The noise's power by frequency, time and place, measured between the events.

In a small window, events take up few of the wavenumbers at each frequency, and random noise takes
up all. So the typical power over wavenumber, with the events left out, is the noise's.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import distance_transform_edt, median_filter, uniform_filter

from ..checks import Samples
from .windows import Batch, Slopes, Windows, blur, power

FEWEST_TRACES = 4  # with fewer wavenumbers than this, events and noise look alike

_SECTION_WINDOW, _CUBE_WINDOW = (32, 32, 32), (16, 16, 32)
_EVENT = 5  # noise has this many times its mean power in under 1% of bins
_ROUNDING = 1e-6  # no noise is taken to be weaker than this share of the data's peak


@dataclass(frozen=True)
class Noise:
    """Noise power ``(y, x, t, f)``, on the grid of the windows that measured it."""

    power: Samples
    grid: Windows

    def within(self, windows: Windows, batch: Batch) -> Samples:
        """The power ``(window, 1, 1, f)`` to expect in the spectra of a batch."""
        centres = batch.corners + (windows.size - self.grid.size) / 2
        nearest = tuple(
            np.searchsorted((starts[1:] + starts[:-1]) / 2, places)
            for starts, places in zip(self.grid.starts, centres.T, strict=True)
        )
        measured, wanted = self.grid.size[2], windows.size[2]
        # A sine taper blurs a spectrum by half of its own bin, so a shorter one blurs it further.
        radius = 0.5 * math.sqrt(max((measured / wanted) ** 2 - 1, 0.5))
        return (self.power[nearest] @ blur(measured, wanted, radius))[:, None, None]

    def pooled(self) -> "Noise":
        """A steadier estimate, which passes over single windows that a fault or a spike spoils.

        The logarithm splits into one colour, a loudness for each window, and the rest. Loudness
        is measured well, so it is pooled over the fewest neighbours.
        """
        level = np.log(self.power)
        colour = np.median(level, axis=(0, 1, 2))
        loudness = np.median(level - colour, axis=-1, keepdims=True)
        rest = level - colour - loudness
        level = colour + _pool(loudness, (3, 3, 3, 1)) + _pool(rest, (5, 5, 5, 3))
        return Noise(np.exp(level), self.grid)

    def with_bursts(self) -> "Noise":
        """The pooled estimate, raised to each window's own where that is higher."""
        own = uniform_filter(self.power, (1, 1, 1, 3))
        return Noise(np.maximum(self.pooled().power, own), self.grid)


def measure_noise(cube: Samples, trust: Samples, slopes: Slopes | None = None) -> Noise:
    """Measure the noise in each window. Those that are mostly without ``trust`` copy a neighbour."""
    size = _CUBE_WINDOW if min(cube.shape[:2]) >= FEWEST_TRACES else _SECTION_WINDOW
    windows = Windows(cube.shape, size, 2, slopes, measuring=True)
    grid = tuple(len(starts) for starts in windows.starts)
    floors = np.empty((*grid, windows.size[2] // 2), np.float32)
    live = np.empty(grid, np.float32)

    def measure(batch: Batch) -> None:
        cells = tuple(map(np.searchsorted, windows.starts, batch.corners.T))
        floors[cells] = _floor(power(windows.spectra(cube, batch)))
        live[cells] = windows.energy(trust, batch)

    windows.each(measure)
    floors /= np.maximum(live, 0.1)[..., None]
    nearest = distance_transform_edt(
        live < 0.6 * live.max(), return_distances=False, return_indices=True
    )
    least = (_ROUNDING * float(max(cube.max(), -cube.min()) or 1)) ** 2
    return Noise(np.maximum(floors[tuple(nearest)], least), windows)


def _floor(powers: Samples) -> Samples:
    """The mean power of the noise, for each window and frequency.

    Noise power is exponentially distributed, so any quantile gives its mean. The lower quartile
    gives a first value, and the median of the bins that do not stand out from it a better one.
    """
    count, ky, kx, nf = powers.shape
    ordered = np.ascontiguousarray(powers.reshape(count, -1, nf).swapaxes(1, 2))
    ordered.sort()
    quiet = np.full((count, nf, 1), ky * kx)
    for share in (0.25, 0.5, 0.5):
        rank = (share * quiet).astype(np.int64)
        quantile = -np.log1p(-(rank + 2 / 3) / (quiet + 1 / 3))  # the median of that rank's value
        floor = np.take_along_axis(ordered, rank, axis=-1) / quantile.astype(np.float32)
        quiet = np.count_nonzero(ordered <= _EVENT * floor, axis=-1, keepdims=True)
    return floor[..., 0]


def _pool(values: Samples, sizes: tuple[int, ...]) -> Samples:
    """Running medians along each axis in turn, then a short running mean."""
    for axis, size in enumerate(sizes):
        if min(size, values.shape[axis]) > 1:
            values = median_filter(values, size, axes=(axis,), mode="mirror")
    return uniform_filter(values, (3, 3, 3, 1))
