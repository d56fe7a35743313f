"""The default denoiser, which has no settings."""

from dataclasses import dataclass

import numpy as np

from ..checks import Samples
from ..registry import denoiser
from .noise import FEWEST_TRACES, measure_noise
from .shrinkage import shrink
from .steering import phase_slopes
from .trust import silent, weigh_samples
from .windows import Slopes, Windows, blur

_Sizes = tuple[tuple[int, int], ...]  # each window's traces along x and y, and its samples


@dataclass(frozen=True)
class _Plan:
    """The windows of the straight pass and of each bent pass, and how many cover a sample."""

    straight: _Sizes
    bent: tuple[_Sizes, ...]
    overlap: int


_SECTION = _Plan(
    ((16, 32), (32, 32)), (((32, 32),), ((64, 32),), ((24, 32), (48, 16), (80, 32))), 3
)
_CUBE = _Plan(((20, 32),), (((24, 32),), ((48, 32), (24, 16))), 2)

_SLOPE_RADII = 3, 7  # in traces and in samples
_EVEN_ODDS = 4.0  # the observed power, over the noise's, at which the gain is Wiener's own
_LEAST_EXPECTED = 0.01  # lets strong evidence bring back what a pilot dropped


@denoiser("either")
def auto(data: Samples) -> Samples:
    """Remove random noise from a section or a cube, with no settings to choose.

    The noise's power ``N`` is measured by frequency, time and place. A first pass in straight f-k
    windows gives a pilot, which shows the slopes, and the spikes. Each later pass bends its
    windows along the slopes of the one before, and scales every coefficient ``D`` by::

        q / (1 + q),    q = (|P|² / N + 0.01) ⟨|D|² / N⟩ / 4

    where ``P`` is the pilot's coefficient and ``⟨ ⟩`` a mean over neighbouring frequencies. Dead
    traces and mutes stay zero. Data of under four traces comes back as it is.

    Parameters
    ----------
    data
        A section ``(nx, nt)`` or a cube ``(ny, nx, nt)``.
    """
    nt = data.shape[-1]
    if data.size < FEWEST_TRACES * nt or not data.any():
        return data.copy()
    is_section = data.ndim == 2 or 1 in data.shape[:2]
    cube, plan = (data.reshape(1, -1, nt), _SECTION) if is_section else (data, _CUBE)

    def layouts(sizes: _Sizes, slopes: Slopes | None = None) -> list[Windows]:
        return [Windows(cube.shape, (wx, wx, wt), plan.overlap, slopes) for wx, wt in sizes]

    live = ~silent(cube)
    noise = measure_noise(cube, live.astype(np.float32)).with_bursts()
    pilot = shrink(cube, layouts(plan.straight), noise, _first_gain)
    trust = weigh_samples(cube, pilot, live)
    for sizes in plan.bent:
        slopes = phase_slopes(pilot, *_SLOPE_RADII)
        mended = pilot + trust * (cube - pilot)
        noise = measure_noise(mended, trust, slopes).pooled()
        pilot = shrink(mended, layouts(sizes, slopes), noise, _gain, pilot)
    pilot[~live] = 0
    return pilot.reshape(data.shape)


def _evidence(observed: Samples) -> Samples:
    """Power averaged over neighbouring frequencies, which an event shares and noise does not."""
    length = 2 * observed.shape[-1]
    return observed @ (blur(length, length, 1.3) / _EVEN_ODDS)


def _first_gain(observed: Samples, _: Samples) -> Samples:
    odds = np.square(np.square(np.minimum(1.3 * _evidence(observed), 1e4)))
    return odds / (odds + 1)


def _gain(observed: Samples, expected: Samples) -> Samples:
    odds = _evidence(observed) * (expected + _LEAST_EXPECTED)
    return odds / (odds + 1)
