"""Local slopes of events, in samples per trace, positive where time grows with x."""

import math
from collections.abc import Sequence

import numpy as np
import scipy.fft
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray

from ...core.arrays import Samples, float_type, unit_peak
from ...core.smoothing import triangle
from ..checks import checked_counts, checked_section
from ..containers import takes_containers
from ..operators._division_kernels import Triangle
from ..operators.division import divide

_DIVISION_STEPS = 20
_QUICK_STEPS = 4
_LEAST_WEIGHT = 1e-6  # Where there is less than this share of the mean energy, slopes go to zero.
_REACH = 2  # The delay filter has 2 * _REACH + 1 taps.
_STEEPEST = 2 * _REACH  # The filter is exact for whole delays up to this, and useless beyond.


@takes_containers
def pwd_slope(
    section: ArrayLike,
    *,
    radius_t: int = 10,
    radius_x: int = 10,
    prefilter: int = 1,
    iterations: int = 5,
) -> NDArray:
    """Local slopes by plane-wave destruction (PWD), in samples per trace.

    A delay of ``σ`` samples is close to the all-pass filter ``B(Z) / B(1/Z)``, where ``B`` has five
    taps that are polynomials in ``σ``. So a plane wave of that slope leaves no residual

        r(σ) = B(1/Z) u[x + 1] - B(Z) u[x]

    From zero, each Gauss-Newton step adds the regularised ratio ``-r / (∂r/∂σ)`` (Fomel 2002).
    Slopes are positive where time grows with x, and at most 4 either way.

    Parameters
    ----------
    section
        A section ``(nx, nt)``.
    radius_t
        Smoothing radius of the slopes along time, in samples.
    radius_x
        Smoothing radius of the slopes along x, in traces.
    prefilter
        Radius of a triangle that first smooths the data along both axes; 1 is none. Use 2 or 3 in
        strong noise.
    iterations
        Gauss-Newton steps.

    Returns
    -------
    ndarray
        The slope at each sample.

    References
    ----------
    Fomel, S. (2002). Application of plane-wave destruction filters. Geophysics, 67, 1946-1960.

    Examples
    --------
    >>> import numpy as np
    >>> from seisquiet import methods
    >>> x, t = np.indices((40, 80))
    >>> wave = np.cos(0.4 * (t - 1.5 * x))
    >>> round(float(methods.pwd_slope(wave)[20, 40]), 1)
    1.5
    """
    array = checked_section(section)
    *radii, prefilter, iterations = checked_counts(
        radius_x=radius_x, radius_t=radius_t, prefilter=prefilter, iterations=iterations
    )
    nx, nt = array.shape
    if nx < 2 or nt <= 2 * _REACH:
        return np.zeros(array.shape, float_type(array.dtype))
    powers = _residual_by_power(_prepared(array, prefilter))
    slope = np.zeros((nx - 1, nt), np.float32)
    for _ in range(iterations):
        residual, derivative = _residual_and_derivative(powers, slope)
        slope -= divide(residual, derivative, radii, _DIVISION_STEPS)
        slope = slope.clip(-_STEEPEST, _STEEPEST)
    between = np.pad(slope, ((1, 1), (0, 0)), "edge")  # Each slope lies between two traces.
    return ((between[:-1] + between[1:]) / 2).astype(float_type(array.dtype))


@takes_containers
def hilbert_slope(
    section: ArrayLike, *, radius_t: int = 10, radius_x: int = 10, prefilter: int = 1
) -> NDArray:
    """Local slopes from the two-dimensional Hilbert transform, in samples per trace.

    The slope is the regularised ratio of eq. 17 of Chen et al. (2020),

        σ = -Hₓ(u) / Hₜ(u),    Hₓ = -i k / sqrt(k² + ω²),    Hₜ = -i ω / sqrt(k² + ω²)

    ``Hₓ`` and ``Hₜ`` are the two parts of the 2-D Hilbert (Riesz) transform. They have the ratio of
    the derivatives, but do not boost high-frequency noise. One-dimensional transforms along each
    axis would not do: their gain is 1, so a plane wave would give only the sign of its slope.
    Slopes are positive where time grows with x. Noise draws them towards zero.

    Parameters
    ----------
    section
        A section ``(nx, nt)``.
    radius_t
        Smoothing radius of the slopes along time, in samples.
    radius_x
        Smoothing radius of the slopes along x, in traces.
    prefilter
        Radius of a triangle that first smooths the data along both axes; 1 is none. Use 2 or 3 in
        strong noise.

    Returns
    -------
    ndarray
        The slope at each sample.

    References
    ----------
    Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
    transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222,
    1789-1804.

    Examples
    --------
    >>> import numpy as np
    >>> from seisquiet import methods
    >>> x, t = np.indices((40, 80))
    >>> wave = np.cos(0.4 * (t - 1.5 * x))
    >>> round(float(methods.hilbert_slope(wave)[20, 40]), 1)
    1.5
    """
    array = checked_section(section)
    *radii, prefilter = checked_counts(radius_x=radius_x, radius_t=radius_t, prefilter=prefilter)
    nx, nt = array.shape
    if nx < 2 or nt < 2:
        return np.zeros(array.shape, float_type(array.dtype))
    padded = [scipy.fft.next_fast_len(2 * n, real=True) for n in array.shape]
    k, omega = scipy.fft.fftfreq(padded[0])[:, None], scipy.fft.rfftfreq(padded[1])
    size = np.hypot(k, omega)
    size[0, 0] = 1
    spectrum = -1j * scipy.fft.rfft2(_prepared(array, prefilter), padded) / size
    along_x, along_t = (scipy.fft.irfft2(spectrum * f, padded)[:nx, :nt] for f in (k, omega))
    return divide(-along_x, along_t, radii, _DIVISION_STEPS).astype(float_type(array.dtype))


def slopes_between(cube: Samples, axis: int, radii: Sequence[int], prefilter: int) -> Samples:
    """The slopes between a cube's neighbouring traces along ``axis``, by a quick form of PWD.

    Each Gauss-Newton step fits one slope ``σ`` to each sample's surroundings, by least squares.
    With ``r′`` the residual's derivative, and ``⟨ ⟩`` triangle smoothing over the ``radii``,

        σ ← ⟨r′ (r′ σ - r)⟩ / ⟨r′²⟩
    """
    shape = [n - 1 if k == axis else n for k, n in enumerate(cube.shape)]
    if 0 in shape or shape[-1] <= 2 * _REACH:
        return np.zeros(shape, np.float32)
    powers = _residual_by_power(np.swapaxes(_prepared(cube, prefilter), 0, axis))
    slope = np.zeros(powers.shape[1:], np.float32)
    passes = [Triangle(slope.shape, k, radius) for k, radius in enumerate(radii) if radius > 1]

    def smoothed(values: Samples) -> Samples:
        for smooth in passes:
            source, values = values, np.empty_like(slope)
            smooth(source, values)
        return values

    for _ in range(_QUICK_STEPS):
        residual, derivative = _residual_and_derivative(powers, slope)
        weight = smoothed(derivative * derivative)
        floor = np.float32(_LEAST_WEIGHT * weight.mean() or 1)
        slope = smoothed(derivative * (derivative * slope - residual)) / (abs(weight) + floor)
        slope = slope.clip(-_STEEPEST, _STEEPEST)
    return np.ascontiguousarray(np.swapaxes(slope, 0, axis))


def _residual_and_derivative(powers: Samples, slope: Samples) -> tuple[Samples, Samples]:
    """A polynomial in the slope, and its derivative, by Horner's rule."""
    residual, derivative = powers[-1], np.zeros_like(slope)
    for term in powers[-2::-1]:
        residual, derivative = residual * slope + term, derivative * slope + residual
    return residual, derivative


def _prepared(array: NDArray, prefilter: int) -> NDArray[np.float32]:
    samples = unit_peak(array)[0].astype(np.float32)
    return triangle(samples, [min(prefilter, n) for n in array.shape])


def _delay_tap(lag: int) -> Polynomial:
    """The tap of the maximally flat ``B(Z)`` that delays by ``lag``, as a polynomial in σ."""
    n = 2 * _REACH
    rising = [Polynomial([m, 1]) for m in range(_REACH - lag + 1, n + 1)]
    falling = [Polynomial([m, -1]) for m in range(_REACH + lag + 1, n + 1)]
    gain = math.comb(n, _REACH + lag) / math.perm(2 * n, n)
    return math.prod(rising + falling, start=Polynomial([gain]))


def _residual_by_power(u: NDArray[np.float32]) -> NDArray[np.float32]:
    """The coefficients of ``1, σ, σ², …`` in the residual; zero where the taps leave the trace."""
    nt = u.shape[-1]
    powers = np.zeros((2 * _REACH + 1, *u[1:].shape), np.float32)
    for lag in range(-_REACH, _REACH + 1):
        later, earlier = (np.s_[_REACH + k : nt - _REACH + k] for k in (lag, -lag))
        difference = u[1:, ..., later] - u[:-1, ..., earlier]
        for power, tap in zip(powers, _delay_tap(lag).coef.astype(np.float32), strict=True):
            power[..., _REACH:-_REACH] += tap * difference
    return powers
