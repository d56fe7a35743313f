"""How kernels are compiled."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event

from .kernel_cache import cache_on_disk

F = TypeVar("F", bound=Callable[..., Any])

# A kernel's cast to an integer. Numba compiles a callee anew for each literal that it is given.
integer: Callable[[Any], int] = np.int64  # type: ignore[assignment]

_ARITHMETIC = {"error_model": "numpy", "fastmath": {"contract", "nsz"}}


def kernel(function: F, **options: bool) -> F:
    """Compile ``function`` on first use: cached on disk, without the GIL, with fused multiply-add.

    Sums are not reordered, so results do not depend on the number of threads or on alignment.
    """
    compiled = numba.njit(function, nogil=True, no_cfunc_wrapper=True, **_ARITHMETIC, **options)
    cache_on_disk(compiled, function)
    return compiled


def lean_kernel(function: F) -> F:
    """A ``kernel`` that makes no array, and so counts no references.

    It compiles sooner, and threads that share an array do not wait on each other for its count.
    """
    return kernel(function, _nrt=False)


def subroutine(function: F) -> F:
    """A ``lean_kernel`` that only other kernels call."""
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(function, _nrt=False, **wrappers, **_ARITHMETIC)


def part_of_a_kernel(function: F) -> F:
    """A function that one kernel calls from one place. It is compiled only there, and so sooner."""
    return numba.njit(function, inline="always")


def inlined(function: F) -> F:
    """Compile ``function`` into the kernels that call it: a call would cost more than its work."""
    return numba.njit(function, forceinline=True, error_model="numpy", no_cpython_wrapper=True)


class _CompilationNotice(event.Listener):
    """Says once that the wait is a compilation. Loading from the cache raises no such event."""

    said = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if not self.said and module.startswith("seisquiet."):
            self.said = True
            logging.getLogger("seisquiet").warning(
                "compiling kernels for this machine (first use only)"
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())
