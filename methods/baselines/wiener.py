"""Least-squares prediction from both sides, as f-x and t-x prediction both use it."""

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError

LEAST_PREWHITENING = 1e-10  # This keeps the normal equations of noise-free data solvable.
_MOST_TAPS = 256


def check_taps(taps: int, settings: str) -> None:
    """Refuse a filter whose normal equations would take unreasonable memory and time."""
    if taps > _MOST_TAPS:
        raise InputError(f"the filter has {taps} taps; lower {settings} for at most {_MOST_TAPS}")


def sides(nx: int, reach: int) -> NDArray[np.bool_]:
    """``(2, nx)``: which traces have ``reach`` others before them, and which after them."""
    before = np.arange(nx) >= reach
    return np.stack([before, before[::-1]])


def fit(neighbours: NDArray, targets: NDArray, prewhitening: float) -> NDArray:
    """The least-squares prediction of ``targets (…, rows)`` from ``neighbours (…, rows, taps)``.

    The fraction ``prewhitening`` of the normal matrix's mean diagonal is added to that diagonal.
    """
    adjoint = neighbours.conj().swapaxes(-1, -2)
    normal = adjoint @ neighbours
    taps = np.arange(normal.shape[-1])
    power = normal[..., taps, taps].real.mean(axis=-1, keepdims=True)
    normal[..., taps, taps] += np.where(power > 0, max(prewhitening, LEAST_PREWHITENING) * power, 1)
    return (neighbours @ np.linalg.solve(normal, adjoint @ targets[..., None]))[..., 0]
