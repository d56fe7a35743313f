"""Overlapping f-k windows, which may be bent along the reflectors.

A bent window shifts each trace in time so that the reflector through its centre lies flat. Whole
samples are shifted by indexing, and the rest by a ramp of phase, so nothing is interpolated.
"""

import functools
import itertools
import math
import threading
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.parts import spans
from ...core.threads import in_parallel
from ..simd.lanes16 import LANES
from ..simd.llvm import aligned_zeros
from ._fourier_kernels import fft_table
from ._shrinkage_kernels import NO_GAIN, Job, process
from ._window_kernels import FRACTION_BITS, FRACTIONS, TRACES, WAVENUMBERS, Indices, Plan

Slopes = Samples  # The first axis holds those along x, and for a cube those along y.

NOTHING = np.empty(0, np.float32)
_OVERHANG = 0.3  # This share of a window may lie beyond an edge.
_TILE_SAMPLES = 300_000  # One task filters windows of about this many samples in all.


def frequencies(length: int) -> NDArray[np.float64]:
    """The bins of a window of even ``length``, in radians per sample.

    They lie half a bin off 0 Hz and Nyquist, so that every one is complex and can be shifted.
    """
    return 2 * np.pi * (np.arange(length // 2) + 0.5) / length


@functools.lru_cache(maxsize=64)
def blur(source: int, target: int, radius: float) -> Samples:
    """The matrix that averages the bins of one window length onto those of another.

    Its weights are Gaussian, with a standard deviation of ``radius`` of the source's bins.
    """
    distance = np.subtract.outer(frequencies(source), frequencies(target)) * source / (2 * np.pi)
    weights = np.exp(-0.5 * (distance / radius) ** 2)
    weights[weights < 1e-4] = 0
    return (weights / weights.sum(axis=0)).astype(np.float32)


def resampled(powers: Samples, length: int) -> Samples:
    """Powers along the last axis, at the frequencies of a window of another ``length``."""
    measured = 2 * powers.shape[-1]
    # A sine taper blurs a spectrum by half of its own bin, so a shorter one blurs it further.
    radius = 0.5 * math.sqrt(max((measured / length) ** 2 - 1, 0.5))
    # A matrix product would start the BLAS's own threads, which then compete with ours.
    return np.einsum("...f,fg->...g", powers, blur(measured, length, radius))


def in_vectors(values: NDArray, fill: float = 0.0) -> Samples:
    """The values, with their last axis padded to whole vectors."""
    count = values.shape[-1]
    if count % LANES == 0:
        return np.ascontiguousarray(values, np.float32)
    padded = np.full((*values.shape[:-1], count + -count % LANES), fill, np.float32)
    padded[..., :count] = values
    return padded


class Windows:
    """The windows that cover a cube. White noise of variance 1 has power 1 in their spectra.

    They are numbered along t, then x, then y. A batch is an array of such numbers.

    Parameters
    ----------
    shape
        The cube's shape.
    size
        The windows' shape, which is cut down to fit.
    overlap
        How many windows cover a sample, along each axis.
    slopes
        The slopes to bend along. Without them the windows are straight.
    measuring
        Keep the windows inside the cube, and square their taper across traces, so that little of
        an event's power strays to other wavenumbers. Otherwise they overhang the edges.
    """

    def __init__(
        self,
        shape: Sequence[int],
        size: Sequence[int],
        overlap: float,
        slopes: Slopes | None = None,
        measuring: bool = False,
    ) -> None:
        wy, wx, wt = (int(min(pair)) for pair in zip(size, shape, strict=True))
        wt += wt % 2
        self.size, self.slopes = np.array([wy, wx, wt]), slopes
        self.starts = [
            _starts(n, w, overlap, measuring) for n, w in zip(shape, (wy, wx, wt), strict=True)
        ]
        self.grid = tuple(len(starts) for starts in self.starts)
        corners = np.empty((*self.grid, 3), np.int64)
        for axis, starts in enumerate(np.ix_(*self.starts)):
            corners[..., axis] = starts
        self.corners = corners.reshape(-1, 3)
        self.bins = wt // 2 + -(wt // 2) % LANES  # This many frequencies fill whole vectors.
        self.across, self._tables, places = _layout(wy, wx, wt, 2 if measuring else 1)
        self.plan = Plan._make([*map(int, shape), wy, wx, wt, 2 * self.bins, *places])
        self.room = self.plan.across + len(self._tables)  # A job's own parts may start here.

    def workspace(self, extra: int = 0) -> Samples:
        """The kernel's array ``work``, with its tables and some ``extra`` room."""
        work = aligned_zeros(self.room + extra)
        work[self.plan.across : self.room] = self._tables
        return work

    def process(self, job: Job, batch: Indices, work: Samples, *arrays: Samples) -> Indices:
        """Run the kernel on a batch and its ``arrays``, and return the ``places`` that it found."""
        count = len(batch) if job.gain == NO_GAIN else 1
        places = np.empty((count, self.across.size, 2), np.int64)
        slopes = NOTHING if self.slopes is None else self.slopes
        given: list[NDArray] = [self.corners[batch], slopes, *arrays, work, places]
        process(self.plan, job, *(array.ravel() for array in given))
        return places

    def powers(self, cube: Samples, batch: Indices, over: int = WAVENUMBERS) -> Samples:
        """The powers ``(window, y, x, bin)`` of a batch, ``over`` wavenumbers by default."""
        found = np.empty((len(batch), *self.across.shape, self.bins), np.float32)
        arrays = NOTHING, cube, NOTHING, NOTHING, found, NOTHING
        self.process(Job(NO_GAIN, over), batch, self.workspace(), *arrays)
        return found

    def mean_slopes(self, batch: Indices) -> NDArray[np.float64]:
        """Each window's mean slopes along y and x, by least squares under its taper."""
        if self.slopes is None:
            return np.zeros((len(batch), 2))
        times = self.process(Job(NO_GAIN, TRACES), batch, self.workspace(), *[NOTHING] * 6)[..., 1]
        places = np.indices(self.across.shape) - (self.size[:2, None, None] - 1) / 2
        weighted = (places * self.across**2).reshape(2, -1)
        spread = np.maximum(np.sum(weighted * places.reshape(2, -1), axis=1), 1e-9)
        whole = (times >> FRACTION_BITS) - self.corners[batch, 2:]
        return np.einsum("nk,ak->na", whole, weighted) / spread

    def trace_energy(self, cube: Samples | None, batch: Indices) -> Samples:
        """The mean square ``(window, y, x)`` of a batch's traces, under the taper in time.

        ``None`` stands for a cube of ones.
        """
        if cube is None:
            return np.ones((len(batch), *self.across.shape), np.float32)
        return np.einsum("nyxf->nyx", self.powers(cube, batch, TRACES)) / (self.plan.wt // 2)

    def mean_square(self, cube: Samples | None, batch: Indices) -> Samples:
        """The mean square of each window of a batch, under its taper."""
        return np.einsum("nyx,yx->n", self.trace_energy(cube, batch), self.across**2)

    def collect(self, work: Callable[[Indices], NDArray], batch: Indices | None = None) -> NDArray:
        """What ``work`` gives for each window of a ``batch``, or on the ``grid`` of them all."""
        chosen = np.arange(math.prod(self.grid)) if batch is None else batch
        parts = (chosen[span] for span in spans(len(chosen), self.plan.line // 4))
        values = np.concatenate(in_parallel(work, parts))
        return values.reshape(*self.grid, *values.shape[1:]) if batch is None else values

    def each(self, work: Callable[[Indices], None]) -> None:
        """Call ``work`` on tiles of windows, on several threads.

        A tile waits for the earlier ones that share a trace with it. So ``work`` can add to a cube
        with no lock, and its sums do not depend on the number of threads.
        """
        columns = max(_TILE_SAMPLES // (self.grid[2] * self.plan.line), 1)
        rows = min(math.isqrt(columns), self.grid[0])
        axes = [self._runs(0, rows), self._runs(1, columns // rows)]
        finished = {pair: threading.Event() for pair in np.ndindex(*map(len, axes))}
        # Tiles that are this far apart share no trace, so they are started together.
        apart = [max(len(near) for _, near in runs) // 2 + 1 for runs in axes]
        order = sorted(finished, key=lambda tile: (tile[0] % apart[0], tile[1] % apart[1], tile))
        turn = {tile: k for k, tile in enumerate(order)}
        numbers = np.arange(math.prod(self.grid)).reshape(self.grid)

        def do_tile(tile: tuple[int, ...]) -> None:
            (along_y, near_y), (along_x, near_x) = axes[0][tile[0]], axes[1][tile[1]]
            try:
                for other in itertools.product(near_y, near_x):
                    if turn[other] < turn[tile]:
                        finished[other].wait()
                work(numbers[along_y, along_x].ravel())
                finished[tile].set()
            except BaseException:
                for event in finished.values():  # Nothing may wait for a tile that will not run.
                    event.set()
                raise

        in_parallel(do_tile, order)

    def _runs(self, axis: int, most: int) -> list[tuple[slice, range]]:
        """Runs of windows along an axis, each with the runs that share a trace with it."""
        starts, width = self.starts[axis], self.size[axis]
        count = -(-len(starts) // most)
        edges = np.arange(count + 1) * len(starts) // count
        first, end = starts[edges[:-1]], starts[edges[1:] - 1] + width
        near = zip(np.searchsorted(end, first, "right"), np.searchsorted(first, end), strict=True)
        return [(slice(edges[k], edges[k + 1]), range(*pair)) for k, pair in enumerate(near)]


@functools.lru_cache(maxsize=256)
def _starts(length: int, width: int, overlap: float, inside: bool) -> Indices:
    """Evenly spaced first indices of windows along one axis."""
    overhang = 0 if inside else int(width * _OVERHANG)
    first, last = -overhang, max(length - width, 0) + overhang
    count = math.ceil((last - first) / max(width / overlap, 1)) + 1
    return np.linspace(first, last, count).round().astype(np.int64)


def taper(length: int, exponent: int = 1) -> Samples:
    """A power of the sine taper, with unit energy."""
    shape = np.sin(np.pi * (np.arange(length) + 0.5) / length) ** exponent
    return (shape / np.sqrt(np.sum(shape**2))).astype(np.float32)


@functools.lru_cache(maxsize=64)
def _layout(wy: int, wx: int, wt: int, exponent: int) -> tuple[Samples, Samples, list[int]]:
    """The taper across traces, the kernel's tables, and the places that a ``Plan`` names."""

    def as_pairs(real: NDArray, imaginary: NDArray) -> Samples:
        parts = [
            in_vectors(part).reshape(*part.shape[:-1], -1, LANES) for part in (real, imaginary)
        ]
        return np.concatenate(parts, axis=-1)

    across, along = np.outer(taper(wy, exponent), taper(wx, exponent)), taper(wt)[: wt // 2]
    phases = np.outer(np.arange(wt // 2) - (wt - 1) / 2, frequencies(wt))  # Zero is the middle.
    basis = along[:, None] * np.exp(-1j * phases)
    matrices = (as_pairs(each.real, each.imag) for each in (basis, basis.T * 2 / (wy * wx * wt)))
    turns = np.outer(np.arange(FRACTIONS) / FRACTIONS - 0.5, frequencies(wt))
    ramps = np.stack([np.cos(turns), np.sin(turns)], axis=1)
    tables = across, along**2, *matrices, as_pairs(ramps, ramps), fft_table(wy), fft_table(wx)
    flat = [in_vectors(table.ravel()) for table in tables]
    pitch = 2 * len(flat[1])
    rooms = wy * wx * pitch, wx * pitch, max(4 * LANES * max(wy, wx), 2 * pitch), len(flat[0])
    return across, np.concatenate(flat), np.cumsum([*rooms, *map(len, flat)])[:-1].tolist()
