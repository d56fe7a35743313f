"""MATLAB's ``.mat``, versions 4 to 7.3. An array is loaded whole, and by custom has time first.

An output keeps the input's version and everything else that it holds.
"""

import contextlib
import math
import shutil
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import h5py
import numpy as np
import scipy.io
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.errors import InputError
from ..core.orientation import time_last
from .grid import Grid
from .hdf5.retyping import float_dataset
from .mat5 import Mat5, member_names
from .source import Arrangement, Location, Options, Source, Variant, check_array, choose_array
from .time_axis import FIRST
from .times import Beside, vector_of
from .traces import ArrayTraces, Writer, check_memory

_NUMERIC = {"double", "single", *(f"{u}int{n}" for u in ("", "u") for n in (8, 16, 32, 64))}
_LARGEST_VARIABLE = 2**31 - 1024  # This is the limit in bytes before version 7.3.
_DAMAGE = (
    scipy.io.matlab.MatReadError,
    OSError,
    ValueError,
    TypeError,
    IndexError,
    KeyError,
    RecursionError,
    zlib.error,
    struct.error,
)


class _Listed(NamedTuple):
    """An array's size and type, and in version 7.3 the ``path`` of its dataset."""

    shape: tuple[int, ...]
    dtype: np.dtype
    path: str = ""


class _Mat4:
    """A file of version 4, which holds plain matrices only."""

    def __init__(self, path: Path) -> None:
        check_memory(path, path.stat().st_size)
        self._all = {k: v for k, v in scipy.io.loadmat(str(path)).items() if k[:2] != "__"}
        self.arrays = {
            name: _Listed(shape, self._all[name].dtype)
            for name, shape, kind in scipy.io.whosmat(str(path))
            if kind in _NUMERIC
        }

    def load(self, name: str) -> NDArray:
        return np.asarray(self._all[name])

    def write(self, path: Path, name: str, samples: NDArray) -> None:
        scipy.io.savemat(str(path), self._all | {name: samples}, format="4")


class _Mat73:
    """A file of version 7.3, which is HDF5. A struct is a group, and a cell holds references."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with h5py.File(path) as file:
            variables = {k: v for k, v in _members(file).items() if not k.startswith("#")}
            self.arrays = dict(found for k, v in variables.items() for found in self._walk(k, v))

    def load(self, name: str) -> NDArray:
        with h5py.File(self._path) as file:
            dataset = file[self.arrays[name].path]
            check_memory(self._path, dataset.nbytes)
            if not dataset.id.get_storage_size():
                raise ValueError(f"{name} has no samples")
            return np.asarray(dataset[()]).T

    def write(self, path: Path, name: str, samples: NDArray) -> None:
        shutil.copyfile(self._path, path)
        place = self.arrays[name].path
        with h5py.File(path, "r+") as file:
            if file[place].dtype.kind != "f":
                float_dataset(file, place).attrs["MATLAB_class"] = np.bytes_("single")
            file[place][...] = samples.T

    def _walk(self, name: str, item: h5py.HLObject) -> Iterator[tuple[str, _Listed]]:
        kind, is_empty = _class_of(item), "MATLAB_empty" in item.attrs
        inner: dict[str, h5py.HLObject] = {}
        if isinstance(item, h5py.Group) and kind in ("struct", ""):
            fields = _members(item)
            # In an array of structs, each field is a list of references with no class.
            is_array = bool(fields) and all(
                _refers(f) and not _class_of(f) for f in fields.values()
            )
            columns = [_referred(field) if is_array else [field] for field in fields.values()]
            members = [member for row in zip(*columns, strict=True) for member in row]
            names = member_names(name, len(members) // max(len(fields), 1), list(fields))
            inner = dict(zip(names, members, strict=True))
        elif _refers(item):
            inner = dict(zip(member_names(name, item.size, None), _referred(item), strict=True))
        elif isinstance(item, h5py.Dataset) and kind in (*_NUMERIC, "") and not is_empty:
            yield name, _Listed((item.shape or ())[::-1], item.dtype, item.name)
        for own, member in inner.items():
            yield from self._walk(own, member)


def _members(group: h5py.Group) -> dict[str, h5py.HLObject]:
    """What a group holds, without its links to elsewhere."""
    return {k: group[k] for k in group if isinstance(group.get(k, getlink=True), h5py.HardLink)}


def _class_of(item: h5py.HLObject) -> str:
    return str(np.bytes_(item.attrs.get("MATLAB_class", "")).decode())


def _refers(item: h5py.HLObject) -> bool:
    return isinstance(item, h5py.Dataset) and h5py.check_ref_dtype(item.dtype) is not None


def _referred(dataset: h5py.Dataset) -> list[h5py.HLObject]:
    return [dataset.file[reference] for reference in np.ravel(dataset[()])]


class Mat(Source):
    """One array of a ``.mat`` file."""

    accepts = ("variable", "time_axis")

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        path = self.path
        path.open("rb").close()  # A file that cannot be opened must not be called damaged.
        try:
            number = scipy.io.matlab.matfile_version(str(path))[0]
            version, kind = (("4", _Mat4), ("5", Mat5), ("7.3", _Mat73))[number]
            self._file = kind(path)
            shapes = {name: array.shape for name, array in self._file.arrays.items()}
            self._name = choose_array(self.name, shapes, options.variable)
            check_array(path, shapes[self._name], self._file.arrays[self._name].dtype)
            array, beside = self._file.load(self._name), Beside(self._name, shapes, self._file.load)
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"{path} is truncated, damaged or not a MATLAB file ({error}); save it again"
            ) from None
        self._shape = array.shape
        self._time_axis = self.find_time_axis(array, beside.label(), FIRST)
        self.time = beside.time(self._time_axis)
        self.traces = ArrayTraces(time_last(array, self._time_axis))
        self._outer = self.traces.array.shape[:-1]
        self.description = (
            f"MATLAB v{version}, variable {self._name}, {array.dtype.name}, size {array.shape}"
        )

    def _arrange(self) -> Arrangement:
        return Arrangement(Grid.regular(self._outer, [Axis()] * len(self._outer)), self.time)

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        if not isinstance(self._file, _Mat73):
            _check_size(self._shape, self.traces.dtype)
        array = np.zeros(self._shape, self.traces.dtype, "F")
        yield ArrayTraces(time_last(array, self._time_axis)).write
        self._file.write(path, self._name, array)

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        _check_size(shape, dtype)
        array = np.zeros(shape, dtype)
        yield ArrayTraces(array).write
        variables = {"data": array.T, **vector_of(axes[-1], shape[-1])}
        with path.open("wb") as file:
            scipy.io.savemat(file, variables, oned_as="column")


def _check_size(shape: tuple[int, ...], dtype: np.dtype) -> None:
    if (size := math.prod(shape) * dtype.itemsize) > _LARGEST_VARIABLE:
        raise InputError(
            f"a version 5 .mat holds 2 GB, not {size / 1e9:.1f} GB; write .npy or .rsf"
        )
