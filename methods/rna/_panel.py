"""``H²`` on a panel: one plane of one field, copied to a scratch array that stays in the cache.

A panel is cut into strips of ``LANES`` columns, and each strip's rows lie one after another. So
smoothing down a strip is a running sum of whole vectors. To smooth along the rows, ``LANES`` of
them are transposed into a spare strip, smoothed in the same way, and transposed back.
"""

from typing import NamedTuple

from ..checks import Samples
from ..jit import kernel
from ._lanes import LANES, load, spread, store, transpose


class Panel(NamedTuple):
    """Row ``i`` of strip ``k`` is the vector at ``strips[k * pitch + i * LANES]``."""

    strips: Samples
    pitch: int
    spare: Samples
    boxes: Samples


@kernel
def smooth_down(panel: Panel, rows: int, width: int, radius: int) -> None:
    """Smooth each column twice."""
    if radius > 1:
        for strip in range(width // LANES):
            for _ in range(2):
                _triangle(panel.strips, strip * panel.pitch, rows, radius, panel.boxes)


@kernel
def smooth_along(panel: Panel, first_row: int, columns: int, radius: int) -> None:
    """Smooth ``LANES`` rows twice. What pads them to a whole strip stays zero."""
    if radius > 1:
        strips, spare = (columns + LANES - 1) // LANES, panel.spare
        for k in range(strips):
            transpose(panel.strips, k * panel.pitch + first_row * LANES, spare, k * LANES**2)
        for _ in range(2):
            _triangle(spare, 0, columns, radius, panel.boxes)
        for column in range(columns, strips * LANES):
            store(spare, column * LANES, spread(0))
        for k in range(strips):
            transpose(spare, k * LANES**2, panel.strips, k * panel.pitch + first_row * LANES)


@kernel
def folded_radius(radius: int, count: int) -> int:
    """The radius, at most ``count``, that is left of a triangle without its whole periods.

    A mirrored axis repeats every ``2 * count`` samples, and whole periods add only its mean.
    """
    rest = radius % (2 * count)
    return min(rest, 2 * count - rest)


@kernel
def _triangle(strip: Samples, start: int, count: int, radius: int, boxes: Samples) -> None:
    """Smooth ``count`` vectors in place, with room after them for their mirror image.

    A triangle is a running sum of running sums. The outer one later subtracts the very ``boxes``
    that it added, so rounding errors only wander, as the square root of the length.
    """
    folded = folded_radius(radius, count)
    reach, end = folded * LANES, start + count * LANES
    box, triangle = spread(0), spread(0)
    for k in range(0, reach, LANES):
        store(strip, end + k, load(strip, end - LANES - k))
        box += load(strip, start + k)
    for k in range(0, reach, LANES):
        box += load(strip, start + k) - load(strip, start + reach - LANES - k)
        store(boxes, k, box)
        triangle += box
    if folded < radius:
        whole = spread(0)
        for at in range(start, end, LANES):
            whole += load(strip, at)
        triangle += whole * spread((radius**2 - folded**2) / count)

    weight, oldest = spread(1 / radius**2), 0
    for at in range(start, end, LANES):
        box += load(strip, at + reach) - load(strip, at)
        store(strip, at, triangle * weight)
        if folded:
            triangle += box - load(boxes, oldest)
            store(boxes, oldest, box)
            oldest = oldest + LANES if oldest + LANES < reach else 0
