"""Overlapping f-k windows, which may be steered along the dip.

A steered window shifts each trace so that the reflector through its centre lies flat. Whole
samples are shifted by indexing, and the rest by a ramp of phase, so nothing is interpolated.
"""

import functools
import itertools
import math
import threading
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import TINY, Samples
from ....core.parts import spans
from ....core.threads import in_parallel, threads
from ...simd.lanes16 import LANES
from ...simd.llvm import aligned_zeros
from ._fourier_kernels import fft_table
from ._steering_kernels import steer
from ._window_kernels import FRACTIONS, TRACES, WAVENUMBERS, Indices, Plan, measure_windows

Slopes = Samples  # The first axis holds those along x, and for a cube those along y.
Size = tuple[int, int]  # These are a window's width along x and y, and its length.
Overlap = float | tuple[float, float]  # A pair gives it across the traces, and along them.

NOTHING = np.empty(0, np.float32)
_OVERHANG = 0.3  # This share of a window may lie beyond an edge.
_LENGTH_STEP = LANES // 2  # Lengths are whole multiples of this, so that few tables are needed.
_NEGLIGIBLE = 1e-4  # A blur has no weight under this, lest a loud band leak into a quiet one.
_TILE_SAMPLES = 300_000  # One task filters windows of about this many samples in all.


def stretched(size: Size, stretch: float) -> tuple[int, int, int]:
    """The shape of a window that is made ``stretch`` times as long, to suit the data's period."""
    return size[0], size[0], _LENGTH_STEP * max(round(size[1] * stretch / _LENGTH_STEP), 2)


def frequencies(length: int) -> NDArray[np.float64]:
    """The bins of a window of even ``length``, in radians per sample.

    They lie half a bin off 0 Hz and Nyquist, so that every one is complex and can be shifted.
    """
    return 2 * np.pi * (np.arange(length // 2) + 0.5) / length


def resampled(powers: Samples, length: int) -> Samples:
    """Powers along the last axis, at the frequencies of a window of another ``length``."""
    # A matrix product would start the BLAS's own threads, which then compete with ours.
    return np.einsum("...f,fg->...g", powers, _blur(2 * powers.shape[-1], length))


@functools.cache
def _blur(source: int, target: int) -> Samples:
    """The matrix that averages the bins of one window length onto those of another."""
    # A sine taper blurs a spectrum by half of its own bin, so a shorter one blurs it further.
    radius = 0.5 * math.sqrt(max((source / target) ** 2 - 1, 0.5))
    distance = np.subtract.outer(frequencies(source), frequencies(target)) * source / (2 * np.pi)
    weights = np.exp(-0.5 * (distance / radius) ** 2)
    weights[weights < _NEGLIGIBLE] = 0
    return (weights / weights.sum(axis=0)).astype(np.float32)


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

    They are numbered along t, then x, then y. A batch is an array of such numbers. Their ``size``
    is cut down to fit, and ``overlap`` of them cover a sample along each axis. Without ``slopes``
    they are straight. They overhang the edges unless they are ``measuring``: those stay inside, and
    square their taper across traces so that little of an event strays to other wavenumbers.
    """

    def __init__(
        self,
        shape: Sequence[int],
        size: Sequence[int],
        overlap: Overlap,
        slopes: Slopes | None = None,
        measuring: bool = False,
    ) -> None:
        wy, wx, wt = (int(min(pair)) for pair in zip(size, shape, strict=True))
        wt += wt % 2
        self.size, self.slopes = np.array([wy, wx, wt]), slopes
        across, along = overlap if isinstance(overlap, tuple) else (overlap, overlap)
        self.starts = [
            _starts(n, w, cover, measuring)
            for n, w, cover in zip(shape, (wy, wx, wt), (across, across, along), strict=True)
        ]
        self.grid = tuple(len(starts) for starts in self.starts)
        corners = np.empty((*self.grid, 3), np.int64)
        for axis, starts in enumerate(np.ix_(*self.starts)):
            corners[..., axis] = starts
        self.corners = corners.reshape(-1, 3)
        self.bins = wt // 2 + -(wt // 2) % LANES  # This many frequencies fill whole vectors.
        self.across, self._tables, parts = _tables(wy, wx, wt, 2 if measuring else 1)
        ny, nx, nt = map(int, shape)
        self.plan = Plan(ny, nx, nt, wy, wx, wt, 2 * self.bins, **parts)

    def workspace(self) -> Samples:
        """The kernels' array ``work``, with its tables."""
        work = aligned_zeros(self.plan.across + len(self._tables))
        work[self.plan.across :] = self._tables
        return work

    def places(self, batch: Indices) -> Indices:
        """For each trace of a batch, its start in the cube and its first time; see ``steer``."""
        found = np.empty((len(batch), self.across.size, 2), np.int64)
        slopes = NOTHING if self.slopes is None else self.slopes.ravel()
        times = np.empty(self.across.size)
        steer(self.plan, self.corners[batch].ravel(), slopes, times, found.ravel())
        return found

    def powers(self, cube: Samples, batch: Indices, over: int = WAVENUMBERS) -> Samples:
        """The powers ``(window, y, x, bin)`` of a batch, ``over`` wavenumbers by default."""
        found = np.empty((len(batch), *self.across.shape, self.bins), np.float32)
        places = self.places(batch).ravel()
        measure_windows(self.plan, places, cube.ravel(), over, self.workspace(), found.ravel())
        return found

    def mean_slopes(self, batch: Indices) -> NDArray[np.float64]:
        """Each window's mean slopes along y and x, by least squares under its taper."""
        offsets = np.indices(self.across.shape) - (self.size[:2, None, None] - 1) / 2
        weighted = (offsets * self.across**2).reshape(2, -1)
        spread = np.maximum(np.sum(weighted * offsets.reshape(2, -1), axis=1), TINY)
        shifts = self.places(batch)[..., 1] // FRACTIONS - self.corners[batch, 2:]
        return np.einsum("nk,ak->na", shifts, weighted) / spread

    def trace_energy(self, cube: Samples | None, batch: Indices) -> Samples:
        """The mean square ``(window, y, x)`` under the taper in time. ``None`` stands for ones."""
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

        A tile waits for the earlier ones with which it shares a trace. So ``work`` can add to a
        cube with no lock, and its sums do not depend on the number of threads.
        """
        numbers = np.arange(math.prod(self.grid)).reshape(self.grid)
        columns = max(_TILE_SAMPLES // (self.grid[2] * self.plan.line), 1)
        turns = itertools.product(self._turns(0, 1), self._turns(1, columns))
        tiles = [numbers[y, x].ravel() for rows, runs in turns for y in rows for x in runs]
        if threads() == 1:
            in_parallel(work, tiles)
            return
        firsts = self.corners[[tile[0] for tile in tiles], :2]
        ends = self.corners[[tile[-1] for tile in tiles], :2] + self.size[:2]
        finished = [threading.Event() for _ in tiles]

        def in_order(k: int) -> None:
            try:
                shares = ((firsts[:k] < ends[k]) & (ends[:k] > firsts[k])).all(axis=1)
                for earlier in np.flatnonzero(shares):
                    finished[earlier].wait()
                work(tiles[k])
            finally:
                finished[k].set()

        in_parallel(in_order, range(len(tiles)))

    def _turns(self, axis: int, most: int) -> list[list[slice]]:
        """Runs of up to so many windows along an axis, in turns whose runs share no trace."""
        starts = self.starts[axis]
        firsts = range(0, len(starts), most)
        lasts = starts[most - 1 :: most] if len(starts) >= most else starts[-1:]
        clear = np.searchsorted(starts[::most], lasts + self.size[axis]) - np.arange(len(lasts))
        apart = max(int(clear.max()), 1)
        return [[slice(k, k + most) for k in firsts[turn::apart]] for turn in range(apart)]


@functools.lru_cache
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


@functools.lru_cache
def _tables(wy: int, wx: int, wt: int, exponent: int) -> tuple[Samples, Samples, dict[str, int]]:
    """The taper across traces, the kernels' tables, and where each part of ``work`` starts."""

    def as_pairs(real: NDArray, imaginary: NDArray) -> Samples:
        parts = [
            in_vectors(part).reshape(*part.shape[:-1], -1, LANES) for part in (real, imaginary)
        ]
        return np.concatenate(parts, axis=-1)

    across, along = np.outer(taper(wy, exponent), taper(wx, exponent)), taper(wt)[: wt // 2]
    phases = np.outer(np.arange(wt // 2) - (wt - 1) / 2, frequencies(wt))  # Zero is the middle.
    basis = along[:, None] * np.exp(-1j * phases)
    inverse = basis.T * 2 / (wy * wx * wt)
    turns = np.outer(np.arange(FRACTIONS) / FRACTIONS - 0.5, frequencies(wt))
    ramps = np.stack([np.cos(turns), np.sin(turns)], axis=1)
    tables = {
        "across": across,
        "along": along**2,
        "to_frequency": as_pairs(basis.real, basis.imag),
        "to_time": as_pairs(inverse.real, inverse.imag),
        "ramps": as_pairs(ramps, ramps),
        "fft_y": fft_table(wy),
        "fft_x": fft_table(wx),
    }
    flat = {name: in_vectors(table.ravel()) for name, table in tables.items()}
    pitch = 2 * len(flat["along"])
    sizes = {"line": wx * pitch, "spare": 4 * LANES * max(wy, wx)}
    sizes |= {name: len(table) for name, table in flat.items()}
    stride = wx * pitch + 2 * LANES
    starts = itertools.accumulate(sizes.values(), initial=wy * stride)  # The spectrum is first.
    places = dict(zip(sizes, starts, strict=False), stride=stride)
    return across, np.concatenate([*flat.values()]), places
