"""Spikes: single samples that stand far above their own trace and the traces beside it."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.parts import by_lines, by_traces
from ..operators.running import running_mean
from . import constants as c
from . import frames
from ._outlier_kernels import support

Places = NDArray[np.int64]  # The rows are y, x and t.

_NEIGHBOURS = np.array([-3, -2, -1, 1, 2, 3])[:, None]


class Spikes:
    """Finds the spikes of one cube, first in the data itself and later in its misfit to a pilot.

    Few samples stand out from their own trace, and only those are compared with the neighbours.
    Near a source, an arrival can be many times stronger on one trace than on the next. Its
    neighbours are then strong too, which those of a spike are not, so the margin grows with them.
    """

    def __init__(self, cube: Samples, live: NDArray[np.bool_]) -> None:
        self._cube = cube
        self._live_share = None if live.all() else running_mean(live, [c.SPIKE_SPAN])
        coverage = frames.frame_means(live)
        means = frames.frame_means(by_traces(np.abs, cube)) / np.maximum(coverage, 1e-3)
        self._background = frames.typical(means, frames.well_covered(coverage)).clip(1e-30, 1e30)

    def clipped(self) -> Samples:
        """The cube with each spike clipped to what its neighbours support."""
        cube = by_traces(np.copy, self._cube)

        def clip(places: Places) -> None:
            values, limit = cube[*places], self._supported(cube, places)
            cube[*places] = np.where(limit > 0, np.clip(values, -limit, limit), values)

        clip(first := _standing_out(cube)[0])
        # A second round, on the same traces, finds spikes that stood beside others.
        y, x = np.divmod(np.unique(first[0] * cube.shape[1] + first[1]), cube.shape[1])
        _, trace, t = _standing_out(cube[y, x][None])[0]
        clip(np.array([y[trace], x[trace], t]))
        return cube

    def weights(self, misfit: Samples, pilot: Samples) -> tuple[Places, Samples]:
        """The spikes of the data's ``misfit`` to a pilot, and weights from 0 to 1 for them.

        An event or a fault that the pilot misses shows on the neighbours too, and so keeps weight.
        """
        places, own = _standing_out(misfit)
        y, x, t = places
        nx, nt = misfit.shape[1:]
        beside = np.pad(np.arange(nx), 3, "reflect")[x + 3 + _NEIGHBOURS]
        live = 1.0 if self._live_share is None else self._live_share[y, beside, t].mean(axis=0)
        usual = np.where(live > 0.1, own[y, beside, t].mean(axis=0) / np.maximum(live, 0.1), np.inf)
        size = np.abs(misfit[*places])
        above = size > c.SPIKE * usual
        places, size, usual, beside = places[:, above], size[above], usual[above], beside[:, above]
        y, x, t = places
        nearby = np.abs(pilot[y, beside, (t + np.arange(-2, 3)[:, None, None]).clip(0, nt - 1)])
        geology = c.SIGNAL_MISFIT * nearby.max(axis=0).mean(axis=0)
        limit = c.SPIKE * np.maximum(usual, own[*places])
        limit = np.maximum(limit, self._supported(misfit, places) + geology)
        weights = np.minimum(limit / size, 1).astype(np.float32) ** 4
        # The samples above and below a spike take its weight too.
        around = [[y, x, (t + step).clip(0, nt - 1)] for step in (-1, 0, 1)]
        return np.concatenate(around, axis=1), np.tile(weights, 3)

    def _supported(self, cube: Samples, places: Places) -> Samples:
        """The size that the neighbours support at each place, with its margin."""

        def at(own: Places) -> Samples:
            own = np.ascontiguousarray(own.T)
            shared, arrivals = np.empty((2, own.shape[1]), np.float32)
            support(cube, own, 0, shared)
            # An arrival lasts for some samples, which spikes that line up by chance do not.
            support(self._cube, own, 1, arrivals)
            strong = c.STRONG_ARRIVAL * frames.at_samples(self._background, *own)
            excess = np.minimum(arrivals, 1e3 * strong) / strong
            return c.SPIKE_MARGIN * np.maximum(excess, 1) ** 2 * shared

        return by_lines(at, places.T)


def _standing_out(cube: Samples) -> tuple[Places, Samples]:
    """The samples far above the mean size of those around them on their trace, and that mean."""

    def of(traces: Samples) -> tuple[NDArray, Samples]:
        size = np.abs(traces)
        own = running_mean(size, [c.SPIKE_SPAN])
        return size > c.SPIKE * own, own

    above, own = by_traces(of, cube)
    return np.array(np.unravel_index(np.flatnonzero(above), cube.shape)), own
