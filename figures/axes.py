"""What a drawing needs to know of a data axis."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.messages import printable

_SECONDS = {"s": 1.0, "sec": 1.0, "ms": 1e-3}
_LONGEST_LABEL = 48


def or_indices(axes: Sequence[Axis] | None, ndim: int) -> Sequence[Axis]:
    """The given axes, or else ones that count lines, traces and samples."""
    return axes or [Axis(0, 1, label) for label in ("Line", "Trace", "Sample")[-ndim:]]


def labelled(axes: Sequence[Axis], timed: bool = True) -> list[Axis]:
    """Axes from a file, each with a short and printable label. The last is time, if ``timed``."""
    last = ["Line", "Trace", "Sample"] if timed else ["Line", "Trace"]
    usual = (["Panel"] * len(axes) + last)[-len(axes) :]
    return [
        Axis(
            float(axis.origin),
            float(axis.step or 1),
            printable(axis.label[:_LONGEST_LABEL]) or label,
            printable(axis.unit[:_LONGEST_LABEL]).replace("Undefined", ""),
        )
        for axis, label in zip(axes, usual, strict=True)
    ]


def seconds_apart(time: Axis) -> float | None:
    """The seconds between samples, if the axis is known to be time."""
    unit = time.unit.lower() or ("s" if time.label.lower() == "time" and time.step < 0.1 else "")
    return abs(time.step) * _SECONDS[unit] if unit in _SECONDS else None


def place_name(axis: Axis, index: int) -> str:
    """A place along a labelled axis, in words."""
    return f"{axis.label} {axis.origin + index * axis.step:.10g} {axis.unit}".strip()


def name(axis: Axis) -> str:
    """The axis's label, with its unit if it has one."""
    return f"{axis.label} ({axis.unit})" if axis.unit else axis.label


def at(axis: Axis, index: float | NDArray) -> NDArray:
    """The coordinate of a sample index."""
    return np.asarray(axis.origin + (axis.step or 1) * index)


def edges(axis: Axis, count: int) -> tuple[float, float]:
    """The outer edges of the first and last of ``count`` samples."""
    return float(at(axis, -0.5)), float(at(axis, count - 0.5))


def clip_of(data: NDArray) -> float:
    """A display clip: the 99th percentile of the amplitudes that are not zero."""
    live = np.abs(data[data != 0])
    return float(np.percentile(live[:: max(1, live.size // 200_000)], 99)) if live.size else 1.0
