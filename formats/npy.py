"""NumPy's ``.npy``: one array, which by custom has time last. Nothing is ever unpickled."""

import abc
import contextlib
import io
import math
import tokenize
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Literal

import numpy as np
from numpy.lib import format as npy_format

from ..core.axis import Axis
from ..core.errors import InputError
from ..core.orientation import time_last
from .grid import Grid
from .source import Arrangement, Location, Options, Source, Variant, check_array
from .time_axis import LAST, Label
from .traces import ArrayTraces, Records, Writer, check_memory, output_type


class ContiguousArray(Source):
    """One array in a file. It is streamed if each trace is contiguous, and else loaded whole."""

    def _open(
        self, path: Path, start: int, shape: tuple[int, ...], stored: np.dtype, fortran: bool
    ) -> None:
        """Take the array that starts at byte ``start`` of ``path``."""
        check_array(self.name, shape, stored)
        self._shape, self._stored, self._fortran = shape, stored, fortran
        size, held = math.prod(shape) * stored.itemsize, path.stat().st_size - start
        if size > held:
            raise InputError(
                f"{self.name} is truncated: it describes {size:,} bytes of samples but holds "
                f"{held:,}; copy it again"
            )
        order: Literal["F", "C"] = "F" if fortran else "C"
        mapped = np.memmap(path, stored, "r", start, shape, order)
        self._time_axis = self.find_time_axis(mapped, self._label(), LAST)
        view = time_last(mapped, self._time_axis)
        *self._outer, nt = view.shape
        if view.flags.c_contiguous:
            self.traces = Records(path, start, math.prod(self._outer), nt, stored)
        else:
            check_memory(self.name, size)
            array = np.fromfile(path, stored, math.prod(shape), offset=start)
            array = array.reshape(shape, order=order)
            self.traces = ArrayTraces(time_last(array, self._time_axis))

    def _label(self) -> Label | None:
        """What the rest of the file says of the axis of time."""
        return None

    @abc.abstractmethod
    def _header(self, stored: np.dtype) -> bytes:
        """What comes before the same array with samples of this type."""

    def _arrange(self) -> Arrangement:
        return Arrangement(Grid.regular(self._outer, [Axis()] * len(self._outer)), self.time)

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        stored = output_type(self._stored)
        header = self._header(stored)
        if isinstance(self.traces, Records):
            records = Records(path, len(header), self.traces.count, self.traces.nt, stored)
            yield records.create(header).write
        else:
            array = np.zeros(self._shape, stored, "F" if self._fortran else "C")
            yield ArrayTraces(time_last(array, self._time_axis)).write
            with path.open("wb") as file:
                file.write(header)
                array.ravel("K").tofile(file)


class Npy(ContiguousArray):
    """A ``.npy`` file."""

    accepts: tuple[str, ...] = ("time_axis",)

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        path = self._array_file()
        with path.open("rb") as file:
            shape, fortran, stored = read_header(file, self.name)
            self._open(path, file.tell(), shape, stored, fortran)
        self.description = f"NumPy, {stored.name}, shape {shape}"

    def _array_file(self) -> Path:
        return self.path

    def _header(self, stored: np.dtype) -> bytes:
        return _header(self._shape, stored, self._fortran)

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        header = _header(shape, dtype)
        records = Records(path, len(header), math.prod(shape[:-1]), shape[-1], dtype)
        yield records.create(header).write


def read_header(file: IO[bytes], name: Path) -> tuple[tuple[int, ...], bool, np.dtype]:
    """The shape of the array, whether it is in Fortran's order, and its type."""
    try:
        version = npy_format.read_magic(file)
    except ValueError:
        raise InputError(f"{name} has no .npy header; write it with numpy.save") from None
    try:
        if version == (1, 0):
            return npy_format.read_array_header_1_0(file)
        return npy_format.read_array_header_2_0(file)
    except (ValueError, TypeError, SyntaxError, tokenize.TokenError):
        raise InputError(f"the header of {name} is damaged or cut short; copy it again") from None


def _header(shape: tuple[int, ...], stored: np.dtype, fortran: bool = False) -> bytes:
    buffer = io.BytesIO()
    fields = {"descr": stored.str, "fortran_order": fortran, "shape": shape}
    npy_format.write_array_header_1_0(buffer, fields)
    return buffer.getvalue()
