"""Madagascar's RSF: a text history of ``key=value`` pairs, and raw samples with time fastest."""

import codecs
import contextlib
import dataclasses
import math
import os
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..core.axis import Axis
from ..core.errors import InputError
from .grid import Grid
from .source import Arrangement, Location, Options, Source, Variant
from .traces import Records, Writer, output_type

_END = b"\x0c\x0c\x04"  # These bytes end a header whose samples follow in the same file.
_LONGEST_HEADER = 16 << 20
_MOST_AXES = 9
_TO_FLOATS = "convert it with sfdd type=float form=native"
_ORDERS = {"native": "<", "xdr": ">"}
_TYPES = {"float": "f4", "double": "f8", "int": "i4", "short": "i2", "char": "i1", "uchar": "u1"}

_KEY = r"(?<![^\s;])(\w+)"
_QUOTED = r"""(?:"([^"\r\n]*)"|'([^'\r\n]*)'|[“”]([^“”\r\n]*)[“”]"""
_PAIR = re.compile(rf"{_KEY}={_QUOTED}|(\S*))")
_SPACED_PAIR = re.compile(rf"{_KEY}[^\S\r\n]*=[^\S\r\n]*{_QUOTED}|([^\s=]+)(?!\S))")


def parse(text: str) -> dict[str, str]:
    """The last value of each key.

    Histories quote old settings as ``N1 = 5``, which Madagascar skips. So a spaced or upper-case
    pair, as typed by hand, counts only where no proper pair gives that key.
    """
    text = re.sub(r"(?m)^[ \t]*#.*", "", text.replace("\r", "\n"))
    typed = {key.lower(): "".join(value) for key, *value in _SPACED_PAIR.findall(text)}
    return typed | {key: "".join(value) for key, *value in _PAIR.findall(text)}


def _decode(header: bytes) -> str:
    if header.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return header.decode("utf-16", "replace")
    try:
        return header.decode("utf-8-sig")
    except UnicodeDecodeError:
        return header.decode("cp1252", "replace")


def _format_name(stored: np.dtype) -> str:
    order = "xdr" if stored.str[0] == ">" else "native"
    return f"{order}_{'double' if stored.itemsize == 8 else 'float'}"


def _closing(stored: np.dtype) -> str:
    return f'\tdata_format="{_format_name(stored)}" esize={stored.itemsize} in="stdin"\n\n'


def _quoted(text: str) -> str:
    """RSF has no escapes, so a value cannot hold a line break or both kinds of quote."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return f"'{text}'" if '"' in text and "'" not in text else '"' + text.replace('"', "'") + '"'


class Rsf(Source):
    """An RSF file. Outputs hold header and samples in one file, so that they appear together."""

    holds_axes = True
    traces: Records

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        path = self.path
        with path.open("rb") as file:
            self._header, end, _ = file.read(_LONGEST_HEADER).partition(_END)
        if not end and path.stat().st_size > _LONGEST_HEADER and b"\0" not in self._header:
            raise InputError(
                f"the header of {path} is longer than {_LONGEST_HEADER >> 20} MB; "
                "keep only the last part of its history"
            )
        self._values = parse(_decode(self._header))
        if not self._values.get("n1"):
            raise InputError(f"{path} gives no n1, so it is not an RSF header; check its format")
        ranks = range(_MOST_AXES, 0, -1)
        self._shape = [self._length(f"n{k}") for k in ranks]
        *self._axes, self.time = (self._axis(k) for k in ranks)
        name = self._values.get("data_format") or "native_float"
        order, _, kind = name.lower().partition("_")
        if order not in _ORDERS or kind not in _TYPES:
            remedy = "take its real part with sfreal" if kind == "complex" else _TO_FLOATS
            raise InputError(
                f"{path} has data_format={name!r}, which is not binary real numbers; {remedy}"
            )
        self.description = f"RSF, {name}"
        samples, start = self._find_samples(len(self._header) + len(end) if end else None)
        if samples != path:
            self.files.append(samples)
        *outer, nt = self._shape
        stored = np.dtype(_ORDERS[order] + _TYPES[kind])
        self.traces = Records(samples, start, math.prod(outer), nt, stored)
        self._check_size()

    def _length(self, key: str) -> int:
        value = self._number(key, 1)
        if value < 1 or value != int(value):
            raise InputError(f"{self.path} has {key}={value:g}; give a whole number of at least 1")
        return int(value)

    def _number(self, key: str, default: float) -> float:
        text = self._values.get(key, "").rstrip(";")
        with contextlib.suppress(ValueError):
            if math.isfinite(value := float(text or default)):
                return value
        raise InputError(f"{self.path} has {key}={text[:40]!r}; give a number such as 250 or 0.004")

    def _axis(self, k: int) -> Axis:
        label, unit = (self._values.get(f"{key}{k}", "") for key in ("label", "unit"))
        return Axis(self._number(f"o{k}", 0), self._number(f"d{k}", 1), label, unit)

    def _find_samples(self, after_header: int | None) -> tuple[Path, int]:
        named = self._values.get("in", "")
        if named in ("", "stdin"):
            if after_header is None:
                raise InputError(
                    f"{self.path} holds no samples and names no file of them; add in=FILE to it"
                )
            return self.path, after_header
        beside = re.split(r"[/\\]", named)[-1]
        folders = self.location.given.parent, self.location.given.resolve().parent
        # Madagascar itself takes a relative name from the current folder.
        places = [*(folder / name for folder in folders for name in (named, beside)), Path(named)]
        found = [place.absolute() for place in places if os.path.isfile(place)]  # noqa: PTH113
        if found:
            if found[-1] == Path(named).absolute() and not found[0].samefile(found[-1]):
                self.notes.append(f"its samples are read from {found[0]}, and not from {found[-1]}")
            return found[0], 0
        raise InputError(
            f"{self.path} keeps its samples in {named!r}, which is missing; "
            "put that file beside the header, or correct in="
        )

    def _check_size(self) -> None:
        records = self.traces
        spare = records.path.stat().st_size - records.end
        if not 0 <= spare < records.width:
            claimed = records.end - records.start
            holder = "it" if records.path == self.path else records.path.name
            raise InputError(
                f"{self.path} describes {claimed:,} bytes of samples but {holder} holds "
                f"{claimed + spare:,}; correct n1, n2 and n3"
                + (", or copy the truncated file again" if spare < 0 else "")
            )

    def _arrange(self) -> Arrangement:
        return Arrangement(Grid.regular(self._shape[:-1], self._axes), self.time)

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        header, stored = self._header, output_type(self.traces.stored)
        if self.traces.path != self.path or stored != self.traces.stored:
            header = f"{_decode(header)}\nseisquiet\n{_closing(stored)}".encode()
        records = dataclasses.replace(
            self.traces, path=path, start=len(header + _END), stored=stored
        )
        yield records.create(header + _END).write

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        if len(shape) > _MOST_AXES:
            raise InputError(f"RSF holds at most {_MOST_AXES} axes, not {len(shape)}; write .npy")
        stored = np.dtype(dtype.str[0] + "f4")  # Madagascar's programs take no other real type.
        lines = [
            f"\tn{k}={n} o{k}={float(axis.origin)!r} d{k}={float(axis.step)!r} "
            f"label{k}={_quoted(axis.label)} unit{k}={_quoted(axis.unit)}\n"
            for k, (n, axis) in enumerate(zip(shape[::-1], axes[::-1], strict=True), start=1)
        ]
        header = f"seisquiet\n{''.join(lines)}{_closing(stored)}".encode() + _END
        records = Records(path, len(header), math.prod(shape[:-1]), shape[-1], stored)
        yield records.create(header).write
