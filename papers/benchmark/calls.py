"""Measure a method called from Python: array in, array out, after compilation."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numba
import numpy as np

from ...methods.checks import Samples
from ...methods.jit import in_parallel, threads
from ...methods.measures import snr
from ...methods.registry import lookup
from . import scalar_iterative, scalar_streaming
from .arithmetic import operations
from .jobs import Job
from .process import fresh, peak_bytes, timed


@dataclass(frozen=True)
class Call:
    """What was measured of one job. Times are in seconds, a run each."""

    job: Job
    all_threads: list[float]
    one_thread: list[float]
    baseline: list[float]
    process_bytes: int
    working_bytes: int  # beyond the process as it was, with the input, and beyond the output
    share_of_peak: float
    growth: float
    silence: float
    threads_agree_db: float
    baseline_agrees_db: float


def measure_call(job: Job, folder: Path, runs: int, peak_rate: float) -> Call:
    """Make the data and compile in one process, then measure in another, free of their memory."""
    path = folder / "input.npy"
    fresh(_prepare, job, path)
    return fresh(_measure, job, path, runs, peak_rate)


def _prepare(job: Job, path: Path) -> None:
    data = job.data.make()
    np.save(path, data)
    for function in (lookup(job.method), _baseline(job)):
        _warm(function, job, data)


def _measure(job: Job, path: Path, runs: int, peak_rate: float) -> Call:
    method, data = lookup(job.method), np.load(path)

    def time_of(samples: Samples) -> float:
        settings = job.with_length(len(samples)).settings
        return statistics.median(timed(partial(method, samples, **settings), runs)[0])

    _warm(method, job, data)
    before, count = peak_bytes(), threads()
    all_threads, result = timed(partial(method, data, **job.settings), runs)
    peak, seconds = peak_bytes(), statistics.median(all_threads)
    numba.set_num_threads(1)
    one_thread, serial_result = timed(partial(method, data, **job.settings), runs)
    numba.set_num_threads(count)

    piece = data[: len(data) // 10] if job.large else data
    pieces, piece_seconds = len(data) / len(piece), time_of(piece)
    if job.large:
        growth = seconds / piece_seconds * 10 / pieces
    else:
        growth = time_of(np.concatenate([piece] * 10)) / piece_seconds
    silent = piece.copy()
    silent[max(1, len(piece) // 10) :] = 0
    silence = time_of(silent) / piece_seconds
    baseline, agreement = _time_baseline(job.with_length(len(piece)), piece, runs)

    return Call(
        job,
        all_threads,
        one_thread,
        baseline=[run * pieces for run in baseline],
        process_bytes=peak,
        working_bytes=max(0, peak - before - result.nbytes),
        share_of_peak=operations(job) / seconds / peak_rate,
        growth=growth,
        silence=silence,
        threads_agree_db=snr(serial_result, result),
        baseline_agrees_db=agreement,
    )


def _time_baseline(job: Job, data: Samples, runs: int) -> tuple[list[float], float]:
    """The baseline's times, with denormals flushed as ours are, and its agreement with us in dB."""
    _warm(_baseline(job), job, data)
    work = partial(_baseline(job), data, **job.settings)
    ((times, result),) = in_parallel(partial(timed, work), [runs])
    return times, snr(result, lookup(job.method)(data, **job.settings))


def _baseline(job: Job) -> Callable[..., Samples]:
    module = scalar_iterative if "iterations" in job.settings else scalar_streaming
    return getattr(module, job.method)


def _warm(function: Callable[..., Samples], job: Job, data: Samples) -> None:
    """Compile or load the kernels, on a corner of the data too small to leave a mark in memory."""
    function(data[(slice(12),) * data.ndim].copy(), **job.settings)
