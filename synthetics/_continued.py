"""Hyperbolic slopes and events that follow them, for showing trace continuation."""

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Samples
from ._parts import ricker

_MOVEOUT = 0.25  # The farthest trace is delayed by this share of its length.
_FREQUENCY = 0.05  # cycles per sample


def _delay(shape: tuple[int, int]) -> NDArray:
    """How many samples later than on the first trace an event reaches each trace."""
    nx, nt = shape
    hyperbola = np.hypot(0.6, np.linspace(0, 1, nx)[:, None]) - 0.6
    return _MOVEOUT * nt * hyperbola / hyperbola[-1]


def curved_slopes(shape: tuple[int, int] = (100, 251)) -> Samples:
    """The slopes of ``varying_events``.

    Parameters
    ----------
    shape
        The numbers of traces and samples, ``(nx, nt)``.

    Returns
    -------
    ndarray
        The slope at each sample, in samples per trace, as float32.

    Examples
    --------
    >>> from seisquiet import synthetics
    >>> synthetics.curved_slopes().shape
    (100, 251)
    """
    return (np.gradient(_delay(shape), axis=0) * np.ones(shape)).astype(np.float32)


def varying_events(shape: tuple[int, int] = (100, 251)) -> Samples:
    """Three curved events whose amplitudes fall, grow and reverse along the section.

    Parameters
    ----------
    shape
        The numbers of traces and samples, ``(nx, nt)``.

    Returns
    -------
    ndarray
        The clean samples, as float32.

    Examples
    --------
    >>> from seisquiet import synthetics
    >>> synthetics.varying_events().shape
    (100, 251)
    """
    nx, nt = shape
    x, time = np.linspace(0, 1, nx)[:, None], np.arange(nt) - _delay(shape)
    events = ((0.15, 1 - 0.7 * x), (0.38, 0.4 + 0.6 * np.sin(np.pi * x)), (0.61, 1 - 2 * x))
    section = np.sum([a * ricker(time - start * nt, _FREQUENCY) for start, a in events], axis=0)
    return section.astype(np.float32)
