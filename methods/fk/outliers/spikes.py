"""Spikes: single samples that are loud, narrower than any wavelet, and on one trace alone."""

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import Samples
from ....core.parts import by_lines, by_traces
from ...operators.running import correlated, running_mean

Places = NDArray[np.int64]  # The rows are y, x and t.

# A spike is one sample wide at any sampling, so these lengths are in samples and not in periods.
_LOUD = 7  # A spike is this multiple of the mean size nearby, which is 5.6 sigma of Gaussian noise.
_SPAN, _BLOCK = 7, 9  # That mean is taken over so many blocks of so many samples.
_REACH = 4  # Its shape is judged this many samples each way.
_NARROW = 3  # No wavelet's peak is this multiple of its side lobes.
_SIGNAL_MISFIT = 0.5  # A misfit under this share of the signal beside it may be the signal's own.
_STEEPEST = 16  # An event is followed to the next traces up to this slope.
# A sample less the cubic through two samples on either side: it leaves little of a wavelet.
_CUBIC_MISFIT = (np.array([1, -4, 6, -4, 1]) / 6).astype(np.float32)


def despiked(cube: Samples) -> tuple[Samples, Places]:
    """The cube with its spikes interpolated along their traces, and their places."""
    misfit = correlated(cube, _CUBIC_MISFIT) if cube.shape[-1] > 1 else np.zeros_like(cube)
    misfit[..., :2] = misfit[..., -2:] = 0  # The ends of a trace have no such cubic.
    places = find_spikes(misfit, cube, _CUBIC_MISFIT)
    if places.size:
        cube = cube.copy()
        cube[*places] -= misfit[*places]
    return cube, places


def find_spikes(misfit: Samples, signal: Samples, shape: Samples | None = None) -> Places:
    """The spikes in the data's ``misfit`` to some estimate of the ``signal``.

    ``shape`` is what a spike of size 1 looks like in the misfit, if not like itself.
    """
    lags = np.delete(np.arange(-_REACH, _REACH + 1), _REACH)
    tails = 0 if shape is None else np.pad(shape, _REACH - len(shape) // 2)[lags + _REACH]

    def is_loud(traces: Samples) -> NDArray[np.bool_]:
        size = np.abs(traces)
        size = np.hstack([size, size[:, np.arange(-(-size.shape[1] % _BLOCK), 0) % size.shape[1]]])
        blocks = size.reshape(len(size), -1, _BLOCK)
        limit = running_mean(np.einsum("xbt->xb", blocks), [_SPAN]) * (_LOUD / _BLOCK)
        return (size > np.repeat(limit, _BLOCK, axis=-1))[:, : traces.shape[-1]]

    def is_narrow(places: Places) -> NDArray[np.bool_]:
        y, x, t = places.T[..., None]
        # The largest sample nearby may be another spike, and is passed over. Not so in the cubic's
        # misfit, where the edge of a clipped arrival would then pass for one.
        rest = np.sort(np.abs(_at(misfit, y, x, t + lags) - misfit[y, x, t] * tails))
        rest, beside = (
            rest[:, -1 - (shape is None)],
            np.sort(np.abs(_at(signal, y, x, t + lags)))[:, -2],
        )
        return np.abs(misfit[*places.T]) > np.maximum(_NARROW * rest, _SIGNAL_MISFIT * beside)

    def is_alone(places: Places) -> NDArray[np.bool_]:
        y, x, t = places.T[..., None]
        slopes = np.arange(-_STEEPEST, _STEEPEST + 1)
        in_line = np.abs([_at(misfit, y, x + k, t + k * slopes) for k in (-2, -1, 1, 2)])
        shared = np.minimum(in_line[1:], in_line[:-1]).max(axis=(0, 2))
        return np.abs(misfit[*places.T]) > 2 * shared

    places = np.array(np.unravel_index(np.flatnonzero(by_traces(is_loud, misfit)), misfit.shape))
    for test in (is_narrow, is_alone) if places.size else ():
        places = places[:, by_lines(test, places.T)]
    return places


def _at(cube: Samples, y: NDArray, x: NDArray, t: NDArray) -> Samples:
    """The samples at these places. A trace mirrors at its ends, and a line ends in zeros."""
    inside, last = x.clip(0, cube.shape[1] - 1), cube.shape[2] - 1
    return cube[y, inside, np.abs(last - np.abs(last - np.abs(t))).clip(max=last)] * (x == inside)
