"""The solver behind all four methods."""

import numpy as np
from numpy.typing import NDArray

from . import plain
from .taps import Stencil


def autoregression(
    data: NDArray,
    stencil: Stencil,
    radii: tuple[int, int, int],
    iterations: int,
    power_factor: float = 1.0,
) -> NDArray:
    """Predict a real or complex cube from itself."""
    kind, data = data.dtype, data.astype(np.result_type(data, np.float64))
    copies = np.array([plain.shifted(data, tap) for tap in stencil.taps()])
    scale = float(np.sqrt(power_factor * np.mean(np.abs(copies) ** 2, dtype=float))) or 1.0
    copies /= scale

    def operator(p: NDArray) -> NDArray:
        h = plain.triangle(p, radii)
        return p + plain.triangle(plain.correlate(copies, plain.predict(copies, h)) - h, radii)

    target = plain.triangle(plain.correlate(copies, data / scale), radii)
    p = plain.conjugate_gradients(operator, target, iterations)
    return (scale * plain.predict(copies, plain.triangle(p, radii))).astype(kind)
