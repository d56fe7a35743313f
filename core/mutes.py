"""The one rule for which samples are muted."""

import numpy as np
from numpy.typing import NDArray

from .jit import kernel

_SHORTEST_MUTE = 4  # A shorter run of zeros inside a trace is always data.
_BY_CHANCE = 1e-5  # A longer one is a mute if rounding would make it less often than this.


def muted(data: NDArray) -> NDArray[np.bool_]:
    """The samples of mutes and dead traces: zeros that reach a trace's end, or four in a row.

    In coarsely rounded data zero is an ordinary value. There a run of zeros is a mute only if
    it is too long to be chance. Each trace is judged alone, so a part of a file gets the same
    answer as the whole.
    """
    zero = np.ascontiguousarray(data == 0)
    rows = zero.reshape(-1, data.shape[-1])
    if (some := np.flatnonzero(rows.any(axis=1))).size:
        marks = rows[some]
        sizes = np.abs(data.reshape(rows.shape)[some], dtype=np.float32)
        _unmark_data(marks, np.ascontiguousarray(sizes))
        rows[some] = marks
    return zero


@kernel
def _unmark_data(zero: NDArray[np.bool_], sizes: NDArray[np.float32]) -> None:
    """Clear the runs of zeros that are too short to be mutes."""
    nt = zero.shape[1]
    for k in range(len(zero)):
        shortest = _shortest_mute(zero[k], sizes[k])
        is_coarse = shortest > _SHORTEST_MUTE
        start = 0  # The current run of zeros starts here.
        for t in range(nt + 1):
            if t == nt or not zero[k, t]:
                is_inside = start > 0 and t < nt
                if t - start < shortest and (is_inside or is_coarse):
                    for place in range(start, t):
                        zero[k, place] = False
                start = t + 1


@kernel
def _shortest_mute(zero: NDArray[np.bool_], sizes: NDArray[np.float32]) -> float:
    """The length from which a run of zeros is a mute, wherever it lies in this trace.

    A trace is coarse if it has several short runs, and its smallest step occurs as often as they
    do. The short runs then show how often one zero follows another.
    """
    short_runs = continued = steps = length = 0
    smallest = np.inf
    for t in range(len(zero)):
        if zero[t]:
            length += 1
            continue
        if 0 < length < t:
            continued += min(length, _SHORTEST_MUTE) - 1
            if length < _SHORTEST_MUTE:
                short_runs += 1
        length = 0
        if sizes[t] < smallest:
            smallest, steps = sizes[t], 1
        elif sizes[t] == smallest:
            steps += 1
    if not (continued and _SHORTEST_MUTE <= short_runs <= steps):
        return _SHORTEST_MUTE
    return max(np.log(_BY_CHANCE) / np.log(continued / (continued + short_runs)), _SHORTEST_MUTE)
