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
_SHORT_SECONDS = 0.03


def timed(
    work: Callable[[], T],
    most: int,
    patience: float = 3.0,
    clock: Callable[[], float] = time.perf_counter,
) -> tuple[list[float], T]:
    """The times of up to ``most`` runs begun within ``patience`` seconds; and a result."""
    times: list[float] = []
    while True:
        start = clock()
        result = work()
        times.append(clock() - start)
        if len(times) >= most or sum(times) >= patience:
            return times, result
        del result  # Otherwise the next run's peak memory would hold two results.


def repeated_times(work: Callable[[], T]) -> tuple[T, list[float]]:
    """An experiment's result and its times, less the first of several. A slow one runs once.

    They are processor times, so other jobs may share the machine meanwhile. Some systems count
    those in ticks of 10 ms, so short runs get their wall time, which on one thread is the same.
    """
    times, result = timed(work, most=8, patience=1.0, clock=time.process_time)
    if min(times) < _SHORT_SECONDS:
        times, result = timed(work, most=8, patience=1.0)
    return result, times[1:] if len(times) > 2 else times


def processor() -> str:
    """The processor's model, or else its architecture."""
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return named[1] if named else platform.machine()
