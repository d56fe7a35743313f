"""The kernel that steers windows: it shifts each trace so that a reflector lies flat."""

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import Samples
from ....core.jit import integer, lean_kernel, subroutine
from ._window_kernels import FRACTIONS, Indices, Plan

SLOPE_STEP = 4  # One slope is stored for this many time samples.


@subroutine
def _mirror(index: int, length: int) -> int:
    """The index within an axis that mirrors at both ends."""
    if 0 <= index < length:
        return index
    index %= 2 * length
    return min(index, 2 * length - 1 - index)


@subroutine
def _step(
    slopes: Samples, trace: int, count: int, times: NDArray, here: int, onward: int, first: bool
) -> None:
    """Carry a reflector's time one trace on, along the slope half way there.

    The step before predicts where half way is. The ``first`` step has none before it.
    """
    time = times[np.uint64(here)]
    halfway = time if first else time + (time - times[np.uint64(here - onward)]) / 2
    place = min(max((halfway + 0.5) / SLOPE_STEP - 0.5, 0.0), count - 1.0)
    below = integer(place)
    low = slopes[np.uint64(trace * count + below)]
    high = slopes[np.uint64(trace * count + min(below + 1, count - 1))]
    slope = low + (place - below) * (high - low)
    times[np.uint64(here + onward)] = time + (slope if onward > 0 else -slope)


@lean_kernel
def steer(plan: Plan, corners: Indices, slopes: Samples, times: NDArray, places: Indices) -> None:
    """Follow the reflector through each window's centre: first in y, then in x.

    ``slopes`` holds those along x and then those along y, or nothing for straight windows. The one
    at ``[y, x]`` leads to the next trace. For each trace of each window, ``places`` gets its start
    in the cube, and its first time in fractions of a sample. ``times`` is room for one window.
    """
    ny, nx, wy, wx, count = plan.ny, plan.nx, plan.wy, plan.wx, -(-plan.nt // SLOPE_STEP)
    half, one = (plan.wt - 1) / 2, integer(1)
    for n in range(0, len(corners), 3):
        top, left = corners[np.uint64(n)], corners[np.uint64(n + 1)]
        y0, y1, x0, x1 = max(top, 0), min(top + wy, ny) - 1, max(left, 0), min(left + wx, nx) - 1
        yc, xc = min(max(top + (wy >> 1), y0), y1), min(max(left + (wx >> 1), x0), x1)
        origin = -y0 * wx - x0  # The time on trace (y, x) is at origin + y * wx + x.
        for k in range(len(times)):
            times[k] = corners[np.uint64(n + 2)] + half
        if len(slopes):
            for y in range(yc, y1):
                _step(slopes, (ny + y) * nx + xc, count, times, origin + y * wx + xc, wx, y == yc)
            for y in range(yc, y0, -1):
                trace = (ny + y - 1) * nx + xc
                _step(slopes, trace, count, times, origin + y * wx + xc, -wx, y == yc)
            # Neither the lines nor the two sides wait on each other, so they step together.
            for away in range(max(x1 - xc, xc - x0)):
                after, before, first = xc + away, xc - away, away == 0
                for y in range(y0, y1 + 1):
                    trace, here = y * nx, origin + y * wx
                    if after < x1:
                        _step(slopes, trace + after, count, times, here + after, one, first)
                    if before > x0:
                        _step(slopes, trace + before - 1, count, times, here + before, -one, first)
        for j in range(wy):
            y = _mirror(top + j, ny)
            for i in range(wx):
                x, k = _mirror(left + i, nx), 2 * ((n // 3 * wy + j) * wx + i)
                time = times[np.uint64(origin + min(max(y, y0), y1) * wx + min(max(x, x0), x1))]
                places[np.uint64(k)] = (y * nx + x) * plan.nt
                places[np.uint64(k + 1)] = np.floor((time - half + 0.5) * FRACTIONS + 0.5)
