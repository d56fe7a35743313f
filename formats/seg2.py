"""SEG-2, which engineering seismographs write. ObsPy reads it, and it goes on as SEG-Y."""

import contextlib
import datetime
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.errors import InputError
from .extras import install_advice, optional_module
from .segy.conversion import from_headers, from_words, named_su, note_extended_interval
from .segy.headers import Trace
from .segy.sampling import best_scalar
from .segy.source import Segy
from .source import Location, Options, Variant
from .traces import Writer, check_memory

Strings = Mapping[str, Any]  # These are the keywords and texts of one trace, with the file's.

_COUNTS = {
    Trace.FieldRecord: "SHOT_SEQUENCE_NUMBER",
    Trace.TraceNumber: "CHANNEL_NUMBER",
    Trace.EnergySourcePoint: "SOURCE_STATION_NUMBER",
    Trace.CDP: "CDP_NUMBER",
    Trace.CDP_TRACE: "CDP_TRACE",
    Trace.NSummedTraces: "STACK",
}
_TRACE_TYPES = {"DEAD": 2, "TEST_DATA": 3, "UPHOLE": 5}  # These are SEG-Y's codes for them.
_DIRECTIONS = {"Z": 12, "Y": 13, "X": 14}
_METRES = {"CENTIMETERS": 0.01, "INCHES": 0.0254, "FEET": 0.3048}
_VOLTS = 2  # This is SEG-Y's code for the unit of a transduction constant.


class Seg2(Segy):
    """A SEG-2 file: one record, whose traces each carry a list of keywords and values."""

    accepts = ("gather_key", "ignore_geometry", "ignore_words", "components")

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        traces = _read(location.path)
        strings = [trace.stats.seg2 for trace in traces]
        for differing, values in {
            "length": {trace.stats.npts for trace in traces},
            "interval": {trace.stats.delta for trace in traces},
        }.items():
            if len(values) > 1:
                raise InputError(
                    f"the traces of the SEG-2 file {location.path} differ in {differing}, or it is "
                    "truncated; copy it again, or split it with obspy.read"
                )
        location.path = location.temporary("converted.sgy")
        samples = np.array([trace.data for trace in traces], np.float32)
        time = Axis(0, _numbers(strings, "SAMPLE_INTERVAL")[0, 0], "Time", "s")
        starts, text = _numbers(strings, "DELAY")[:, 0], _text(strings)
        from_words(location.path, samples, time, starts, _words(strings), text)
        super().__init__(location, ".sgy", options)
        self.suffix, self.description = suffix, f"SEG-2, {traces[0].data.dtype.name}"

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        if variant.endian == "little" and not named_su(path):
            yield from_headers(path, self._layout, self._first, self.time, "<")
            return
        note_extended_interval(path, 1e6 * self.time.step)
        with super().rewrite(path, variant) as write:
            yield write

    def converts_for(self, suffix: str) -> bool:
        return True


def _read(path: Path) -> Sequence[Any]:
    if not (seg2 := optional_module("obspy.io.seg2.seg2")):
        raise InputError(f"{path} is SEG-2, which is read through ObsPy; {install_advice('obspy')}")
    check_memory(path, 4 * path.stat().st_size)
    try:
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # ObsPy warns of delays and of makers' own keywords.
            return seg2.SEG2().read_file(file)
    except Exception as error:  # ObsPy lets errors of many types through.
        raise InputError(
            f"ObsPy cannot read the SEG-2 file {path} ({error!r}); copy it again if it is cut "
            "short, or export it as SEG-Y from the instrument's software"
        ) from None


def _numbers(strings: Sequence[Strings], keyword: str, count: int = 1) -> NDArray[np.float64]:
    """The first numbers after a keyword in each trace, with zeros for any that are absent."""
    values = np.zeros((len(strings), count))
    for row, own in zip(values, strings, strict=True):
        for k, word in enumerate(str(own.get(keyword, "")).split()[:count]):
            with contextlib.suppress(ValueError):
                row[k] = float(word.replace(",", "."))
    return np.nan_to_num(values, nan=0, posinf=0, neginf=0)


def _words(strings: Sequence[Strings]) -> dict[int, Any]:
    """The SEG-Y trace-header words for what the keywords say."""
    words: dict[int, Any] = {byte: _numbers(strings, key)[:, 0] for byte, key in _COUNTS.items()}
    words[Trace.TraceIdentificationCode] = [
        _TRACE_TYPES.get(own.get("TRACE_TYPE", ""))
        or _DIRECTIONS.get(own.get("REGISTRATION_DIRECTION", ""), 1)
        for own in strings
    ]
    return words | _geometry(strings) | _descaling(strings) | _date(strings[0])


def _geometry(strings: Sequence[Strings]) -> dict[int, Any]:
    """Coordinates and offsets in metres. A single number is a place along a line."""
    metres = _METRES.get(str(strings[0].get("UNITS")).upper(), 1)
    source, receiver = (
        metres * _numbers(strings, f"{end}_LOCATION", 3) for end in ("SOURCE", "RECEIVER")
    )
    for end in (source, receiver):  # Heights count from the datum.
        end[:, 2] += metres * _numbers(strings, "DATUM")[:, 0]
    places, place_scalar = best_scalar(np.stack([*source.T[:2], *receiver.T[:2]]), np.int32)
    heights, height_scalar = best_scalar(np.stack([source[:, 2], receiver[:, 2]]), np.int32)
    dx, dy, _ = (receiver - source).T
    return {
        **dict(
            zip((Trace.SourceX, Trace.SourceY, Trace.GroupX, Trace.GroupY), places, strict=True)
        ),
        Trace.SourceGroupScalar: place_scalar,
        Trace.CoordinateUnits: 1,
        Trace.SourceSurfaceElevation: heights[0],
        Trace.ReceiverGroupElevation: heights[1],
        Trace.ElevationScalar: height_scalar,
        Trace.offset: np.rint(np.hypot(dx, dy) * (1 if dy.any() else np.sign(dx))),
    }


def _descaling(strings: Sequence[Strings]) -> dict[int, Any]:
    """The transduction constant in volts, for one shot of those that each trace is the sum of."""
    shots = np.maximum(_numbers(strings, "STACK")[:, 0], 1)
    volts = 1e-3 * _numbers(strings, "DESCALING_FACTOR")[:, 0] / shots
    if not volts.all():
        return {}
    power = np.floor(np.log10(np.abs(volts))) - 7
    return {
        Trace.TransductionConstantMantissa: np.rint(volts / 10**power),
        Trace.TransductionConstantPower: power,
        Trace.TransductionUnit: _VOLTS,
    }


def _date(strings: Strings) -> dict[int, Any]:
    text = f"{strings.get('ACQUISITION_DATE')} {strings.get('ACQUISITION_TIME')}"
    for pattern in ("%d %b %Y %H %M %S", "%d %m %Y %H %M %S"):
        with contextlib.suppress(ValueError):
            when = datetime.datetime.strptime(" ".join(re.findall(r"\w+", text)[:6]), pattern)
            return {
                Trace.YearDataRecorded: when.year,
                Trace.DayOfYear: when.timetuple().tm_yday,
                Trace.HourOfDay: when.hour,
                Trace.MinuteOfHour: when.minute,
                Trace.SecondOfMinute: when.second,
            }
    return {}


def _text(strings: Sequence[Strings]) -> list[str]:
    """Lines for the text header: the keywords that are the same in every trace."""
    shared = {k: v for k, v in strings[0].items() if all(own.get(k) == v for own in strings)}
    lines = (f"{k} {' '.join(v) if isinstance(v, list) else v}" for k, v in shared.items())
    return ["FROM SEG-2. COORDINATES ARE IN METRES. ITS KEYWORDS WERE:", *lines]
