"""Local similarity, and the measure of lost signal that is built on it."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core.arrays import Samples, float_type, unit_peak
from ...core.checks import finite_peak, real_array
from ...core.errors import InputError
from ...core.threads import in_parallel
from ..checks import checked_counts
from ..containers import takes_containers
from ..operators.division import divide


@takes_containers
def local_similarity(
    a: ArrayLike,
    b: ArrayLike,
    *,
    radius_t: int = 10,
    radius_x: int = 10,
    radius_y: int = 10,
    iterations: int = 20,
) -> NDArray:
    """How alike two sections or cubes are around each sample, from 0 (unrelated) to 1.

    The smooth ratios ``c₁ ≈ a / b`` and ``c₂ ≈ b / a`` come from regularised division, and

        c = sqrt(c₁ c₂)

    as in Appendix B of Chen et al. (2020). It is a local correlation coefficient without its sign,
    and does not depend on the units of either array. Ratios of opposite sign give 0, and the
    small overshoots of the division are cut at 1.

    Parameters
    ----------
    a, b
        Two sections ``(nx, nt)`` or cubes ``(ny, nx, nt)`` of one shape.
    radius_t
        Smoothing radius along time, in samples.
    radius_x
        Smoothing radius along x, in traces.
    radius_y
        Smoothing radius along y, in lines. A section ignores it.
    iterations
        Conjugate-gradient steps of each division.

    Returns
    -------
    ndarray
        The similarity at each sample, in the shape of ``a``.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> section = synthetics.layered((40, 80))
    >>> round(float(methods.local_similarity(section, -2 * section).mean()), 2)
    1.0
    """
    a, b = _pair(a, b, "the first array", "the second array")
    *radii, iterations = checked_counts(
        radius_y=radius_y, radius_x=radius_x, radius_t=radius_t, iterations=iterations
    )
    first, second = (unit_peak(array)[0].astype(np.float32, copy=False) for array in (a, b))

    def ratio(operands: tuple[Samples, Samples]) -> Samples:
        return divide(*operands, radii[-a.ndim :], iterations)

    forward, backward = in_parallel(ratio, [(first, second), (second, first)])
    return np.sqrt(np.clip(forward * backward, 0, 1)).astype(float_type(a.dtype), copy=False)


@takes_containers
def leakage(noisy: ArrayLike, denoised: ArrayLike) -> float:
    """How much signal sits in the removed noise, from 0 (none) to 1. It needs no clean data.

    It is the mean of ``local_similarity(denoised, noisy - denoised)`` at the default radii. Read it
    beside the removed noise itself, because it sees only what the two parts share:

    - Unrelated sections score about 0.04 by chance, and removing nothing scores 0.
    - An event that is removed whole leaves nothing in the result to be similar to.
    - Noise that is only turned down is in both parts, and counts.

    Parameters
    ----------
    noisy
        The section or cube that was filtered.
    denoised
        The result, in the same shape and units.

    Returns
    -------
    float
        The mean similarity, from 0 to 1.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> from seisquiet import methods, synthetics
    >>> clean = synthetics.layered((60, 120))
    >>> noisy = clean + synthetics.gaussian_noise(clean.shape, 0.5, seed=1)
    >>> round(methods.leakage(noisy, clean), 1), round(methods.leakage(noisy, 0.5 * clean), 1)
    (0.0, 0.7)
    """
    noisy, denoised = _pair(noisy, denoised, "the noisy data", "the denoised data")
    (before, after), _ = unit_peak(np.stack([noisy, denoised]))
    return float(local_similarity(after, before - after).mean(dtype=np.float64))


def _pair(a: ArrayLike, b: ArrayLike, name_a: str, name_b: str) -> tuple[NDArray, NDArray]:
    a, b = real_array(a, name_a), real_array(b, name_b)
    if a.shape != b.shape or a.ndim not in (2, 3):
        raise InputError(
            f"{name_a} has shape {a.shape} and {name_b} {b.shape}; "
            "give two sections (nx, nt) or cubes (ny, nx, nt) of one shape"
        )
    finite_peak(a, name_a)
    finite_peak(b, name_b)
    return a, b
