"""The numeric arrays of a MATLAB file of version 5 to 7, wherever structs and cells hold them.

SciPy reads these files too. But it cannot list a file that holds objects, such as strings and
tables, and it changes types when it writes a struct back. So the arrays are found here, and a new
file is the old one's bytes around one new array. MathWorks' *MAT-File Format* gives the layout.
"""

import io
import math
import shutil
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .traces import check_memory

_HEADER_BYTES = 128
_SUBSYSTEM = slice(116, 124)  # These header bytes give the offset of the objects' data.
_START_BYTES = 1 << 16  # The name and size of a variable lie within this many bytes.
# These are the types of an element, and then the classes and flags of an array.
_MATRIX, _COMPRESSED = 14, 15
_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_CELL, _STRUCT = 1, 2
_CLASSES = dict(enumerate(("f8", "f4", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"), start=6))
_COMPLEX, _LOGICAL = 0x800, 0x200


class _Element(NamedTuple):
    """An element's type, and where its tag, its ``data`` and the next element start."""

    kind: int
    start: int
    data: slice
    end: int


class Array(NamedTuple):
    """A numeric array within the ``variable`` at these bytes of the file.

    ``within`` lists the elements that hold it, and then itself. ``samples`` is where its numbers
    start. Both count from the start of the variable, once that is decompressed.
    """

    shape: tuple[int, ...]
    dtype: np.dtype
    variable: slice
    within: tuple[_Element, ...]
    samples: int


class Mat5:
    """A file's numeric ``arrays``, by names such as ``d``, ``record.traces`` and ``shots{2}``."""

    def __init__(self, path: Path) -> None:
        self._path, size = path, path.stat().st_size
        self.arrays: dict[str, Array] = {}
        with path.open("rb") as file:
            self._order = "<" if file.read(_HEADER_BYTES).endswith(b"IM") else ">"
            while (start := file.tell()) < size:
                _, length = struct.unpack(self._order + "II", file.read(8))
                if start + 8 + length > size:
                    raise ValueError(f"a variable claims {length:,} bytes")
                variable = slice(start, file.seek(length, io.SEEK_CUR))
                content = self._content(variable, _START_BYTES)
                if self._flags(content, self._element(content, 0)) & 0xFF in (_CELL, _STRUCT):
                    content = self._content(variable)
                self.arrays.update(self._walk(content, variable, (self._element(content, 0),), ""))

    def load(self, name: str) -> NDArray:
        """One array, in its own class. MATLAB stores whole-numbered doubles as integers."""
        array = self.arrays[name]
        check_memory(self._path, math.prod(array.shape) * array.dtype.itemsize)
        content = self._content(array.variable)
        samples = self._element(content, array.samples)
        stored = np.frombuffer(content[samples.data], self._order + _TYPES[samples.kind])
        return stored.reshape(array.shape, order="F").astype(array.dtype, copy=False)

    def write(self, path: Path, name: str, samples: NDArray) -> None:
        """Write the file with new ``samples`` for one array, and all else as it was."""
        span = self.arrays[name].variable
        parts = self._with_samples(self.arrays[name], samples)
        with self._path.open("rb") as old, path.open("wb") as new:
            before = old.read(span.start)
            new.writelines([before, *parts])
            growth = new.tell() - old.seek(span.stop)
            shutil.copyfileobj(old, new)
            (subsystem,) = struct.unpack(self._order + "Q", before[_SUBSYSTEM])
            if span.stop <= subsystem < old.tell():
                new.seek(_SUBSYSTEM.start)
                new.write(struct.pack(self._order + "Q", subsystem + growth))

    def _with_samples(self, array: Array, samples: NDArray) -> list[bytes | bytearray | memoryview]:
        """The parts of the array's variable, uncompressed, with the sizes that they now have."""
        content, own = self._content(array.variable), array.within[-1]
        code = samples.dtype.str[1:]
        numbers = np.ravel(samples, "F").astype(self._order + code, copy=False).view(np.uint8).data
        (kind,) = (number for number, each in _TYPES.items() if each == code)
        (kept,) = (number for number, each in _CLASSES.items() if each == code)
        tag, padding = struct.pack(self._order + "II", kind, len(numbers)), bytes(-len(numbers) % 8)
        growth = array.samples + len(tag) + len(numbers) + len(padding) - own.data.stop

        head = bytearray(content[: array.samples])
        for holder in array.within:
            length = holder.data.stop - holder.data.start + growth
            struct.pack_into(self._order + "I", head, holder.start + 4, length)
        flags = self._flags(content, own) & ~0xFF | kept
        struct.pack_into(self._order + "I", head, own.data.start + 8, flags)
        return [head, tag, numbers, padding, content[own.data.stop : array.within[0].data.stop]]

    def _content(self, variable: slice, most: int | None = None) -> memoryview:
        """A variable's bytes, or the first of them, decompressed."""
        if most is None:
            check_memory(self._path, self._element(self._content(variable, _START_BYTES), 0).end)
        with self._path.open("rb") as file:
            file.seek(variable.start)
            length = variable.stop - variable.start
            stored = memoryview(file.read(length if most is None else min(length, most)))
        if self._element(stored, 0).kind != _COMPRESSED:
            return stored
        # No more is decompressed than the variable says that it holds.
        most = most or self._element(self._content(variable, _START_BYTES), 0).end + 1
        return memoryview(zlib.decompressobj().decompress(stored[8:], most))

    def _element(self, content: memoryview, start: int) -> _Element:
        kind, length = struct.unpack_from(self._order + "II", content, start)
        if short := kind >> 16:  # Up to four bytes of data share eight with their tag.
            return _Element(kind & 0xFFFF, start, slice(start + 4, start + 4 + short), start + 8)
        data = slice(start + 8, start + 8 + length)
        return _Element(kind, start, data, data.stop + -length % 8)

    def _flags(self, content: memoryview, matrix: _Element) -> int:
        """An array's class and flags. An empty field or cell has none."""
        if matrix.kind != _MATRIX:
            raise ValueError(f"an element of type {matrix.kind} stands where an array should")
        if matrix.data.start == matrix.data.stop:
            return 0
        return int(struct.unpack_from(self._order + "I", content, matrix.data.start + 8)[0])

    def _walk(
        self, content: memoryview, variable: slice, within: tuple[_Element, ...], name: str
    ) -> Iterator[tuple[str, Array]]:
        """The numeric arrays in the last element of ``within``, which has this ``name``."""
        flags = self._flags(content, within[-1])
        kind = flags & 0xFF
        if kind not in (_CELL, _STRUCT, *_CLASSES) or flags & _LOGICAL:
            return
        lengths = self._element(content, self._element(content, within[-1].data.start).end)
        shape = tuple(np.frombuffer(content[lengths.data], self._order + "i4").tolist())
        named = self._element(content, lengths.end)
        name, at = name or bytes(content[named.data]).decode(errors="replace"), named.end
        if not name:  # This variable holds the data of objects.
            return
        if kind in _CLASSES:
            dtype = np.dtype(complex if flags & _COMPLEX else _CLASSES[kind])
            yield name, Array(shape, dtype, variable, within, at)
            return
        fields = None
        if kind == _STRUCT:
            width = self._element(content, at)
            listed = self._element(content, width.end)
            (letters,) = struct.unpack(self._order + "i", content[width.data])
            texts = np.frombuffer(content[listed.data], f"S{max(letters, 1)}").tolist()
            fields, at = [text.decode(errors="replace") for text in texts], listed.end
        for inner in member_names(name, math.prod(shape), fields):
            member = self._element(content, at)
            yield from self._walk(content, variable, (*within, member), inner)
            at = member.end


def member_names(name: str, count: int, fields: list[str] | None) -> Iterator[str]:
    """What MATLAB calls each member of so many cells, or of structs with these ``fields``."""
    if fields is None:
        return (f"{name}{{{k + 1}}}" for k in range(count))
    if count == 1 or not fields:
        return (f"{name}.{field}" for field in fields)
    return (f"{name}({k + 1}).{field}" for k in range(count) for field in fields)
