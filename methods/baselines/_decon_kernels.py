"""The kernel of f-x deconvolution. ``plain.py`` holds the equations that it is tested against."""

import numpy as np
from numpy.typing import NDArray

from ...core.jit import kernel

Values = NDArray[np.complex128]


@kernel
def predict_slices(
    slices: Values, length: int, starts: NDArray, tapers: NDArray, prewhitening: float
) -> Values:
    """Blend the two predictions of each slice, in the windows at these ``starts``.

    Every entry of the normal equations is a sum of products at one lag, forward and backward alike.
    So each is the difference of two running sums of those products.
    """
    (count, nx), width = slices.shape, tapers.shape[1]
    result = np.zeros_like(slices)
    sums = np.zeros((length + 1, width + 2 * length + 1), np.complex128)
    normal, taps = (
        np.empty((length + 1, length + 1), np.complex128),
        np.empty(length, np.complex128),
    )
    for f in range(count):
        s = slices[f]
        for window, start in enumerate(starts):
            end = start + width
            low, high = max(start - length, 0), min(end + length, nx)
            for lag in range(length + 1):
                total = 0j
                for m in range(max(high - low - lag, 0)):  # Unsigned indices need no check of sign.
                    total += s[np.uint64(low + m + lag)].conjugate() * s[np.uint64(low + m)]
                    sums[lag, np.uint64(m + 1)] = total
            # Traces from first are predicted forward, and those before last backward.
            first, last = max(start, length), min(end, nx - length)
            for i in range(length + 1):
                for j in range(i, length + 1):
                    total = 0j
                    if first < end:
                        total += sums[j - i, end - j - low] - sums[j - i, first - j - low]
                    if start < last:
                        total += sums[j - i, last + i - low] - sums[j - i, start + i - low]
                    normal[i, j] = total
            _solve(normal, prewhitening, taps)
            for x in range(start, end):
                total = 0j
                if x >= first:
                    for k in range(length):
                        total += taps[k] * s[np.uint64(x - 1 - k)]
                if x < last:
                    for k in range(length):
                        total += taps[k].conjugate() * s[np.uint64(x + 1 + k)]
                weight = tapers[window, np.uint64(x - start)] * (0.5 if first <= x < last else 1.0)
                result[f, np.uint64(x)] += complex(weight * total.real, weight * total.imag)
    return result


@kernel
def _solve(normal: Values, prewhitening: float, taps: Values) -> None:
    """Gaussian elimination on the upper half of a Hermitian matrix, whose row 0 is the sample's."""
    size, power = len(normal), 0.0
    for i in range(1, size):
        power += normal[i, i].real / (size - 1)
    for i in range(1, size):
        normal[i, i] += prewhitening * power if power > 0 else 1.0
        taps[i - 1] = normal[0, i].conjugate()
    for i in range(1, size):
        normal[i, i] = inverse = 1 / normal[i, i].real
        for j in range(i + 1, size):
            factor = normal[i, j].conjugate() * inverse
            taps[j - 1] -= factor * taps[i - 1]
            for k in range(j, size):
                normal[j, k] -= factor * normal[i, k]
    for i in range(size - 1, 0, -1):
        for j in range(i + 1, size):
            taps[i - 1] -= normal[i, j] * taps[j - 1]
        taps[i - 1] *= normal[i, i]
