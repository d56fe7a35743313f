"""NumPy's ``.npz``: a zip archive of ``.npy`` files. An output keeps the other arrays."""

import contextlib
import functools
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.errors import InputError
from .npy import Npy, read_header
from .source import Location, Options, Variant, choose_array, temporary_beside
from .streams import check_disk
from .time_axis import Label
from .times import Beside, vector_of
from .traces import Writer

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


class Npz(Npy):
    """One array of a ``.npz`` file, which is unpacked into a temporary file."""

    accepts = ("variable", "time_axis")

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        self.time = self._beside.time(self._time_axis)

    def _label(self) -> Label | None:
        return self._beside.label()

    def _array_file(self) -> Path:
        try:
            with zipfile.ZipFile(self.path) as archive:
                shapes = self._numeric(archive)
                name = choose_array(self.name, shapes, self.options.variable)
                self._beside = Beside(name, shapes, functools.partial(_load, archive))
                self._member, copy = f"{name}.npy", self.location.temporary("array")
                check_disk(self.name, archive.getinfo(self._member).file_size, copy.parent)
                with archive.open(self._member) as packed, copy.open("wb") as file:
                    shutil.copyfileobj(packed, file)
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"{self.name} is truncated, damaged or not a .npz file ({error}); save it again"
            ) from None
        return copy

    def _numeric(self, archive: zipfile.ZipFile) -> dict[str, tuple[int, ...]]:
        shapes = {}
        for member in archive.namelist():
            if member.endswith(".npy"):
                with archive.open(member) as file:
                    shape, _, stored = read_header(file, self.name)
                if stored.kind in "fiuc":
                    shapes[member.removesuffix(".npy")] = shape
        return shapes

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        with temporary_beside(path) as array:
            with super().rewrite(array, variant) as write:
                yield write
            with zipfile.ZipFile(self.path) as old, zipfile.ZipFile(path, "w") as new:
                for member in old.infolist():
                    ours = member.filename == self._member
                    with array.open("rb") if ours else old.open(member) as file:
                        _add(new, member.filename, file, member.compress_type)

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        with temporary_beside(path) as array:
            with super().create(array, shape, axes, dtype) as write:
                yield write
            with zipfile.ZipFile(path, "w") as archive, array.open("rb") as file:
                _add(archive, "data.npy", file, zipfile.ZIP_STORED)
                for name, times in vector_of(axes[-1], shape[-1]).items():
                    with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w") as member:
                        np.save(member, times)


def _load(archive: zipfile.ZipFile, name: str) -> NDArray:
    with archive.open(f"{name}.npy") as file:
        return np.lib.format.read_array(file, allow_pickle=False)


def _add(archive: zipfile.ZipFile, name: str, file: IO[bytes], compression: int) -> None:
    member = zipfile.ZipInfo(name)
    member.compress_type = compression
    with archive.open(member, "w", force_zip64=True) as packed:
        shutil.copyfileobj(file, packed)
