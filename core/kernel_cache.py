"""A disk cache of compiled kernels that never serves code built from other sources.

Numba's own cache watches only the file that defines a kernel, although the machine code also holds
whatever that file imports. Here the name of a cache file includes a digest of all those sources. It
also names the processor and the argument types, so that no two compilations write one index.

This builds on Numba's internals. Where they differ from what it expects, nothing is cached.
The reason is then logged, at the level DEBUG.
"""

import contextlib
import functools
import inspect
import logging
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba

from . import IMPORT_TIME
from .sources import digest, with_imports


def cache_on_disk(compiled: Any, function: Callable[..., Any]) -> None:
    """Give a kernel its cache, unless no folder can be written or Numba's internals differ."""
    with _logged_if_it_fails():
        compiled._cache = _cache_class()(function)


@functools.cache
def _cache_class() -> type:
    from numba.core.caching import FunctionCache, IndexDataCacheFile
    from numba.core.runtime import rtsys

    class KernelCache(FunctionCache):
        """The cache of one kernel. A damaged file or a full disk costs only a compilation."""

        def _choose_file(self, signature: Any) -> tuple[str, str]:
            """Returns how this processor's files begin, and how the current ones among them do."""
            context = numba.core.registry.cpu_target.target_context
            stem = f"{self._impl.filename_base}.{_short(context.codegen().magic_tuple())}"
            sources = _digest(Path(inspect.getfile(self._py_func)))
            name = f"{stem}.{sources}.{_short(signature)}"
            self._cache_file = IndexDataCacheFile(self.cache_path, name, sources)
            return stem, f"{stem}.{sources}"

        def load_overload(self, signature: Any, context: Any) -> Any:
            """Numba's own would first load its whole compiler, which takes a fifth of a second."""
            with _logged_if_it_fails():
                self._choose_file(signature)
                rtsys.initialize(context)
                try:
                    return self._load_overload(signature, context)
                except Exception:  # Unpickling a damaged file can raise almost anything.
                    self.flush()
            return None

        def save_overload(self, signature: Any, *others: Any, **named: Any) -> None:
            with _logged_if_it_fails():
                stem, current = self._choose_file(signature)
                super().save_overload(signature, *others, **named)
                for file in Path(self.cache_path).glob(f"{stem}.*.nb[ic]"):
                    if not file.name.startswith(current):
                        file.unlink()

    return KernelCache


@contextlib.contextmanager
def _logged_if_it_fails() -> Iterator[None]:
    """The cache only saves time, so no failure of it may stop a run."""
    try:
        yield
    except Exception:
        logging.getLogger("seisquiet").debug("a kernel is not cached", exc_info=True)


def _short(value: object) -> str:
    return digest([], str(value))[:8]


@functools.cache
def _digest(source: Path) -> str:
    files = with_imports(source)
    found = digest(files, numba.config.BOUNDSCHECK)
    for file in files:
        status = file.stat()
        if any(IMPORT_TIME < when <= time.time() for when in (status.st_ctime, status.st_mtime)):
            raise OSError(f"{file} changed during this run, so the code may be of either version")
    return found
