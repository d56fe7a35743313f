"""Fresh processes, clocks and peak memory.

This loads no outside library: a program counts its launcher's memory towards its own peak.
"""

import multiprocessing
import resource
import statistics
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from ..core.timing import timed

Result = TypeVar("Result")


def fresh(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call ``function`` in a new process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(function, *arguments).result()


def peak_bytes(who: int = resource.RUSAGE_SELF) -> int:
    """The highest resident memory so far."""
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def time_ratio(first: Callable[[], object], second: Callable[[], object], most: int) -> float:
    """The median ratio of two times, taken in turns so that the machine's drift cancels."""
    ratios = []

    def one_turn() -> None:
        ratios.append(timed(first, 1)[0][0] / timed(second, 1)[0][0])

    timed(one_turn, most)
    return statistics.median(ratios)


def time_program(command: list[str], most: int) -> tuple[list[float], int]:
    """The wall times of a program, and its peak memory. Call this through ``fresh``."""

    def run() -> None:
        finished = subprocess.run(command, capture_output=True, text=True)
        if finished.returncode:
            raise RuntimeError(f"{' '.join(command)} failed: {finished.stderr.strip()}")

    return timed(run, most)[0], peak_bytes(resource.RUSAGE_CHILDREN)
