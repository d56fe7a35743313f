"""The adaptive filter with Tikhonov's regularisation: eq. 4 of Liu, Liu and Liu (2015).

The paper sets this form aside for shaping. It is here to test that choice, and is not tuned.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from .plain import conjugate_gradients, correlate, predict, shifted
from .solver import Problem, refuse_if_too_large
from .taps import Stencil

COPIES = 10  # Solving holds this many copies of the data for each tap.


def autoregression(
    data: Samples, stencil: Stencil, radii: tuple[int, int, int], iterations: int
) -> Samples:
    """Minimise ``|d - U a|² + Σ ε² |D a|²``, where ``D`` is the difference along each axis.

    With ``ε² = (r² - 1) / 6`` this damps slow changes of ``a`` as shaping of radius ``r`` does.
    """
    refuse_if_too_large(Problem(data.shape, False, stencil, radii, iterations), COPIES)
    copies = np.array([shifted(data, tap) for tap in stencil.taps()])
    scale = np.float32(np.sqrt(np.mean(np.square(copies), dtype=np.float64)))
    if not scale:
        return np.zeros_like(data)
    copies /= scale

    def operator(fields: NDArray) -> NDArray:
        product = correlate(copies, predict(copies, fields))
        for field, total in zip(fields, product, strict=True):  # One field fits in the cache.
            for axis, radius in enumerate(radii):
                along, into = field.swapaxes(0, axis), total.swapaxes(0, axis)
                roughness = (along[1:] - along[:-1]) * ((radius**2 - 1) / 6)
                into[1:] += roughness
                into[:-1] -= roughness
        return product

    fields = conjugate_gradients(operator, correlate(copies, data / scale), iterations, 1e-6)
    return scale * predict(copies, fields)
