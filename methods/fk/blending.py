"""Blend estimates that different windows made, by what the data says of their errors."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...core.arrays import Samples
from ...core.parts import by_traces, over_traces
from ..operators.running import running_mean
from . import constants as c
from .shrinkage import Shrunk


def best_share(data: Samples, first: Shrunk, second: Shrunk, certain: float) -> Samples:
    """At each time, the share of ``second`` in the blend with the least of Stein's unbiased risk.

    A step towards ``second`` pays if it explains more of the residual than the noise that it lets
    in would by chance. Only the share ``certain`` of the measured noise is counted as noise here.
    """

    def sums(noisy: Samples, start: Samples, end: Samples) -> list[Samples]:
        step = end - start
        return [np.einsum("xt,xt->t", step, other) for other in (step, noisy - start)]

    parts = over_traces(sums, data, first.estimate, second.estimate)
    energy, explained = parts.sum(axis=0) / data[..., 0].size
    by_chance = c.RISK_MARGIN * certain * (second.covariance - first.covariance)
    gain, energy = gaussian_filter1d([explained - by_chance, energy], c.RISK_RADIUS)
    return np.clip(gain / (energy + 1e-60), 0, 1).astype(np.float32)


def moved(start: Samples, end: Samples, share: Samples) -> Samples:
    """``start``, moved a share of the way to ``end``. The share is by time, or by sample."""
    return by_traces(lambda a, b, s: a + s * (b - a), start, end, np.broadcast_to(share, end.shape))


def blended(first: Shrunk, second: Shrunk, share: Samples) -> Shrunk:
    """``first``, moved this share of the way to ``second`` at each time."""
    covariance = first.covariance + share * (second.covariance - first.covariance)
    return Shrunk(moved(first.estimate, second.estimate, share), covariance)


def fault_share(wide: Samples, narrow: Samples, margin: float) -> Samples:
    """The share of the narrow windows' estimate to take at each sample, for the sake of faults.

    Wide windows smear a fault, so the two estimates differ there by more than ``margin`` times
    the power of their difference on traces nearby.
    """

    def wiener(local: Samples, nearby: Samples) -> Samples:
        """The difference that lies beyond the usual is signal, and this is Wiener's gain for it."""
        usual = margin * nearby + 1e-37
        return 1 - np.square(usual / np.maximum(local, usual))

    width, length = c.FAULT_SIZE
    local = by_traces(lambda a, b: np.square(a - b), narrow, wide)
    local = running_mean(local, (width, width, length))
    return by_traces(wiener, local, running_mean(local, (c.NEIGHBOURHOOD, c.NEIGHBOURHOOD, 1)))
