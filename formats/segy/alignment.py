"""Whether a guess at the length of a file's records puts trace headers at their starts.

True trace headers resemble each other, and samples do not resemble them.
"""

import dataclasses
import math

import numpy as np

from ...core.errors import InputError
from ..traces import Records
from .encoding import is_text
from .headers import TRACE_HEADER_BYTES, Headers, Trace, get

# True trace headers share more than this of their non-zero bytes. Samples share almost none.
_SIMILAR = 0.3
_END_OF_FILE = b"\x1a"  # MS-DOS ended files with this byte.
_LONGEST_FILLER = 1 << 20


def header_at(records: Records, offset: int) -> Headers:
    """The 240 bytes from ``offset``, or as many as the file has."""
    return np.fromfile(records.path, np.uint8, TRACE_HEADER_BYTES, offset=offset)


def sampled_headers(records: Records) -> Headers:
    """What would be the first three trace headers and the last."""
    indices = sorted({*range(min(3, records.count)), records.count - 1})
    return np.array([header_at(records, records.start + k * records.width) for k in indices])


def alike(first: Headers, second: Headers) -> bool:
    """Whether two headers, which are not both blank, resemble each other."""
    used = (first | second) > 0
    return bool(used.any() and np.mean((first == second)[used]) >= _SIMILAR)


def is_aligned(records: Records, order: str) -> bool:
    """Whether the sampled headers are alike, are all blank, or all give one count of samples."""
    headers = sampled_headers(records)
    counts = get(headers, Trace.TRACE_SAMPLE_COUNT, order + "u2")
    if len(headers) < 2 or _is_card(headers[0]):
        return False
    if not headers.any() or (counts[0] and (counts == records.nt % 2**16).all()):
        return True
    return all(alike(headers[0], later) for later in headers[1:])


def _is_card(header: Headers) -> bool:
    """Whether these bytes are part of a text header, whose blank lines resemble each other too."""
    return bool(header.all() and any(text.all() for text in is_text(header)))


def whole_records(unsized: Records, nt: int, end: int) -> Records:
    """The records of ``nt`` samples before byte ``end``, without any text or padding after them."""
    records = dataclasses.replace(unsized, nt=nt)
    count, spare = divmod(end - records.start, records.width)
    length = min(_LONGEST_FILLER, end - records.start)
    last = np.fromfile(records.path, np.uint8, length, offset=end - length)[::-1]
    kinds = (*is_text(last), last == last[:1])
    filler = max(length if kind.all() else int(kind.argmin()) for kind in kinds)
    before_filler = math.ceil((end - filler - records.start) / records.width)
    tail = last[: end - records.start - before_filler * records.width]
    if before_filler < count and (spare or tail.any()):  # Whole records of zeros are dead traces.
        count = before_filler
    return dataclasses.replace(records, count=count)


def ends_in_a_trace(records: Records, order: str) -> bool:
    """Whether the bytes after the last record begin as one more trace header would."""
    tail = header_at(records, records.end)
    last, previous = (
        header_at(records, records.start + max(records.count - back, 0) * records.width)
        for back in (1, 2)
    )
    word = order + "u4"
    following = (2 * last.view(word) - previous.view(word)).astype(word).view(np.uint8)
    guesses = (header[: len(tail)] for header in (last, following))
    return tail.tobytes() not in (b"", _END_OF_FILE) and any(
        alike(tail, g) or np.array_equal(tail, g) for g in guesses
    )


def search(unsized: Records) -> Records | None:
    """The shortest traces that fill the file and put like headers at their starts."""
    body = unsized.path.stat().st_size - unsized.start
    small = np.arange(1, math.isqrt(body) + 1)
    small = small[body % small == 0]
    widths = np.union1d(small, body // small)[:-1]
    for width in widths.tolist():
        nt, spare = divmod(width - unsized.header_bytes, unsized.stored.itemsize)
        if nt > 0 and not spare:
            records = dataclasses.replace(unsized, nt=nt, count=body // width)
            first, *later = sampled_headers(records)
            if not _is_card(first) and all(alike(first, header) for header in later):
                # A record that holds another header is several traces, before some trailer.
                parts = widths[(widths > TRACE_HEADER_BYTES) & (width % widths == 0)][:-1].tolist()
                inner = (header_at(records, records.start + part) for part in parts)
                return None if any(alike(first, header) for header in inner) else records
    return None


def check_length(records: Records, index: int, stated: int) -> None:
    """Refuse the file if a trace really has the ``stated`` length, which is not the others'.

    Its count may be merely stale. It is true if it leads to the next header, or to the end.
    """
    offset = records.start + index * records.width
    following = offset + records.header_bytes + stated * records.stored.itemsize
    if (following - records.start) % records.width == 0:
        return
    header, size = header_at(records, offset), records.path.stat().st_size
    fits = following + TRACE_HEADER_BYTES <= size
    if following == size or (fits and alike(header, header_at(records, following))):
        raise InputError(
            f"the traces of {records.path} differ in length (trace {index + 1} has {stated} "
            f"samples, not {records.nt}), which is not supported; export them with one length"
        )
