"""Copy an array between HDF5 and a file of whole traces, a block at a time.

A dataset may be stored time first, or compressed in chunks that cut across its traces. Blocks of
whole chunks let each be read or written once, in little memory.
"""

import itertools
import math
from collections.abc import Iterator, Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

from ...core.orientation import time_last_order
from ..grid import TraceIndices
from ..traces import Records

Block = tuple[slice, ...]

_BLOCK_SAMPLES = 4 << 20


class TimeBlocks:
    """A dataset of ``(blocks, samples, channels)``, seen as one array of ``(time, channels)``.

    Blocks follow each other by ``step`` samples. If they overlap, the middle of each is taken. The
    recording was interrupted before each of the blocks that are listed in ``gaps``.
    """

    def __init__(self, dataset: h5py.Dataset, step: int, gaps: Sequence[int]) -> None:
        count, length, channels = dataset.shape
        self._dataset, self._step, self._margin = dataset, step, (length - step) // 2
        self._rows = slice(self._margin, self._margin + step)
        self._runs = list(itertools.pairwise([0, *gaps, count]))
        self.shape, self.dtype = (count * step, channels), dataset.dtype
        self.chunks = (step, dataset.chunks[-1] if dataset.chunks else 1)

    def __getitem__(self, block: Block) -> NDArray:
        times, channels = block
        first, skipped = divmod(times.start, self._step)
        whole = self._dataset[first : math.ceil(times.stop / self._step), self._rows, channels]
        return whole.reshape(-1, whole.shape[-1])[skipped:][: times.stop - times.start]

    def __setitem__(self, block: Block, samples: NDArray) -> None:
        times, channels = block
        blocks = slice(times.start // self._step, times.stop // self._step)
        self._dataset[blocks, self._rows, channels] = samples.reshape(
            -1, self._step, samples.shape[-1]
        )

    def ends(self) -> list[int]:
        """The first and last block of each unbroken run. Their outer overlaps are not read."""
        return [k for first, stop in self._runs for k in (first, stop - 1)]

    def fill_overlaps(self) -> None:
        """Give the overlaps their neighbours' samples. Those at the ends of a run have none."""
        length, step = self._dataset.shape[1], self._step
        for run in self._runs if length > step else ():
            for k in range(*run):
                start = k * step - self._margin
                first, stop = max(start, run[0] * step), min(start + length, run[1] * step)
                samples = self._dataset[k]
                samples[first - start : stop - start] = self[slice(first, stop), slice(None)]
                self._dataset[k] = samples


def unpack(array: h5py.Dataset | TimeBlocks, time_axis: int, records: Records) -> None:
    """Copy the array into the records."""
    order = time_last_order(array.shape, time_axis)
    with records.path.open("r+b") as file:
        for block, indices, times in _blocks(array, time_axis):
            samples = np.ascontiguousarray(array[block].transpose(order), records.stored)
            for offset, part in _pieces(records, indices, times, samples):
                file.seek(offset)
                file.write(part)


def pack(records: Records, array: h5py.Dataset | TimeBlocks, time_axis: int) -> None:
    """Copy the records into the array."""
    order = time_last_order(array.shape, time_axis)
    with records.path.open("rb") as file:
        for block, indices, times in _blocks(array, time_axis):
            samples = np.empty([block[k].stop - block[k].start for k in order], records.stored)
            for offset, part in _pieces(records, indices, times, samples):
                file.seek(offset)
                file.readinto(part)
            array[block] = samples.transpose(np.argsort(order))


def _pieces(
    records: Records, indices: TraceIndices, times: slice, samples: NDArray
) -> Iterator[tuple[int, memoryview]]:
    """Each part of these traces that is contiguous in the file: its first byte, and its bytes."""
    rows = samples.reshape(len(indices), -1).view(np.uint8)
    if rows.shape[1] == records.width:
        return ((offset, rows[run].data) for offset, run in records.runs(indices))
    offsets = indices * records.width + times.start * records.stored.itemsize
    return zip(offsets.tolist(), (row.data for row in rows), strict=True)


def _blocks(
    array: h5py.Dataset | TimeBlocks, time_axis: int
) -> Iterator[tuple[Block, TraceIndices, slice]]:
    """Blocks of whole chunks, with their traces and times.

    They are about as long as they are wide, so that neither file is read in tiny pieces.
    """
    *outer, time = time_last_order(array.shape, time_axis)
    sizes = list(array.chunks or [1] * len(array.shape))

    def grow(axis: int, factor: int) -> None:
        room = min(factor, _BLOCK_SAMPLES // math.prod(sizes))
        sizes[axis] = min(array.shape[axis], sizes[axis] * max(room, 1))

    grow(time, math.isqrt(_BLOCK_SAMPLES) // sizes[time])
    for axis in (*outer[::-1], time):
        grow(axis, _BLOCK_SAMPLES)
    spans = (
        [slice(start, min(start + size, length)) for start in range(0, length, size)]
        for length, size in zip(array.shape, sizes, strict=True)
    )
    for block in itertools.product(*spans):
        indices = np.zeros(1, np.int64)
        for axis in outer:
            places = np.arange(block[axis].start, block[axis].stop)
            indices = np.add.outer(indices * array.shape[axis], places).ravel()
        yield block, indices, block[time]
