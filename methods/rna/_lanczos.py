"""The Lanczos process for ``A = I + H (U* U - I) H``, started from ``H U* d``.

Conjugate gradients are a combination of the Lanczos vectors, and only ``U H`` of the answer is
wanted. So the process yields the tridiagonal form of ``A``, and ``U H`` of each vector, which is no
larger than the data. Every vector has the form ``H v``, and ``v`` is what is stored. Then

    A H v = H (v - z + U* e),    |H v|² = v·z,    with z = H² v and e = U z,

so a step smooths once, by ``H²``, and all its dot products come from that same pass.
"""

import functools
import math
import operator
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.threads import in_parallel
from ..simd.llvm import aligned_zeros
from ._lanczos_kernels import Recurrence, energy_of, sweep_across, sweep_line, sweep_plane
from ._layout import Layout
from ._smoothing_kernels import Scratch

# A new vector this much shorter than the terms that made it is rounding error: the space is spent.
_BREAKDOWN = 1e-6


class Step(NamedTuple):
    """A row of the tridiagonal matrix, and its unit vector's ``U H``: ``predicted / norm``.

    The first step's ``coupling`` is the length of ``H U* d``.
    """

    coupling: float
    diagonal: float
    predicted: Samples
    norm: float


def lanczos(layout: Layout, data: NDArray, shared: bool) -> Iterator[Step]:
    """Yield steps until none is left.

    ``shared`` spreads each step over the threads; otherwise the caller is one of those threads.
    """
    system = _System(layout, data, shared)
    predicted = layout.pack(data)
    # Each vector is made with about its ``length`` at most, so that its values stay in range.
    length, later_length = layout.lengths(predicted)
    rescaling = max(energy_of(predicted), 1.0)
    recurrence, last_norm, floor = Recurrence(length / rescaling, 0.0, 0.0), math.inf, 0.0
    while True:
        predicted, smooth_energy, roughness = system.step(recurrence, predicted)
        # H² has no eigenvalue above 1, so only rounding error makes the roughness negative.
        if smooth_energy + 2 * roughness <= floor**2:
            return
        roughness = max(roughness, 0.0)
        norm = math.sqrt(smooth_energy + roughness)
        diagonal = (roughness + energy_of(predicted)) / norm**2
        coupling = norm * rescaling / length
        yield Step(coupling, diagonal, predicted, norm)
        rescaling, length = max(diagonal, 1.0), later_length
        recurrence = Recurrence(
            length / (norm * rescaling), diagonal, length * coupling / (last_norm * rescaling)
        )
        last_norm, floor = norm, length * _BREAKDOWN


class _System:
    """The fields of one system. Its sums have a fixed order, whatever the number of threads."""

    def __init__(self, layout: Layout, data: NDArray, shared: bool) -> None:
        self.grid, self.fields, self.shared = layout.grid, layout.fields(data), shared
        self.band, self.groups = layout.band, layout.groups if shared else 1
        self.scratches = [layout.scratch() for _ in range(layout.workers if shared else 1)]

    def step(self, recurrence: Recurrence, last: Samples) -> tuple[Samples, float, float]:
        """Make the next vector ``v``. Returns ``U z``, ``z·z`` and ``z·(v - z)``."""
        sweep = self._sweep_plane if self.grid.lines == 1 else self._sweep_cube
        predicted, sums = sweep(recurrence, last)
        self.fields = self.fields._replace(current=self.fields.older, older=self.fields.current)
        return predicted, sum(pair[0] for pair in sums), sum(pair[1] for pair in sums)

    def _sweep_plane(self, recurrence: Recurrence, last: Samples) -> tuple[Samples, list]:
        """Threads take groups of taps, and each group predicts into an array of its own."""
        count = self.fields.offsets.size

        def work(scratch: Scratch, group: int) -> tuple[Samples, tuple[float, float]]:
            part = aligned_zeros(last.size)
            span = group * count // self.groups, (group + 1) * count // self.groups
            return part, sweep_plane(self.grid, self.fields, scratch, recurrence, last, part, *span)

        parts, sums = zip(*self._share(work, self.groups), strict=True)
        return functools.reduce(operator.iadd, parts), list(sums)

    def _sweep_cube(self, recurrence: Recurrence, last: Samples) -> tuple[Samples, list]:
        """Threads take lines, and then bands of rows."""
        grid, fields, predicted = self.grid, self.fields, aligned_zeros(last.size)
        bands = [(row, min(row + self.band, grid.rows)) for row in range(0, grid.rows, self.band)]

        def along(scratch: Scratch, line: int) -> None:
            sweep_line(grid, fields, scratch, recurrence, last, line)

        def across(scratch: Scratch, band: int) -> tuple[float, float]:
            return sweep_across(grid, fields, scratch, predicted, *bands[band])

        self._share(along, grid.lines)
        return predicted, self._share(across, len(bands))

    def _share(self, work: Callable[[Scratch, int], Any], count: int) -> list:
        """``work(scratch, k)`` for each ``k`` below ``count``, on whichever thread is free."""
        if not self.shared:
            return [work(self.scratches[0], k) for k in range(count)]
        results, waiting = [None] * count, iter(range(count))

        def drain(scratch: Scratch) -> None:
            for k in waiting:
                results[k] = work(scratch, k)

        in_parallel(drain, self.scratches)
        return results
