"""A likeness of the folded beds on which the OPT paper tests its slope estimators."""

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Samples, rms
from ._parts import ricker

_RMS = 0.275
_STEEPEST = 1.8  # samples per trace
_WAVENUMBER = 2 * np.pi / 66  # radians per trace
_FREQUENCY = 0.08  # cycles per sample
_STEPS = 10
_BED = 7  # The beds are this many samples thick, on average.


def folds(shape: tuple[int, int] = (100, 161), seed: int = 2020) -> Samples:
    """Sinusoidal folds that steepen with depth, like those of Figure 4 of Chen et al. (2020).

    Parameters
    ----------
    shape
        The numbers of traces and samples, ``(nx, nt)``.
    seed
        Sets the beds' depths and strengths.

    Returns
    -------
    ndarray
        The clean samples, as float32.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> from seisquiet import synthetics
    >>> synthetics.folds().shape
    (100, 161)
    """
    nx, nt = shape
    x, time = np.ix_(np.arange(nx), np.arange(nt))
    random = np.random.RandomState(seed)
    section = np.zeros(shape)
    for mean_depth in np.arange(-2 * _BED, nt + 3 * _BED, _BED):
        depth = mean_depth + random.uniform(-2, 2)
        height = _height(depth, nt)
        strength = random.choice([-1, 1]) * random.uniform(0.5, 1)
        section += strength * ricker(time - depth - height * np.sin(_WAVENUMBER * x), _FREQUENCY)
    return (section * _RMS / rms(section)).astype(np.float32)


def fold_slopes(shape: tuple[int, ...]) -> NDArray:
    """The true slopes of ``folds``, in samples per trace."""
    nt, (x, time) = shape[1], np.indices(shape, float)
    depth = time
    for _ in range(_STEPS):  # Find the mean depth of the bed that passes through each sample.
        depth = time - _height(depth, nt) * np.sin(_WAVENUMBER * x)
    return _height(depth, nt) * _WAVENUMBER * np.cos(_WAVENUMBER * x)


def _height(depth: float | NDArray, nt: int) -> NDArray:
    """The amplitude of the folds, in samples."""
    return _STEEPEST / _WAVENUMBER * (0.5 + 0.5 * np.minimum(depth / nt, 1))
