"""Measure a method called from Python: array in, array out, after compilation."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numba
import numpy as np

from ..core.arrays import Samples
from ..core.threads import in_parallel, threads
from ..core.timing import timed
from ..methods.metrics.snr import snr
from ..methods.registry import lookup
from . import scalar_iterative, scalar_streaming
from .arithmetic import operations
from .cases import Case
from .process import fresh, peak_bytes, time_ratio


@dataclass(frozen=True)
class Call:
    """What was measured of one case. Times are in seconds, a run each."""

    case: Case
    all_threads: list[float]
    one_thread: list[float]
    baseline: list[float]
    process_bytes: int
    working_bytes: int  # This leaves out the idle process, the input and the output.
    share_of_peak: float
    growth: float
    silence: float
    threads_agree_db: float
    baseline_agrees_db: float


def measure_call(case: Case, folder: Path, runs: int, peak_rate: float) -> Call:
    """Make the data and compile in one process, then measure in another, free of their memory."""
    path = folder / "input.npy"
    fresh(_prepare, case, path)
    return fresh(_measure, case, path, runs, peak_rate)


def _prepare(case: Case, path: Path) -> None:
    data = case.data.make()
    np.save(path, data)
    for function in (lookup(case.method), _baseline(case)):
        _warm(function, case, data)


def _measure(case: Case, path: Path, runs: int, peak_rate: float) -> Call:
    data = np.load(path)
    _warm(lookup(case.method), case, data)
    before, count = peak_bytes(), threads()
    all_threads, result = timed(_call(case, data), runs)
    peak, seconds = peak_bytes(), statistics.median(all_threads)
    numba.set_num_threads(1)
    one_thread, serial_result = timed(_call(case, data), runs)
    numba.set_num_threads(count)

    piece = data[: len(data) // 10] if case.large else data
    baseline, agreement = _time_baseline(case.with_length(len(piece)), piece, runs)

    return Call(
        case,
        all_threads,
        one_thread,
        baseline=[run * len(data) / len(piece) for run in baseline],
        process_bytes=peak,
        working_bytes=max(0, peak - before - result.nbytes),
        share_of_peak=operations(case) / seconds / peak_rate,
        growth=_growth(case, piece, runs),
        silence=_silence(case, piece, runs),
        threads_agree_db=snr(serial_result, result),
        baseline_agrees_db=agreement,
    )


def _growth(case: Case, data: Samples, runs: int) -> float:
    """The time of ten times the data, over the time of the data."""
    small, large = _call(case, data), _call(case, np.concatenate([data] * 10))

    def ten_small() -> None:
        for _ in range(10):
            small()

    return 10 * time_ratio(large, ten_small, runs)


def _silence(case: Case, data: Samples, runs: int) -> float:
    """The time with all but the first tenth zeroed, over the time of the data."""
    silent = data.copy()
    silent[max(1, len(data) // 10) :] = 0
    return time_ratio(_call(case, silent), _call(case, data), runs)


def _call(case: Case, data: Samples) -> Callable[[], Samples]:
    return partial(lookup(case.method), data, **case.with_length(len(data)).settings)


def _time_baseline(case: Case, data: Samples, runs: int) -> tuple[list[float], float]:
    """The baseline's times, with denormals flushed as ours are, and its agreement with us in dB."""
    _warm(_baseline(case), case, data)
    work = partial(_baseline(case), data, **case.settings)
    ((times, result),) = in_parallel(partial(timed, work), [runs])
    return times, snr(result, _call(case, data)())


def _baseline(case: Case) -> Callable[..., Samples]:
    module = scalar_iterative if "iterations" in case.settings else scalar_streaming
    return getattr(module, case.method)


def _warm(function: Callable[..., Samples], case: Case, data: Samples) -> None:
    """Compile or load the kernels, on a corner of the data too small to leave a mark in memory."""
    function(data[(slice(12),) * data.ndim].copy(), **case.settings)
