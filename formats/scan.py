"""One pass over a file's samples, so that bad ones are found before any work is done."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..core.messages import option
from .traces import Traces, batches

Progress = Callable[[str, int, int], None]  # It takes a stage's name, the work done, and the total.


def quiet(stage: str, done: int, total: int) -> None:
    """Show no progress."""


@dataclass(frozen=True)
class Scan:
    """The range of the finite samples, and which traces have one that is not zero.

    ``extremes`` are the traces that hold ``low`` and ``high``. ``padded`` marks those that start or
    end with one repeated value other than zero. ``missing`` counts NaN and infinity, and
    ``first_missing`` is the trace and sample of the first.
    """

    low: float
    high: float
    extremes: tuple[int, int]
    live: NDArray[np.bool_]
    padded: NDArray[np.bool_]
    missing: int
    first_missing: tuple[int, int]

    def missing_note(self) -> str:
        """The count and first place of the missing samples, and the remedy."""
        trace, sample = self.first_missing
        return (
            f"{self.missing:,} NaN or infinite samples, the first in trace {trace} at sample "
            f"{sample} (counted from 0); {option('fill_missing', True)} treats them as holes"
        )


def scan(traces: Traces, progress: Progress = quiet) -> Scan:
    """Read every trace once."""
    live, padded = np.empty((2, traces.count), bool)
    lowest = highest = 0
    low, high, missing, first = np.inf, -np.inf, 0, (0, 0)
    for indices in batches(traces.count, traces.nt):
        samples = traces.read(indices)
        lows, highs = samples.min(axis=1), samples.max(axis=1)
        if not (np.isfinite(lows).all() and np.isfinite(highs).all()):
            bad = ~np.isfinite(samples)
            if not missing:
                first = divmod(int(indices[0]) * traces.nt + int(bad.argmax()), traces.nt)
            missing += int(np.count_nonzero(bad))
            samples[bad] = 0
            lows, highs = samples.min(axis=1), samples.max(axis=1)
        live[indices] = (lows != 0) | (highs != 0)
        padded[indices] = _starts_flat(samples) | _starts_flat(samples[:, ::-1])
        if lows.min() < low:
            low, lowest = float(lows.min()), indices[lows.argmin()]
        if highs.max() > high:
            high, highest = float(highs.max()), indices[highs.argmax()]
        progress("checking", int(indices[-1]) + 1, traces.count)
    return Scan(low, high, (lowest, highest), live, padded, missing, first)


def _starts_flat(traces: NDArray) -> NDArray[np.bool_]:
    return (traces[:, 0] != 0) & (traces[:, :3] == traces[:, :1]).all(axis=1)
