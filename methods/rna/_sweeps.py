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

Work goes one plane of one field at a time, through a ``Panel``. A single plane needs one pass.
A cube needs two: along its lines, and then across them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..checks import Samples
from ..jit import kernel
from ._lanes import LANES, load, prefetch, spread, store, total
from ._panel import Panel, smooth_along, smooth_down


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


class _Plane(NamedTuple):
    """Where a plane starts within a volume, in the fields and in the data, and its row strides."""

    rows: int
    start: int
    field_start: int
    data_start: int
    stride: int
    data_stride: int


@kernel
def sweep_plane(
    grid: Grid,
    fields: Fields,
    panel: Panel,
    step: Recurrence,
    last: Samples,
    predicted: Samples,
    first: int,
    stop: int,
) -> tuple[float, float]:
    """The whole step for fields ``first`` to ``stop`` of one plane. Returns ``_collect``'s sums."""
    smooth_energy = roughness = 0.0
    for field in range(first, stop):
        plane = _line(grid, fields, field, 0)
        _advance(grid, fields, panel, plane, step, last)
        sums = _collect(grid, fields, panel, plane, predicted)
        smooth_energy, roughness = smooth_energy + sums[0], roughness + sums[1]
    return smooth_energy, roughness


@kernel
def sweep_line(
    grid: Grid, fields: Fields, panel: Panel, step: Recurrence, last: Samples, line: int
) -> None:
    """A cube's first pass, on one line. It leaves ``smooth`` unsmoothed across the lines."""
    for field in range(fields.offsets.size):
        plane = _line(grid, fields, field, line)
        _advance(grid, fields, panel, plane, step, last)
        for row in range(plane.rows):
            at = plane.field_start + row * plane.stride
            for k in range(grid.width // LANES):
                store(
                    fields.smooth, at + k * LANES, load(panel.strips, k * panel.pitch + row * LANES)
                )


@kernel
def sweep_across(
    grid: Grid, fields: Fields, panel: Panel, predicted: Samples, row: int
) -> tuple[float, float]:
    """A cube's second pass, on the same row of every line. Returns ``_collect``'s sums."""
    smooth_energy = roughness = 0.0
    for field in range(fields.offsets.size):
        plane = _crossline(grid, fields, field, row)
        for line in range(plane.rows):
            at = plane.field_start + line * plane.stride
            for k in range(grid.width // LANES):
                prefetch(fields.current, at + k * LANES)
                store(
                    panel.strips,
                    k * panel.pitch + line * LANES,
                    load(fields.smooth, at + k * LANES),
                )
        smooth_down(panel, plane.rows, grid.width, grid.radius_across)
        sums = _collect(grid, fields, panel, plane, predicted)
        smooth_energy, roughness = smooth_energy + sums[0], roughness + sums[1]
    return smooth_energy, roughness


@kernel
def _line(grid: Grid, fields: Fields, field: int, line: int) -> _Plane:
    start, data_start = (
        line * grid.line_stride,
        fields.offsets[field] + line * grid.data_line_stride,
    )
    return _Plane(
        grid.rows, start, field * grid.volume + start, data_start, grid.width, grid.data_width
    )


@kernel
def _crossline(grid: Grid, fields: Fields, field: int, row: int) -> _Plane:
    start, data_start = row * grid.width, fields.offsets[field] + row * grid.data_width
    return _Plane(
        grid.lines,
        start,
        field * grid.volume + start,
        data_start,
        grid.line_stride,
        grid.data_line_stride,
    )


@kernel
def _advance(
    grid: Grid, fields: Fields, panel: Panel, plane: _Plane, step: Recurrence, last: Samples
) -> None:
    """Write the next vector over ``older``, and leave it in the panel, smoothed within the plane."""
    current, older, smooth, data, _ = fields
    gain, diagonal, memory = spread(step.gain), spread(step.diagonal), spread(step.memory)
    for first_row in range(0, plane.rows, LANES):
        for row in range(first_row, min(first_row + LANES, plane.rows)):
            for k in range(grid.width // LANES):
                within = row * plane.stride + k * LANES
                at, sample = plane.field_start + within, plane.start + within
                tap = plane.data_start + row * plane.data_stride + k * LANES
                value = load(current, at)
                change = value - load(smooth, at) + load(data, tap) * load(last, sample)
                if grid.parts == 2:
                    change += load(data, tap + grid.data_volume) * load(last, sample + grid.volume)
                value = gain * (change - diagonal * value) - memory * load(older, at)
                store(older, at, value)
                store(panel.strips, k * panel.pitch + row * LANES, value)
        smooth_along(panel, first_row, grid.columns, grid.radius_along)
    smooth_down(panel, plane.rows, grid.width, grid.radius_down)


@kernel
def _collect(
    grid: Grid, fields: Fields, panel: Panel, plane: _Plane, predicted: Samples
) -> tuple[float, float]:
    """Keep the panel as ``smooth``, and add its term of ``U smooth`` to ``predicted``.

    With ``z`` the panel and ``v`` the new vector, it returns ``z·z`` and ``z·(v - z)``. They are
    summed by row and then by plane, so no float32 sum is long.
    """
    _, newest, smooth, data, _ = fields
    plane_energy, plane_roughness = spread(0), spread(0)
    for row in range(plane.rows):
        energy, roughness = spread(0), spread(0)
        for k in range(grid.width // LANES):
            within = row * plane.stride + k * LANES
            at, sample = plane.field_start + within, plane.start + within
            tap = plane.data_start + row * plane.data_stride + k * LANES
            value = load(panel.strips, k * panel.pitch + row * LANES)
            energy += value * value
            roughness += value * (load(newest, at) - value)
            store(smooth, at, value)
            store(predicted, sample, load(predicted, sample) + load(data, tap) * value)
            if grid.parts == 2:
                sample, tap = sample + grid.volume, tap + grid.data_volume
                store(predicted, sample, load(predicted, sample) + load(data, tap) * value)
        plane_energy += energy
        plane_roughness += roughness
    return total(plane_energy), total(plane_roughness)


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
