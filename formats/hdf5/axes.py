"""What an HDF5 file says of an array's axes: which one is time, and how each is sampled."""

import posixpath
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ...core.axis import Axis
from ...core.orientation import matches, named_time
from ..time_axis import Label
from ..times import COUNTS, TIME_VECTOR, by_length, even_sampling, from_number, in_seconds, unit_in

_READ_VALUES = 100_000  # An axis is measured on no more of its first values.


class Axes:
    """The axes of ``dataset``. ``arrays`` are all the datasets of its file, by their paths."""

    def __init__(self, dataset: h5py.Dataset, arrays: Mapping[str, h5py.Dataset]) -> None:
        self._dataset = dataset

        def shared_path(name: str) -> int:
            return len(posixpath.commonpath([f"/{name}", as_text(dataset.name)]))

        self._nearest_first = [arrays[k] for k in sorted(arrays, key=shared_path, reverse=True)]
        self._names = [""] * dataset.ndim

    def named_time(self) -> int | None:
        """The axis that labels, dimension scales or attributes name as time."""
        shape = self._dataset.shape
        for names in self._lists_of_names():
            if len(names) == len(shape) and (index := named_time(names, shape)) is not None:
                self._names = names
                return index
        return None

    def runs_along_a_fibre(self) -> bool:
        """Whether the names that showed the time call the other axis as fibre formats do."""
        return any(matches("locus|distance", name) for name in self._names)

    def by_length(self) -> Label | None:
        """The axes that are as long as an even vector of times, or else as a count of samples."""
        shape = self._dataset.shape
        for axis, length in enumerate(shape):
            vector = self.vector(axis, TIME_VECTOR)
            if vector and matches(TIME_VECTOR, _base_name(vector)) and _sampling(vector):
                return by_length(shape, length, as_text(vector.name).lstrip("/"))
        counts = (by_length(shape, n, key) for key, n in self._numbers() if matches(COUNTS, key))
        return next(filter(None, counts), None)

    def time(self, axis: int) -> Axis:
        """The sampling of the axis along the traces, in seconds. A date is no origin."""
        if matches("depth", self._names[axis]):
            return self.across(axis)
        if (vector := self.vector(axis, TIME_VECTOR)) and (sampling := _sampling(vector)):
            return _in_seconds(vector, *sampling)
        if tied := self._tie_points(axis):
            return _in_seconds(*tied)
        stated = (from_number(key, number) for key, number in self._numbers())
        return next((time for time in stated if time != Axis()), Axis())

    def across(self, axis: int) -> Axis:
        """The sampling of any other axis, in its own unit."""
        name = self._names[axis]
        if (vector := self.vector(axis, f"(.*_)?{re.escape(name)}")) and (
            found := _sampling(vector)
        ):
            return Axis(*found, name.capitalize(), _unit(vector))
        if tied := self._tie_points(axis):
            return Axis(*tied[1:], name.capitalize(), _unit(tied[0]))
        numbers = dict(self._numbers())
        if matches("locus", name) and (step := numbers.get("SpatialSamplingInterval")):  # PRODML
            return Axis(step * numbers.get("StartLocusIndex", 0), step, "Distance", "m")
        return Axis()

    def vector(self, axis: int, pattern: str) -> h5py.Dataset | None:
        """The axis's dimension scale, or else the nearest vector of its length and such a name."""
        length = self._dataset.shape[axis]
        named = (item for item in self._nearest_first if matches(pattern, _base_name(item)))
        for item in (*self._dataset.dims[axis].values(), *named):
            fits = item.size == length and length in item.shape and item.dtype.kind in "fiu"
            if fits and item != self._dataset and item.id.get_storage_size():
                return item
        return None

    def _tie_points(self, axis: int) -> tuple[h5py.Dataset, float, float] | None:
        """A vector that gives the axis at a few indices, as in CF, and the origin and step."""
        group, name = self._dataset.parent, self._names[axis]
        indices, values = group.get(f"{name}_indices"), group.get(f"{name}_values")
        if not all(isinstance(v, h5py.Dataset) and v.size > 1 for v in (indices, values)):
            return None
        (i, j), (a, b) = indices[:2].tolist(), values[:2].tolist()
        return (values, a - i * (b - a) / (j - i), (b - a) / (j - i)) if j > i and b != a else None

    def _lists_of_names(self) -> Iterator[list[str]]:
        dims = self._dataset.dims
        yield [dim.label for dim in dims]
        yield [_base_name(dim[0]) if len(dim) else "" for dim in dims]
        yield [next(iter(dim), "") if len(dim) else "" for dim in dims]
        for key, value in self._attributes():
            if matches(r".*(dims|dimensions|dim(ension)?_?names)|axes", key):
                yield _words(value)
        for item in self._nearest_first:
            if matches(r"dim(ension)?_?names", _base_name(item)):
                yield _words(item[()])

    def _numbers(self) -> Iterator[tuple[str, float]]:
        """Those of the ``_attributes`` that are one number."""
        for key, value in self._attributes():
            if np.size(value) == 1 and np.asarray(value).dtype.kind in "fiu":
                yield key, float(str(np.ravel(value)[0]))

    def _attributes(self) -> Iterator[tuple[str, Any]]:
        """The attributes of the dataset, and then of each group above it."""
        item = self._dataset
        while True:
            for key in item.attrs:
                try:
                    yield as_text(key), item.attrs[key]
                except (OSError, TypeError):  # h5py does not read every type of attribute.
                    continue
            if item.name == "/":
                return
            item = item.parent


def write_axes(dataset: h5py.Dataset, axes: Sequence[Axis]) -> None:
    """Name the axes in the attribute ``dims``, and give each one that is known a vector.

    The vectors are not attached as scales, since PyTables, and so DASCore, could not open them.
    """
    names = [
        "_".join(re.findall(r"\w+", a.label.lower())) or f"axis_{k}" for k, a in enumerate(axes)
    ]
    names[-1] = "depth" if names[-1] == "depth" else "time"
    file = dataset.file
    file.attrs["dims"] = ",".join(names)
    for name, axis, length in zip(names, axes, dataset.shape, strict=True):
        if axis != Axis() and name not in file:
            file[name] = axis.origin + axis.step * np.arange(length)
            file[name].attrs["units"] = axis.unit
            file[name].make_scale(name)


def seconds_apart(vector: h5py.Dataset) -> NDArray | None:
    """The steps of a vector of times, if it has some and its unit is known."""
    values = np.ravel(vector[()]).astype(float)
    steps = np.diff(values)
    usual = float(np.median(steps)) if steps.size else 0
    axis = _in_seconds(vector, values[0], usual)
    return steps * axis.step / usual if axis.unit else None


def _sampling(vector: h5py.Dataset) -> tuple[float, float] | None:
    return even_sampling(vector[tuple(slice(_READ_VALUES) for _ in vector.shape)])


def _in_seconds(vector: h5py.Dataset, origin: float, step: float) -> Axis:
    """The axis of a vector of times. If it has no unit, its name may show one."""
    name = _base_name(vector)
    by_name = "us" if name == "RawDataTime" else unit_in(name)  # The first is PRODML's.
    return in_seconds(origin, step, _unit(vector) or by_name)


def _unit(vector: h5py.Dataset) -> str:
    keys = (key for key in vector.attrs if matches("units?|uom", as_text(key)))
    return next((" ".join(_texts(vector.attrs[key])) for key in keys), "")


def as_text(name: str | bytes) -> str:
    """A name from h5py, which gives bytes for one that is not UTF-8."""
    return name.decode(errors="replace") if isinstance(name, bytes) else name


def _texts(value: Any) -> list[str]:
    items = np.ravel(value).tolist()
    return [as_text(item) for item in items if isinstance(item, str | bytes)]


def _words(value: Any) -> list[str]:
    """The names in an attribute, which holds an array of them, or one text that lists them."""
    texts = _texts(value)
    if len(texts) != 1:
        return texts
    return re.findall(r"\w[\w ]*" if re.search("[,;:]", texts[0]) else r"\w+", texts[0])


def _base_name(item: h5py.Dataset) -> str:
    return posixpath.basename(as_text(item.name or ""))
