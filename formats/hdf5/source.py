"""One dataset of an HDF5 file. An output keeps all the rest of the file."""

import contextlib
import dataclasses
import functools
import math
import shutil
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np

from ...core.axis import Axis
from ...core.errors import InputError
from ...core.messages import option
from ...core.orientation import time_last_order
from ..extras import install_advice, optional_module
from ..grid import Grid
from ..source import (
    Arrangement,
    Location,
    Options,
    Source,
    Variant,
    check_array,
    choose_array,
    temporary_beside,
)
from ..streams import check_disk
from ..time_axis import LAST, Label, is_matrix
from ..traces import Records, Writer
from . import fibre
from .axes import Axes, as_text, seconds_apart, write_axes
from .blocks import TimeBlocks, pack, unpack
from .packing import PackedTraces
from .retyping import VALID_RANGES, float_dataset, links_of_type


class Hdf5(Source):
    """A dataset in an HDF5 file, which is first copied into a temporary file of whole traces."""

    accepts: tuple[str, ...] = ("variable", "time_axis")
    holds_axes = True
    traces: PackedTraces

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        self._block_step: int | None = None  # This is set if time is stored in blocks.
        self._gaps: list[int] = []  # The recording was interrupted before these blocks.
        self.path.open("rb").close()  # The system says best why a file cannot be opened.
        try:
            with h5py.File(self.path) as self._file:
                self._open()
        except BlockingIOError:
            raise InputError(
                f"{self.name} is being written by another program; close it there"
            ) from None
        except (OSError, KeyError, RuntimeError) as error:
            raise InputError(
                f"h5py cannot read {self.name} ({error}); if other programs cannot either, copy it "
                "again, and otherwise save its array with one of them as .npy"
            ) from None

    def _open(self) -> None:
        items: dict[str, h5py.HLObject] = {}
        self._file.visititems(items.__setitem__)
        arrays = {
            as_text(name): item
            for name, item in items.items()
            if isinstance(item, h5py.Dataset) and item.shape is not None
        }
        self._gives_a_gauge = fibre.mentions_a_gauge(self._file)
        self._name = self._choose(arrays)
        dataset = arrays[self._name]
        self._place = dataset.name  # This is bytes if the name is not UTF-8.
        self._check(dataset)
        self.description = (
            f"HDF5, dataset {self._name}, {dataset.dtype.name}, shape {dataset.shape}"
        )
        self._find_axes(dataset, Axes(dataset, arrays))
        array = self._array(dataset)
        *self._outer, nt = (array.shape[k] for k in time_last_order(array.shape, self._time_axis))
        copy = self.location.temporary("traces")
        check_disk(self.name, dataset.nbytes, copy.parent)
        counts = Records(copy, 0, math.prod(self._outer), nt, dataset.dtype).create()
        unpack(array, self._time_axis, counts)
        self.traces = PackedTraces.of(dataset, counts)
        self.null = self.traces.null
        if (self.traces.scale, self.traces.offset) != (1, 0):
            self.description += f", scaled by {self.traces.scale:g} from {self.traces.offset:g}"

    def _choose(self, arrays: dict[str, h5py.Dataset]) -> str:
        """The path of the dataset to read."""
        shapes = {name: item.shape for name, item in arrays.items() if item.dtype.kind in "fiuc"}
        matrices = [name for name, shape in shapes.items() if is_matrix(shape)]
        wanted = self.options.variable and self.options.variable.lstrip("/")
        for path in links_of_type(self._file, h5py.h5l.TYPE_EXTERNAL):
            name = as_text(path)
            if f"{wanted}/".startswith(f"{name}/") if wanted else not matrices:
                other_file, place = map(as_text, self._file.id.links.get_val(path))
                raise InputError(
                    f"{name} in {self.name} is only a link to {place} in {other_file}; "
                    "name that file instead"
                )
        if wanted:  # A dataset may have several names, and is listed under one.
            item = self._file.get(wanted)
            return choose_array(
                self.name, shapes, next((k for k in shapes if arrays[k] == item), wanted)
            )
        if len(matrices) > 1 and self._fibre:
            known = [k for k in matrices if any(r.is_stored_as(shapes[k]) for r in self._fibre)]
            shapes = {name: shapes[name] for name in known or shapes}
        data = {name: shape for name, shape in shapes.items() if not arrays[name].is_scale}
        return choose_array(self.name, data or shapes, None)

    def _check(self, dataset: h5py.Dataset) -> None:
        check_array(self.name, dataset.shape, dataset.dtype)
        if dataset.is_virtual or dataset.external:
            raise InputError(
                f"{self._name} in {self.name} keeps its samples in other files; "
                "gather them into one with h5repack -l CONTI"
            )
        settings = dataset.id.get_create_plist()
        for code, *_ in map(settings.get_filter, range(settings.get_nfilters())):
            if h5py.h5z.filter_avail(code):
                continue
            cause = f"{self._name} in {self.name} is compressed by HDF5's filter {code}"
            if not optional_module("hdf5plugin"):  # Importing it adds its filters.
                raise InputError(f"{cause}, which needs hdf5plugin; {install_advice('hdf5plugin')}")
            if not h5py.h5z.filter_avail(code):
                raise InputError(f"{cause}, which hdf5plugin lacks; save it without that filter")

    @functools.cached_property
    def _fibre(self) -> list[fibre.Record] | None:
        """What DASCore finds in it, or ``None`` if the file needs DASCore and cannot have it."""
        return fibre.records_in(self.path) if self._gives_a_gauge else []

    def _find_axes(self, dataset: h5py.Dataset, axes: Axes) -> None:
        """Take the axes from the file's own names and vectors, and what they lack from DASCore."""
        named, given = axes.named_time(), self.options.time_axis
        self.is_fibre = self._gives_a_gauge or (named == 0 and axes.runs_along_a_fibre())
        if named is not None:
            label: Label | None = Label([named], "as the file names it")
        elif record := self._record(dataset, given):
            if record.is_in_blocks(dataset.shape):
                return self._take_blocks(record, dataset, axes)
            label = Label([record.time_axis], "by DASCore")
        else:
            label = axes.by_length()
        is_told = given is not None or named is not None or (label and dataset.ndim == 2)
        if not is_told and self._fibre is None:
            raise InputError(
                f"{self.name} holds fibre data that does not name its axis of time, and so "
                f"{fibre.NEEDS_DASCORE} (or give {option('time_axis')})"
            )
        index = self._time_axis = self.find_time_axis(dataset, label, LAST)
        self.time = axes.time(index) if named in (None, index) else Axis()
        self._axes = [axes.across(k) for k in time_last_order(dataset.shape, index)[:-1]]
        is_known = named is not None and Axis() not in (self.time, *self._axes)
        if not is_known and (record := self._record(dataset, index)):
            if record.is_in_blocks(dataset.shape):
                return self._take_blocks(record, dataset, axes)
            self._take_record(record)

    def _record(self, dataset: h5py.Dataset, time_axis: int | None) -> fibre.Record | None:
        """What DASCore says of the dataset, unless that disagrees with a known axis of time."""
        index = None if time_axis is None else time_last_order(dataset.shape, time_axis)[-1]
        fitting = (own for own in self._fibre or () if own.is_stored_as(dataset.shape))
        return next((own for own in fitting if index in (None, own.time_axis)), None)

    def _take_record(self, record: fibre.Record) -> None:
        self._time_axis, self.time, self._axes = record.time_axis, record.time, [record.distance]
        self.description += f", fibre data in the format {record.maker}"

    def _take_blocks(self, record: fibre.Record, dataset: h5py.Dataset, axes: Axes) -> None:
        """Join blocks of time, which may overlap, and between which the recording may stop."""
        self._take_record(record)
        count, length, _ = dataset.shape
        self._block_step = step = record.shape[0] // count
        stamps = axes.vector(0, "time")
        if stamps and (seconds := seconds_apart(stamps)) is not None:
            apart = seconds / record.time.step
            # DASCore assumes an overlap where a file states none. The blocks' times can refute it.
            if step < length and np.median(apart) > (step + length) / 2:
                self._block_step = length
                self.notes.append(
                    f"the times of its blocks show that they do not overlap, so all {length} "
                    f"samples of each are read, where DASCore takes {step}"
                )
            self._gaps = (1 + np.flatnonzero(apart > 1.5 * self._block_step)).tolist()
        if self._gaps:
            self.notes.append(
                f"the recording has a gap before block {self._gaps[0]} (counted from 0), and "
                f"{len(self._gaps) - 1} more; the blocks are joined, so later times are too early"
            )
        if spare := length - self._block_step:
            self.notes.append(
                f"its blocks overlap by {spare} samples; the overlap before the first block and "
                "after the last is not read, and passes unchanged"
            )

    def _array(self, dataset: h5py.Dataset) -> h5py.Dataset | TimeBlocks:
        return TimeBlocks(dataset, self._block_step, self._gaps) if self._block_step else dataset

    def _arrange(self) -> Arrangement:
        return Arrangement(Grid.regular(self._outer, self._axes), self.time)

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        with temporary_beside(path) as copy:
            counts = self.traces.counts
            records = dataclasses.replace(counts, path=copy, stored=counts.dtype).create()
            yield lambda k, own: records.write(k, self.traces.as_counts(k, own, variant.noise))
            shutil.copyfile(self.path, path)
            with h5py.File(path, "r+") as file:
                old = file[self._place]
                blocks = self._array(old)
                ends = {k: old[k] for k in blocks.ends()} if isinstance(blocks, TimeBlocks) else {}
                dataset = float_dataset(file, self._place)
                for k, samples in ends.items():
                    dataset[k] = 0 if variant.noise else samples
                pack(records, array := self._array(dataset), self._time_axis)
                if isinstance(array, TimeBlocks):
                    array.fill_overlaps()
                for key in ("add_offset", *VALID_RANGES) if variant.noise else ():
                    dataset.attrs.pop(key, None)

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        with temporary_beside(path) as copy:
            records = Records(copy, 0, math.prod(shape[:-1]), shape[-1], dtype)
            yield records.create().write
            with h5py.File(path, "w") as file:
                pack(records, dataset := file.create_dataset("data", shape, dtype), -1)
                write_axes(dataset, axes)


class ConvertedFibre(Hdf5):
    """Fibre data that is not in HDF5. DASCore reads it whole, and it goes on as HDF5."""

    accepts = ()

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        copy = location.temporary("converted")
        maker = fibre.convert(location.path, suffix, copy)
        location.path = copy
        super().__init__(location, suffix, options)
        self.description = f"fibre data in the format {maker}, {self.traces.counts.stored.name}"
        self.time_axis_remark, self.is_fibre = "", True
