"""Records of passing events, as on fibre, in which whatever lasts is noise.

The noise's power at each place, wavenumber and frequency is measured over time. So noise that lines
up from trace to trace goes too, and an arrival stays whatever its slope.
"""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy.ndimage import gaussian_filter

from ...core.arrays import TINY, Samples
from ...core.threads import in_parallel
from ..operators.running import running_median
from . import sampling
from .conditioning.pilot import stiff_pilot
from .frames import Mask
from .holes import fill_dead_traces
from .noise.floors import LEAST_COVERAGE
from .outliers.spikes import despiked
from .windows._shrinkage_kernels import ADAPTIVE_WIENER, SOFT_THRESHOLD
from .windows._window_kernels import Indices
from .windows.layout import Windows, in_vectors, stretched
from .windows.shrinkage import NoisePower, shrink

_SIZES = (64, 32), (32, 32)
_OVERLAP, _CUBE_OVERLAP = 3, 1.5
_STRETCHES = 1, 2.5  # The period is partly the noise's, so windows follow it only this far.
_QUIET = 0.15  # Events and their codas leave at least this share of the time to the noise.
_MOST_WINDOWS = 256  # No more than these are measured at one place.
_BLUR = 0.4, 0.4, 0.6  # The power is smoothed by Gaussians of so many bins along ky, kx and f.
_MOST_MISFIT = 2  # A misfit over this multiple of the quiet windows' power is a coda's.
_NEARBY = 31  # A channel's noise is compared with that of this many around it.
_NOISY_CHANNEL = 1.5  # A channel is turned down if it has this multiple of the usual noise,
_BAD_CHANNEL = 0.25  # and is reported if it keeps less than this share.


def passing_events(cube: Samples, live: Mask, scale: float) -> tuple[Samples, Mask, float]:
    """The events in a cube, the channels that had outliers, and the dominant period.

    Each channel's bias and the common mode go too. The noise counts ``scale`` times.
    """
    data, spikes = despiked((cube - _median(cube, live, axis=-1)) * live)
    data = fill_dead_traces(data)
    period, channels = sampling.dominant_period(data), np.asarray(live.any(axis=-1))
    filtered = _Filter(live | ~channels[..., None], period, scale)
    events = filtered(data, rounds=1)
    data = data - _median(data - events, live, axis=1) * live  # This is the common mode.

    noise = _median(np.square(data - events), live, axis=-1) + TINY
    usual = running_median(fill_dead_traces(noise * channels[..., None]), _NEARBY, axis=1)
    trust = np.minimum(_NOISY_CHANNEL * usual / noise, 1) * channels[..., None]
    if trust.min() < 1:
        data = trust * data + (1 - trust) * stiff_pilot(trust * data + (1 - trust) * events, period)
    bad = channels & (trust[..., 0] < _BAD_CHANNEL)
    bad[*spikes[:2]] = True
    return filtered(data, rounds=2), bad, period


class _Filter:
    """Straight windows, in which the noise is what lasts among the ``live`` samples."""

    def __init__(self, live: Mask, period: float, scale: float) -> None:
        self._live, self._scale = live, scale
        stretch = float(np.clip(period / sampling.PERIOD, *_STRETCHES))
        overlap = _OVERLAP if len(live) == 1 else _CUBE_OVERLAP
        self._layouts = [Windows(live.shape, stretched(size, stretch), overlap) for size in _SIZES]

    def __call__(self, data: Samples, rounds: int) -> Samples:
        """Threshold against the quiet windows, and then shrink against the misfit."""
        quiet = {w: self._over_time(data, w, _quiet_level) + TINY for w in self._layouts}
        noise = self._noise(quiet.__getitem__)
        estimate = shrink(data, self._layouts, noise, SOFT_THRESHOLD).estimate

        def of_misfit(misfit: Samples, windows: Windows) -> Samples:
            mean = self._over_time(misfit, windows, lambda powers: powers.mean(axis=0))
            return np.minimum(mean + TINY, _MOST_MISFIT * quiet[windows])

        for _ in range(rounds):
            noise = self._noise(functools.partial(of_misfit, (data - estimate) * self._live))
            estimate = shrink(data, self._layouts, noise, ADAPTIVE_WIENER, estimate).estimate
        return estimate

    def _noise(self, by_place: Callable[[Windows], Samples]) -> NoisePower:
        def within(windows: Windows) -> Callable[[Indices], Samples]:
            powers = in_vectors(self._scale * by_place(windows), fill=1.0)
            return lambda batch: powers[batch // windows.grid[2]]

        return NoisePower(within)

    def _over_time(
        self, cube: Samples, windows: Windows, summary: Callable[[Samples], Samples]
    ) -> Samples:
        """A summary ``(place, ky, kx, f)`` of the powers of all the windows at each place."""
        weights = None if self._live.all() else self._live.astype(np.float32)

        def at(batch: Indices) -> Samples:
            coverage = windows.mean_square(weights, batch)
            full = coverage >= LEAST_COVERAGE * coverage.max()
            powers = windows.powers(cube, batch[full])[..., : windows.plan.wt // 2]
            return summary(powers / (coverage[full, None, None, None] + np.float32(TINY)))

        places = np.arange(len(windows.corners)).reshape(-1, windows.grid[2])
        found = np.array(in_parallel(at, places[:, :: 1 + windows.grid[2] // _MOST_WINDOWS]))
        return gaussian_filter(found, (0, *_BLUR), mode=("wrap", "wrap", "wrap", "reflect"))


def _quiet_level(powers: Samples) -> Samples:
    """The mean power that the quietest windows imply, since noise power is exponential."""
    return np.quantile(powers, _QUIET, axis=0).astype(np.float32) / -math.log(1 - _QUIET)


def _median(values: Samples, live: Mask, axis: int) -> Samples:
    """The median of the live values along an axis, or zero if there are none."""
    ordered = np.sort(np.where(live, values, np.inf), axis=axis)
    count = np.count_nonzero(live, axis=axis, keepdims=True)
    low, high = (
        np.take_along_axis(ordered, k, axis) for k in ((count - 1).clip(0) // 2, count // 2)
    )
    return np.where(count > 0, (low + high) / 2, np.float32(0))
