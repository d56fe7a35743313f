"""Which samples to believe: not those of mutes, dead traces, spikes or wild traces."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d, minimum_filter1d, uniform_filter1d

from ..checks import Samples
from ..jit import in_parallel

_SHORTEST_MUTE = 7  # samples; shorter runs of zeros are ordinary values of whole-number data
_NEIGHBOURS = (-3, -2, -1, 1, 2, 3)
_SPAN = 31  # samples over which a trace's usual misfit is averaged
# Misfits, as multiples of the neighbours' mean absolute misfit, at which trust starts to fall.
_SPIKE = 4.5  # for one sample: 3.6 standard deviations of Gaussian noise
_BURST = 2.0  # for the mean over _SPAN


def silent(cube: Samples) -> NDArray[np.bool_]:
    """The samples of dead traces and mutes: those in a run of exact zeros."""
    run = min(_SHORTEST_MUTE, cube.shape[-1] | 1)
    return maximum_filter1d(minimum_filter1d(cube == 0, run), run)


def weigh_samples(cube: Samples, pilot: Samples, live: NDArray[np.bool_]) -> Samples:
    """Trust from 0 to 1, which falls where a trace misfits the pilot far more than its neighbours.

    An event or a fault that the pilot misses shows on the neighbours too, and so stays trusted.
    """
    trust = np.empty_like(cube)

    def weigh_line(y: int) -> None:
        misfit = np.abs(cube[y] - pilot[y]) * live[y]
        mean = uniform_filter1d(misfit, _SPAN)
        share = uniform_filter1d(live[y].astype(np.float32), _SPAN)
        usual = _beside(mean) / np.maximum(_beside(share), 1e-3)
        usual[_beside(share) < 0.1] = np.inf
        nearby = _beside(maximum_filter1d(misfit, 5))
        spike = _fade(misfit, np.maximum(_SPIKE * usual, 2 * nearby))
        trust[y] = minimum_filter1d(spike, 3) * _fade(mean, _BURST * usual) * live[y]

    in_parallel(weigh_line, range(len(cube)))
    return trust


def _beside(section: Samples) -> Samples:
    """The mean over each trace's neighbours, itself left out."""
    reach, nx = max(_NEIGHBOURS), len(section)
    padded = np.pad(section, ((reach, reach), (0, 0)), mode="reflect")
    return sum(padded[reach + k : reach + k + nx] for k in _NEIGHBOURS) / len(_NEIGHBOURS)


def _fade(misfit: Samples, limit: Samples) -> Samples:
    """One up to ``limit``, and beyond it the fourth power of ``limit / misfit``."""
    ratio = np.divide(limit, misfit, out=np.ones_like(misfit), where=misfit > np.maximum(limit, 0))
    return np.square(np.square(ratio))
