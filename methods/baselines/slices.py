"""What the f-x baselines share: filtering a band of frequency slices in windows of time."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.errors import InputError
from ...core.threads import in_parallel
from ..operators.patches import windows
from ..operators.spectrum import to_spectrum, to_time

Slices = NDArray[np.complex128]  # The shape is (frequencies, nx), or (frequencies, ny, nx).
_BATCH = 2**15  # Filtering only this many values at once bounds the memory.


def filter_slices(
    apply: Callable[[Slices], Slices], data: Samples, window_t: int, low: float, high: float
) -> Samples:
    """Replace the frequency slices from ``low`` to ``high`` by ``apply(slices)``; drop the rest.

    The band is in fractions of Nyquist. Half of each window's taper goes on before the transform,
    against spectral leakage, and half after it, against wrap-around.
    """
    if low >= high:
        raise InputError(f"band_low is {low:g} and band_high {high:g}; make band_low the smaller")
    result, batch = np.zeros_like(data), max(1, _BATCH // math.prod(data.shape[:-1]))

    def filter_window(window: tuple[slice, Samples]) -> NDArray:
        span, root = window[0], np.sqrt(window[1], dtype=np.float64)
        spectrum = to_spectrum(data[..., span] * root)
        last = spectrum.shape[-1] - 1
        first, end = math.ceil(low * last - 1e-9), math.floor(high * last + 1e-9) + 1
        spectrum[..., :first] = spectrum[..., end:] = 0

        def filter_batch(start: int) -> None:
            some = spectrum[..., start : min(start + batch, end)]
            some[:] = np.moveaxis(apply(np.ascontiguousarray(np.moveaxis(some, -1, 0))), 0, -1)

        in_parallel(filter_batch, range(first, end, batch))
        return to_time(spectrum, len(root)) * root

    every = windows(data.shape[-1], window_t)
    for (span, _), filtered in zip(every, in_parallel(filter_window, every), strict=True):
        result[..., span] += filtered
    return result
