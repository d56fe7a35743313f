"""Scale each f-k coefficient of overlapping windows by a gain, and blend the windows."""

import functools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.parts import by_traces, over_traces, spans
from ..simd.lanes16 import LANES
from . import constants as c
from ._shrinkage_kernels import EVIDENCE_REACH, Job
from ._window_kernels import WAVENUMBERS, Indices
from .windows import NOTHING, Windows, in_vectors

FALLBACK_WEIGHT = 1e-3  # Bent windows can part and leave a gap, where the pilot shows through.


class NoisePower(NamedTuple):
    """The noise that windows should expect.

    ``measured(windows)`` is a function of a batch of them. It gives their powers, either
    ``(window, bin)`` or ``(window, ky, kx, bin)``, in whole vectors and above zero. To those are
    added the share ``own`` of a window's mean power, and the ``errors`` of its fill.
    """

    measured: Callable[[Windows], Callable[[Indices], Samples]]
    own: float = 0.0
    errors: Samples | None = None


def uniform_noise(power: float) -> NoisePower:
    """White noise of one power throughout."""
    level = np.float32(min(max(power, 1e-37), 1e37))
    return NoisePower(lambda windows: lambda batch: np.full((len(batch), windows.bins), level))


class Shrunk(NamedTuple):
    """A filtered cube, and the mean product of the noise with what passed of it, at each time."""

    estimate: Samples
    covariance: NDArray


def shrink(
    cube: Samples,
    layouts: Iterable[Windows],
    noise: NoisePower,
    gain: int,
    pilot: Samples | None = None,
) -> Shrunk:
    """Filter ``cube`` in all the windows of ``layouts``, as ``plain.shrink`` does.

    A window weighs more in the blend the less noise it lets through, which favours the size that
    suits each place.
    """
    faint = np.float32(0.0 if pilot is None else FALLBACK_WEIGHT)
    total, cover = by_traces(
        lambda part: (faint * part, np.broadcast_to(faint, part.shape).copy()),
        cube if pilot is None else pilot,
    )

    def filter_all(windows: Windows) -> NDArray:
        plan, count, bins = windows.plan, len(windows.corners), windows.bins
        tallies, measured = np.zeros(count, np.float32), noise.measured(windows)
        if noise.errors is not None:
            tallies[:] = windows.collect(functools.partial(windows.mean_square, noise.errors)).flat
        weights = in_vectors(evidence_weights(plan.wy, plan.wx, plan.wt)).ravel()
        rooms = len(weights), bins + LANES, plan.wx * bins + LANES, plan.line // 2
        *places, end = np.cumsum([windows.room, *rooms]).tolist()
        scale = cube.size / count * math.sqrt(plan.wy * plan.wx * plan.wt)
        job = Job(gain, WAVENUMBERS, float(noise.own), scale, *places)
        inputs = cube, NOTHING if pilot is None else pilot

        def filter_tile(tile: Indices) -> None:
            work = windows.workspace(end - windows.room)
            work[job.evidence : job.own_noise] = weights
            for batch in (tile[span] for span in spans(len(tile), plan.line // 16)):
                own = tallies[batch]
                windows.process(job, batch, work, *inputs, measured(batch), own, total, cover)
                tallies[batch] = own

        windows.each(filter_tile)
        passed = tallies.reshape(windows.grid).mean(axis=(0, 1), dtype=np.float64)
        return np.interp(np.arange(plan.nt), windows.starts[2] + plan.wt / 2, passed)

    covariance = np.mean([filter_all(windows) for windows in layouts], axis=0)
    over_traces(lambda part, weights: np.divide(part, weights, out=part).size, total, cover)
    return Shrunk(total, covariance)


@functools.lru_cache(maxsize=64)
def evidence_weights(wy: int, wx: int, wt: int) -> NDArray[np.float64]:
    """The weights ``(neighbour, frequency)`` that average powers, and divide them by a level.

    An event shares its power with the neighbouring frequencies, and noise does not. The level grows
    as the largest of a window's noise bins does.
    """
    offsets = np.arange(-EVIDENCE_REACH, EVIDENCE_REACH + 1)[:, None]
    neighbours = np.arange(wt // 2) + offsets
    weights = np.exp(-0.5 * (offsets / c.EVIDENCE_RADIUS) ** 2)
    weights = weights * (neighbours >= 0) * (neighbours < wt // 2)
    level = c.THRESHOLD_PER_LOG_BINS * math.log(wy * wx * wt / 2 + 1)
    return weights / weights.sum(axis=0) / level
