"""One dataset of an HDF5 file, time last unless told otherwise. An output keeps all the rest.

A dataset may be compressed in chunks that cut across its traces. So it is copied, a few chunks at a
time, into a temporary file of whole traces, and the result is copied back in the same way.
"""

import contextlib
import dataclasses
import itertools
import math
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.errors import InputError
from .grid import Grid
from .source import (
    Arrangement,
    Location,
    Options,
    Source,
    check_array,
    choose_array,
    temporary_beside,
    time_last,
)
from .streams import check_disk
from .traces import Records, Writer

_BLOCK_SAMPLES = 4 << 20


class Hdf5(Source):
    """A dataset in an HDF5 file."""

    accepts = ("variable", "time_axis")
    traces: Records

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        self._time_axis = -1 if options.time_axis is None else options.time_axis
        wanted = options.variable and options.variable.lstrip("/")
        self.path.open("rb").close()  # A file that cannot be opened must not be called damaged.
        try:
            with h5py.File(self.path) as file:
                self._name = choose_array(self.name, _numeric(file), wanted)
                self._unpack(file[self._name])
        except (OSError, KeyError, RuntimeError) as error:
            raise InputError(
                f"{self.name} is truncated, damaged or not an HDF5 file that h5py reads "
                f"({error}); save it again"
            ) from None

    def _unpack(self, dataset: h5py.Dataset) -> None:
        check_array(self.name, dataset.shape, dataset.dtype)
        if dataset.is_virtual or dataset.external:
            raise InputError(
                f"{self._name} in {self.name} keeps its samples in other files; "
                "gather them into one with h5repack"
            )
        *self._outer, nt = time_last(np.broadcast_to(0, dataset.shape), self._time_axis).shape
        copy = self.location.temporary("traces")
        check_disk(self.name, dataset.nbytes, copy.parent)
        self.traces = Records(copy, 0, math.prod(self._outer), nt, dataset.dtype).create()
        for block in _blocks(dataset, self._time_axis):
            _mapped(self.traces, dataset.shape, self._time_axis)[block] = dataset[block]
        fill = np.ravel(dataset.attrs.get("_FillValue", np.nan))
        if fill.size == 1 and fill.dtype.kind in "fiu" and np.isfinite(fill[0]):
            self.null = float(fill[0])
        self.description = (
            f"HDF5, dataset {self._name}, {dataset.dtype.name}, shape {dataset.shape}"
        )

    def _arrange(self) -> Arrangement:
        return Arrangement(Grid.regular(self._outer, [Axis()] * len(self._outer)), self.time)

    @contextlib.contextmanager
    def rewrite(self, path: Path) -> Iterator[Writer]:
        with temporary_beside(path) as copy:
            records = dataclasses.replace(self.traces, path=copy, stored=self.traces.dtype)
            yield records.create().write
            shutil.copyfile(self.path, path)
            with h5py.File(path, "r+") as file:
                _pack(records, float_dataset(file, self._name), self._time_axis)

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        with temporary_beside(path) as copy:
            records = Records(copy, 0, math.prod(shape[:-1]), shape[-1], dtype)
            yield records.create().write
            with h5py.File(path, "w") as file:
                _pack(records, file.create_dataset("data", shape, dtype), -1)


def float_dataset(file: h5py.File, name: str) -> h5py.Dataset:
    """The dataset, or if its type would round the result, a like one of 32-bit floats."""
    old = file[name]
    if old.dtype.kind == "f" and old.dtype.itemsize >= 4:
        return old
    new = file.create_dataset_like(None, old, dtype=np.float32, scaleoffset=None)
    new.attrs.update(old.attrs)
    del file[name]
    file[name] = new
    return new


def _numeric(file: h5py.File) -> dict[str, tuple[int, ...]]:
    shapes = {}

    def visit(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and item.dtype.kind in "fiuc" and item.shape is not None:
            shapes[name] = item.shape

    file.visititems(visit)
    return shapes


def _pack(records: Records, dataset: h5py.Dataset, time_axis: int) -> None:
    for block in _blocks(dataset, time_axis):
        dataset[block] = _mapped(records, dataset.shape, time_axis)[block]


def _time_last_order(ndim: int, time_axis: int) -> list[int]:
    """The axes of an array in the order that ``time_last`` gives them."""
    return [n - 1 for n in time_last(np.broadcast_to(0, range(1, ndim + 1)), time_axis).shape]


def _mapped(records: Records, shape: tuple[int, ...], time_axis: int) -> NDArray:
    """The traces with the dataset's axes. Each block maps them anew, so that few pages are held."""
    order = _time_last_order(len(shape), time_axis)
    traces = np.memmap(records.path, records.stored, "r+", shape=tuple(shape[k] for k in order))
    return traces.transpose(np.argsort(order))


def _blocks(dataset: h5py.Dataset, time_axis: int) -> Iterator[tuple[slice, ...]]:
    """Blocks of whole chunks, which reach along time first, and then across the traces."""
    sizes = list(dataset.chunks or [1] * dataset.ndim)
    for axis in _time_last_order(dataset.ndim, time_axis)[::-1]:
        room = max(1, _BLOCK_SAMPLES // math.prod(sizes))
        sizes[axis] = min(dataset.shape[axis], sizes[axis] * room)
    spans = (
        [slice(start, start + size) for start in range(0, length, size)]
        for length, size in zip(dataset.shape, sizes, strict=True)
    )
    return itertools.product(*spans)
