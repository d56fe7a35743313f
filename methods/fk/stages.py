"""The stages of ``auto``, each of which improves one estimate of the signal."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.fft
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.mutes import muted
from ...core.parts import by_traces, over_traces
from ...core.threads import in_parallel
from . import constants as c
from . import frames
from ._shrinkage_kernels import FIRST, LATER
from .blending import best_share, blended, fault_share, moved
from .coherence import event_share
from .noise import Noise
from .repair import Repair
from .shrinkage import NoisePower, Shrunk, shrink
from .slopes import phase_slopes
from .smooth_noise import fit_domes
from .white_noise import WhiteNoise
from .windows import Slopes, Windows

_SAMPLED = 1 << 18  # The offset is the median of traces that hold about this many samples.


class Stages:
    """One run on a section or cube, in which NaN, mutes and dead traces are holes.

    Making it finds the outliers and the shape of the noise. ``estimate`` is the signal so far. It
    is a cube, as ``live`` is, and lacks the data's ``offset``.
    """

    estimate: Samples
    _settled: NoisePower | None = None

    def __init__(self, data: Samples, noise_scale: float = 1.0, fill_gaps: bool = False) -> None:
        is_section = data.ndim == 2 or 1 in data.shape[:2]
        self.sizes = c.SECTION if is_section else c.CUBE
        cube = data.reshape(1, -1, data.shape[-1]) if is_section else data
        self.live, peaks = by_traces(_live_and_peaks, cube)
        # A constant bias, as in unsigned data, would pass for an event.
        y, x = (
            index[:: 1 + np.count_nonzero(peaks) * cube.shape[2] // _SAMPLED]
            for index in peaks.nonzero()
        )
        self.offset = np.median(cube[y, x][self.live[y, x]])
        known = functools.partial(_known, self.offset, c.SILENCE * peaks.max())
        self.repair = Repair(*by_traces(known, cube, self.live))
        self._damaged = self.repair.is_damaged() or (fill_gaps and self.repair.gaps.any())
        self._stretch, self._noise_scale = 1.0, noise_scale
        self._measure_straight()

    def make_pilot(self) -> None:
        """Threshold in straight windows."""
        layouts = [self.windows(size) for size in self.sizes.pilot]
        noise = self._noise_power(self.noise(None), c.PILOT_FILL_ERROR)
        self.estimate = shrink(self.repair.data, layouts, noise, FIRST).estimate
        self._stretch = _stretch(self.estimate)

    def mend_gaps(self) -> None:
        """Fill any gaps and bursts again and again, trusting the fill more each time."""
        if not self._damaged:
            return
        fill = self.estimate
        for fill_error in c.MENDING_FILL_ERRORS:
            self.repair.refill(fill, review=False)
            slopes, before = self.slopes(c.MENDING_SLOPE_RADIUS_X), self.estimate
            self._white = WhiteNoise(*self.repair.measurable())
            noise = self._noise_power(self.noise(slopes), fill_error)
            self.estimate = self._shrink(noise, slopes, self.sizes.mending).estimate
            fill = moved(self.estimate, before, np.array(-c.MOMENTUM, np.float32))
        self.repair.refill(self.estimate)
        self._measure_straight()

    def refine(self) -> None:
        """Shrink in bent windows, with each result as the next pilot."""
        for sizes in self.sizes.passes:
            slopes, noise = self._prepare()
            self.estimate = self._shrink(noise, slopes, *sizes).estimate

    def blend(self) -> None:
        """Shrink in bent, straight and narrow windows, and take each where it does best."""
        slopes, noise = self._prepare()
        data = self.repair.data
        result = self._shrink(noise, slopes, *self.sizes.last)
        # Straight windows suit planes that cross, which no one bend can follow.
        # Under smooth noise, rough ones say too little of what the best would do.
        for size in self.sizes.straight[-1 if self.domes.belief else 0 :]:
            other = self._shrink(noise, None, size)
            share = best_share(data, result, other, 1.0)
            if share.max() < c.OF_USE:
                break
        result = blended(result, other, share)
        # Narrow windows suit faults, and other detail of a few traces.
        other = self._shrink(noise, slopes, self.sizes.narrow)
        share = fault_share(result.estimate, other.estimate, c.FAULT_EXCESS)
        least = best_share(data, result, other, self.domes.certain)
        share = by_traces(lambda part: np.maximum(part, least), share)
        self.estimate = moved(result.estimate, other.estimate, share)

    def give_back(self) -> None:
        """Restore events that were removed, such as aliased ones, unless the noise is as smooth."""
        if self.domes.belief == 1 or self.estimate.shape[1] == 1:
            return
        arrays = self.repair.data, self.estimate, self.repair.weights
        removed = by_traces(lambda data, kept, weights: (data - kept) * (weights > 0.5), *arrays)
        share = (1 - self.domes.belief) * event_share(removed)
        traces = share.any(axis=-1)
        self.estimate[traces] += (
            frames.per_sample(share[traces], removed.shape[-1]) * removed[traces]
        )

    def strengthen(self, extra: float) -> None:
        """Shrink the estimate further, except at faults.

        Processed data has little noise left to measure, so a share of each window's own power
        counts as noise too. That takes whatever is weak beside the local reflectors.
        """
        extra /= 1 + extra / c.MOST_EXTRA_STRENGTH
        slopes = self.slopes(c.SLOPE_RADIUS_X + extra)
        measured = functools.partial(self.noise(slopes).within, scale=extra)
        noise = NoisePower(measured, own=c.SHARE_PER_STRENGTH * extra**2)
        layouts = [self.windows(size, slopes) for size in self.sizes.last]
        strong = shrink(self.estimate, layouts, noise, LATER, self.estimate).estimate
        share = fault_share(strong, self.estimate, c.STRONG_FAULT_EXCESS)
        self.estimate = moved(strong, self.estimate, share)

    def noise(self, slopes: Slopes | None) -> Noise:
        """Measure the noise of the repaired data, in windows bent along any ``slopes``."""
        return Noise(*self.repair.measurable(), self._white, self.domes, slopes)

    def slopes(self, radius_x: float = c.SLOPE_RADIUS_X) -> Slopes:
        """The slopes of the estimate."""
        return phase_slopes(self.estimate, radius_x, c.SLOPE_RADIUS_T * self._stretch)

    def windows(self, size: c.Size, slopes: Slopes | None = None) -> Windows:
        """Windows of this size, lengthened to suit the data's period."""
        width, length = size.width, 8 * round(size.length * self._stretch / 8)
        return Windows(self.repair.data.shape, (width, width, length), size.overlap, slopes)

    def _measure_straight(self) -> None:
        """Measure what needs no slopes: the domes, and the white noise in straight windows."""
        measures: list[Callable[..., Any]] = [fit_domes, WhiteNoise]
        arrays = self.repair.measurable()
        self.domes, self._white = in_parallel(lambda measure: measure(*arrays), measures)

    def _prepare(self) -> tuple[Slopes, NoisePower]:
        """Find the slopes. Unless fills matter, one repair and one measure of the noise suffice."""
        slopes = self.slopes()
        if self._damaged or self._settled is None:
            self.repair.refill(self.estimate)
            self._settled = self._noise_power(self.noise(slopes), c.LAST_FILL_ERROR)
        return slopes, self._settled

    def _shrink(self, noise: NoisePower, slopes: Slopes | None, *sizes: c.Size) -> Shrunk:
        layouts = [self.windows(size, slopes) for size in sizes]
        return shrink(self.repair.data, layouts, noise, LATER, self.estimate)

    def _noise_power(self, noise: Noise, fill_error: float) -> NoisePower:
        """What fills a gap is in error too, however little noise there is."""
        errors = self.repair.fill_errors(fill_error) if self._damaged else None
        return NoisePower(functools.partial(noise.within, scale=self._noise_scale), errors=errors)


def is_measurable(data: Samples) -> bool:
    """Whether the data has enough live traces to tell noise from signal."""
    cube = data.reshape(-1, *data.shape[-2:])
    counts = over_traces(lambda traces: (np.abs(traces) > 0).any(axis=-1).sum(), cube)
    return bool(counts.sum() >= c.FEWEST_TRACES)


def _live_and_peaks(traces: Samples) -> tuple[NDArray[np.bool_], Samples]:
    size = np.fmax(np.abs(traces), 0)  # This makes NaN zero.
    return ~(np.isnan(traces) | muted(size)), size.max(axis=-1)


def _known(
    offset: float, silence: float, traces: Samples, live: NDArray[np.bool_]
) -> tuple[Samples, NDArray[np.bool_]]:
    """The samples less the offset, and which are known.

    A noise-free model fades into ``silence``, and its zeros are true values and so are no holes.
    """
    if live.all():
        return traces - offset, live
    size = np.abs(traces)
    fades = np.count_nonzero((size > 0) & (size < silence), axis=-1, keepdims=True) > 2
    known = live | (fades & ~np.isnan(traces))
    return np.where(known, traces - offset, 0), known


def _stretch(pilot: Samples) -> float:
    """How much to lengthen the windows for finely sampled data, from the pilot's median period."""
    traces = pilot.reshape(-1, pilot.shape[-1])
    spectra = scipy.fft.rfft(traces[:: 1 + len(traces) // 256])
    below = np.square(np.abs(spectra)).sum(axis=0, dtype=np.float64)[1:].cumsum()
    period = pilot.shape[-1] / (1 + int(np.sum(below < below[-1:] / 2)))
    return min(max(period / c.PERIOD, 1), c.LONGEST_STRETCH)
