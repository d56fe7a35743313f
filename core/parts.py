"""NumPy on every core: work on a cube in parts that stay in the cache.

The parts depend on the cube's shape alone, so results do not depend on the number of threads.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .threads import in_parallel

_PART_SIZE = 1 << 18  # A part holds about this many values.


def spans(length: int, item_size: int, together: int = 1) -> list[slice]:
    """Even spans of an axis whose items hold ``item_size`` values each.

    Each span but the last holds whole groups of so many items, which stay ``together``.
    """
    groups = -(-length // together)
    count = min(max(round(length * item_size / _PART_SIZE), 1), max(groups, 1))
    edges = [min(groups * k // count * together, length) for k in range(count + 1)]
    return [slice(*pair) for pair in itertools.pairwise(edges)]


def by_lines(function: Callable[..., Any], *arrays: NDArray, together: int = 1) -> Any:
    """``function(*arrays)``, for a function that treats each index of the first axis alone.

    It returns an array that keeps that axis, or a tuple of such arrays.
    """
    length, results = len(arrays[0]), dict[int, NDArray]()
    parts = spans(length, max(array.size for array in arrays) // max(length, 1), together)
    if len(parts) == 1:
        return function(*arrays)

    def work(span: slice) -> bool:
        found = function(*(array[span] for array in arrays))
        for k, part in enumerate(found if isinstance(found, tuple) else [found]):
            if k not in results:
                results.setdefault(k, np.empty((length, *part.shape[1:]), part.dtype))
            results[k][span] = part
        return isinstance(found, tuple)

    several = in_parallel(work, parts)[0]
    return tuple(results[k] for k in sorted(results)) if several else results[0]


def by_traces(function: Callable[..., Any], *cubes: NDArray, together: int = 1) -> Any:
    """``by_lines`` for a function that treats each trace alone. It is handed rows of traces."""
    found = by_lines(function, *(_rows(cube) for cube in cubes), together=together)
    if isinstance(found, tuple):
        return tuple(part.reshape(*cubes[0].shape[:2], *part.shape[1:]) for part in found)
    return found.reshape(*cubes[0].shape[:2], *found.shape[1:])


def over_traces(function: Callable[..., Any], *cubes: NDArray) -> NDArray[np.float64]:
    """What ``function`` gives for each part of the traces, to be summed or otherwise reduced."""
    rows = [_rows(cube) for cube in cubes]
    parts = spans(len(rows[0]), rows[0][0].size)
    return np.array(in_parallel(lambda span: function(*(r[span] for r in rows)), parts), float)


def _rows(cube: NDArray) -> NDArray:
    return cube.reshape(cube.shape[0] * cube.shape[1], *cube.shape[2:])
