"""The arrays that ``_fx_kernels`` works in; that module explains their layout."""

import numpy as np
from numpy.typing import NDArray

from ..checks import Samples
from ._fx_kernels import STRIP
from ._lanes import LANES, aligned_zeros, whole_vectors


def mirrored(start: int, stop: int, n: int) -> NDArray[np.intp]:
    """``range(start, stop)`` folded into an axis: ``-k`` reads ``k``, ``n - 1 + k`` reads ``n - k``."""
    index = np.arange(start, stop) % (2 * n - 1)
    return np.minimum(index, 2 * n - 1 - index)


def complex_mask(taps: NDArray[np.bool_]) -> Samples:
    """The mask of a run of complex neighbours, given which of them are taps."""
    return whole_vectors(np.repeat(taps, 2).astype(np.float32))


def new_panels(strips: int, traces: int, height: int) -> Samples:
    """Empty panels, a row for each strip. Each ends in spare floats, for the last run's mask."""
    return aligned_zeros(strips, STRIP * (2 * traces * height // LANES + 2) * LANES)


def new_filters(strips: int, nx: int, mask: Samples) -> Samples:
    """A line of zero filters, a row for each strip."""
    return aligned_zeros(strips, nx * (STRIP + 1) * len(mask))
