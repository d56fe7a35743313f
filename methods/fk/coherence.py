"""How alike adjacent traces are, frame by frame, at the time lag that suits them best."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.parts import by_lines, spans
from ...core.threads import in_parallel
from ..operators.running import running_mean
from ..simd.complex16 import PAIR
from . import constants as c
from . import frames
from ._outlier_kernels import pair_correlations


def correlations(section: Samples) -> Samples:
    """The correlation ``(pair of traces, frame)``, at the best of one vector of lags."""

    def among(pairs: slice) -> Samples:
        # A mirror image would have the opposite slope, so the padding is zeros.
        padded = frames.padded(section[pairs.start : pairs.stop + 1], PAIR // 2, "constant")
        steps = (padded.shape[1] - PAIR) // c.FRAME_STEP
        found = np.empty((len(padded) - 1, steps - 1, PAIR), np.float32)
        pair_correlations(padded.ravel(), padded.shape[1], steps, found.ravel())
        return np.maximum(np.moveaxis(found, -1, 0).copy().max(axis=0), 0)

    return np.concatenate(in_parallel(among, spans(len(section) - 1, section.shape[1])))


def event_share(removed: Samples) -> Samples:
    """At each frame of a cube, how surely what was ``removed`` is an event, from 0 to 1.

    At the best of many lags even noise correlates somewhat. How much is measured by moving every
    other trace in time, far enough to break up any event.
    """

    def along(lines: Samples) -> tuple[NDArray, ...]:
        broken = lines.copy()
        broken[:, ::2] = np.roll(lines[:, ::2], 2 * c.FRAME_STEP + c.STEEPEST, axis=-1)
        last = np.arange(lines.shape[1]).clip(max=lines.shape[1] - 2)
        # The lines are laid end to end, and the pairs that span two of them are dropped.
        pairs = np.arange(len(lines))[:, None] * lines.shape[1] + last
        return tuple(
            correlations(each.reshape(-1, each.shape[-1]))[pairs] for each in (lines, broken)
        )

    measured = np.stack(by_lines(along, removed))
    share = np.zeros_like(measured[0])
    for (width, length), ramp in c.LEAKS:
        found, by_chance = running_mean(measured, (width, width, length))
        beyond = (found - by_chance) / np.maximum(1 - by_chance, 0.1)
        share = np.maximum(share, np.clip((beyond - ramp[0]) / (ramp[1] - ramp[0]), 0, 1))
    return share
