"""Reuse the memory of large arrays, where the C library is GNU's.

That library gives a freed array back to the system, which must then clear every page again for the
next one. A method that makes many arrays of one size spends up to a quarter of its time so.
"""

import contextlib
import ctypes
import platform
from collections.abc import Iterator

_LIBRARY = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # These name two settings of ``mallopt``.
# The library raises both to these values by itself, once it has freed an array of this size.
LARGEST_REUSED, _USUALLY_KEPT = 32 << 20, 64 << 20
_MOST_KEPT = 1 << 30

_users: list[None] = []  # A list needs no lock, which a fork might copy while it is held.


@contextlib.contextmanager
def reusing_memory() -> Iterator[None]:
    """Keep freed memory for the next arrays, until the last such block has ended."""
    _users.append(None)
    _set_limits()
    try:
        yield
    finally:
        _users.pop()
        _set_limits()


def release_memory() -> None:
    """Give all freed memory back now. A forked process would otherwise copy each page to use it."""
    if _LIBRARY:
        _LIBRARY.malloc_trim(0)


def _set_limits() -> None:
    if _LIBRARY:
        _LIBRARY.mallopt(_MMAP_THRESHOLD, LARGEST_REUSED)
        _LIBRARY.mallopt(_TRIM_THRESHOLD, _MOST_KEPT if _users else _USUALLY_KEPT)
