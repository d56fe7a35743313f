"""A section or cube in a file, as a method should see it: with its holes filled.

A prediction filter takes a zero trace for signal, and dims the traces beside it. So a narrow gap is
bridged by interpolation, and the data is mirrored into a wide one, which keeps the noise of
neighbouring traces unrelated. The fill is never written.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..formats.grid import HOLE, TraceIndices
from ..formats.traces import Traces, gather

Region = tuple[slice | NDArray, ...]  # It indexes the axes of a panel before time.

_WIDEST_BRIDGE = 3  # A gap of up to this many traces is interpolated.
_SHORTEST_STRIP = 16  # A sampled strip is at least this many traces wide.


class Panel:
    """The traces at a 1-D or 2-D grid of ``indices``, cut to the ``box`` around those that exist.

    The fill comes from the same line or, if ``across_lines``, from whichever way is nearer. A
    method that works round holes itself wants no ``fill``. Without ``trim``, the box is the whole
    grid.
    """

    def __init__(
        self,
        traces: Traces,
        indices: TraceIndices,
        across_lines: bool,
        fill: bool = True,
        trim: bool = True,
    ) -> None:
        self.traces = traces
        self.box = live_box(indices) if trim else (slice(None),) * indices.ndim
        self.indices = indices[self.box]
        self._fill = fill
        self._donors = (
            _donors(self.indices, across_lines) if fill and HOLE in self.indices else None
        )

    @property
    def shape(self) -> tuple[int, ...]:
        """Its shape as an array, time last."""
        return (*self.indices.shape, self.traces.nt)

    def recorded(self, region: Region) -> NDArray:
        """The ``region`` with no fill: holes are zero, and any NaN or infinity is masked."""
        data = gather(self.traces, self.indices[region])
        return data if np.isfinite(data).all() else np.ma.masked_invalid(data, copy=False)

    def read(self, region: Region) -> NDArray:
        """The samples of the ``region``, as the method should see them."""
        if not self._fill:
            return self.recorded(region)
        if self._donors is None:
            return finite_traces(self.traces, self.indices[region])
        first, second, weight = (part[region] for part in self._donors)
        data, bridged = finite_traces(self.traces, first), weight > 0
        share = weight[bridged, None]
        other = finite_traces(self.traces, second[bridged])
        data[bridged] = (1 - share) * data[bridged] + share * other
        return data

    def line(self, y: int) -> NDArray:
        """Finite samples for one line of a cube."""
        return self.read((slice(y, y + 1),))[0]

    def sample(self, size: int, strips: int = 1) -> tuple[NDArray, ...]:
        """A region of at most ``size`` bytes: the middle, or up to so many ``strips`` each way."""
        kept = _squarest(self.indices.shape, size // (self.traces.nt * self.traces.dtype.itemsize))
        axes = zip(self.indices.shape, kept, strict=True)
        return np.ix_(*(_strips(length, part, strips) for length, part in axes))


def finite_traces(traces: Traces, indices: TraceIndices) -> NDArray:
    """``gather``, with zeros for NaN and infinity."""
    data = gather(traces, indices)
    if not (finite := np.isfinite(data)).all():
        data[~finite] = 0
    return data


def live_box(indices: TraceIndices) -> tuple[slice, ...]:
    """The smallest box around the places that are not holes; everything, if all are."""
    filled, box = indices != HOLE, []
    for axis in range(filled.ndim):
        used = np.moveaxis(filled, axis, 0).reshape(filled.shape[axis], -1).any(axis=1)
        box.append(slice(int(used.argmax()), len(used) - int(used[::-1].argmax())))
    return tuple(box)


def middle(shape: Sequence[int], traces: int) -> tuple[slice, ...]:
    """The middle of a line or a map of this ``shape``, with at most so many traces."""
    pairs = zip(shape, _squarest(shape, traces), strict=True)
    return tuple(slice((length - kept) // 2, (length + kept) // 2) for length, kept in pairs)


def _squarest(shape: Sequence[int], traces: int) -> list[int]:
    """The squarest shape within this one that has at most so many traces, and at least one."""
    (*lines, nx), count = shape, max(1, traces)
    kept = [min(ny, max(math.isqrt(count), count // nx)) for ny in lines]
    return [*kept, min(nx, count // math.prod(kept))]


def _strips(length: int, kept: int, strips: int) -> NDArray:
    """``kept`` of ``length`` indices, in evenly spread runs."""
    strips = max(1, min(strips, kept // _SHORTEST_STRIP))
    strip = np.arange(kept) * strips // kept
    return np.arange(kept) + (length - kept) * (2 * strip + 1) // (2 * strips)


def _donors(indices: TraceIndices, across_lines: bool) -> tuple[NDArray, ...]:
    """For each place, the two traces whose blend stands there, and the weight of the second."""
    grid = np.atleast_2d(indices)
    first, second = grid.copy(), grid.copy()
    weight = np.zeros(grid.shape, np.float32)
    distance = np.full(grid.shape, np.inf, np.float32)
    arrays: list[NDArray] = [grid, first, second, weight, distance]
    directions = [arrays, [array.T for array in arrays]] if across_lines else [arrays]
    for views in directions:
        for row, *best in zip(*views, strict=True):
            if (row != HOLE).any():
                found = _along(row)
                nearer = found[-1] < best[-1]
                for old, new in zip(best, found, strict=True):
                    old[nearer] = new[nearer]
    if across_lines:  # A place may be left where an empty line crosses an empty column.
        for y in np.flatnonzero((first == HOLE).any(axis=1) & (first != HOLE).any(axis=1)):
            first[y] = _along(first[y])[0]
    return tuple(array.reshape(indices.shape) for array in (first, second, weight))


def _along(row: TraceIndices) -> tuple[TraceIndices, TraceIndices, NDArray, NDArray]:
    """``_donors`` within one row, and how far each place is from a trace."""
    live, x = np.flatnonzero(row != HOLE), np.arange(len(row))
    last = len(live) - 1
    before = (np.searchsorted(live, x, "right") - 1).clip(0)
    after = np.searchsorted(live, x).clip(max=last)
    gap = live[after] - live[before]
    bridged = (gap > 0) & (gap <= _WIDEST_BRIDGE + 1)
    nearest = np.where(x - live[before] <= live[after] - x, before, after)
    beyond = x - live[nearest]
    mirrored = last - np.abs((nearest - beyond) % max(2 * last, 1) - last)
    first = live[np.where(bridged, before, mirrored)]
    weight = np.where(bridged, (x - live[before]) / gap.clip(1), 0)
    return row[first], row[live[after]], weight, np.abs(beyond) - 0.5 * bridged
