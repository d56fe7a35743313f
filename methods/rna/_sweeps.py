"""The passes over the coefficient fields that make one Lanczos step.

The layout
----------
Every array is flat float32. A volume is ``(lines, rows, width)``, where the width is the last axis
padded with zeros to whole vectors. Three sets of fields, one volume to a field, hold the
``current`` Lanczos vector, the ``older`` one, and ``smooth = H² current``.

The data has a margin of zeros, so that a tap's shifted copy is just an offset into it. Complex
numbers are two real parts. The data then has three volumes, ``-im, re, im``: a tap's real field
multiplies the pair ``(re, im)``, and its imaginary field the pair ``(-im, re)``. So each real field
has one offset, and the kernels know nothing else of taps or complex arithmetic.

Work goes one plane of one field at a time, so that it stays in the cache from its first read to
its last write. A section needs one pass. A cube needs two: line by line, and then across the lines.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..checks import Samples
from ..jit import kernel
from ._lanes import LANES, Strip, borrowed, load, spread, store, total
from ._triangles import Scratch, Upcoming, smooth_along, smooth_down


class Grid(NamedTuple):
    """The sizes, radii and strides of a system. ``data_`` strides are those of the padded data."""

    parts: int
    lines: int
    rows: int
    columns: int
    radius_across: int
    radius_down: int
    radius_along: int
    width: int
    line_stride: int
    volume: int
    data_width: int
    data_line_stride: int
    data_volume: int


class Fields(NamedTuple):
    """The three sets of fields, the padded data, and where in it each field's copy starts."""

    current: Samples
    older: Samples
    smooth: Samples
    data: Samples
    offsets: NDArray[np.intp]


class Recurrence(NamedTuple):
    """The next vector is ``gain (current - smooth + U* e - diagonal current) - memory older``."""

    gain: float
    diagonal: float
    memory: float


@kernel
def sweep_plane(
    grid: Grid,
    fields: Fields,
    scratch: Scratch,
    step: Recurrence,
    last: Samples,
    predicted: Samples,
    first: int,
    stop: int,
) -> tuple[float, float]:
    """The whole step for fields ``first`` to ``stop`` of a section. Returns ``_collect``'s sums."""
    fields, scratch, last, predicted = borrowed((fields, scratch, last, predicted))
    energy, roughness, zero = 0.0, 0.0, np.intp(0)
    for field in range(first, stop):
        _advance(grid, fields, scratch, step, last, field, zero)
        sums = _collect(grid, fields, predicted, field, zero, grid.rows)
        energy, roughness = energy + sums[0], roughness + sums[1]
    return energy, roughness


@kernel
def sweep_line(
    grid: Grid, fields: Fields, scratch: Scratch, step: Recurrence, last: Samples, line: int
) -> None:
    """A cube's first pass, on one line. It leaves ``smooth`` unsmoothed across the lines."""
    fields, scratch, last = borrowed((fields, scratch, last))
    for field in range(fields.offsets.size):
        _advance(grid, fields, scratch, step, last, field, line)


@kernel
def sweep_across(
    grid: Grid, fields: Fields, scratch: Scratch, predicted: Samples, first: int, stop: int
) -> tuple[float, float]:
    """A cube's second pass, on rows ``first`` to ``stop``. Returns ``_collect``'s sums."""
    fields, scratch, predicted = borrowed((fields, scratch, predicted))
    width, energy, roughness = (stop - first) * grid.width, 0.0, 0.0
    for field in range(fields.offsets.size):
        plane = Strip(fields.smooth, field * grid.volume + first * grid.width, grid.line_stride)
        soon = Upcoming(fields.smooth, fields.older, plane.start + grid.volume)
        smooth_down(plane, grid.lines, width, grid.radius_across, scratch, soon)
        sums = _collect(grid, fields, predicted, field, first, stop)
        energy, roughness = energy + sums[0], roughness + sums[1]
    return energy, roughness


@kernel
def _advance(
    grid: Grid,
    fields: Fields,
    scratch: Scratch,
    step: Recurrence,
    last: Samples,
    field: int,
    line: int,
) -> None:
    """Make one line of one field of the next vector, and smooth it within the line."""
    start, width = field * grid.volume + line * grid.line_stride, grid.width
    for first in range(0, grid.rows, LANES):
        stop = min(first + LANES, grid.rows)
        _recur(grid, fields, step, last, field, line, first, stop)
        rows = Strip(fields.smooth, start + first * width, width)
        soon = Upcoming(fields.current, fields.smooth, start + stop * width)
        smooth_along(rows, stop - first, grid.columns, grid.radius_along, scratch, soon)
    soon = Upcoming(fields.older, fields.older, start + grid.volume)
    smooth_down(
        Strip(fields.smooth, start, width), grid.rows, width, grid.radius_down, scratch, soon
    )


@kernel
def _recur(
    grid: Grid,
    fields: Fields,
    step: Recurrence,
    last: Samples,
    field: int,
    line: int,
    first: int,
    stop: int,
) -> None:
    """Write rows of the next vector over both ``older`` and ``smooth``. ``last`` is ``e``."""
    current, older, smooth, data, offsets = fields
    gain, diagonal, memory = spread(step.gain), spread(step.diagonal), spread(step.memory)
    for row in range(first, stop):
        start = line * grid.line_stride + row * grid.width
        shift = offsets[field] + line * grid.data_line_stride + row * grid.data_width - start
        for sample in range(start, start + grid.width, LANES):
            at, tap = field * grid.volume + sample, sample + shift
            value = load(current, at)
            change = value - load(smooth, at) + load(data, tap) * load(last, sample)
            if grid.parts == 2:
                change += load(data, tap + grid.data_volume) * load(last, sample + grid.volume)
            value = gain * (change - diagonal * value) - memory * load(older, at)
            store(older, at, value)
            store(smooth, at, value)


@kernel
def _collect(
    grid: Grid, fields: Fields, predicted: Samples, field: int, first: int, stop: int
) -> tuple[float, float]:
    """Add one field's term of ``U z`` to ``predicted``, on rows ``first`` to ``stop`` of each line.

    With ``v`` the new vector and ``z = H² v``, it returns ``z·z`` and ``z·(v - z)``. Each row is
    summed apart, so that no float32 sum is long.
    """
    _, newest, smooth, data, offsets = fields
    energy, roughness = spread(0), spread(0)
    for line in range(grid.lines):
        for row in range(first, stop):
            start = line * grid.line_stride + row * grid.width
            shift = offsets[field] + line * grid.data_line_stride + row * grid.data_width - start
            row_energy, row_roughness = spread(0), spread(0)
            for sample in range(start, start + grid.width, LANES):
                at, tap = field * grid.volume + sample, sample + shift
                value = load(smooth, at)
                row_energy += value * value
                row_roughness += value * (load(newest, at) - value)
                store(predicted, sample, load(predicted, sample) + load(data, tap) * value)
                if grid.parts == 2:
                    term = load(data, tap + grid.data_volume) * value
                    store(
                        predicted,
                        sample + grid.volume,
                        load(predicted, sample + grid.volume) + term,
                    )
            energy += row_energy
            roughness += row_roughness
    return total(energy), total(roughness)


@kernel
def energy_of(samples: Samples) -> float:
    """The sum of squares of whole vectors, in short float32 runs that are added in float64."""
    energy, run = 0.0, 16 * LANES
    for start in range(0, samples.size, run):
        squares = spread(0)
        for at in range(start, min(start + run, samples.size), LANES):
            squares += load(samples, at) * load(samples, at)
        energy += total(squares)
    return energy
