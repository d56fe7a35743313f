"""Time a call in process, so that start-up and compilation are left out, and name the processor.

This imports only the standard library, as the benchmark's launcher must.
"""

import platform
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], most: int, patience: float = 3.0) -> tuple[list[float], T]:
    """The wall times of up to ``most`` runs begun within ``patience`` seconds; and a result."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if len(times) >= most or sum(times) >= patience:
            return times, result
        del result  # Otherwise the next run's peak memory would hold two results.


def repeated_times(work: Callable[[], T]) -> tuple[T, list[float]]:
    """An experiment's result and its times, less the first of several. A slow one runs once."""
    times, result = timed(work, most=8, patience=1.0)
    return result, times[len(times) > 2 :]


def processor() -> str:
    """The processor's model, or else its architecture."""
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return named[1] if named else platform.machine()
