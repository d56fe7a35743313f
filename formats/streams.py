"""Pipes and compressed files, which pass through a temporary file so that memory stays bounded."""

import bz2
import contextlib
import gzip
import io
import lzma
import shutil
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from ..core.errors import InputError
from .atomic import atomic_writes

STANDARD_STREAM = Path("-")  # This name stands for standard input, or standard output.

_CHUNK_BYTES = 1 << 20
_DISK_RESERVE = 16 << 20  # A temporary file leaves this much of its disk free.
_COMPRESSORS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
_SIGNATURES = {b"\x1f\x8b\x08": ".gz", b"BZh": ".bz2", b"\xfd7zXZ\x00": ".xz"}
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError)
_DEFLATE_RATIO = 1032  # A byte of a gzip file never unpacks to more than this many.


def inner_suffix(path: Path) -> str:
    """The suffix that names the format, in lower case: ``.sgy`` for ``line.SGY.gz``."""
    return (Path(path.stem) if path.suffix.lower() in _COMPRESSORS else path).suffix.lower()


def is_stream(path: Path) -> bool:
    """Whether this input can be read only once: standard input, or a named pipe."""
    return path == STANDARD_STREAM or path.is_fifo()


def check_disk(name: Path, size: int, folder: Path) -> None:
    """Refuse to unpack ``size`` bytes of the input ``name`` into a folder that lacks the room."""
    free = shutil.disk_usage(folder).free
    if size + _DISK_RESERVE > free:
        raise InputError(
            f"{name} would fill the disk of {folder.parent}, which has {free / 1e6:,.0f} MB of "
            "space left to unpack it in; make room there, or work on another disk"
        )


def save_stream(path: Path, name: Path, copy: Path) -> None:
    """Copy all that arrives on the stream ``path`` into the file ``copy``."""
    if path == STANDARD_STREAM and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("standard input is not a pipe or a file; pipe the data in, or name a file")
    with contextlib.ExitStack() as files:
        stream = (
            sys.stdin.buffer if path == STANDARD_STREAM else files.enter_context(path.open("rb"))
        )
        file = files.enter_context(copy.open("wb"))
        while chunk := stream.read(_CHUNK_BYTES):
            check_disk(name, len(chunk), copy.parent)
            file.write(chunk)


def compression(path: Path) -> str | None:
    """The suffix of the compression that the file really has, whatever its name says."""
    with path.open("rb") as file:
        start = file.read(8)
    found = next((suffix for mark, suffix in _SIGNATURES.items() if start.startswith(mark)), None)
    if found and found != path.suffix.lower():  # An SU file may start with these bytes by chance.
        try:
            with _COMPRESSORS[found](path) as file:
                file.read(1)
        except _DAMAGE:
            return None
    return found


def unpack(path: Path, kind: str, name: Path, copy: Path) -> None:
    """Decompress ``path`` into ``copy``. If it might not fit there, it is measured first."""
    free = shutil.disk_usage(copy.parent).free
    if kind != ".gz" or path.stat().st_size * _DEFLATE_RATIO + _DISK_RESERVE > free:
        size = 0
        for chunk in _unpacked_chunks(path, kind, name):
            size += len(chunk)
            check_disk(name, size, copy.parent)
    with copy.open("wb") as file:
        file.writelines(_unpacked_chunks(path, kind, name))


def _unpacked_chunks(path: Path, kind: str, name: Path) -> Iterator[bytes]:
    try:
        with _COMPRESSORS[kind](path) as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk
    except _DAMAGE as error:
        raise InputError(f"{name} is truncated or damaged ({error}); copy it again") from None


def check_standard_output() -> None:
    """Refuse to pour data onto a screen."""
    if not isinstance(sys.stdout, io.TextIOWrapper) or sys.stdout.isatty():
        raise InputError("standard output is not a pipe or a file; redirect it, or name a file")


def scratch_folder(target: Path) -> Path | None:
    """Where a run keeps its temporary files: beside its output, or else in the system's folder."""
    return target.parent if target != STANDARD_STREAM and target.parent.is_dir() else None


@contextlib.contextmanager
def staged(
    targets: Sequence[Path], suffixes: Sequence[str], overwrite: bool
) -> Iterator[list[Path]]:
    """Yield an ordinary file, with its suffix, to write for each target.

    If the block succeeds, each is renamed, compressed or piped, as its target's name asks.
    """
    files = [target for target in targets if target != STANDARD_STREAM]
    with atomic_writes(files, overwrite) as hidden, contextlib.ExitStack() as folders:
        partials, plain = dict(zip(files, hidden, strict=True)), []
        for target, suffix in zip(targets, suffixes, strict=True):
            if target.suffix.lower() == suffix:
                plain.append(partials[target])
            else:
                folder = tempfile.TemporaryDirectory(
                    prefix=".seisquiet-", dir=scratch_folder(target)
                )
                plain.append(Path(folders.enter_context(folder), "output" + suffix))
        yield plain
        for target, path in zip(targets, plain, strict=True):
            if path != partials.get(target):
                with path.open("rb") as file, _delivery(target, partials.get(target)) as output:
                    shutil.copyfileobj(file, output, _CHUNK_BYTES)


@contextlib.contextmanager
def _delivery(target: Path, partial: Path | None) -> Iterator[IO[bytes] | gzip.GzipFile]:
    if partial is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif target.suffix.lower() == ".gz":  # Its header must not record the hidden name.
        with partial.open("wb") as file, gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
            yield packed
    else:
        with _COMPRESSORS.get(target.suffix.lower(), open)(partial, "wb") as output:
            yield output
