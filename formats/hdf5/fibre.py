"""Records from optical fibre (DAS), whose makers' formats DASCore knows."""

import contextlib
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import h5py
import numpy as np

from ...core.axis import Axis
from ...core.errors import InputError
from ..extras import install_advice, optional_module
from ..traces import check_memory
from .axes import as_text, write_axes

# DASCore is asked about these formats only, since it unpickles parts of some others.
_IN_HDF5 = (
    *("APSENSING", "DASHDF5", "DASVADER", "FEBUS", "GDR_DAS", "NEUBREXDAS", "OPTODAS"),
    *("PRODML", "SILIXA_H5", "TERRA15", "UPTECH_H5"),
)
_OTHERS = {".tdms": "TDMS", ".sintela": "SINTELA_BINARY", ".das": "SENTEK"}
NEEDS_DASCORE = f"is read through DASCore; {install_advice('dascore')}"


@dataclass(frozen=True)
class Record:
    """An array as DASCore describes it."""

    maker: str
    shape: tuple[int, ...]
    time_axis: int
    time: Axis
    distance: Axis

    def is_stored_as(self, shape: tuple[int, ...]) -> bool:
        """Whether a dataset of this shape holds it, whole or in blocks of time.

        An unfinished file has room for more times than it holds.
        """
        lengths = enumerate(zip(shape, self.shape, strict=False))
        fits = all(own == n or (k == self.time_axis and own > n) for k, (own, n) in lengths)
        return (fits and len(shape) == len(self.shape)) or self.is_in_blocks(shape)

    def is_in_blocks(self, shape: tuple[int, ...]) -> bool:
        """Whether a dataset of this shape holds it as blocks, samples and channels."""
        nt, channels = self.shape
        return len(shape) == 3 and not self.time_axis and shape[2] == channels and not nt % shape[0]


def mentions_a_gauge(file: h5py.File) -> bool:
    """Whether the file gives a gauge length, as the makers' formats do and no other does."""
    names = list(file.attrs)
    file.visititems(lambda name, item: names.extend([name, *item.attrs]))
    return any(re.search(r"gauge.?length", as_text(name), re.IGNORECASE) for name in names)


def records_in(path: Path) -> list[Record] | None:
    """What DASCore finds in an HDF5 file, or ``None`` if DASCore is not installed."""
    if not (dascore := optional_module("dascore")):
        return None
    for name in _IN_HDF5:
        with _quiet(), contextlib.suppress(Exception):  # Each reader fails in its own way.
            maker, version = dascore.get_format(path, file_format=name)
            found = dascore.scan(path, file_format=maker, file_version=version, progress=None)
            if records := [_record(maker, summary) for summary in found]:
                return records
    return []


def convert(path: Path, suffix: str, target: Path) -> str:
    """Copy a file that is not HDF5 into one that is, and return the name of its format."""
    if not (dascore := optional_module("dascore")):
        raise InputError(f"{path} holds fibre data, and so {NEEDS_DASCORE}")
    check_memory(path, 2 * path.stat().st_size)
    patch = _only_patch(dascore, path, _OTHERS[suffix]).transpose("distance", "time")
    time, distance = patch.get_coord("time"), patch.get_coord("distance")
    start = float(dascore.to_float(time.min()))
    with h5py.File(target, "w") as file:
        axes = _distance(distance.min(), distance.step), _time(time.step, start)
        write_axes(file.create_dataset("data", data=patch.data), axes)
    return _OTHERS[suffix]


def _only_patch(dascore: ModuleType, path: Path, name: str) -> Any:
    try:
        with _quiet():
            maker, version = dascore.get_format(path, file_format=name)
            (patch,) = dascore.read(path, file_format=maker, file_version=version)
    except Exception as error:  # Each reader fails in its own way.
        raise InputError(
            f"DASCore does not read {path} as one record of fibre data in {name} ({error}); "
            "read it with its maker's library, and save the array with numpy.save"
        ) from None
    return patch


def _record(maker: str, summary: Any) -> Record:
    dims = list(summary.dim_tuple)
    coords = [summary.coords[name] for name in dims]
    shape = tuple(round((c.max - c.min) / c.step) + 1 for c in coords)
    time_axis = dims.index("time")
    (across,) = (c for k, c in enumerate(coords) if k != time_axis)
    distance = _distance(across.min, across.step) if "distance" in dims else Axis()
    return Record(maker, shape, time_axis, _time(coords[time_axis].step), distance)


def _time(step: np.timedelta64, start: float = 0.0) -> Axis:
    return Axis(start, float(step / np.timedelta64(1, "s")), "Time", "s")


def _distance(start: float, step: float | None) -> Axis:
    return Axis(float(start), float(step), "Distance", "m") if step else Axis()


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield
