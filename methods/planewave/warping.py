"""Flattening by one interpolation of each trace, along times painted from the slopes."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import map_coordinates

_LEAST_GAP = 1e-6  # samples between neighbouring events, which keeps the warp invertible


def event_times(slope: NDArray, reference: int) -> NDArray[np.float64]:
    """``times[x, i]``: when the event at sample ``i`` of the reference trace reaches trace ``x``.

    It integrates ``dt/dx = σ(t, x)`` outwards by Heun's rule. Events may meet but never cross.
    """
    nx, nt = slope.shape
    samples = np.arange(nt, dtype=np.float64)
    gaps = _LEAST_GAP * samples
    times = np.empty((nx, nt))
    times[reference] = samples
    for step, end in ((1, nx - 1), (-1, 0)):
        for x in range(reference, end, step):
            leaving = step * np.interp(times[x], samples, slope[x])
            arriving = step * np.interp(times[x] + leaving, samples, slope[x + step])
            reached = times[x] + (leaving + arriving) / 2
            times[x + step] = np.maximum.accumulate(reached - gaps) + gaps
    return times


def flatten(section: NDArray, slope: NDArray, reference: int) -> NDArray:
    """Read each trace at the times of the reference trace's events."""
    return _read(section, event_times(slope, reference))


def unflatten(flat: NDArray, slope: NDArray, reference: int) -> NDArray:
    """Read each flat trace at the reference time of each sample: the inverse warp."""
    samples = np.arange(flat.shape[1], dtype=np.float64)
    origins = [
        samples + np.interp(samples, times, samples - times)
        for times in event_times(slope, reference)
    ]
    return _read(flat, np.array(origins))


def _read(traces: NDArray, times: NDArray) -> NDArray:
    """Interpolate each trace at its own ``times`` by quintic spline; it is zero past its ends."""
    return np.array(
        [
            map_coordinates(trace, [at], order=5, mode="grid-constant")
            for trace, at in zip(traces, times, strict=True)
        ]
    )
