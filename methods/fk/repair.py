"""The data as the filter should see it, with a pilot in place of its holes and outliers."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt, maximum_filter1d, minimum_filter1d

from ...core.arrays import Samples, norm
from ...core.parts import by_lines, by_traces, over_traces
from ..operators.running import running_mean
from . import constants as c
from . import frames
from .bursts import Bursts
from .spikes import Spikes


class Repair:
    """The repair of one cube, whose samples are zero where they are not ``live``.

    Attributes
    ----------
    data
        The repaired samples.
    weights
        How much of each repaired sample is the input's, from 0 to 1.
    gaps
        The holes that can be filled, since they are neither mutes nor edges of the data.
    """

    def __init__(self, cube: Samples, live: NDArray[np.bool_]) -> None:
        self._cube, self._live, nt = cube, live, cube.shape[-1]
        self._spikes = Spikes(fill_dead_traces(cube), fill_dead_traces(live))
        data = self._only_live(self._spikes.clipped())
        self._bursts = Bursts(data, live)
        self._bursts.suppress(data)
        self.data = fill_dead_traces(self._only_live(data))
        suspects = self._bursts.traces
        self.weights, self.gaps = by_traces(np.float32, live), _gaps(live)
        self.weights[suspects] *= self._bursts.weights(nt)
        self._severity = frames.per_sample(self._bursts.severity, nt) * live[suspects]

    def refill(self, pilot: Samples, review: bool = True) -> None:
        """Repair the data with this pilot. With ``review``, bursts are judged against it too."""
        suspects = self._bursts.traces
        misfit = by_traces(
            lambda own, other, live: (own - other) * live, self._cube, pilot, self._live
        )
        places, lowered = self._spikes.weights(misfit, pilot)
        self.weights = by_traces(np.float32, self._live)
        np.minimum.at(self.weights, tuple(places), lowered)
        misfit[*places] *= self.weights[*places]
        if review:
            self._bursts.review(misfit, pilot[suspects] * self._live[suspects])
        self._bursts.suppress(misfit)
        self.data = by_traces(
            lambda own, other, live: other + own * live, misfit, pilot, self._live
        )
        self.weights[suspects] *= self._bursts.weights(pilot.shape[-1])

    def measurable(self) -> tuple[Samples, Samples | None]:
        """The data and its weights. Those are ``None`` if too few samples are fills to matter."""
        whole = over_traces(np.sum, self.weights).sum() > c.WHOLE * self.weights.size
        return self.data, None if whole else self.weights

    def is_damaged(self) -> bool:
        """Whether fills matter, by their share of either the samples or the energy."""
        amount = np.count_nonzero(self.gaps) + self._severity.sum()
        if not 0 < amount <= c.DAMAGED * self.data.size:
            return bool(amount)
        errors, energy = (over_traces(norm, part) for part in (self.fill_errors(1), self.data))
        return bool(np.sum(errors**2) > c.DAMAGED * np.sum(energy**2))

    def fill_errors(self, share: float) -> Samples:
        """The rms error of each sample, if that of a fill has this share of the local power.

        A sample depends wholly on a fill in a gap, and partly so under a burst.
        """
        damage, suspects = by_traces(np.float32, self.gaps), self._bursts.traces
        damage[suspects] = np.maximum(damage[suspects], self._severity)
        nearby = running_mean(by_traces(np.square, self.data), c.FILL_SIZE)
        return by_traces(lambda part, power: np.sqrt(share * part * power), damage, nearby)

    def _only_live(self, cube: Samples) -> Samples:
        return cube if self._live.all() else by_traces(np.multiply, cube, self._live)


def fill_dead_traces(cube: NDArray) -> NDArray:
    """Give each dead trace the samples of a live one, as if the nearest were a mirror."""
    dead = by_traces(lambda traces: ~traces.any(axis=-1), cube)
    if not dead.any():
        return cube
    nearest = distance_transform_edt(dead, return_distances=False, return_indices=True)
    away = nearest - np.indices(dead.shape)
    last = np.reshape(dead.shape, (2, 1, 1)) - 1
    y, x = np.clip(nearest + away - np.sign(away), 0, last)
    return cube[nearest[0, y, x], nearest[1, y, x]]


def _gaps(live: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The holes that have live samples not far off on both sides, along x or y, but no mutes."""
    if live.all():
        return ~live

    def between(lines: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return minimum_filter1d(maximum_filter1d(lines, c.WIDEST_GAP + 1, 1), c.WIDEST_GAP + 1, 1)

    def fillable(own: NDArray[np.bool_], *enclosed: NDArray[np.bool_]) -> NDArray[np.bool_]:
        begun = np.logical_or.accumulate(own, axis=-1)
        unfinished = np.logical_or.accumulate(own[..., ::-1], axis=-1)[..., ::-1]
        return (enclosed[0] | enclosed[1]) & ~own & (begun == unfinished)

    along_y = by_lines(between, live.swapaxes(0, 1)).swapaxes(0, 1) if len(live) > 1 else live
    return by_traces(fillable, live, by_lines(between, live), along_y)
