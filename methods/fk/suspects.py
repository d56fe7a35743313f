"""Which frames may hold a burst, and which are loud because of an event.

A band of a frame is loud if it has far more power than the traces around it, either in that frame
(a brief burst) or in most frames nearby (lasting noise). Three things clear it, so that strong
arrivals stay: its waveform repeats on the traces beside it; the power climbs up to it over several
traces, as near a source; or the traces around it soon become as loud, as after a first break.

Powers here are logarithms. ``excess`` is a band's power over the ``typical``, and NaN in a hole.
"""

import functools
import math

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.parts import by_lines
from . import constants as c
from . import frames
from ._outlier_kernels import between_cliffs
from .coherence import correlations

Mask = NDArray[np.bool_]

_SAMPLED = (
    100_000  # The unevenness of a cube is measured on lines that hold about this many values.
)


def suspects(excess: Samples, typical: Samples, *events: Mask) -> tuple[Mask, Mask]:
    """The frames ``(y, x, frame, 1)`` that may hold a brief burst, and lasting noise.

    The two ``events`` are what ``coherent`` gives.
    """
    usual = by_lines(_usual, excess)
    limits = _limit(excess, frames.BRIEF_COUNTS), _limit(usual, frames.LASTING_COUNTS)
    return by_lines(functools.partial(_in_lines, *limits), excess, usual, typical, *events)


def _usual(excess: Samples) -> Samples:
    holes = np.isnan(excess)
    return np.where(holes, np.nan, frames.lasting(np.where(holes, 0, excess)))


def _in_lines(
    brief_limit: Samples,
    lasting_limit: Samples,
    excess: Samples,
    usual: Samples,
    typical: Samples,
    brief_events: Mask,
    lasting_events: Mask,
) -> tuple[Mask, Mask]:
    measured = ~np.isnan(excess)
    known = np.where(measured, excess, 0)
    coming = _highest(np.where(measured, typical, -np.inf), 0, c.FRAMES_AHEAD - 1)
    over_coming = known - np.maximum(coming - typical, 0)

    loud = ~brief_events & (known > brief_limit)
    # A steep event passes from frame to frame as it crosses the traces.
    level = np.where(measured & ~loud, typical + known, -np.inf)
    passing = np.maximum(excess, _highest(level, 1, 1) - typical)
    brief = _around(_abrupt(loud, known, passing) & (over_coming > brief_limit)) & ~brief_events

    lasting = _abrupt(~lasting_events & (usual > lasting_limit), usual, usual)
    traces = lasting.any(axis=(2, 3))
    lasting[traces] &= frames.lasting(over_coming[traces][None])[0] > lasting_limit
    return brief, _around(lasting)


def _highest(values: NDArray, before: int, after: int) -> NDArray:
    """The maximum over the frames from so many before each to so many after it."""
    highest = values.copy()
    for step in range(1, before + 1):
        np.maximum(highest[:, :, step:], values[:, :, :-step], out=highest[:, :, step:])
    for step in range(1, after + 1):
        np.maximum(highest[:, :, :-step], values[:, :, step:], out=highest[:, :, :-step])
    return highest


def _limit(excess: Samples, counts: NDArray) -> Samples:
    """For each band, the excess that neither chance nor the unevenness of the traces explains."""
    some = excess[:: 1 + excess.size // _SAMPLED]
    steps = np.abs(np.diff(some, axis=1)).reshape(-1, excess.shape[-1])
    steps = steps[~np.isnan(steps).any(axis=-1)]
    uneven = c.UNEVEN * np.median(steps, axis=0) if len(steps) else 0
    return np.maximum(frames.chance_excess(counts, c.FALSE_ALARMS), uneven)


def _abrupt(loud: Mask, excess: Samples, nearby: Samples) -> Mask:
    """The loud bands that rise abruptly along x, in frames where most of the excess does."""
    abrupt = np.zeros_like(loud)
    y, frame, band = np.nonzero(loud.any(axis=1))  # Most rows along x have no loud band.
    rows: list[NDArray] = [
        np.ascontiguousarray(part[y, :, frame, band]) for part in (loud, excess, nearby)
    ]
    kept = rows[0].copy()
    between_cliffs(rows[0], rows[1], rows[2], kept)
    abrupt[y, :, frame, band] = kept
    places = np.unravel_index(np.unique(np.flatnonzero(abrupt) // loud.shape[-1]), loud.shape[:3])
    votes = np.where(loud[places], excess[places], 0)
    abrupt[places] &= (2 * np.sum(votes * abrupt[places], axis=-1) > votes.sum(axis=-1))[:, None]
    return abrupt


def _around(plain: Mask) -> Mask:
    """Noise that is plain in one band is sought in all bands of that frame and those beside it."""
    return _highest(plain.max(axis=-1, keepdims=True), 1, 1)


def coherent(cube: Samples) -> tuple[Mask, Mask]:
    """The frames whose waveform repeats over a run of live traces, briefly and for a long time."""

    def in_runs(correlation: Samples, least: float, traces: int) -> Mask:
        alike, count = correlation > least, max(len(correlation) - traces + 2, 0)
        starts = np.all([alike[k : k + count] for k in range(traces - 1)], axis=0)
        found = np.zeros((len(alike) + 1, alike.shape[1]), bool)
        for k in range(traces):
            found[k : k + count] |= starts
        return found

    def along(lines: Samples) -> tuple[Mask, Mask]:
        live = lines.any(axis=-1)
        found = np.zeros((2, *live.shape, math.ceil(lines.shape[-1] / c.FRAME_STEP) + 1, 1), bool)
        if live.sum() > 1:
            correlation = correlations(lines[live])
            correlation[np.diff(np.nonzero(live)[0]) > 0] = 0  # These pairs span two lines.
            found[0, live, :, 0] = in_runs(correlation, *c.BRIEF_EVENT)
            found[1, live, :, 0] = in_runs(frames.lasting(correlation[None])[0], *c.LASTING_EVENT)
        return found[0], found[1]

    return by_lines(along, cube)
