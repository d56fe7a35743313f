"""Where the traces of a SEG-Y or SU file lie.

Headers are often wrong, so each layout that they suggest is checked against the file's size, and
against the likeness that true trace headers bear to each other. Only a few traces are read.
"""

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ..grid import TraceIndices
from ..source import BYTE_ORDERS, Options, exponent_scatter
from ..traces import Records
from . import alignment, tail
from .encoding import check_floats, encoding, some_samples
from .headers import (
    FILE_HEADER_BYTES,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    Binary,
    Headers,
    Revision2,
    Trace,
    get,
    is_first_extension,
    revision,
)

_WRAP = 2**16  # A count of samples starts again from zero here.
_MOST_WRAPS = 16


@dataclass(frozen=True)
class FileLayout:
    """A file's traces, its byte order, its first 3600 bytes unless it is SU, and its oddities."""

    records: Records
    order: str
    file_header: Headers | None
    notes: list[str]

    @property
    def revision(self) -> int:
        """The major revision of the standard that it claims to follow. SU claims none."""
        return 0 if self.file_header is None else revision(self.file_header)[0]

    @functools.cached_property
    def has_swapped_tails(self) -> bool:
        """Whether bytes 181-240 of the trace headers are in the other byte order."""
        return tail.is_swapped(self.records, self.order)

    def headers(self, indices: TraceIndices) -> Headers:
        """The headers of these traces, with all their words in ``order``."""
        headers = self.records.headers(indices)
        if self.has_swapped_tails:
            tail.unswap(headers, self.order)
        return headers


def segy_layout(path: Path, options: Options) -> FileLayout:
    """The layout of a SEG-Y file."""
    size = path.stat().st_size
    if size < FILE_HEADER_BYTES + TRACE_HEADER_BYTES:
        raise InputError(f"{path} holds no traces: it is truncated, or not SEG-Y; copy it again")
    header = np.fromfile(path, np.uint8, FILE_HEADER_BYTES)
    order, stored, ibm = encoding(path, header, options)

    def modern(byte: int, kind: str) -> int:
        """A word that was unassigned before revision 2, and may hold junk there."""
        return int(get(header, byte, order + kind)) if revision(header)[0] == 2 else 0

    extended = int(get(header, Binary.ExtendedHeaders, order + "i2"))
    first_trace = modern(Revision2.FIRST_TRACE, "i8")
    starts = [FILE_HEADER_BYTES + TEXT_BYTES * max(extended, 0), FILE_HEADER_BYTES]
    if first_trace >= FILE_HEADER_BYTES:
        starts.insert(0, first_trace)
    elif extended == -1:
        raise InputError(
            f"{path} has an unknown count of extended text headers (-1); "
            "write their number in bytes 3505-3506"
        )
    places = [
        Records(path, start, 0, 0, stored, TRACE_HEADER_BYTES, ibm)
        for start in dict.fromkeys(starts)
        if start + TRACE_HEADER_BYTES <= size
    ]
    unsized = [r for place in places for r in _with_extensions(place, header, order)]
    in_binary = [int(get(header, Binary.Samples, order + "u2"))]
    in_binary += [int(get(header, Binary.ExtSamples, order + "i4"))]
    trailer = TEXT_BYTES * max(modern(Revision2.TRAILERS, "i4"), 0)
    count = modern(Revision2.TRACES, "i8")
    records = _Candidates(unsized, order, in_binary, [size - trailer, size], count).choose()

    check_floats(records, order, options)
    notes = []
    in_trace = _first_count(records, order)
    if records.nt not in in_binary or in_trace not in (0, records.nt):
        notes.append(
            f"the binary header gives {in_binary[0]} samples a trace and the trace headers "
            f"{in_trace}; the file's size shows {records.nt}"
        )
    if extended > 0 and records.start == FILE_HEADER_BYTES:
        notes.append(f"the binary header counts {extended} extended text headers; there are none")
    if size - records.end != trailer:
        notes += _tail_notes(records)
    return FileLayout(records, order, header, notes)


def su_layout(path: Path, options: Options) -> FileLayout:
    """The layout of an SU file: SEG-Y's traces in IEEE floats, with nothing before them."""
    size = path.stat().st_size
    if size <= TRACE_HEADER_BYTES:
        raise InputError(f"{path} holds no traces: it is truncated, or not SU; copy it again")
    fits, refusals = {}, {}
    for order in BYTE_ORDERS[options.endian]:
        unsized = Records(path, 0, 0, 0, np.dtype(order + "f4"), TRACE_HEADER_BYTES)
        stated = _first_count(unsized, order)
        try:
            fits[order] = _Candidates([unsized], order, [stated], [size], 0).choose()
        except InputError as refusal:
            refusals[stated] = refusal
    # With no file header to vouch for it, several records count only if their headers line up.
    fits = {o: r for o, r in fits.items() if r.count == 1 or alignment.is_aligned(r, o)}
    if not fits:
        raise refusals[min(refusals)] if refusals else _truncated(unsized, stated)
    # A count such as 1028 reads the same both ways, but the wrong order scatters the exponents.
    order = min(fits, key=lambda o: (fits[o].end < size, exponent_scatter(some_samples(fits[o]))))
    records, notes = fits[order], _tail_notes(fits[order])
    if (stated := _first_count(records, order)) != records.nt:
        notes.append(f"the headers give {stated} samples a trace; found {records.nt}")
    return FileLayout(records, order, None, notes)


def _with_extensions(place: Records, header: Headers, order: str) -> list[Records]:
    """The records with each likely number of additional trace headers, likeliest first."""
    # Revision 2.0 gives the number in four bytes. In 2.1 the last two give the type of survey.
    stated = [int(get(header, Revision2.EXTENSIONS, order + kind)) for kind in ("i4", "u2")]
    second = alignment.header_at(place, place.start + TRACE_HEADER_BYTES)
    major, minor = revision(header)
    if is_first_extension(second):
        counts = [*stated, int(get(second, Revision2.TRACE_EXTENSIONS, order + "u2")), 1]
    else:
        stated = stated[1:] if major == 2 and minor else stated
        counts = [*stated, 0] if major == 2 else [0, *stated]
    has_extensions = is_first_extension(second) or (major == 2 and any(stated))
    counts = sorted(dict.fromkeys(counts), key=lambda count: has_extensions and not count)
    return [
        dataclasses.replace(place, header_bytes=TRACE_HEADER_BYTES * (1 + count))
        for count in counts
        if 0 <= count < _WRAP and (count or not is_first_extension(second))
    ]


class _Candidates:
    """The layouts that the headers suggest, and the rules that choose among them.

    The traces stop at one of ``ends``. There are ``count`` of them, unless that is zero.
    """

    def __init__(
        self,
        unsized: Sequence[Records],
        order: str,
        in_binary: list[int],
        ends: list[int],
        count: int,
    ) -> None:
        self._unsized, self._order, self._in_binary, self._count = unsized, order, in_binary, count
        stated = [
            (_counted(alignment.whole_records(place, nt, end), count), end)
            for place, end in itertools.product(unsized, dict.fromkeys(ends))
            for nt in _lengths(place, order, in_binary, end)
        ]
        self._stated = [(r, end) for r, end in stated if _is_credible(r, order, end)]
        self._exact = [r for r, end in self._stated if r.end == end or r.count == count]
        self._in_trace = _first_count(unsized[0], order)
        self._agreed = self._in_trace if self._in_trace in in_binary else 0

    def choose(self) -> Records:
        """The layout of the first rule that gives one. A rule may also refuse the file."""
        for rule in (self._aligned, self._undisputed, self._searched, self._one_trace):
            if records := rule():
                if 0 < self._count != records.count:
                    raise _truncated(records, records.nt, self._count)
                return records
        raise _truncated(self._unsized[0], self._in_binary[0] or self._in_trace)

    def _aligned(self) -> Records | None:
        """A stated layout whose headers line up, and for choice one that fills the file."""
        aligned = [r for r, _ in self._stated if alignment.is_aligned(r, self._order)]
        for records in sorted(aligned, key=lambda records: records not in self._exact):
            if not alignment.ends_in_a_trace(records, self._order):
                return records
        if aligned:
            raise _truncated(aligned[0], aligned[0].nt, self._count)
        return None

    def _undisputed(self) -> Records | None:
        """A stated layout that fills the file, unless headers line up at another spacing."""
        for records in self._exact:
            if records.nt in self._in_binary or not self._in_binary[0] or records.count == 1:
                return None if self._found and self._found.width % records.width else records
        return None

    def _searched(self) -> Records | None:
        """The spacing at which headers line up, unless both headers agree on another."""
        found = self._found
        if found and self._agreed and self._agreed != found.nt % _WRAP:
            raise InputError(
                f"the headers of {found.path} give {self._agreed} samples a trace, but its records "
                f"hold {found.nt}; correct the count or the sample format, or export it with one "
                "length"
            )
        return found

    def _one_trace(self) -> Records | None:
        """A single trace and a few bytes more. It has no neighbour to show where it ends."""
        for records, end in self._stated:
            alone = records.count == 1 and records.start > 0 and records.nt == self._agreed
            few_bytes = end - records.end < TRACE_HEADER_BYTES
            if alone and few_bytes and not alignment.ends_in_a_trace(records, self._order):
                return records
        return None

    @functools.cached_property
    def _found(self) -> Records | None:
        # A search keeps to the likeliest number of headers, or it would take the rest for samples.
        likeliest = self._unsized[0].header_bytes
        places = (place for place in self._unsized if place.header_bytes == likeliest)
        return next(filter(None, map(alignment.search, places)), None)


def _lengths(place: Records, order: str, in_binary: list[int], end: int) -> Iterable[int]:
    """The counts of samples that the headers give and the file has room for, least first."""
    in_trace = _first_count(place, order)
    lengths = {*in_binary, *(in_trace + _WRAP * wraps for wraps in range(_MOST_WRAPS))}
    second = alignment.header_at(place, place.start + TRACE_HEADER_BYTES)
    if is_first_extension(second):
        lengths.add(int(get(second, Revision2.TRACE_SAMPLES, order + "u4")))
    room = (end - place.start - place.header_bytes) // place.stored.itemsize
    return sorted(nt for nt in lengths if 0 < nt <= room)


def _is_credible(records: Records, order: str, end: int) -> bool:
    """Headers that are read a few bytes out of place look alike too, but their words are wrong."""
    if not records.count or _first_count(records, order) == records.nt % _WRAP:
        return records.count > 0
    usual_start = records.start % TEXT_BYTES in (0, FILE_HEADER_BYTES - TEXT_BYTES)
    if records.end == end:
        return usual_start or not _first_count(records, order)
    # The count is stale or absent and bytes are left over, so the interval must vouch for it.
    first, head = (alignment.header_at(records, at) for at in (records.start, TEXT_BYTES))
    interval = get(first, Trace.TRACE_SAMPLE_INTERVAL, order + "u2")
    stated = get(head, Binary.Interval - TEXT_BYTES, order + "u2")
    return bool(
        usual_start and (interval == stated or not (interval or _first_count(records, order)))
    )


def _counted(records: Records, count: int) -> Records:
    return dataclasses.replace(records, count=count) if 0 < count < records.count else records


def _first_count(records: Records, order: str) -> int:
    header = alignment.header_at(records, records.start)
    return int(get(header, Trace.TRACE_SAMPLE_COUNT, order + "u2"))


def _tail_notes(records: Records) -> list[str]:
    spare = records.path.stat().st_size - records.end
    return [f"the {spare:,} bytes after the last trace are kept as they are"] if spare else []


def _truncated(unsized: Records, nt: int, stated: int = 0) -> InputError:
    width = dataclasses.replace(unsized, nt=nt).width
    count, spare = divmod(unsized.path.stat().st_size - unsized.start, width)
    if stated > 0 and stated != count:
        return InputError(
            f"{unsized.path} is truncated, or its trace count is stale: it holds {count:,} traces, "
            f"but bytes 3513-3520 give {stated:,}; copy it again, or set those bytes to zero"
        )
    return InputError(
        f"{unsized.path} is truncated, or its traces differ in length: it holds {count:,} traces "
        f"of {nt} samples and {spare:,} bytes more; copy it again, or export it with one length"
    )
