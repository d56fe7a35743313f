"""A process that runs the methods, so that a slow run can be stopped and a failed one harms
nothing.
"""

import contextlib
import dataclasses
import importlib
import multiprocessing
import signal
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from ..core.messages import in_shell
from ..core.mutes import muted
from ..methods.registry import Settings, lookup
from ..survey.filtering import Filter
from ..survey.workers import end_with_the_parent

_PATIENCE = 0.5  # A run that is no longer wanted gets this many seconds, as a restart costs more.
_START_PATIENCE = 3.0  # A method's first run gets more, since it has kernels to load.


class Replaced(Exception):
    """A newer request has taken the place of this one."""


class Worker:
    """Runs one method at a time. Its process starts at once, to be ready for the first."""

    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(other_end,), daemon=True)
        self._process.start()
        other_end.close()
        self._loaded: set[str] = set()
        self._held: NDArray | None = None

    def close(self) -> None:
        """Stop the process, whatever it is doing."""
        self._process.kill()
        self._process.join()

    def denoise(
        self,
        method: str,
        settings: Settings,
        block: NDArray,
        is_wanted: Callable[[], bool],
    ) -> tuple[NDArray, Settings]:
        """The result, and the settings that made it. The ``block`` is sent only if it is new."""
        deadline = time.monotonic() + (_PATIENCE if method in self._loaded else _START_PATIENCE)
        try:
            self._pipe.send((method, settings, None if block is self._held else block))
            self._held = block
            while not self._pipe.poll(0.05):
                if not is_wanted() and time.monotonic() > deadline:
                    raise Replaced
            answer = self._pipe.recv()
        except (Replaced, EOFError, OSError) as failure:
            self.close()
            self._start()
            if isinstance(failure, Replaced):
                raise
            answer = f"{method} stopped, perhaps for lack of memory; choose smaller settings"
        if isinstance(answer, str):
            raise InputError(answer)
        self._loaded.add(method)
        return answer


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C stops the server, which stops this.
    end_with_the_parent()
    in_shell.set(True)
    importlib.import_module("scipy.fft")
    muted(np.ones((1, 1), np.float32))  # This starts Numba while the user looks at the input.
    with contextlib.suppress(EOFError, OSError):
        while True:
            name, settings, new = pipe.recv()
            if new is not None:
                recorded = new
            pipe.send(_answer(name, settings, recorded))


def _answer(name: str, settings: Settings, recorded: NDArray) -> tuple[NDArray, Settings] | str:
    try:
        chosen = Filter(lookup(name), settings, trims=False)
        used = chosen.resolved(chosen.array_panel(recorded)).settings
        # A derived value is rounded, so that the command which repeats the run is short.
        derived = (k for k, v in used.items() if isinstance(v, float) and k not in settings)
        used |= {key: float(f"{used[key]:.4g}") for key in derived}
        result = dataclasses.replace(chosen, settings=used).on_array(recorded)
    except InputError as error:
        return str(error)
    except MemoryError:
        return f"{name} ran out of memory; choose smaller settings"
    return result.astype(np.float32, copy=False), used
