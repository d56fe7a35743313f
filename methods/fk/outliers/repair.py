"""The data as the filter should see it, with a pilot in place of its holes and outliers."""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Samples
from ....core.parts import by_traces
from ..frames import Frames, Mask
from ..holes import fill_dead_traces
from .bands import NoisyBands, find_noisy_bands
from .spikes import Places, despiked, find_spikes


class Outliers(NamedTuple):
    """The places of a cube's spikes, and the bands that hold its other outliers."""

    spikes: Places
    bands: NoisyBands


class Repaired(NamedTuple):
    """A cube with its outliers set aside and its holes filled.

    ``weights`` says how much of each sample of the ``data`` is the input's, and is ``None`` if all
    of it is. ``traces`` marks those that had outliers.
    """

    data: Samples
    weights: Samples | None
    traces: Mask

    def filtered(self, frames: Frames) -> Mask:
        """The frames that are mostly the input's, and so were filtered and not filled in."""
        if self.weights is None:
            return frames.usable
        return frames.usable & (frames.means(self.weights) > frames.coverage / 2)


def without_outliers(cube: Samples, live: Mask, frames: Frames) -> tuple[Repaired, Outliers]:
    """A first repair, of the outliers that show in the data itself."""
    data, spikes = despiked(cube)
    bands = find_noisy_bands(data, frames)
    if bands.traces.any():
        data = bands.turned_down(data) * live
    outliers = Outliers(spikes, bands)
    return _described(fill_dead_traces(data), live, outliers), outliers


def refilled(cube: Samples, live: Mask, outliers: Outliers, pilot: Samples) -> Repaired:
    """A better repair, which takes from a ``pilot`` whatever the cube lacks.

    Signal hides less in the misfit to the pilot, so the outliers are measured again there.
    """
    misfit = by_traces(lambda own, other, known: (own - other) * known, cube, pilot, live)
    misfit[*outliers.spikes] = 0
    spikes = np.concatenate([outliers.spikes, find_spikes(misfit, pilot)], axis=1)
    if not spikes.size and not outliers.bands.traces.any() and live.all():
        return _described(cube, live, outliers)
    misfit[*spikes] = 0
    bands = outliers.bands.reviewed(misfit)
    misfit = bands.turned_down(misfit)
    data = by_traces(lambda own, other, known: other + own * known, misfit, pilot, live)
    return _described(data, live, Outliers(spikes, bands))


def _described(data: Samples, live: Mask, outliers: Outliers) -> Repaired:
    spikes, bands = outliers
    traces = bands.traces.copy()
    traces[*spikes[:2]] = True
    if not traces.any() and live.all():
        return Repaired(data, None, traces)
    weights = by_traces(np.float32, live)
    weights[*spikes] = 0
    weights[bands.traces] *= bands.weights()
    return Repaired(data, weights, traces)
