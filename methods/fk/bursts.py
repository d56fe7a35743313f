"""Bursts: wild traces, swell, and other noise that is loud on a few traces, in any band."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammainccinv

from ...core.arrays import Samples
from ...core.parts import by_lines, by_traces
from ...core.threads import in_parallel
from . import constants as c
from . import frames
from .frames import BRIEF_COUNTS, LASTING_COUNTS, chance_excess
from .suspects import coherent, suspects

_TINY = 1e-30


class Bursts:
    """The bursts of one cube, and a gain for each band of each frame that takes them out.

    ``traces`` marks those that hold a suspect, and only they have gains. ``severity`` is the power
    that was taken out of each of their frames as a share of the typical, up to 1.
    """

    def __init__(self, cube: Samples, live: NDArray[np.bool_]) -> None:
        self._coverage = frames.frame_means(live)[..., None]
        self._usable = frames.well_covered(self._coverage)
        tasks: list[Callable[[Samples], Any]] = [self._measure, coherent]
        (power, typical, excess), events = in_parallel(lambda task: task(cube), tasks)
        brief, lasting = suspects(excess, by_traces(np.log, typical), *events)
        self.traces: NDArray = np.any(brief | lasting, axis=(2, 3))
        self._brief, self._lasting = brief[self.traces][None], lasting[self.traces][None]
        power, typical, excess = (part[self.traces][None] for part in (power, typical, excess))
        self._gains = self._find_gains(power, excess, np.inf)
        taken = np.sum((1 - self._gains) * power[0], axis=-1)
        self.severity = np.minimum(taken / typical[0].sum(axis=-1), 1)

    def review(self, misfit: Samples, pilot: Samples) -> None:
        """Set the suspects' gains anew from the data's ``misfit`` to a pilot, which hides less.

        The ``pilot`` holds the suspects' traces alone.
        """
        if self.traces.any():
            power, _, excess = (part[self.traces][None] for part in self._measure(misfit))
            geology = c.SIGNAL_MISFIT**2 * frames.band_powers(pilot[None]) + _TINY
            self._gains = self._find_gains(power, excess, np.log(power) - np.log(geology))

    def suppress(self, cube: Samples) -> None:
        """Apply the gains to ``cube``, in place."""
        if self.traces.any():
            cube[self.traces] -= by_lines(frames.scale_bands, cube[self.traces], 1 - self._gains)

    def weights(self, nt: int) -> Samples:
        """The mean gain over all frequencies, at each sample of the suspects' traces."""
        return frames.per_sample(np.average(self._gains, -1, frames.BAND_WIDTHS), nt)

    def _measure(self, cube: Samples) -> tuple[Samples, Samples, Samples]:
        """Each band's power, that of ordinary traces, and the log of their ratio or else NaN."""
        quantile = (gammainccinv(BRIEF_COUNTS, 1 - c.TYPICAL_QUANTILE) / BRIEF_COUNTS).astype("f4")

        def compared(power: Samples, level: Samples, usable: NDArray) -> tuple[Samples, Samples]:
            typical = np.minimum(level, 1e30) / quantile
            measured = usable & (typical < 1e29)
            return typical, np.where(measured, np.log(power) - np.log(typical), np.nan)

        power: NDArray = frames.band_powers(cube)
        power = by_traces(
            lambda own, share: own / np.maximum(share, 1e-3) + _TINY, power, self._coverage
        )
        return power, *by_traces(compared, power, frames.typical(power, self._usable), self._usable)

    def _find_gains(self, power: Samples, excess: Samples, most: Samples | float) -> Samples:
        def gain(beyond: Samples) -> Samples:
            return np.exp(-c.BURST_EXPONENT * np.maximum(beyond, 0))

        excess = np.nan_to_num(excess)
        brief_alarms, lasting_alarms = c.SUSPECT_FALSE_ALARMS
        brief = gain(np.minimum(excess - chance_excess(BRIEF_COUNTS, brief_alarms), most))
        lasting = gain(frames.lasting(excess) - chance_excess(LASTING_COUNTS, lasting_alarms))
        # Where an event is far stronger than a wild trace's noise, the trace is still of use.
        spread = c.EVENT_OVER_BURST * np.exp(chance_excess(BRIEF_COUNTS, 1e-5))
        noise = spread * frames.lasting(power)
        lasting = np.maximum(lasting, 1 - noise / np.maximum(power, noise))
        return np.minimum(np.where(self._brief, brief, 1), np.where(self._lasting, lasting, 1))[0]
