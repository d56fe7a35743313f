"""The dtype policy, and input handling for the public functions that are not denoisers."""

import math
import typing

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .checks import Count, InputError, finite_peak, real_array


def checked_section(data: ArrayLike, name: str = "the section") -> NDArray:
    """Return ``data`` as a finite array ``(nx, nt)``, or refuse it by ``name``."""
    array = real_array(data, name)
    if array.ndim != 2:
        raise InputError(f"{name} has shape {array.shape}; give one section (nx, nt) at a time")
    finite_peak(array, name)
    return array


def checked_counts(**settings: object) -> list[int]:
    """The values of ``settings``, in order, each refused by name unless it is a ``Count``."""
    kind, limits = typing.get_args(Count)
    return [limits.check(name, value, kind) for name, value in settings.items()]


def result_type(array: NDArray) -> type[np.floating]:
    """Float64 gives float64, and all else float32."""
    return np.float64 if array.dtype.kind == "f" and array.dtype.itemsize > 4 else np.float32


def unit_peak(array: NDArray) -> tuple[NDArray, int]:
    """A float copy with a peak from 0.5 to 1, and the power of two that was divided out."""
    exponent = math.frexp(finite_peak(array))[1]
    return np.ldexp(array.astype(result_type(array), copy=False), -exponent), exponent
