"""New SEG-Y and SU files, for data that comes from another format."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core import __version__
from ...core.axis import Axis
from ...core.errors import InputError
from ...core.messages import note, option
from ..grid import TraceIndices
from ..traces import Records, Writer
from .headers import (
    FILE_HEADER_BYTES,
    GUESSED_INTERVAL,
    IEEE,
    LARGEST_WORD,
    SEGY_DEPTH,
    SU_DEPTH,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    Binary,
    Headers,
    Revision2,
    Su,
    Trace,
    put,
    swapped,
    trace_word,
    word_type,
)
from .layout import FileLayout
from .sampling import SCALARS, best_scalar, scaled, su_floats
from .table import HeaderTable

_MICROSECONDS = {"s": 1e6, "sec": 1e6, "ms": 1e3, "us": 1.0, "µs": 1.0, "ns": 1e-3}
_THOUSANDTHS = {"m": 1e3, "km": 1e6, "ft": 1e3, "kft": 1e6}  # By custom, depths are stored so.
_METRES, _FEET = 1, 2  # These are the codes of the measurement system.
_LARGEST_SIGNED = 2**15 - 1  # Before revision 2, no word of two bytes holds more.
_ENSEMBLE_BYTES = 64 << 20  # The first ensemble is sought in so many bytes.
_SU_OWN_WORDS = slice(Su.D1 - 1, 212)
_LINE_NUMBERS = "INLINE NUMBER IN BYTES 189-192, CROSSLINE NUMBER IN BYTES 193-196"


@dataclass(frozen=True)
class _Sampling:
    """An axis in SEG-Y's units: its interval in µs and its start in ms, or their like in depth."""

    interval: float
    start: float
    depth: bool
    feet: bool

    @classmethod
    def of(cls, axis: Axis) -> "_Sampling":
        unit = axis.unit.lower()
        depth = unit in _THOUSANDTHS or (
            axis.label.lower() == "depth" and unit not in _MICROSECONDS
        )
        by_size = 1e6 if axis.step < 0.1 else 1e3
        scale = (_THOUSANDTHS if depth else _MICROSECONDS).get(unit, by_size)
        if unit and unit not in _MICROSECONDS | _THOUSANDTHS:
            note(f"SEG-Y and SU know times and depths, so the unit {axis.unit} is lost")
        interval = float(f"{axis.step * scale:.7g}")
        if axis == Axis() or interval <= 0:
            note(
                "no sample interval that SEG-Y can hold is known, so 4 ms is written "
                f"(reading with {option('interval')} sets it)"
            )
            interval = GUESSED_INTERVAL
        return cls(interval, axis.origin * scale / 1000, depth, unit.endswith("ft"))

    @property
    def fits_a_word(self) -> bool:
        """Whether the standard header word holds the interval."""
        return self.interval == round(self.interval) <= LARGEST_WORD

    @property
    def word(self) -> int:
        """The nearest interval that the standard header word holds."""
        return min(max(round(self.interval), 1), LARGEST_WORD)


def named_su(path: Path) -> bool:
    """Whether the name says SU."""
    return path.suffix.lower() == ".su"


def note_extended_interval(path: Path, microseconds: float) -> None:
    """Say so if a new SEG-Y file needs more than the standard word for this interval."""
    sampling = _Sampling(float(f"{microseconds:.7g}"), 0, depth=False, feet=False)
    if not (sampling.fits_a_word or named_su(path)):
        note(
            f"only revision 2 of SEG-Y holds an interval of {microseconds:g} µs, so older "
            f"programs will read {sampling.word}"
        )


def from_words(
    path: Path,
    samples: NDArray,
    time: Axis,
    starts: NDArray,
    words: dict[int, Any],
    text: list[str],
) -> None:
    """Write one record as SEG-Y, with these words in metres, starts in seconds, and text."""
    sampling, counted = _Sampling.of(time), 1 + np.arange(len(samples))
    binary = {Binary.Traces: len(samples), Binary.MeasurementSystem: _METRES}
    records = _new_file(path, len(samples), samples.shape[1], sampling, ">", binary, text)
    headers = np.zeros((len(samples), TRACE_HEADER_BYTES), np.uint8)
    counts = dict.fromkeys((Trace.TRACE_SEQUENCE_LINE, Trace.TRACE_SEQUENCE_FILE), counted)
    _put_words(headers, records, counts | words)
    _put_sampling(headers, records, sampling)
    _put_starts(headers, records, sampling, 1000 * starts, floats=False)
    records.write(counted - 1, samples, headers)


def swapped_su(path: Path, layout: FileLayout, order: str) -> Writer:
    """Start a copy of an SU file in the other byte order."""
    like = layout.records
    records = Records(path, 0, like.count, like.nt, np.dtype(order + "f4"), TRACE_HEADER_BYTES)
    records.create()
    return lambda k, samples: records.write(k, samples, swapped(like.headers(k), as_su=True))


def from_headers(
    path: Path, layout: FileLayout, first: HeaderTable, time: Axis, order: str
) -> Writer:
    """Start an SU file with the trace headers of a SEG-Y file, or the reverse."""
    like, sampling = layout.records, _Sampling.of(time)
    note_extended_interval(path, sampling.interval)
    records = _new_file(path, like.count, like.nt, sampling, order, {Binary.Traces: _fold(layout)})
    own_words = su_floats(first) is not None
    if like.header_bytes > TRACE_HEADER_BYTES or like.end < like.path.stat().st_size:
        note("additional trace headers, and bytes after the last trace, are lost in the conversion")
    if own_words:
        note("SEG-Y has other words in bytes 181-212, so SU's d2, f2 and the like are lost")
    # SU needs its own words only for a sampling that the standard ones cannot hold.
    needs_floats = named_su(path) and (sampling.depth or not sampling.fits_a_word)
    if needs_floats:
        note(
            "SU keeps this sampling in bytes 181-212, so the line numbers and CDP X and Y are lost"
        )

    def write(indices: TraceIndices, samples: NDArray) -> None:
        headers = layout.headers(indices)[:, :TRACE_HEADER_BYTES]
        delay, scalar = (
            trace_word(headers, byte, layout.order)
            for byte in (Trace.DelayRecordingTime, Trace.ScalarTraceHeader)
        )
        starts = scaled(delay, scalar)
        if own_words:
            f1 = trace_word(headers, Su.F1, layout.order).astype(np.int32).view(np.float32)
            starts = np.where(f1 == 0, starts, f1.astype(float) * (1 if sampling.depth else 1000))
        if order != layout.order:
            headers = swapped(headers)
        if own_words or needs_floats:
            headers[:, _SU_OWN_WORDS] = 0
        _put_sampling(headers, records, sampling)
        if (starts != delay).any() or needs_floats:
            _put_starts(headers, records, sampling, starts, floats=needs_floats)
        records.write(indices, samples, headers)

    return write


def from_axes(path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], order: str) -> Writer:
    """Start a file for an array. Its axes before time are offset, inline and crossline."""
    *outer, nt = shape
    sampling = _Sampling.of(axes[-1])
    note_extended_interval(path, sampling.interval)
    in_feet = any(axis.unit.lower().endswith("ft") for axis in axes)
    # An ensemble is a bin, with its trace at each offset.
    binary = {
        Binary.Traces: math.prod(outer[:-2]),
        Binary.MeasurementSystem: _FEET if in_feet else _METRES,
    }
    records = _new_file(path, math.prod(outer), nt, sampling, order, binary)
    # An array that lacks an axis of offsets, inlines or crosslines has one of each.
    *offsets, inlines, crosslines = [1, 1, *outer]
    lengths = [math.prod(offsets), inlines, crosslines]
    padded_axes = [Axis(), Axis(), Axis(), *axes[:-1]][-3:]
    numbers = list(map(_numbering, lengths, padded_axes))
    x_axis, lost = (
        padded_axes[-1],
        [a for a, n in zip(padded_axes, lengths, strict=True) if not _whole(n, a)],
    )
    su_section = named_su(path) and records.count == crosslines
    if lost := [axis for axis in lost if axis != Axis() and not (su_section and axis is x_axis)]:
        described = " and ".join(
            f"{a.label or 'an axis'} from {a.origin:g} by {a.step:g}" for a in lost
        )
        note(f"line numbers are whole, so {described} is numbered from 1")

    def write(indices: TraceIndices, samples: NDArray) -> None:
        headers = np.zeros((len(indices), TRACE_HEADER_BYTES), np.uint8)
        places = np.unravel_index(indices, lengths)
        offset, inline, crossline = (a[p] for a, p in zip(numbers, places, strict=True))
        words: dict[int, Any] = {
            Trace.TRACE_SEQUENCE_LINE: places[-1] + 1,
            Trace.TRACE_SEQUENCE_FILE: indices + 1,
            Trace.TraceIdentificationCode: 1,
            Trace.offset: offset if lengths[0] > 1 else 0,
        }
        if named_su(path):  # SU would take line numbers in bytes 189 and 193 for floats.
            words |= {Trace.FieldRecord: inline, Trace.CDP: crossline}
            if su_section and x_axis != Axis():
                put(headers, Su.D2, order + "f4", x_axis.step)
                put(headers, Su.F2, order + "f4", x_axis.origin)
        else:
            words |= {Trace.INLINE_3D: inline, Trace.CROSSLINE_3D: crossline}
        _put_words(headers, records, words)
        _put_sampling(headers, records, sampling)
        _put_starts(headers, records, sampling, np.array([sampling.start]), floats=named_su(path))
        records.write(indices, samples, headers)

    return write


def _fold(layout: FileLayout) -> int:
    """The traces in the first ensemble: those at the start with one record number, or one CDP."""
    count = min(layout.records.count, 1 + _ENSEMBLE_BYTES // layout.records.width)
    headers = layout.headers(np.arange(count))
    words = (trace_word(headers, byte, layout.order) for byte in (Trace.FieldRecord, Trace.CDP))
    runs = [int(np.cumprod(word == word[0]).sum()) for word in words if word[0]]
    return max(runs, default=1)


def _whole(length: int, axis: Axis) -> bool:
    """Whether the axis's coordinates can serve as line numbers."""
    ends = np.array([axis.origin, axis.origin + axis.step * (length - 1)], float)
    whole = float(axis.origin).is_integer() and (length == 1 or float(axis.step).is_integer())
    return bool(axis != Axis() and axis.step and whole and np.abs(ends).max() < 2**31)


def _numbering(length: int, axis: Axis) -> NDArray:
    counted = np.arange(length)
    return axis.origin + axis.step * counted if _whole(length, axis) else counted + 1


def _new_file(
    path: Path,
    count: int,
    nt: int,
    sampling: _Sampling,
    order: str,
    binary: dict[int, int],
    lines: Sequence[str] = (_LINE_NUMBERS,),
) -> Records:
    """Make a SEG-Y file with these words and lines in its headers, or an SU file."""
    if nt > LARGEST_WORD and named_su(path):
        raise InputError(
            f"an SU file holds {LARGEST_WORD:,} samples a trace, not {nt:,}; write .sgy or .npy"
        )
    if named_su(path):
        return Records(path, 0, count, nt, np.dtype(order + "f4"), TRACE_HEADER_BYTES).create()
    is_small = max(nt, sampling.word, *binary.values()) <= _LARGEST_SIGNED
    revision = 1 if sampling.fits_a_word and order == ">" and is_small else 2
    cards = {
        1: f"WRITTEN BY SEISQUIET {__version__}",
        **dict(enumerate(lines, start=2)),
        39: "SEG Y REV1" if revision == 1 else "SEG-Y_REV2.0",
        40: "END TEXTUAL HEADER",
    }
    text = "".join(f"C{k:2} {cards.get(k, ''):76.76}" for k in range(1, 41))
    header = np.zeros(FILE_HEADER_BYTES, np.uint8)
    header[:TEXT_BYTES] = list(text.encode("cp037", "replace"))
    words = {Binary.Interval: sampling.word, Binary.Samples: nt, Binary.Format: IEEE}
    words |= {Binary.TraceFlag: 1, **binary}
    if sampling.depth:
        words[Binary.MeasurementSystem] = _FEET if sampling.feet else _METRES
    for byte, value in words.items():
        put(header, byte, order + "u2", _in_a_word(value))
    put(header, Binary.SEGYRevision, "u1", revision)
    if revision == 2:
        put(header, Binary.ExtSamples, order + "i4", nt if nt > _LARGEST_SIGNED else 0)
        put(header, Revision2.INTERVAL, order + "f8", sampling.interval)
        put(header, Revision2.ORDER_MARK, order + "u4", 0x01020304)
    records = Records(
        path, FILE_HEADER_BYTES, count, nt, np.dtype(order + "f4"), TRACE_HEADER_BYTES
    )
    return records.create(header.tobytes())


def _in_a_word(count: int) -> int:
    """The count, or zero for one that only an extended word can hold."""
    return count if count <= LARGEST_WORD else 0


def _put_words(headers: Headers, records: Records, words: dict[int, Any]) -> None:
    for byte, values in words.items():
        put(headers, byte, records.stored.str[0] + word_type(byte), values)


def _put_sampling(headers: Headers, records: Records, sampling: _Sampling) -> None:
    count = _in_a_word(records.nt)
    words = {Trace.TRACE_SAMPLE_COUNT: count, Trace.TRACE_SAMPLE_INTERVAL: sampling.word}
    _put_words(headers, records, words)
    if sampling.depth:
        code = trace_word(headers, Trace.TraceIdentificationCode, records.stored.str[0])
        depth = SU_DEPTH if named_su(records.path) else SEGY_DEPTH
        code = np.where(np.isin(code, (0, 1, SU_DEPTH, SEGY_DEPTH)), depth, code)
        _put_words(headers, records, {Trace.TraceIdentificationCode: code})


def _put_starts(
    headers: Headers, records: Records, sampling: _Sampling, starts: NDArray, floats: bool
) -> None:
    """Write the starts, in ms, with the scalar that holds them best, or as SU's ``floats``."""
    words, scalar = best_scalar(starts, np.int16, [1] if floats else SCALARS)
    rounded = not np.allclose(scaled(words, np.array(scalar)), starts, rtol=1e-6, atol=1e-9)
    _put_words(
        headers,
        records,
        {Trace.DelayRecordingTime: words, Trace.ScalarTraceHeader: scalar * (scalar != 1)},
    )
    if floats and (sampling.depth or rounded or not sampling.fits_a_word):
        per_unit = 1 if sampling.depth else 1000
        put(headers, Su.D1, records.stored.str, sampling.interval / 1000 / per_unit)
        put(headers, Su.F1, records.stored.str, starts / per_unit)
    elif rounded:
        note("the headers cannot hold the first sample's time or depth exactly, so it is rounded")
    elif scalar != 1 and named_su(records.path):
        note("SU's programs do not apply the time scalar (bytes 215-216) that the start times need")
