"""The traces beside a trace, and whether they have its waveform."""

import numpy as np
import scipy.fft
from numpy.typing import NDArray

from ....core.arrays import TINY, Samples
from ....core.parts import by_lines
from ..frames import Frames, Mask

NONE = -1  # This stands for a neighbour beyond the edge.
_ROUNDING = 1e-12  # A correlation by FFT errs by this share of its peak.


def nearest(ordinary: Mask) -> NDArray[np.int64]:
    """For each trace, the x of the two nearest ``ordinary`` ones on each side: ``(y, x, 4)``."""
    nx = ordinary.shape[1]
    before = np.maximum.accumulate(np.where(ordinary, np.arange(nx), NONE), axis=1)
    after = np.minimum.accumulate(np.where(ordinary, np.arange(nx), nx)[:, ::-1], axis=1)[:, ::-1]
    # Each row ends with a further NONE, which is then the neighbour of NONE.
    before = np.pad(before[:, :-1], ((0, 0), (1, 1)), constant_values=NONE)
    after = np.pad(np.where(after < nx, after, NONE)[:, 1:], ((0, 0), (0, 2)), constant_values=NONE)
    further = [np.take_along_axis(side, side, axis=1) for side in (before, after)]
    return np.stack([further[0], before, after, further[1]], axis=-1)[:, :nx]


def likeness(cube: Samples, frames: Frames, places: NDArray, others: NDArray, lag: int) -> NDArray:
    """The best correlation of each frame with the ``others`` of its line, up to so many frames off.

    Each row of ``places`` is a frame's y, x and number. Polarity and size do not count.
    """
    step, reach, nt = frames.step, lag * frames.step, cube.shape[-1]
    length = scipy.fft.next_fast_len(2 * (step + reach), real=True)

    def correlation(short: NDArray, long: NDArray) -> NDArray:
        spectrum = scipy.fft.rfft(short, length).conj() * scipy.fft.rfft(long, length)
        return scipy.fft.irfft(spectrum, length)[..., : 2 * reach + 1]

    def best(own_places: NDArray, beside: NDArray, times: NDArray) -> NDArray:
        y, x, _ = own_places.T[..., None, None]
        inside, clipped = (times >= 0) & (times < nt), times.clip(0, nt - 1)
        middle = np.s_[..., reach : reach + 2 * step]
        weights, own = frames.taper**2 * inside[middle], cube[y, x, clipped[middle]].astype(float)
        long = cube[y, beside[..., None], clipped].astype(float)
        long *= inside & (beside != NONE)[..., None]
        energy = correlation(weights.astype(float), long**2)
        energy = np.maximum(energy, _ROUNDING * energy.max(axis=-1, keepdims=True))
        energy *= np.sum(weights * own**2, axis=-1, keepdims=True)
        return np.max(np.abs(correlation(weights * own, long)) / (np.sqrt(energy) + TINY), (1, 2))

    times = places[:, 2:, None] * step + np.arange(-step - reach, step + reach)
    return by_lines(best, places, others, times)
