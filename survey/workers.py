"""Give each core tasks of its own, in a process of its own.

Threads would share Python's lock, which small gathers hold for most of their time. The workers are
forked, so they start with the kernels loaded, and the caller's script is not run again. Workers
that start afresh, as loky's do, would each take seconds and over 100 MB to load them. Where a fork
is not safe, which is on any system but Linux, the tasks run in turn.
"""

import collections
import contextlib
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, NamedTuple, TypeVar

from numba.core.compiler_lock import global_compiler_lock

from ..core.errors import InputError
from ..core.heap import release_memory, reusing_memory
from ..core.messages import collected_notes, note, option
from ..core.threads import limit_threads, threads

Task = TypeVar("Task")
Result = TypeVar("Result")

_FEW = 4  # With up to so many tasks for each worker, it matters that they come out even.
_WORKER_BYTES = 20 * 10**6  # A worker takes up to this much memory, beside its task.
_FREE_WORKERS = 8  # The program's own share of the memory has room for so many.


class _Job(NamedTuple):
    """The ``work`` to do on some ``tasks``, and the files in memory that take the results.

    The pool's own pipe carries no result. If a worker is killed while it writes a long message
    there, the pool waits for the rest for ever.
    """

    work: Callable[[Any], Any]
    tasks: Sequence[Any]
    files: list[int]

    def file_for(self, index: int) -> int:
        return self.files[index % len(self.files)]


_job: _Job  # A worker gets this when it starts.


def worker_count(tasks: int, memory: int, task_bytes: int) -> int:
    """How many workers so many tasks of this size get, within the ``memory``. One means none."""
    can_fork = sys.platform == "linux" and not multiprocessing.current_process().daemon
    room = (memory + _FREE_WORKERS * _WORKER_BYTES) // (task_bytes + _WORKER_BYTES)
    return max(min(threads(), tasks, memory // task_bytes, room), 1) if can_fork else 1


def in_workers(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    workers: int,
    take: Callable[[Task, Result], None],
    rehearse: Callable[[], object] | None = None,
) -> None:
    """Hand each task and its result to ``take``, in order. The notes come back too.

    The kernels are loaded here, once for all: by a small job that ``rehearse`` does, or else by the
    first task. If there are few tasks, those that would leave a worker idle at the end run here
    too.
    """
    count = 0 if rehearse else 1
    if len(tasks) <= _FEW * workers:
        count += (len(tasks) - count) % workers
    if rehearse and workers > 1 and not count:
        with collected_notes(), contextlib.suppress(InputError):
            rehearse()
    here = tasks if workers == 1 else tasks[:count]
    with reusing_memory():
        for task in here:
            take(task, work(task))
        if rest := tasks[len(here) :]:
            with contextlib.closing(_results(work, rest, workers)) as results:
                for task, result in zip(rest, results, strict=True):
                    take(task, result)


def end_with_the_parent() -> None:
    """End this process if its parent is killed. It might otherwise compute for hours."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def _results(
    work: Callable[[Task], Result], tasks: Sequence[Task], count: int
) -> Generator[Result, None, None]:
    """The result of each task in turn, from ``count`` workers.

    Each has a next task waiting, so that it need not stand idle until its last result is taken.
    """
    ahead = 2 * count
    with contextlib.ExitStack() as cleanup:
        job = _Job(work, tasks, [os.memfd_create("result") for _ in range(ahead)])
        for file in job.files:
            cleanup.callback(os.close, file)
        try:
            pool = cleanup.enter_context(_pool(job, count))
            waiting: collections.deque[Future] = collections.deque(
                pool.submit(_run, k) for k in range(min(ahead, len(tasks)))
            )
            for index in range(len(tasks)):
                waiting.popleft().result()
                with open(job.file_for(index), "rb", closefd=False) as saved:
                    saved.seek(0)
                    result, notes = pickle.load(saved)
                os.ftruncate(job.file_for(index), 0)
                if index + ahead < len(tasks):
                    waiting.append(pool.submit(_run, index + ahead))
                for text in notes:
                    note(text)
                yield result
        except BrokenProcessPool:
            raise InputError(
                f"a worker stopped, perhaps for lack of memory; give a smaller {option('memory')}"
            ) from None


@contextlib.contextmanager
def _pool(job: _Job, count: int) -> Iterator[ProcessPoolExecutor]:
    """A pool whose workers are stopped at once when it is left, even in the middle of a task."""
    context, others = multiprocessing.get_context("fork"), set(multiprocessing.active_children())
    workers: set[Any] = set()
    with ProcessPoolExecutor(count, context, _start_worker, (job, threads() // count)) as pool:
        release_memory()
        try:
            # If another thread were compiling, a worker would wait for ever for Numba's lock.
            with global_compiler_lock, warnings.catch_warnings():
                # Python warns of other threads. Ours are idle, and a worker needs none of them.
                warnings.simplefilter("ignore", DeprecationWarning)
                pool.submit(int)  # The first task forks every worker.
                workers = set(multiprocessing.active_children()) - others
            yield pool
        finally:
            for worker in workers:
                worker.kill()


def _start_worker(job: _Job, cores: int) -> None:
    global _job
    _job = job
    global_compiler_lock.release()  # It was held for the fork.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C stops the parent, which stops this.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.SIG_DFL)
    logging.disable()
    # The progress bar may have held the lock of the old standard error.
    sys.stderr = os.fdopen(2, "w", closefd=False)
    end_with_the_parent()
    limit_threads(cores)


def _run(index: int) -> None:
    with collected_notes() as notes:
        result = _job.work(_job.tasks[index])
    with open(_job.file_for(index), "wb", closefd=False) as saved:
        saved.seek(0)
        pickle.dump((result, notes), saved, pickle.HIGHEST_PROTOCOL)
