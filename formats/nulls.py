"""The value that pads a file where it has no data, such as -999.25 or 1e30."""

import re

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

_CUSTOMARY = re.compile(r"-?(9{3,}(\.9+|\.25)?|1234(5|56)?)")
_SMALLEST = 99  # No null is nearer to zero than this.
_HUGE = 1e29
_APART = 10  # A null is this many times larger than any datum, unless it is a customary one.
_SHORTEST_RUN = 8
_FEWEST = 4


def find_null(traces: NDArray) -> float | None:
    """The null value of these traces, if they show one.

    A null lies far beyond the data, and is repeated or customary. A customary one may also lie
    among the data's values, and then shows by its long runs. A clipped peak does neither.
    """
    finite = traces[np.isfinite(traces)]
    if not finite.size:
        return None
    for value in (finite.min(), finite.max()):
        if abs(value) >= _SMALLEST:
            rest = finite[finite != value]
            repeated = finite.size - rest.size >= _FEWEST
            apart = 0 < np.abs(rest).max(initial=0) <= abs(value) / _APART
            if apart and (repeated or _is_customary(value)):
                return float(value)
    if traces.shape[1] < _SHORTEST_RUN:
        return None
    ends = traces[:, _SHORTEST_RUN - 1 :]
    likely = (ends == traces[:, : ends.shape[1]]) & (np.abs(ends) >= _SMALLEST)
    runs = sliding_window_view(traces, _SHORTEST_RUN, axis=1)[likely]
    values = np.unique(runs[(runs == runs[:, :1]).all(axis=1), 0])
    return next((float(v) for v in values if _is_customary(v) and (finite != v).any()), None)


def _is_customary(value: float) -> bool:
    """Six digits forgive the rounding of IBM floats; eight are needed for the longest nulls."""
    spellings = (f"{value:.{digits}g}" for digits in (6, 8))
    return _HUGE <= abs(value) < np.inf or any(map(_CUSTOMARY.fullmatch, spellings))
