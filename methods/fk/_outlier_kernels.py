"""The kernels that tell an event from an outlier: an event lines up on the traces beside it."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import lean_kernel
from ..simd.complex16 import PAIR, everywhere, load_pair
from ..simd.vectors import larger, root, store
from .constants import CLIFF, FRAME_STEP, STEEPEST


@lean_kernel
def support(cube: Samples, places: NDArray[np.int64], earlier: int, found: Samples) -> None:
    """At some places of a cube, the greatest size that two neighbours in line with each share.

    They are the traces on either side, or the next two on one side. A sample's size is the lesser
    of its own and that of the sample ``earlier`` steps before it.
    """
    nx, nt = cube.shape[1], cube.shape[2]
    for n in range(len(found)):
        y, x, t = places[0, n], places[1, n], places[2, n]
        shared = abs(cube[y, x, t]) if nx < 3 else np.float32(0)
        for side in range(3):
            one, other = (-2, -1, 1)[side], (-1, 1, 2)[side]
            if x + one < 0 or x + other >= nx:
                continue
            for slope in range(-STEEPEST, STEEPEST + 1):
                a, b = t + slope * one, t + slope * other
                if 0 <= a < nt and 0 <= b < nt:
                    size = min(abs(cube[y, x + one, a]), abs(cube[y, x + other, b]))
                    if size > shared:
                        size = min(size, abs(cube[y, x + one, max(a - earlier, 0)]))
                        size = min(size, abs(cube[y, x + other, max(b - earlier, 0)]))
                        shared = max(shared, size)
        found[n] = shared


@lean_kernel
def pair_correlations(traces: Samples, length: int, steps: int, found: Samples) -> None:
    """For each pair of adjacent traces and each frame, their correlations at a vector of lags.

    Each trace is padded to whole frames, and by half a vector more at each end, to this ``length``.
    """
    for x in range(len(traces) // length - 1):
        last_own = last_products = last_other = everywhere(0.0)
        for step in range(steps):  # A frame is two steps long, so each step's sums serve twice.
            own = products = other = everywhere(0.0)
            start = x * length + step * FRAME_STEP
            for t in range(start, start + FRAME_STEP):
                sample = everywhere(traces[np.uint64(t + PAIR // 2)])
                neighbours = load_pair(traces, t + length)
                own += sample * sample
                products += sample * neighbours
                other += neighbours * neighbours
            if step:
                size = larger(root(own + last_own) * root(other + last_other), everywhere(1e-37))
                store(found, (x * (steps - 1) + step - 1) * PAIR, (products + last_products) / size)
            last_own, last_products, last_other = own, products, other


@lean_kernel
def between_cliffs(
    suspect: NDArray[np.bool_], excess: Samples, nearby: Samples, kept: NDArray[np.bool_]
) -> None:
    """Of the runs of suspects along the last axis, keep those whose ``excess`` rises by a cliff.

    A cliff is one step of at least the share ``CLIFF`` of the run's peak, and each side that the
    data shows must have one. Beside a run, ``nearby`` stands for the excess. It is NaN in a hole.
    """
    count = suspect.shape[1]
    for row in range(len(suspect)):
        for direction in (1, -1):
            # These are the run's start, the last height, the steepest step, and that at the peak.
            first, previous, steepest, peak, cliff = -1, np.inf, np.inf, 0.0, np.inf
            for k in range(count + 1):
                x = k if direction > 0 else count - 1 - k
                if k < count and suspect[row, x]:
                    first = x if first < 0 else first
                    steepest = max(steepest, excess[row, x] - previous)
                    previous = excess[row, x]
                    if previous > peak:
                        peak, cliff = previous, steepest
                elif k == count or not np.isnan(nearby[row, x]):
                    if first >= 0 and cliff < CLIFF * peak:
                        for inside in range(first, x, direction):
                            kept[row, inside] = False
                    if k < count:
                        first, previous, steepest, peak = -1, nearby[row, x], 0.0, 0.0
