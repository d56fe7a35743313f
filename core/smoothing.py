"""Triangle smoothing, as the plain methods and the synthetic models use it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray


def triangle(data: NDArray, radii: Sequence[int]) -> NDArray:
    """Smooth the last ``len(radii)`` axes with weights ``(r - |k|) / r²``, for ``|k| < r``.

    Edges mirror about the half sample, which makes the operator symmetric. Radius 1 does nothing.
    """
    for axis, radius in enumerate(radii, start=-len(radii)):
        if radius > 1:
            from scipy.ndimage import convolve1d  # It is slow to load, and most noise needs none.

            weights = (radius - np.abs(np.arange(1 - radius, radius))) / radius**2
            data = convolve1d(data, weights, axis=axis, mode="reflect")
    return data
