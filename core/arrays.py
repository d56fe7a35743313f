"""The rule for the types of samples, and the size of an array's values."""

import math

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .checks import finite_peak

Samples = NDArray[np.float32]

TINY = 1e-30  # This keeps a divisor above zero, and is too small to change anything else.
_WIDEST_STEP = 2.0**20  # No trace's peak is this multiple of the next lower one,
_WIDEST_RANGE = 2.0**32  # or this multiple of the usual trace's, which is the range of 32 bits.


def float_type(dtype: DTypeLike) -> np.dtype:
    """The type of a result: float64 for data of that type, and float32 for all other data."""
    dtype = np.dtype(dtype)
    return np.dtype(np.float64 if dtype.kind == "f" and dtype.itemsize > 4 else np.float32)


def unit_peak(array: NDArray) -> tuple[NDArray, int]:
    """A float copy with a peak from 0.5 to 1, and the power of two that was divided out."""
    exponent = math.frexp(finite_peak(array))[1]
    return np.ldexp(array.astype(float_type(array.dtype), copy=False), -exponent), exponent


def peak_and_corrupt(array: NDArray) -> tuple[float, NDArray[np.bool_] | None]:
    """The peak of the sound samples of some traces, and a mask of any corrupt ones.

    A sample is corrupt if it is so large that smaller ones would be lost in its rounding, and no
    other trace comes near it. No filter can work beside it in float32. NaN and infinity are
    refused.
    """
    peaks = np.maximum(array.max(axis=-1).astype(float), -array.min(axis=-1).astype(float))
    if not np.isfinite(peaks).all():
        finite_peak(array)
    if not (peak := float(peaks.max())):
        return peak, None
    live = np.sort(peaks[peaks > 0])
    louder_half = live[len(live) // 2 :]
    before_a_gap = louder_half[:-1][louder_half[1:] / _WIDEST_STEP > louder_half[:-1]]
    limit = min(
        _WIDEST_STEP * float(before_a_gap.min(initial=np.inf)),
        _WIDEST_RANGE * float(louder_half[0]),
    )
    if peak <= limit:
        return peak, None
    size = np.abs(array, dtype=float)
    return float(size.max(where=size <= limit, initial=0)), size > limit


def rms(data: ArrayLike) -> float:
    """Root mean square, summed in float64."""
    return float(np.sqrt(np.mean(np.square(data, dtype=np.float64))))


def norm(data: NDArray) -> float:
    """The root of the sum of squares, quickly and to a few digits, for values of any size."""
    flat = data.ravel()
    energy = float(np.einsum("i,i", flat, flat))
    if 1e-20 < energy < 1e30 or not flat.any():
        return math.sqrt(energy)
    scaled, exponent = unit_peak(flat)
    return math.ldexp(norm(scaled), exponent)
