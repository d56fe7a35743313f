"""Prestack data over a slice of French's model: a dome and a step, by Kirchhoff modelling."""

import numpy as np
import scipy.fft
from numpy.typing import NDArray

from ..core.arrays import Samples, rms

_VELOCITY = 1.5  # km/s
_STEP = 0.008  # Midpoints and half-offsets are this many km apart.
_INTERVAL = 0.004  # s
_BAND = (10, 50)  # Hz
_RMS = 0.5337
_OVERSAMPLING = 4  # Time and the reflector are sampled this much more finely.


def french(shape: tuple[int, int, int] = (64, 256, 256)) -> Samples:
    """Prestack data over a dome and a step, rebuilt from the description of French's model.

    Half-offsets and midpoints are 8 m apart, and time is sampled at 4 ms.

    Parameters
    ----------
    shape
        The numbers of half-offsets, midpoints and samples.

    Returns
    -------
    ndarray
        The clean samples, as float32.

    References
    ----------
    French, W. S. (1974). Two-dimensional and three-dimensional migration of model-experiment
    reflection profiles. Geophysics, 39, 265-277.

    Examples
    --------
    >>> from seisquiet import synthetics
    >>> synthetics.french((2, 64, 128)).shape
    (2, 64, 128)
    """
    offsets, midpoints, nt = shape
    interval, fine = _INTERVAL / _OVERSAMPLING, 2 * nt * _OVERSAMPLING
    frequency = scipy.fft.rfftfreq(fine, interval)[: nt + 1]
    low, high = ((frequency / corner) ** 6 for corner in _BAND)
    wavelet = np.sqrt(2j * np.pi * frequency) * low / (1 + low) / (1 + high)

    cube = np.empty(shape)
    for k in range(offsets):
        spikes = _diffractions(_STEP * k, _STEP * np.arange(midpoints), interval, fine)
        cube[k] = scipy.fft.irfft(scipy.fft.rfft(spikes)[:, : nt + 1] * wavelet)[:, :nt]
    # A record that ends before the first arrival is all zeros.
    return (cube * _RMS / (rms(cube) or 1)).astype(np.float32)


def _depth(x: NDArray) -> NDArray:
    """The interface, in km, from its vertical two-way time."""
    dome = 0.375 + 0.125 * ((x - 0.5) / 0.2) ** 2
    return _VELOCITY / 2 * np.minimum(dome, np.interp(x, [1.25, 1.5], [0.5, 0.25]))


def _diffractions(half_offset: float, midpoints: NDArray, interval: float, nt: int) -> NDArray:
    """Sum the arrivals from every point of the interface, for one common-offset section."""
    reach = _VELOCITY * interval * nt / 3
    x = np.arange(midpoints[0] - reach, midpoints[-1] + reach, _STEP / _OVERSAMPLING)
    z = _depth(x)
    legs = [x - midpoints[:, None] - side for side in (-half_offset, half_offset)]
    paths = [np.hypot(leg, z) for leg in legs]
    obliquity = sum(
        (z - np.gradient(z, x) * leg) / path for leg, path in zip(legs, paths, strict=True)
    )
    weight = np.maximum(obliquity, 0) / np.sqrt(paths[0] * paths[1] * (paths[0] + paths[1]))
    sample, part = np.divmod((paths[0] + paths[1]) / _VELOCITY / interval, 1)
    # Fade out arrivals beyond the record, so that their end does not wrap round into it.
    weight *= np.clip(5 - 8 * sample / nt, 0, 1)
    place = (
        np.minimum(sample, nt - 2).astype(int) + nt * np.arange(len(midpoints))[:, None]
    ).ravel()
    size = len(midpoints) * nt
    early = np.bincount(place, (weight * (1 - part)).ravel(), size)
    return (early + np.bincount(place + 1, (weight * part).ravel(), size)).reshape(-1, nt)
