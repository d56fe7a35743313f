"""Sizing, filling and reading the arrays that ``_lanczos_kernels`` describes."""

import math

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.threads import threads
from ..simd.halves import LARGEST_HALF, has_halves
from ..simd.lanes16 import LANES
from ..simd.llvm import aligned_zeros
from ._lanczos_kernels import Dimensions, Fields, energy_of
from ._smoothing_kernels import Scratch
from .taps import Stencil

# Starting a thread costs about as much as a step over this many field samples.
_SAMPLES_PER_THREAD = 200_000
# A cube's second pass takes bands of rows of about this size: long reads that still fit the cache.
_BAND_SAMPLES = 32_768
_FIELDS = 3


def _whole_vectors(count: int) -> int:
    return -(-count // LANES) * LANES


class Layout:
    """The arrays of one system on a cube of ``shape``, with 1 real part or 2.

    It allocates nothing until asked, so that a problem can be sized first. The fields are
    kept ``in_halves``, which are 16-bit floats, only if the processor has those.
    """

    def __init__(
        self,
        shape: tuple[int, ...],
        parts: int,
        stencil: Stencil,
        radii: tuple[int, int, int],
        in_halves: bool = False,
    ) -> None:
        self.stencil = stencil.within(shape)
        # One sample to a trace, as at a single frequency, is laid out as the plane (1, y, x).
        self.axes = [2, 0, 1] if shape[2] == 1 else [0, 1, 2]
        lines, rows, columns = self._permuted(shape)
        self.margins = self._permuted(
            (self.stencil.reach_y, self.stencil.reach_x, self.stencil.reach_t)
        )
        width = _whole_vectors(columns)
        # Odd counts of rows keep the same row of each line out of the same cache set.
        self.volume_shape = (lines, rows | (lines > 1), width)
        self.data_shape = (
            lines + 2 * self.margins[0],
            (rows + 2 * self.margins[1]) | 1,
            _whole_vectors(width + 2 * self.margins[2]),
        )
        self.grid = Dimensions(
            parts, lines, rows, columns, *self._permuted(radii),
            *_strides(self.volume_shape), *_strides(self.data_shape),
        )  # fmt: skip
        self.size = parts * self.grid.volume
        self.field_size = self.stencil.count * self.size
        self.in_halves = in_halves and has_halves()
        self._scratch_size = LANES * max(lines, rows, width)
        self.band = max(_BAND_SAMPLES // (lines * width), 1)
        # A section's taps are shared out in groups, each large enough to repay its own output.
        self.groups = max(min(parts * self.stencil.count // 4, 8), 1)
        tasks = self.groups if lines == 1 else max(lines, rows)
        worthwhile = 1 + self.field_size // _SAMPLES_PER_THREAD
        self.workers = min(threads(), tasks, worthwhile)

    def pack(self, data: NDArray) -> Samples:
        """Data as flat volumes, one for each part."""
        packed = aligned_zeros(self.size)
        _split(data, self._inside(packed))
        return packed

    def unpack(self, packed: Samples) -> NDArray:
        """Invert ``pack``."""
        parts = self._inside(packed)
        return parts[0].copy() if self.grid.parts == 1 else parts[0] + 1j * parts[1]

    def fields(self, data: NDArray) -> Fields:
        """Fields of zeros, and the data within its margin."""
        grid, data = self.grid, data.transpose(self.axes)
        padded = aligned_zeros(grid.parts * grid.data_volume)
        inside = (slice(m, m + n) for m, n in zip(self.margins, data.shape, strict=True))
        _split(data, padded.reshape(-1, *self.data_shape)[:, *inside])
        corners = np.array(self.stencil.taps())[:, self.axes] + self.margins
        offsets = corners @ (grid.data_line_stride, grid.data_width, 1)
        current, older, smooth = (self._field() for _ in range(_FIELDS))
        return Fields(current, older, smooth, padded, offsets)

    def lengths(self, data: Samples) -> tuple[float, float]:
        """The scale of the first Lanczos vector, and of the others, for some packed ``data``.

        In 16 bits they are raised, so that the largest value that they may hold just fits. For the
        first that is the square of the data's peak. For the others it is a spike of length 1.
        """
        if not self.in_halves:
            return 1.0, 1.0
        grid, peak = self.grid, float(max(data.max(), -data.min(), 1))
        radii = grid.radius_across, grid.radius_down, grid.radius_along
        spike = math.sqrt(math.prod(1.5 * r for r in map(min, radii, self.volume_shape)))
        room = LARGEST_HALF / 4
        return room * max(energy_of(data), 1.0) / peak**2, room / spike

    def scratch(self) -> Scratch:
        """Room for one thread to smooth in."""
        return Scratch(*(aligned_zeros(self._scratch_size) for _ in Scratch._fields))

    def bytes(self, workers: int) -> int:
        """The size of ``fields``, and of ``scratch`` for each worker."""
        grid = self.grid
        fields = _FIELDS * self.field_size // (1 + self.in_halves) + grid.parts * grid.data_volume
        return 4 * (fields + workers * len(Scratch._fields) * self._scratch_size)

    def _field(self) -> NDArray:
        if self.in_halves:
            return aligned_zeros(self.field_size // 2).view(np.uint16)
        return aligned_zeros(self.field_size)

    def _inside(self, packed: Samples) -> Samples:
        """A view of each part in the data's own shape."""
        volumes = packed.reshape(-1, *self.volume_shape)[..., : self.grid.rows, : self.grid.columns]
        return np.moveaxis(volumes, (1, 2, 3), np.add(self.axes, 1).tolist())

    def _permuted(self, values: tuple[int, ...]) -> tuple[int, int, int]:
        return values[self.axes[0]], values[self.axes[1]], values[self.axes[2]]


def _strides(shape: tuple[int, int, int]) -> tuple[int, int, int]:
    """The lengths of a row, a line and the whole."""
    return shape[2], shape[1] * shape[2], math.prod(shape)


def _split(data: NDArray, parts: Samples) -> None:
    parts[0] = data.real
    if len(parts) == 2:
        parts[1] = data.imag
