"""Measure ``auto``: its gain from more cores, and its growth with the data."""

import contextlib
import math
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self
from unittest import mock

import numba
import numpy as np

from .. import methods, survey
from ..core import threads
from ..core.timing import timed
from ..methods.fk.windows import layout, shrinkage
from .cases import QDOME, SHOT, Data
from .commands import write_input
from .process import fresh, time_ratio


@dataclass(frozen=True)
class Automatic:
    """``auto`` on an array, or with ``memory`` a SEG-Y file of a cube or of ``gathers``."""

    data: Data
    memory: str | None = None
    gathers: bool = False

    def toy(self) -> Self:
        """A toy of the case, which proves the benchmark and measures nothing."""
        return replace(
            self, data=replace(self.data, shape=tuple(min(n, 40) for n in self.data.shape))
        )


@dataclass(frozen=True)
class Scaling:
    """What was measured. A file is not also run at ten times its size, so it has no ``growth``."""

    case: Automatic
    one_thread: list[float]
    all_threads: list[float]
    share_of_peak: float
    growth: float | None
    identical: bool


AUTOMATIC = {
    "auto_qdome": Automatic(QDOME),
    "auto_shot": Automatic(SHOT),
    "auto_file": Automatic(Data("layered", (100, 300, 1000), 0.5), "2G"),
    "auto_gathers": Automatic(Data("layered", (40, 126, 501), 0.5), "2G", gathers=True),
    "auto_small_gathers": Automatic(Data("layered", (5000, 12, 50), 0.5), "2G", gathers=True),
}


def measure_automatic(case: Automatic, folder: Path, runs: int, peak_rate: float) -> Scaling:
    """Measure in a fresh process, with one thread and all of them in turns."""
    return fresh(_measure, case, folder, runs, peak_rate)


def _measure(case: Automatic, folder: Path, runs: int, peak_rate: float) -> Scaling:
    source, target = folder / "in.sgy", folder / "out.sgy"
    data = case.toy().data.make() if case.memory else case.data.make()
    methods.auto(data)
    if case.memory:
        write_input(source, case.data.shape)

    options: dict[str, Any] = {"gather_key": 189} if case.gathers else {}

    def run() -> bytes:
        if not case.memory:
            return methods.auto(data).tobytes()
        survey.denoise(source, target, memory=case.memory, overwrite=True, **options)
        return b""

    counts = 1, threads.threads()
    times: dict[int, list[float]] = {0: [], 1: []}
    outputs = set()
    with _watched() as totals:

        def one_turn() -> None:
            for k, count in enumerate(counts):
                numba.set_num_threads(count)
                totals["watching"] = k == 0
                (seconds,), result = timed(run, 1)
                times[k].append(seconds)
                outputs.add(hash(result or target.read_bytes()))

        timed(one_turn, runs, patience=10)
    growth = None
    if not case.memory:
        large = np.concatenate([data] * 10)
        growth = 10 * time_ratio(
            lambda: methods.auto(large), lambda: [run() for _ in range(10)], runs
        )
    rate = totals["operations"] / len(times[0]) / statistics.median(times[1])
    return Scaling(case, times[0], times[1], rate / peak_rate, growth, len(outputs) == 1)


@contextlib.contextmanager
def _watched() -> Iterator[dict[str, float]]:
    """While ``watching`` one thread, total its operations."""
    totals = {"watching": 0.0, "operations": 0.0}

    def counted(kernel: Callable[..., None], transforms: int) -> Callable[..., None]:
        def run(plan: Any, *arrays: Any) -> None:
            places = arrays[0 if transforms == 1 else 2]  # Each trace of a window has two.
            size = plan.wy * plan.wx * plan.wt
            if totals["watching"]:
                totals["operations"] += (
                    places.size / 2 * plan.wt * transforms * 2.5 * math.log2(size)
                )
            kernel(plan, *arrays)

        return run

    with (
        mock.patch.object(layout, "measure_windows", counted(layout.measure_windows, 1)),
        mock.patch.object(shrinkage, "filter_windows", counted(shrinkage.filter_windows, 3)),
    ):
        yield totals
