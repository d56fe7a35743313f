"""Running means and medians, as in ``scipy.ndimage``, but in vectors and on every core."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import lean_kernel
from ...core.parts import spans
from ...core.threads import in_parallel
from ..simd.complex16 import PAIR, everywhere, load_pair
from ..simd.vectors import larger, smaller, store


def running_mean(values: NDArray, sizes: Sequence[int]) -> Samples:
    """The mean over a box of these sizes along the last axes. Edges mirror, as in ``reflect``."""
    return _weighted(values, [_box(size) for size in sizes])


def gaussian_mean(values: NDArray, radii: Sequence[float]) -> Samples:
    """The mean under a Gaussian that is cut off at three times these standard deviations."""
    return _weighted(values, [_gaussian(float(radius)) for radius in radii])


def correlated(traces: NDArray, weights: Samples) -> Samples:
    """The sum of each sample's neighbours in time, times these weights. Edges mirror."""
    return _weighted(traces, [weights])


def running_median(values: NDArray, size: int, axis: int) -> Samples:
    """The median of an odd number of values along an axis. Edges mirror, as in ``mirror``."""
    return _along(values, axis, np.empty(0, np.float32), size, "reflect")


@functools.lru_cache
def _box(size: int) -> Samples:
    return np.full(size, 1 / size, np.float32)


@functools.lru_cache
def _gaussian(radius: float) -> Samples:
    lags = np.arange(-round(3 * radius), round(3 * radius) + 1)
    weights = np.exp(-0.5 * (lags / (radius or 1)) ** 2)
    return (weights / weights.sum()).astype(np.float32)


def _weighted(values: NDArray, weights: Sequence[NDArray]) -> Samples:
    for axis, own in enumerate(weights, start=values.ndim - len(weights)):
        values = _along(values, axis, own, len(own), "symmetric")
    return values


def _along(values: NDArray, axis: int, weights: Samples, size: int, mode: str) -> Samples:
    """The weighted sums along an axis or, with no weights, the medians."""
    length = values.shape[axis]
    if min(size, length) == 1 or not values.size:
        return values.astype(np.float32, copy=False)
    source = values.reshape(math.prod(values.shape[:axis]), length, -1)
    result, (outer, _, inner) = np.empty(source.shape, np.float32), source.shape
    places = _mirrored(length, size, mode)

    def in_place(rows: slice) -> None:
        """The later axes fill the vectors, so a table of places does the mirroring."""
        work = places * inner, weights, np.empty(size * PAIR, np.float32), result.ravel()
        _combine(source.ravel(), rows.start, rows.stop, length, inner, *work)

    def padded(rows: slice) -> None:
        """In a flat copy that is padded along the axis, neighbours are one fixed step apart."""
        own = source[rows]
        count = len(own) * len(places) * inner
        flat, target = np.empty((2, count + PAIR), np.float32)
        shape, flat[count:] = (len(own), -1, inner), 0
        parts = own[:, places[: size // 2]], own, own[:, places[size // 2 + length :]]
        np.concatenate(parts, 1, flat[:count].reshape(shape))
        lags = np.flatnonzero(weights) if len(weights) else np.arange(size)
        held = np.empty(len(lags) * PAIR, np.float32)
        work = lags * inner, weights[weights != 0], held, target
        _combine(flat, 0, 1, 1, max(count - (size - 1) * inner, PAIR), *work)
        result[rows] = target[:count].reshape(shape)[:, :length]

    if inner >= PAIR:
        source = np.require(source, np.float32, ["C", "W"])
        in_parallel(in_place, spans(outer * length, inner))
    else:
        in_parallel(padded, spans(outer, length * inner))
    return result.reshape(values.shape)


@functools.lru_cache(maxsize=256)
def _mirrored(length: int, size: int, mode: Any) -> NDArray[np.int64]:
    """The indices along an axis, with those that stand before it and after it."""
    return np.pad(np.arange(length), (size // 2, (size - 1) // 2), mode)


@lean_kernel
def _combine(
    source: Samples,
    first: int,
    end: int,
    length: int,
    width: int,
    places: NDArray[np.int64],
    weights: Samples,
    held: Samples,
    target: Samples,
) -> None:
    """Make these rows of ``target``. Each comes from the rows of its block at the next ``places``.

    For a median, each value is inserted in a sorted list, of which the lower half is ``held``.
    """
    size = len(held) // PAIR
    middle = size // 2 * PAIR
    for row in range(first, end):
        index = row % length
        for column in range(0, width, PAIR):
            start = (row - index) * width + min(column, width - PAIR)
            found = everywhere(0.0)
            if len(weights):
                for k in range(size):
                    value = load_pair(source, start + places[np.uint64(index + k)])
                    found += everywhere(weights[np.uint64(k)]) * value
            else:
                for k in range(size):
                    value = load_pair(source, start + places[np.uint64(index + k)])
                    for place in range(0, middle + 1, PAIR):
                        old = load_pair(held, place) if k else everywhere(np.inf)
                        found, value = smaller(old, value), larger(old, value)
                        store(held, place, found)
            store(target, start + index * width, found)
