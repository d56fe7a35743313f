"""Checks of the numbers and arrays that a caller gives."""

import math
import numbers
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError
from .messages import option


@dataclass(frozen=True)
class Range:
    """The closed range of a numeric setting, as in ``width: Annotated[int, Range(1, 50)] = 5``.

    A search tunes the settings of a user's function that have a range with no negative numbers, and
    a default above zero. It also tunes those that are a ``bool`` or a ``Literal`` of strings.

    Attributes
    ----------
    low
        The least value.
    high
        The greatest value.
    amplitude
        Whether the setting is in the data's units. Our methods rescale it along with the data.
    """

    low: float
    high: float = math.inf
    amplitude: bool = False

    def check(self, name: str, value: object, kind: type) -> float:
        """Return ``value`` as a plain ``kind``, or refuse it by ``name``."""
        wanted = numbers.Integral if kind is int else numbers.Real
        if isinstance(value, wanted) and not isinstance(value, bool):
            number = kind(value)
            if self.low <= number <= self.high and number != math.inf:
                return number
        noun = "a whole number" if kind is int else "a finite number"
        span = f"from {self.low:g} to {self.high:g}"
        if self.high == math.inf:
            span = f"of at least {self.low:g}"
        raise InputError(f"{option(name)} is {value!r}; give {noun} {span}")


def real_array(data: ArrayLike, name: str = "the data") -> NDArray:
    """Return ``data`` as a non-empty array of real numbers, without copying it."""
    array = np.asarray(data)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name} has type {array.dtype}; give real numbers")
    if array.size == 0:
        raise InputError(f"{name} is empty, with shape {array.shape}; give at least one trace")
    return array


def finite_peak(array: NDArray, name: str = "the data") -> float:
    """Return the largest absolute value, refusing NaN and infinity with their count and place."""
    low, high = float(array.min()), float(array.max())
    if math.isfinite(low) and math.isfinite(high):
        return max(-low, high)
    bad = ~np.isfinite(array)
    first = tuple(int(i) for i in np.unravel_index(bad.argmax(), bad.shape))
    raise InputError(
        f"{name} holds {int(bad.sum())} NaN or infinite samples, the first at {first}; "
        "replace them, for example with zeros"
    )
