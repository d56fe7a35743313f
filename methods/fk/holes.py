"""Holes: dead traces, mutes and masked samples."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt, maximum_filter1d, minimum_filter1d

from ...core.arrays import Samples
from ...core.mutes import muted
from ...core.parts import by_lines, by_traces
from .frames import Mask

_WIDEST_GAP = 24  # A wider hole is an edge of the data.
_SILENCE = 1e-12  # Only a wavelet with no noise on it fades below this share of the data's peak.


class Recorded(NamedTuple):
    """A ``cube`` with zeros in its holes, and what each sample is.

    ``live`` samples may change, and the filter may use the ``known`` ones. ``corrupt`` samples are
    out of all proportion to the rest. ``masked`` ones are holes that the caller marked.
    """

    cube: Samples
    live: Mask
    known: Mask
    corrupt: Mask | None
    masked: Mask | None

    def fillable(self) -> Mask:
        """The dead traces and masked samples that lie close enough to live ones to be filled."""
        wanted = ~self.live.any(axis=-1, keepdims=True)
        return fillable_gaps(self.known) & (wanted if self.masked is None else wanted | self.masked)


def with_holes_marked(cube: Samples) -> Recorded:
    """Find the holes in a cube, which has NaN for masked samples and infinity for corrupt ones."""
    live = by_traces(lambda traces: np.isfinite(traces) & ~muted(traces), cube)
    if live.all():
        return Recorded(cube, live, live, None, None)
    corrupt, masked = np.isinf(cube), np.isnan(cube)
    zeroed = np.where(live, cube, 0)
    # A model with no noise fades away, so its zeros are true values and no holes.
    size = np.abs(zeroed)
    is_faint = (size > 0) & (size < _SILENCE * size.max())
    fades = np.count_nonzero(is_faint, axis=-1, keepdims=True) > 2
    known = live | (fades & ~corrupt & ~masked)
    return Recorded(zeroed, live, known, corrupt if corrupt.any() else None, masked)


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


def fillable_gaps(live: Mask) -> Mask:
    """The holes that have live samples not far off on both sides, along x or y, but no mutes."""
    if live.all():
        return np.broadcast_to(False, live.shape)

    def between(lines: Mask) -> Mask:
        return minimum_filter1d(maximum_filter1d(lines, _WIDEST_GAP + 1, 1), _WIDEST_GAP + 1, 1)

    def fillable(own: Mask, *enclosed: Mask) -> Mask:
        begun = np.logical_or.accumulate(own, axis=-1)
        unfinished = np.logical_or.accumulate(own[..., ::-1], axis=-1)[..., ::-1]
        return (enclosed[0] | enclosed[1]) & ~own & (begun == unfinished)

    along_y = by_lines(between, live.swapaxes(0, 1)).swapaxes(0, 1) if len(live) > 1 else live
    return by_traces(fillable, live, by_lines(between, live), along_y)
