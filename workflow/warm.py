"""Spare each short job the second that Python takes to load our libraries.

One process loads them at the start of a run, and forks for each job. The job's own process only
hands over its arguments and its output, and waits. A job on another machine, or one that wants
several threads, runs by itself. This module imports only the standard library, to start quickly.
"""

import atexit
import contextlib
import gc
import importlib
import json
import os
import socket
import sys
import threading
from collections.abc import Callable, Sequence

_ADDRESS = "SEISQUIET_WARM_SOCKET"
_THREAD_COUNTS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_STEPS = ("figure", "draws", "scores", "tuned", "field", "ledger", "table")


def start() -> None:
    """Start the warm process, which ends with this one. Only Linux can fork these libraries."""
    import subprocess
    import tempfile

    if sys.platform != "linux":
        return
    folder = tempfile.TemporaryDirectory(prefix="seisquiet-")  # Only its owner may enter it.
    atexit.register(folder.cleanup)
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address := f"{folder.name}/socket")
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | dict.fromkeys(_THREAD_COUNTS, "1"),
        )
        atexit.register(server.communicate)
        os.environ[_ADDRESS] = address


def hand_over(arguments: Sequence[str]) -> int | None:
    """Have the warm process run a step, and return its status, or ``None`` if it cannot."""
    if _ADDRESS not in os.environ or os.environ.get("NUMBA_NUM_THREADS") != "1":
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[_ADDRESS])
            socket.send_fds(connection, [json.dumps(arguments).encode()], [1, 2])
            connection.recv(1)  # This fails if the warm process died before it took the job.
        except OSError:
            return None
        status = connection.recv(1)
    if not status:
        print("seisquiet: the step was killed, perhaps for lack of memory", file=sys.stderr)
    return status[0] if status else 1


def run_step(step: str, *arguments: str) -> int:
    """Run a step in this process, and return its status."""
    from ..core.errors import InputError

    try:
        importlib.import_module(f".steps.{step}", __package__).run(*arguments)
    except InputError as error:
        print(f"seisquiet: {error}", file=sys.stderr)
        return 1
    return 0


def _serve(listener: socket.socket) -> None:
    import select
    import signal

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _load()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # Finished jobs then leave no trace.
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if not os.fork():
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                listener.close()
                _do_job(connection)


def _load() -> None:
    import numpy as np

    from ..core.mutes import muted
    from . import catalogue

    for step in _STEPS:
        importlib.import_module(f".steps.{step}", __package__)
    for backend in ("agg", "pdf"):
        importlib.import_module(f"matplotlib.backends.backend_{backend}")
    catalogue.datasets()
    muted(np.zeros((1, 1)))  # Numba does much of its own loading at the first call.
    gc.freeze()


def _do_job(connection: socket.socket) -> None:
    import traceback

    status = 1
    try:
        message, outputs, *_ = socket.recv_fds(connection, 1 << 20, 2)
        for number, output in enumerate(outputs, start=1):
            os.dup2(output, number)
        connection.send(b"\0")
        _end_when(lambda: connection.recv(1))  # Snakemake may stop the job's own process.
        status = run_step(*json.loads(message))
    except BaseException:
        traceback.print_exc()
    finally:
        with contextlib.suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            connection.send(bytes([status]))
        os._exit(status)


def _end_when(wait: Callable[[], object]) -> None:
    threading.Thread(target=lambda: (wait(), os._exit(1)), daemon=True).start()


if __name__ == "__main__":
    gc.set_threshold(200_000)
    _serve(socket.socket(fileno=int(sys.argv[1])))
