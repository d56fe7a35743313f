"""Give each core tasks of its own, in a process of its own.

Threads would share Python's lock, which small gathers hold for most of their time. The workers are
forked, so they start with the kernels loaded, and the caller's script is not run again. Where a
fork is not safe, which is on any system but Linux, the tasks run in turn.
"""

import contextlib
import logging
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from ..core.errors import InputError
from ..core.messages import collected_notes, note, option
from ..core.threads import limit_threads, threads

Task = TypeVar("Task")
Result = TypeVar("Result")

_FEW = 4  # With up to so many tasks for each worker, it matters that they come out even.


def worker_count(tasks: int, most: int) -> int:
    """How many workers so many tasks get, if the memory allows ``most``. One means none."""
    can_fork = sys.platform == "linux" and not multiprocessing.current_process().daemon
    return max(min(threads(), tasks, most), 1) if can_fork else 1


def in_workers(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    workers: int,
    take: Callable[[Task, Result], None],
) -> None:
    """Hand each task and its result to ``take``, in order. The notes come back too.

    Tasks that would leave a worker idle at the end run here first, on all the threads. So does the
    first of many, which loads the kernels once for all.
    """
    count = 1 if len(tasks) > _FEW * workers else len(tasks) % workers
    here = tasks if workers == 1 else tasks[:count]
    for task in here:
        take(task, work(task))
    if rest := tasks[len(here) :]:
        with _started(work, rest, workers) as pipes:
            for k, task in enumerate(rest):
                take(task, _received(pipes[k % workers]))


def end_with_the_parent() -> None:
    """End this process if its parent is killed. It might otherwise compute for hours."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextlib.contextmanager
def _started(
    work: Callable[[Task], Any], tasks: Sequence[Task], count: int
) -> Iterator[list[Connection]]:
    """Yield a pipe from each worker. A worker waits until its last result has been taken."""
    context, pipes = multiprocessing.get_context("fork"), []
    with contextlib.ExitStack() as cleanup:
        for k in range(count):
            ours, theirs = context.Pipe(duplex=False)
            pipes.append(cleanup.enter_context(ours))
            share = threads() // count
            process = context.Process(
                target=_serve, args=(work, tasks[k::count], theirs, share), daemon=True
            )
            with theirs, warnings.catch_warnings():
                # Python warns of other threads. Ours are idle, and a worker needs none of them.
                warnings.simplefilter("ignore", DeprecationWarning)
                process.start()
            cleanup.callback(process.join)
            cleanup.callback(process.kill)
        yield pipes


def _serve(
    work: Callable[[Task], Any], tasks: Sequence[Task], pipe: Connection, cores: int
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C stops the parent, which stops this.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.SIG_DFL)
    logging.disable()
    sys.stderr = os.fdopen(
        2, "w", closefd=False
    )  # The progress bar may have held the old one's lock.
    end_with_the_parent()
    limit_threads(cores)
    try:
        for task in tasks:
            with collected_notes() as notes:
                pipe.send((work(task), notes))
    except Exception as error:
        with contextlib.suppress(Exception):
            pipe.send(error)


def _received(pipe: Connection) -> Any:
    try:
        message = pipe.recv()
    except (EOFError, OSError):
        raise InputError(
            f"a worker stopped, perhaps for lack of memory; give a smaller {option('memory')}"
        ) from None
    if isinstance(message, Exception):
        raise message
    result, notes = message
    for text in notes:
        note(text)
    return result
