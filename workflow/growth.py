"""How a method's time and memory grow with the data, to set beside a paper's complexity table."""

import functools
import math
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.timing import repeated_times
from ..synthetics import gaussian_noise


def measure(
    denoise: Callable[[NDArray], NDArray], small: list[int], large: list[int]
) -> dict[str, Any]:
    """Time and peak memory beyond input and output, on noise of two shapes, and their exponents."""
    values: dict[str, Any] = {}
    for name, shape in (("small", small), ("large", large)):
        data = gaussian_noise(tuple(shape), 1.0, seed=0)
        if name == "small":
            denoise(data)  # This compiles the kernels.
        times = repeated_times(functools.partial(denoise, data))[1]
        values[f"{name}_times"], values[f"{name}_seconds"] = np.array(times), np.median(times)
        tracemalloc.start()
        result = denoise(data)
        values[f"{name}_megabytes"] = (tracemalloc.get_traced_memory()[1] - result.nbytes) / 1e6
        tracemalloc.stop()
    factor = math.prod(large) / math.prod(small)
    for unit in ("seconds", "megabytes"):
        growth = values[f"large_{unit}"] / values[f"small_{unit}"]
        values[f"{unit}_exponent"] = math.log(growth, factor)
    return values
