"""The kernel that finds the floor of a window's powers."""

import numpy as np

from ....core.arrays import Samples
from ....core.jit import integer, lean_kernel
from ...simd.lanes16 import LANES, broadcast, load
from ...simd.vectors import is_below, larger, smaller, store

EVENT_THRESHOLD = 5  # Noise exceeds this multiple of its mean power in under 1% of bins.
SHARES = (0.25, 0.5, 0.5)  # Each round takes this quantile of the powers that do not stand out.
_LOWEST, _HIGHEST = 2.0**-126, 2.0**126
_DIGITS = 15  # A quantile is found to this many binary digits of its logarithm, or half a per cent.


@lean_kernel
def find_floors(
    powers: Samples, count: int, bins: int, ranks: Samples, lanes: Samples, floors: Samples
) -> None:
    """For each window and each of its ``bins``, the floor among ``count`` powers.

    Nothing is sorted. A quantile is built digit by digit from counts, for sixteen bins at once.
    For each round and number of powers, ``ranks`` holds the rank and then its value at unit mean.
    """
    for start in range(0, len(floors), LANES):
        first = start // bins * count * bins + start % bins
        floor = broadcast(_HIGHEST / EVENT_THRESHOLD)
        for row in range(0, len(ranks), 2 * (count + 1)):
            trial, step = floor * broadcast(EVENT_THRESHOLD), _HIGHEST
            rank = mean = floor = broadcast(_LOWEST)
            for digit in range(_DIGITS + 1):
                # Each addition waits for the last, so powers are counted in pairs.
                below = is_below(load(powers, first), trial) * broadcast(count & 1)
                for at in range(first + (count & 1) * bins, first + count * bins, 2 * bins):
                    one, two = load(powers, at), load(powers, at + bins)
                    below += is_below(one, trial) + is_below(two, trial)
                if digit:
                    floor = larger(floor, trial * is_below(below, rank))
                    step = np.sqrt(step)
                else:  # The first count is of the powers that do not stand out.
                    store(lanes, 0, below)
                    for lane in range(LANES):
                        place = row + 2 * integer(lanes[lane])
                        lanes[lane], lanes[LANES + lane] = ranks[place], ranks[place + 1]
                    rank, mean = load(lanes, 0) + broadcast(0.5), load(lanes, LANES)
                trial = floor * broadcast(step)
            floor = smaller(trial / mean, broadcast(_HIGHEST / EVENT_THRESHOLD))
        store(floors, start, floor)
