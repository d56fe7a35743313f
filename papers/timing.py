"""Time a call in process, so that start-up and compilation are left out."""

import statistics
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_REPEATS = 7
_PATIENCE = 1.0  # seconds, after which no further repeat starts


def timed(call: Callable[[], T]) -> tuple[T, float]:
    """The call's result and its median time. A slow call is made once. Warm it up beforehand."""
    times: list[float] = []
    while len(times) < _REPEATS and sum(times) < _PATIENCE:
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return result, statistics.median(times)
