"""Measures of lost signal that need no clean data, and a trial of them on known losses."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import map_coordinates

from ...core.arrays import rms
from ...methods import leakage, pwd_slope
from ...synthetics import gaussian_noise, layered, migrated_noise
from .measures import dot

# Traces are compared at these distances. Nearer ones share noise, and a filter that predicts from
# its neighbours puts their noise, reversed, into what it removes.
_DISTANCES = range(8, 17)
_SLOPE_RADIUS = 20
_TRIAL_SHAPE = 96, 192  # The trial uses this much of the middle of a section.
_TRIAL_NOISE = 0.4  # Its noise has this share of the section's rms, and its events have all of it.
_EVENTS_REMOVED, _NOISE_REMOVED = (0, 0.15, 0.3), (0.5, 1)


def events_removed(noisy: NDArray, result: NDArray) -> float:
    """The removed energy that runs along the input's layers, as a percentage of the input's.

    It is the mean product of removed samples that lie on one layer, many traces apart. White noise
    gives zero on average, so a value may be negative. Of migrated noise, a few percent counts.
    """
    return events_removed_by_each(noisy, [result])[0]


def events_removed_by_each(noisy: NDArray, results: Sequence[NDArray]) -> list[float]:
    """That measure for several results, which share the work of following the layers."""
    totals = np.zeros(len(results))
    for line in np.ndindex(noisy.shape[:-2]):
        slope = pwd_slope(noisy[line], radius_t=_SLOPE_RADIUS, radius_x=_SLOPE_RADIUS)
        removed, (x, t) = [noisy[line] - r[line] for r in results], np.indices(slope.shape, float)
        for distance in range(1, _DISTANCES.stop):
            x, t = x + 1, t + map_coordinates(slope, [x, t], order=1, mode="nearest")
            if distance in _DISTANCES:
                totals += [dot(each, map_coordinates(each, [x, t], order=1)) for each in removed]
    return [100 * float(total) / len(_DISTANCES) / dot(noisy, noisy) for total in totals]


FIELD_MEASURES = {"events": events_removed, "leakage": leakage}


def trial(measure: Callable[[NDArray, NDArray], float], field: NDArray) -> list[bool]:
    """For each pair of known losses on this field data, whether the measure ranks it rightly.

    Known events and noise, white or migrated, are added to the data, and a known share of each is
    removed. A measure must follow the share of the events, whatever happens to the noise.
    """
    section = field[len(field) // 2] if field.ndim == 3 else field
    starts = np.maximum(np.subtract(section.shape, _TRIAL_SHAPE) // 2, 0)
    section = section[tuple(map(slice, starts, starts + _TRIAL_SHAPE))]
    events, found = rms(section) * layered(section.shape), []
    for make in (gaussian_noise, migrated_noise):
        noise = make(section.shape, _TRIAL_NOISE * rms(section), 1)
        noisy = section + events + noise
        for lost, taken in itertools.product(_EVENTS_REMOVED, _NOISE_REMOVED):
            found.append((lost, measure(noisy, noisy - lost * events - taken * noise)))
    return [a[1] < b[1] for a, b in itertools.product(found, found) if a[0] < b[0]]
