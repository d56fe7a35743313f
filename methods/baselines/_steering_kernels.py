"""The kernel of structure-oriented smoothing. ``plain.along_slopes`` states the same in NumPy."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import kernel, lean_kernel


@kernel
def smooth_line(
    splines: Samples,
    slopes_y: Samples,
    slopes_x: Samples,
    y: int,
    reach_y: int,
    reach_x: int,
    by_median: bool,
    out: Samples,
) -> None:
    """Write line ``y``. Each event is followed first across the lines, and then along each."""
    ny, nx, nt = splines.shape
    most = min(2 * reach_y + 1, ny) * min(2 * reach_x + 1, nx)
    found, weights = np.empty((nt, most), np.float32), np.empty((nt, most), np.float32)
    counts = np.empty(nt, np.int64)
    on_line, times = np.empty(nt, np.float32), np.empty(nt, np.float32)
    for x in range(nx):
        counts[:] = 0
        for line in range(max(y - reach_y, 0), min(y + reach_y + 1, ny)):
            for t in range(nt):
                on_line[t] = t
            for between in range(y, line):
                _follow(slopes_y[between, x], 1, on_line)
            for between in range(y - 1, line - 1, -1):
                _follow(slopes_y[between, x], -1, on_line)
            near = reach_y + 1 - abs(line - y)
            _collect(splines[line, x], on_line, near * (reach_x + 1), found, weights, counts)
            for side in (-1, 1):
                for t in range(nt):
                    times[t] = on_line[t]
                for distance in range(1, reach_x + 1):
                    trace = x + side * distance
                    if 0 <= trace < nx:
                        _follow(slopes_x[line, min(trace, trace - side)], side, times)
                        weight = near * (reach_x + 1 - distance)
                        _collect(splines[line, trace], times, weight, found, weights, counts)
        for t in range(nt):
            values = found[t, : counts[t]]
            out[x, t] = np.median(values) if by_median else _mean(values, weights[t])


@lean_kernel
def _follow(slopes: Samples, side: int, times: Samples) -> None:
    """Move each time to the next trace. The slopes are read linearly between their samples."""
    last = len(slopes) - 1
    for t in range(len(times)):
        at = min(max(times[t], np.float32(0)), np.float32(last))
        below = int(at)
        above = min(below + 1, last)
        slope = slopes[below] + (at - np.float32(below)) * (slopes[above] - slopes[below])
        times[t] += np.float32(side) * slope


@lean_kernel
def _collect(
    spline: Samples, times: Samples, weight: int, found: Samples, weights: Samples, counts: NDArray
) -> None:
    """Add the cubic B-spline's value at each time that lies inside the trace."""
    last = len(spline) - 1
    for t in range(len(times)):
        if 0 <= times[t] <= last:
            k = min(int(times[t]), last - 1)
            u = times[t] - k
            v = 1 - u
            before, after = spline[abs(k - 1)], spline[last - abs(last - k - 2)]  # The ends mirror.
            value = v**3 * before + u**3 * after
            value += (4 - 3 * u * u * (1 + v)) * spline[k]
            value += (4 - 3 * v * v * (1 + u)) * spline[k + 1]
            found[t, counts[t]], weights[t, counts[t]] = value / 6, weight
            counts[t] += 1


@lean_kernel
def _mean(values: Samples, weights: Samples) -> float:
    total = weight = 0.0
    for k in range(len(values)):
        total += weights[k] * values[k]
        weight += weights[k]
    return total / weight
