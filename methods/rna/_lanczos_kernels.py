"""The passes over the coefficient fields that make one Lanczos step.

The layout
----------
Every array is flat float32. A volume is ``(lines, rows, width)``, where the width is the last axis
padded with zeros to whole vectors. Three sets of fields, one field to a tap, hold the
``current`` Lanczos vector, the ``older`` one, and ``smooth = H² current``.

The data has a margin of zeros, so that a tap's shifted copy is just an offset into it. Anything
complex has two ``parts``: a real volume, and an imaginary one straight after it.

Work goes one plane of one tap at a time, so that it stays in the cache from its first read to
its last write. A section needs one pass. A cube needs two: line by line, and then across the lines.
"""

from typing import NamedTuple

import numpy as np
from numba import intp
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.jit import kernel
from ..simd.lanes16 import LANES, Lanes, Strip, borrowed, broadcast, load, total
from ..simd.vectors import store
from ._smoothing_kernels import Prefetch, Scratch, smooth_along, smooth_down


class Dimensions(NamedTuple):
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
    """The three sets of fields, the padded data, and where in it each tap's copy starts."""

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
    grid: Dimensions,
    fields: Fields,
    scratch: Scratch,
    step: Recurrence,
    last: Samples,
    predicted: Samples,
    first: int,
    stop: int,
) -> tuple[float, float]:
    """The whole step for taps ``first`` to ``stop`` of a section. Returns the two sums."""
    fields, scratch, last, predicted = borrowed((fields, scratch, last, predicted))
    energy, roughness, zero = 0.0, 0.0, intp(0)
    for tap in range(first, stop):
        _advance(grid, fields, scratch, step, last, tap, zero)
        sums = _accumulate(grid, fields, predicted, tap, zero, grid.rows)
        energy, roughness = energy + sums[0], roughness + sums[1]
    return energy, roughness


@kernel
def sweep_line(
    grid: Dimensions, fields: Fields, scratch: Scratch, step: Recurrence, last: Samples, line: int
) -> None:
    """A cube's first pass, on one line. It leaves ``smooth`` unsmoothed across the lines."""
    fields, scratch, last = borrowed((fields, scratch, last))
    for tap in range(fields.offsets.size):
        _advance(grid, fields, scratch, step, last, tap, line)


@kernel
def sweep_across(
    grid: Dimensions, fields: Fields, scratch: Scratch, predicted: Samples, first: int, stop: int
) -> tuple[float, float]:
    """A cube's second pass, on rows ``first`` to ``stop``. Returns the two sums."""
    fields, scratch, predicted = borrowed((fields, scratch, predicted))
    width, size = (stop - first) * grid.width, grid.parts * grid.volume
    energy = roughness = 0.0
    for tap in range(fields.offsets.size):
        for part in range(grid.parts):
            start = tap * size + part * grid.volume + first * grid.width
            plane = Strip(fields.smooth, start, grid.line_stride)
            next_tap = Prefetch(fields.smooth, fields.older, start + size)
            smooth_down(plane, grid.lines, width, grid.radius_across, scratch, next_tap)
        sums = _accumulate(grid, fields, predicted, tap, first, stop)
        energy, roughness = energy + sums[0], roughness + sums[1]
    return energy, roughness


@kernel
def _advance(
    grid: Dimensions,
    fields: Fields,
    scratch: Scratch,
    step: Recurrence,
    last: Samples,
    tap: int,
    line: int,
) -> None:
    """Make one line of one tap's field in the next vector, and smooth it within the line."""
    width, size = grid.width, grid.parts * grid.volume
    start = tap * size + line * grid.line_stride
    for first in range(0, grid.rows, LANES):
        stop = min(first + LANES, grid.rows)
        _correlate(grid, fields, step, last, tap, line, first, stop)
        for part in range(start, start + size, grid.volume):
            rows = Strip(fields.smooth, part + first * width, width)
            next_rows = Prefetch(fields.current, fields.smooth, part + stop * width)
            smooth_along(rows, stop - first, grid.columns, grid.radius_along, scratch, next_rows)
    for part in range(start, start + size, grid.volume):
        plane = Strip(fields.smooth, part, width)
        next_tap = Prefetch(fields.older, fields.older, part + size)
        smooth_down(plane, grid.rows, width, grid.radius_down, scratch, next_tap)


@kernel
def _correlate(
    grid: Dimensions,
    fields: Fields,
    step: Recurrence,
    last: Samples,
    tap: int,
    line: int,
    first: int,
    stop: int,
) -> None:
    """Run the recurrence on rows ``first`` to ``stop``, with ``U* e`` from ``e = last``."""
    data, field = fields.data, tap * grid.parts * grid.volume
    for row in range(first, stop):
        start = line * grid.line_stride + row * grid.width
        shift = fields.offsets[tap] + line * grid.data_line_stride + row * grid.data_width - start
        for at in range(start, start + grid.width, LANES):
            u, e = load(data, at + shift), load(last, at)
            if grid.parts == 1:
                _recur(fields, field + at, step, u * e)
            else:
                u_imag, e_imag = (
                    load(data, at + shift + grid.data_volume),
                    load(last, at + grid.volume),
                )
                _recur(fields, field + at, step, u * e + u_imag * e_imag)
                _recur(fields, field + at + grid.volume, step, u * e_imag - u_imag * e)


@kernel
def _recur(fields: Fields, at: int, step: Recurrence, correlation: Lanes) -> None:
    """Write the next vector over ``older``, and over ``smooth`` to be smoothed there."""
    value = load(fields.current, at)
    change = value - load(fields.smooth, at) + correlation - broadcast(step.diagonal) * value
    value = broadcast(step.gain) * change - broadcast(step.memory) * load(fields.older, at)
    store(fields.older, at, value)
    store(fields.smooth, at, value)


@kernel
def _accumulate(
    grid: Dimensions, fields: Fields, predicted: Samples, tap: int, first: int, stop: int
) -> tuple[float, float]:
    """Add one tap's term of ``U z`` to ``predicted``, on rows ``first`` to ``stop`` of each line.

    With ``v`` the new vector and ``z = H² v``, it returns ``z·z`` and ``z·(v - z)``. Each row is
    summed apart, so that no float32 sum is long.
    """
    _, newest, smooth, data, offsets = fields
    field = tap * grid.parts * grid.volume
    energy, roughness = broadcast(0), broadcast(0)
    for line in range(grid.lines):
        for row in range(first, stop):
            start = line * grid.line_stride + row * grid.width
            shift = offsets[tap] + line * grid.data_line_stride + row * grid.data_width - start
            row_energy, row_roughness = broadcast(0), broadcast(0)
            for at in range(start, start + grid.width, LANES):
                u, z = load(data, at + shift), load(smooth, field + at)
                row_energy += z * z
                row_roughness += z * (load(newest, field + at) - z)
                real = load(predicted, at) + u * z
                if grid.parts == 2:
                    imag = at + grid.volume
                    u_imag, z_imag = (
                        load(data, at + shift + grid.data_volume),
                        load(smooth, field + imag),
                    )
                    row_energy += z_imag * z_imag
                    row_roughness += z_imag * (load(newest, field + imag) - z_imag)
                    store(predicted, imag, load(predicted, imag) + u * z_imag + u_imag * z)
                    real = real - u_imag * z_imag
                store(predicted, at, real)
            energy += row_energy
            roughness += row_roughness
    return total(energy), total(roughness)


@kernel
def energy_of(samples: Samples) -> float:
    """The sum of squares of whole vectors, in short float32 runs that are added in float64."""
    energy, run = 0.0, 16 * LANES
    for start in range(0, samples.size, run):
        squares = broadcast(0)
        for at in range(start, min(start + run, samples.size), LANES):
            squares += load(samples, at) * load(samples, at)
        energy += total(squares)
    return energy
