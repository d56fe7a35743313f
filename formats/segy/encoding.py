"""The byte order and the sample format of a SEG-Y file."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError
from ...core.messages import option
from ..source import BYTE_ORDERS, Options
from ..traces import Records
from .headers import FILE_HEADER_BYTES, IBM, IEEE, TEXT_BYTES, Binary, Headers, Revision2, get

_TYPES = {1: "u4", 2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1", 9: "i8"}
_TYPES |= {10: "u4", 11: "u2", 12: "u8", 16: "u1"}
_REFUSED = {4: "fixed point with gain", 7: "24-bit integers", 15: "24-bit unsigned integers"}
_PAIRWISE_SWAPPED = (0x02010403, 0x03040102)


def encoding(path: Path, header: Headers, options: Options) -> tuple[str, np.dtype, bool]:
    """The byte order, the type of the stored samples, and whether they are IBM floats."""
    if get(header, Revision2.ORDER_MARK, ">u4") in _PAIRWISE_SWAPPED:
        raise InputError(
            f"{path} has its bytes swapped pairwise (bytes 3297-3300), which is not supported; "
            "export it as big- or little-endian"
        )
    codes = {
        o: int(get(header, Binary.Format, o + "u2")) for o in BYTE_ORDERS[options.endian][::-1]
    }
    order = next((o for o, code in codes.items() if 1 <= code <= 16), next(iter(codes)))
    code = codes[order]
    if options.sample_format:
        code = IBM if options.sample_format == "ibm" else IEEE
    if code in _REFUSED:
        raise InputError(
            f"{path} has sample format {code} ({_REFUSED[code]}), which is not supported; "
            "export it as IEEE or IBM floats"
        )
    if code not in _TYPES:
        raise InputError(
            f"{path} has no SEG-Y sample format in bytes 3225-3226 (they hold {code}); "
            f"if it is SEG-Y, give {option('sample_format')} and {option('endian')}"
        )
    return order, np.dtype(order + _TYPES[code]), code == IBM


def is_text(content: NDArray[np.uint8]) -> list[NDArray[np.bool_]]:
    """Which bytes could be ASCII text, and which EBCDIC text. Either may be padded with zeros."""
    letters = "".join(map(chr, range(32, 127))) + "\0\t\r\n\x1a"
    tables = (bytes(k in letters.encode(code) for k in range(256)) for code in ("ascii", "cp037"))
    return [np.frombuffer(content.tobytes().translate(table), bool) for table in tables]


def starts_like_segy(start: bytes) -> bool:
    """Whether a file's first bytes are a text header, and a binary one with a sample format."""
    header = np.frombuffer(start[:FILE_HEADER_BYTES], np.uint8)
    if len(header) < FILE_HEADER_BYTES:
        return False
    has_format = any(1 <= get(header, Binary.Format, order + "u2") <= 16 for order in "<>")
    return has_format and any(np.mean(text) > 0.9 for text in is_text(header[:TEXT_BYTES]))


def some_samples(records: Records) -> NDArray:
    """The stored samples of a few traces from across the file."""
    count = min(records.count, 64, 1 + (1 << 18) // records.width)
    rows = records.raw(np.linspace(0, records.count - 1, count).astype(np.int64))
    return rows[:, records.header_bytes :].view(records.stored)


def check_floats(records: Records, order: str, options: Options) -> None:
    """Refuse floats that look like the other kind than the header says.

    IBM floats keep their first hexadecimal digit non-zero; a tenth of IEEE words do not.
    """
    if options.sample_format or not (records.ibm or records.stored.str[1:] == "f4"):
        return
    words = np.unique(some_samples(records).view(order + "u4"))
    words = words[words & 0x7F000000 > 0]
    unnormalised = np.count_nonzero(words & 0x00F00000 == 0)
    both_signs = 0.2 * words.size < np.count_nonzero(words >> 31) < 0.8 * words.size
    if records.ibm and unnormalised > 0.01 * words.size:
        share = unnormalised / words.size
        stated, seen, sign = "ibm", "ieee", f"{share:.0%} are unnormalised, as if they were IEEE"
    elif not records.ibm and not unnormalised and both_signs and words.size > 1000:
        stated, seen, sign = "ieee", "ibm", "they have the bit patterns of IBM floats"
    else:
        return
    raise InputError(
        f"the header of {records.path} says {stated.upper()} floats, but {sign}; give "
        f"{option('sample_format', seen)}, or {option('sample_format', stated)} if it is right"
    )
