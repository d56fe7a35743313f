"""Make events flat along their slopes, and put them back."""

from collections.abc import Callable, Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core.arrays import float_type, unit_peak
from ...core.checks import Range, finite_peak
from ...core.errors import InputError
from ..checks import checked_section
from ..containers import takes_containers
from . import continuation, warping

Flattening = Literal["warp", "continuation"]
_Move = Callable[[NDArray, NDArray, int], NDArray]
_STEEPEST = 1e6  # No event is this steep, in samples per trace, and nothing overflows.


@takes_containers
def flatten(
    section: ArrayLike, slope: ArrayLike, *, by: Flattening = "warp", reference: int = 0
) -> NDArray:
    """Move each event to the time that it has on the reference trace, keeping its amplitude.

    Events follow ``∂u/∂x + σ ∂u/∂t = 0`` (Chen et al. 2020, eq. 10). The result has the input's
    shape, so an event that misses the reference trace, above or below, is lost; pad both arrays
    in time to keep it.

    Parameters
    ----------
    section
        A section ``(nx, nt)``.
    slope
        The slope ``σ`` at each sample, in samples per trace, positive where time grows with x.
    by
        ``"warp"`` follows the slopes to find each event's times, and interpolates each trace once.
        ``"continuation"`` chains the paper's eq. 14 from trace to trace, which disperses high
        frequencies and costs ``nx²``.
    reference
        Index of the trace that stays as it is.

    Returns
    -------
    ndarray
        The flattened section.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> events, slope = synthetics.varying_events(), synthetics.curved_slopes()
    >>> events[::40, :100].argmax(axis=1)
    array([38, 51, 83])
    >>> methods.flatten(events, slope)[::40, :60].argmax(axis=1)
    array([38, 38, 38])
    """
    moves = {"warp": warping.flatten, "continuation": continuation.flatten}
    return _move(moves, section, slope, by, reference)


@takes_containers
def unflatten(
    flat: ArrayLike, slope: ArrayLike, *, by: Flattening = "warp", reference: int = 0
) -> NDArray:
    """Undo ``flatten``: move flat events back along their slopes.

    Given copies of one trace, it predicts a whole gather from that trace.

    Parameters
    ----------
    flat
        A flattened section ``(nx, nt)``.
    slope
        The slopes of the section before flattening, in samples per trace.
    by
        ``"warp"`` or ``"continuation"``, as given to ``flatten``.
    reference
        Index of the trace that stays as it is, as given to ``flatten``.

    Returns
    -------
    ndarray
        The section with its events back in place.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> events, slope = synthetics.varying_events(), synthetics.curved_slopes()
    >>> back = methods.unflatten(methods.flatten(events, slope), slope)
    >>> methods.snr(events, back) > 40
    True
    """
    moves = {"warp": warping.unflatten, "continuation": continuation.unflatten}
    return _move(moves, flat, slope, by, reference)


def _move(
    moves: Mapping[str, _Move], section: ArrayLike, slope: ArrayLike, by: str, reference: int
) -> NDArray:
    section, slope = checked_section(section), checked_section(slope, "the slope")
    if slope.shape != section.shape:
        raise InputError(
            f"the section has shape {section.shape} but the slope {slope.shape}; "
            "give one slope for each sample"
        )
    if (steepest := finite_peak(slope)) > _STEEPEST:
        raise InputError(f"the slope reaches {steepest:g}; give it in samples per trace")
    if not isinstance(by, str) or by not in moves:
        raise InputError(f"by is {by!r}; give {' or '.join(moves)}")
    reference = int(Range(0, len(section) - 1).check("reference", reference, int))
    samples, exponent = unit_peak(section)
    moved = moves[by](samples.astype(np.float64), slope.astype(np.float64), reference)
    return np.ldexp(moved, exponent).astype(float_type(section.dtype))
