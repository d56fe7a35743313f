"""Where each trace of a file sits."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis

TraceIndices = NDArray[np.int64]  # Traces are counted from 0, in the file's order.
HOLE = -1  # This index marks a trace that the file lacks.


@dataclass(frozen=True)
class Grid:
    """The index of the trace at each place, or ``HOLE``.

    The first ``panel_axes`` axes count panels, such as gathers or offsets. The one or two that
    remain span a panel: a section or a cube, which is filtered alone.

    ``reason`` says what shows this geometry, and ``uneven`` names the header words whose axes only
    count their values. The first row of ``repeats`` lists traces that have no place because they
    are copies, and the second the trace that each one repeats.
    """

    indices: TraceIndices
    axes: tuple[Axis, ...]
    panel_axes: int = 0
    notes: tuple[str, ...] = ()
    reason: str = ""
    uneven: tuple[str, ...] = ()
    repeats: TraceIndices = field(default_factory=lambda: np.empty((2, 0), np.int64))

    @classmethod
    def regular(cls, shape: Sequence[int], axes: Sequence[Axis]) -> "Grid":
        """The grid of an array whose axes before time have this ``shape``."""
        indices = np.arange(math.prod(shape)).reshape(shape)
        return cls(indices, tuple(axes)).squeezed()

    def squeezed(self) -> "Grid":
        """The same grid without axes of length 1, except that a panel keeps at least one axis."""
        shape = self.indices.shape or (1,)
        axes = self.axes or (Axis(),)
        kept = [k for k, length in enumerate(shape) if length > 1]
        if not kept or kept[-1] < self.panel_axes:
            kept.append(len(shape) - 1)
        panel_axes = max(sum(k < self.panel_axes for k in kept), len(kept) - 2)
        indices = self.indices.reshape([shape[k] for k in kept])
        axes = tuple(axes[k] for k in kept)
        return dataclasses.replace(self, indices=indices, axes=axes, panel_axes=panel_axes)

    @property
    def panels(self) -> TraceIndices:
        """The panels, along one first axis."""
        return self.indices.reshape(-1, *self.indices.shape[self.panel_axes :])

    def summary(self) -> str:
        """The number and kind of its panels, in words."""
        count, kind = len(self.panels), "3-D cube" if self.panels.ndim == 3 else "2-D section"
        return f"a {kind}" if count == 1 else f"{count:,} {kind}s, each filtered alone"

    def places(self, count: int) -> TraceIndices:
        """The place of each of ``count`` traces in the flattened grid, or ``HOLE`` for none."""
        flat = self.indices.ravel()
        filled = np.flatnonzero(flat != HOLE)
        places = np.full(count, HOLE)
        places[flat[filled]] = filled
        return places
