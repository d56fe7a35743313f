"""Arrays whose time may lie along any axis: the names that it has, and a view with time last."""

import re
from collections.abc import Sequence

from numpy.typing import NDArray

from .errors import InputError
from .messages import option

# Beside a long axis, a short one holds components or a neural network's channels.
MOST_CHANNELS, LONG_AXIS = 4, 16
# An axis with one of these names runs along the traces. The first that occurs decides.
_ALONG_TRACES = (r"twt.*", r".*time.*", r"n?t", r"n?samples?", r"depth", r"z")


def matches(pattern: str, name: str) -> bool:
    """Whether the whole name fits the pattern, in either case."""
    return bool(re.fullmatch(pattern, name.strip(), re.IGNORECASE))


def long_enough(shape: Sequence[int]) -> list[int]:
    """The axes that are not too short to be time."""
    longest = max(shape)
    too_short = MOST_CHANNELS if longest >= LONG_AXIS else min(1, longest - 1)
    return [k for k, length in enumerate(shape) if length > too_short]


def named_time(names: Sequence[str], shape: Sequence[int]) -> int | None:
    """Which axis has the name of time, or else of depth, and is long enough."""
    for pattern in _ALONG_TRACES:
        found = [k for k in long_enough(shape) if matches(pattern, names[k])]
        if len(found) == 1:
            return found[0]
    return None


def time_last_order(shape: Sequence[int], time_axis: int) -> list[int]:
    """The axes of an array of this shape, in our order.

    Time-first ``(nt, nx, ny)`` becomes ``(ny, nx, nt)``. Otherwise the axes keep their order, but
    components that follow time, as in ``(nx, nt, 3)``, go first.
    """
    count = len(shape)
    if not -count <= time_axis < count:
        raise InputError(
            f"{option('time_axis')} is {time_axis} but the array has shape {tuple(shape)}; "
            f"give 0 to {count - 1}"
        )
    time_axis %= count
    if time_axis == 0:
        return list(reversed(range(count)))
    has_traces = max(shape[:time_axis]) >= LONG_AXIS
    channels = [k for k in range(time_axis + 1, count) if has_traces and shape[k] <= MOST_CHANNELS]
    return [*channels, *(k for k in range(count) if k not in (*channels, time_axis)), time_axis]


def time_last(array: NDArray, time_axis: int) -> NDArray:
    """A view of the array in the ``time_last_order``."""
    return array.transpose(time_last_order(array.shape, time_axis))
