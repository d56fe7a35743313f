"""Estimates of a noise floor among events, and their smoothing from window to window."""

import functools

import numpy as np
from scipy.ndimage import distance_transform_edt

from ....core.arrays import Samples
from ...operators.running import running_mean, running_median
from ...simd.complex16 import PAIR
from ._kernels import SHARES, find_floors

NO_FLOOR = 1e36  # With no finite power to measure, a floor is above this.
LEAST_COVERAGE = 0.6  # A window is measured if it has this share of the fullest one's live samples.
_NEAR, _FAR = 3, 5  # Loudness is pooled over the first number of windows, and colour the second.


def floor(powers: Samples) -> Samples:
    """The mean power of the noise among the finite ``powers``, for each window and bin.

    Noise power is exponentially distributed, so any quantile gives its mean. The lower quartile
    gives a first value, and the median of the powers that do not stand out from it a better one.
    The bins are the last axis, in whole vectors.
    """
    floors = np.empty((len(powers), powers.shape[-1]), np.float32)
    count, lanes = powers.size // floors.size, np.empty(PAIR, np.float32)
    find_floors(powers.ravel(), count, powers.shape[-1], _ranks(count), lanes, floors.ravel())
    return floors


@functools.lru_cache
def _ranks(count: int) -> Samples:
    """For each round and number of powers: the rank to take, and its median for a mean of 1."""
    quiet = np.maximum(np.arange(count + 1), 1)
    ranks = np.floor(np.outer(SHARES, quiet))
    return np.stack([ranks, -np.log1p(-(ranks + 2 / 3) / (quiet + 1 / 3))], -1, dtype="f4").ravel()


def smoothed(floors: Samples) -> Samples:
    """Pool neighbouring windows, passing over single ones that a fault or a spike spoils.

    The logarithm splits into one colour, a loudness for each window, and the rest. Loudness is
    measured well, so it is pooled over the fewest neighbours.
    """
    level = np.log(floors)
    colour = _median(level.reshape(-1, level.shape[-1]).T)[:, 0]
    loudness = _median(level - colour)
    rest = level - colour - loudness
    return np.exp(colour + pooled(loudness) + pooled(rest, _FAR))


def _median(values: Samples) -> Samples:
    """The median along the last axis, which is kept."""
    ordered, count = np.sort(values), values.shape[-1]
    return (ordered[..., (count - 1) // 2, None] + ordered[..., count // 2, None]) / 2


def pooled(values: Samples, size: int = _NEAR) -> Samples:
    """Running medians along each axis in turn, then a short running mean."""
    for axis, length in enumerate((size, size, size, _NEAR)):
        values = running_median(values, length, axis)
    return running_mean(values, (_NEAR, _NEAR, _NEAR, 1))


def from_live_windows(values: Samples, coverage: Samples) -> Samples:
    """Powers ``(y, x, t, f)``, corrected for holes. A window with many copies a nearby one."""
    least = LEAST_COVERAGE * coverage.max()
    sparse = coverage < least
    values = np.divide(values, np.maximum(coverage, least or 1)[..., None])
    if not sparse.any():
        return values
    return values[
        tuple(distance_transform_edt(sparse, return_distances=False, return_indices=True))
    ]
