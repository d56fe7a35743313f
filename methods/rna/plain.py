"""Regularised nonstationary autoregression as the equation reads: slow, in float64.

Each tap has a field of coefficients, as large as the data ``d``. ``U`` multiplies each field by its
shifted copy of the data and adds them up; ``H`` smooths each field. Conjugate gradients solve

    p + H (U* U - I) H p = H U* d

and the prediction ``U H p`` is the denoised data. The fast solver is tested against this one.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...core.smoothing import triangle


def shifted(data: NDArray, tap: Sequence[int]) -> NDArray:
    """``data[i + tap]`` at each index ``i``, and zero where that is outside."""
    padded = np.pad(data, [(max(-shift, 0), max(shift, 0)) for shift in tap])
    starts = np.maximum(tap, 0)
    return padded[tuple(slice(i, i + n) for i, n in zip(starts, data.shape, strict=True))]


def predict(copies: NDArray, fields: NDArray) -> NDArray:
    """``U``: from coefficient fields to data."""
    return np.sum(copies * fields, axis=0)


def correlate(copies: NDArray, data: NDArray) -> NDArray:
    """``U*``: from data to coefficient fields."""
    return copies.conj() * data


def conjugate_gradients(
    operator: Callable[[NDArray], NDArray],
    target: NDArray,
    iterations: int,
    tolerance: float = 1e-12,
) -> NDArray:
    """Approach ``operator(p) = target`` from zero, until the residual shrinks by ``tolerance``."""
    solution, residual, direction = np.zeros_like(target), target.copy(), target.copy()
    energy = first_energy = np.vdot(residual, residual).real
    for _ in range(iterations):
        change = operator(direction)
        curvature = np.vdot(direction, change).real
        if energy <= tolerance**2 * first_energy or curvature <= 0:
            break
        step = energy / curvature
        solution += step * direction
        residual -= step * change
        energy, last_energy = np.vdot(residual, residual).real, energy
        direction *= energy / last_energy
        direction += residual
    return solution


def autoregression(
    data: NDArray, taps: Sequence[Sequence[int]], radii: Sequence[int], iterations: int
) -> NDArray:
    """Predict real or complex ``data`` from itself. Taps and radii have one entry for each axis."""
    data = data.astype(np.result_type(data, np.float64))
    copies = np.array([shifted(data, tap) for tap in taps])
    scale = np.sqrt(np.mean(np.abs(copies) ** 2)) or 1.0
    copies, data = copies / scale, data / scale

    def operator(p: NDArray) -> NDArray:
        smooth = triangle(p, radii)
        return p + triangle(correlate(copies, predict(copies, smooth)) - smooth, radii)

    p = conjugate_gradients(operator, triangle(correlate(copies, data), radii), iterations)
    return scale * predict(copies, triangle(p, radii))
