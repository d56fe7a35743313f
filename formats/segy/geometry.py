"""Grids from the numbers in trace headers.

Each grid has a first axis of components, which is dropped if there is only one.
"""

import dataclasses
import math

import numpy as np
from numpy.typing import NDArray

from ...core.axis import Axis
from ...core.errors import InputError
from ...core.messages import option
from ..grid import HOLE, Grid

HeaderValues = NDArray  # It holds one header word of every trace.

SPARSEST = 10  # A grid with more places than this for each trace has wrong line numbers.
FINEST = 8  # Line numbers are whole multiples of one over this.
_COMPONENTS = Axis(1, 1, "Component")
_TRACES = Axis(1, 1, "Trace")


def line_grid(rank: HeaderValues, component: HeaderValues, axis: Axis = _TRACES) -> Grid:
    """One section, in order of ``rank``."""
    return _filled((component, _position(component, rank)), (_COMPONENTS, axis), 1)


def survey_grid(
    inline: HeaderValues,
    crossline: HeaderValues,
    offset: HeaderValues,
    component: HeaderValues | None = None,
) -> Grid:
    """A cube, a line, or one of either for each offset. The traces may come in any order."""
    component = np.zeros(len(inline), np.int64) if component is None else component
    (y, y_axis), (x, x_axis) = regular(inline, "Inline"), regular(crossline, "Crossline")
    lines = f"inlines {inline.min():.10g} to {inline.max():.10g} and "
    lines += f"crosslines {crossline.min():.10g} to {crossline.max():.10g}"
    ny, nx = int(y.max()) + 1, int(x.max()) + 1
    if ny * nx > SPARSEST * len(y):
        raise InputError(
            f"{lines} make a sparse grid of {ny * nx:,} places for {len(y):,} traces; correct the "
            f"stray line numbers, or give {_other_geometry()}"
        )
    place = (component * ny + y) * nx + x
    if all_differ(place):
        return _filled((component, y, x), (_COMPONENTS, y_axis, x_axis), 1)
    h, offset_axis, uneven = _ranked(offset, "Offset")
    if not all_differ(h * (int(place.max()) + 1) + place):
        raise InputError(
            f"several traces share an inline, crossline and offset ({lines}); "
            f"give {option('gather_key')} for gathers, or {_other_geometry()}"
        )
    if (int(h.max()) + 1) * len(np.unique(place)) <= 2 * len(h):
        grid = _filled((component, h, y, x), (_COMPONENTS, offset_axis, y_axis, x_axis), 2)
        return dataclasses.replace(grid, uneven=uneven)
    note = "offsets differ from bin to bin, so each bin's gather is a panel, in order of offset"
    gathers = _gathers(ranks(y * nx + x), offset, component, Axis(1, 1, "Gather"))
    return dataclasses.replace(gathers, notes=(note,))


def gather_grid(
    key: HeaderValues, offset: HeaderValues, label: str, component: HeaderValues | None = None
) -> Grid:
    """A panel for each value of ``key``.

    Gathers that lie together in the file keep its order. Scattered ones are ordered by offset.
    """
    component = np.zeros(len(key), np.int64) if component is None else component
    panel, axis, uneven = _ranked(key, label)
    if panel.max() + 1 == len(key) > 1:
        raise InputError(f"every trace has its own {label}; give another {option('gather_key')}")
    each = pairs(component, panel)
    together = np.count_nonzero(np.diff(each[np.argsort(component, kind="stable")])) == each.max()
    if each.max() == panel.max():  # The key already tells the components apart.
        component = np.zeros_like(component)
    grid = _gathers(panel, np.arange(len(key)) if together else offset, component, axis)
    return dataclasses.replace(grid, uneven=uneven)


def regular(values: HeaderValues, label: str = "") -> tuple[NDArray[np.int64], Axis]:
    """Places on the coarsest regular axis that holds all ``values``."""
    parts = 1 if values.dtype.kind == "i" else FINEST
    whole = values if parts == 1 else np.rint(values * parts).astype(np.int64)
    origin = int(whole.min())
    step = int(np.gcd.reduce(whole - origin)) or parts
    axis = Axis(origin, step, label) if parts == 1 else Axis(origin / parts, step / parts, label)
    return (whole - origin) // step, axis


def ranks(values: HeaderValues) -> NDArray[np.int64]:
    """The place of each value among the distinct ones."""
    return np.unique(values, return_inverse=True)[1]


def pairs(first: HeaderValues, second: HeaderValues) -> NDArray[np.int64]:
    """The rank of each pair of values among the distinct pairs."""
    return ranks(ranks(first) * len(second) + ranks(second))


def all_differ(values: HeaderValues) -> bool:
    """Whether no value comes twice."""
    return bool(np.diff(np.sort(values)).all())


def _other_geometry() -> str:
    line_numbers = f"{option('inline_byte')} and {option('crossline_byte')}"
    return f"{line_numbers}, or {option('ignore_geometry', True)}"


def _ranked(values: HeaderValues, label: str) -> tuple[HeaderValues, Axis, tuple[str, ...]]:
    """Places in order of value, without gaps. Uneven values give an axis that just counts them."""
    distinct, places = np.unique(values, return_inverse=True)
    even, axis = regular(distinct, label)
    if np.array_equal(even, np.arange(len(distinct))):
        return places, axis, ()
    return places, Axis(1, 1, f"{label} number"), (label,)


def _position(group: HeaderValues, rank: HeaderValues) -> NDArray[np.int64]:
    """Each trace's position in its group, in order of ``rank``."""
    order = np.lexsort((rank, group))
    position = np.empty(len(group), np.int64)
    position[order] = np.arange(len(group)) - np.searchsorted(group[order], group[order])
    return position


def _gathers(panel: HeaderValues, rank: HeaderValues, component: HeaderValues, axis: Axis) -> Grid:
    x = _position(component * len(panel) + panel, rank)
    return _filled((component, panel, x), (_COMPONENTS, axis, _TRACES), 2)


def _filled(places: tuple[HeaderValues, ...], axes: tuple[Axis, ...], panel_axes: int) -> Grid:
    shape, count = [int(p.max()) + 1 for p in places], len(places[0])
    if math.prod(shape) > 2 * SPARSEST * count + 100_000:
        raise InputError(
            f"{math.prod(shape[:panel_axes]):,} panels of very unequal size make a sparse grid of "
            f"{math.prod(shape):,} places for {count:,} traces; give another "
            f"{option('gather_key')}, or {option('ignore_geometry', True)}"
        )
    indices = np.full(shape, HOLE)
    indices[places] = np.arange(count)
    return Grid(indices, axes, panel_axes).squeezed()
