"""What a method found in the data, beside random noise."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

TraceNumbers = NDArray[np.int64]


def _no_traces() -> TraceNumbers:
    return np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Findings:
    """What ``auto`` found in some data, beside random noise.

    Each attribute but ``hum`` is a sorted array of trace numbers. They count from 0 in the order of
    the array or the file, so in a cube trace ``k`` is at ``divmod(k, nx)``.

    Parameters
    ----------
    outliers
        The traces that hold spikes, bursts, swell or traffic, and the wild traces.
    bias
        The traces that rest at a level other than zero.
    statics
        The traces that are early or late beside their neighbours.
    gains
        The traces that are stronger or weaker than their neighbours.
    reversed
        The traces that have the opposite polarity to their neighbours.
    hum
        The frequencies of steady lines, in cycles per sample. Divide by the sample interval for Hz.
    """

    outliers: TraceNumbers = field(default_factory=_no_traces)
    bias: TraceNumbers = field(default_factory=_no_traces)
    statics: TraceNumbers = field(default_factory=_no_traces)
    gains: TraceNumbers = field(default_factory=_no_traces)
    reversed: TraceNumbers = field(default_factory=_no_traces)
    hum: tuple[float, ...] = ()

    def traces(self) -> dict[str, TraceNumbers]:
        """Each attribute that lists traces, by name."""
        return {name: value for name, value in vars(self).items() if name != "hum"}

    def renumbered(self, numbers: TraceNumbers) -> "Findings":
        """The findings of a block, in a file where its traces have these ``numbers``.

        A negative number marks a place that has no trace.
        """
        in_file = {name: numbers.ravel()[own] for name, own in self.traces().items()}
        return Findings(
            **{name: np.unique(own[own >= 0]) for name, own in in_file.items()}, hum=self.hum
        )


def merged(parts: Iterable[Findings]) -> Findings:
    """The findings of several blocks of one file, with each trace once."""
    blocks = [Findings(), *parts]
    traces = {
        name: np.unique(np.concatenate([getattr(block, name) for block in blocks]))
        for name in blocks[0].traces()
    }
    return Findings(**traces, hum=tuple(line for block in blocks for line in block.hum))
