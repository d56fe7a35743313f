"""Choose a file's geometry: as the options say, or by what its trace headers show."""

import contextlib
import dataclasses
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...core.axis import Axis
from ...core.errors import InputError
from ...core.messages import option
from ..corrections import DEAD, SEISMIC
from ..grid import Grid
from ..source import Options
from . import patterns
from .geometry import HeaderValues, all_differ, pairs, regular
from .headers import TRACE_HEADER_BYTES, Su, Trace, Word, find_word, sized
from .lattice import lattice_places
from .patterns import count_distinct, line_numbers, varies
from .placement import MOST_REPEATS, Placement
from .sampling import decimal, scaled, su_floats
from .table import HeaderTable
from .trace_words import Kinds, blank_padding

_STANDARD = Trace.INLINE_3D, Trace.CROSSLINE_3D
_USUAL_PAIRS: list[tuple[Word, Word]] = [
    (9, 21),
    (17, 13),
    (221, 21),
    (5, 21),
    (17, 21),
    (221, 225),
]
_COORDINATES = [(181, 185), (73, 77), (81, 85), _STANDARD]
_GATHER_KEYS = {
    "fldr": Trace.FieldRecord,
    "ep": Trace.EnergySourcePoint,
    "cdp": Trace.CDP,
    "offset": Trace.offset,
    "sx": Trace.SourceX,
    "gx": Trace.GroupX,
    "189": Trace.INLINE_3D,
    "193": Trace.CROSSLINE_3D,
}
_WORDS = {*np.ravel([*_USUAL_PAIRS, *_COORDINATES]).tolist(), *_GATHER_KEYS.values()}
_WORDS |= {Trace.TraceNumber, Trace.CDP_TRACE, Trace.SourceGroupScalar, Trace.NStackedTraces}

_SMALLEST_GATHER = 3
_PLAIN_GATHER = 12  # Shorter runs of a word also occur in stacks, which inherit their headers.
_HINT_TRACES = 20_000


def geometry_words(options: Options) -> set[Word]:
    """The words that choosing the geometry may need."""
    lines_given = options.inline_byte is not None or options.crossline_byte is not None
    if lines_given + (options.gather_key is not None) + options.ignore_geometry > 1:
        raise InputError(
            f"give only one of the line-number bytes, {option('gather_key')} and "
            f"{option('ignore_geometry')}"
        )
    key = [] if options.gather_key is None else [find_word(options.gather_key, "gather_key")]
    return {*_WORDS, *_line_words(options), *key}


def choose_grid(table: HeaderTable, kinds: Kinds, options: Options) -> Grid:
    """The grid that the options ask for, or else the one that the headers show."""
    if options.ignore_geometry:
        return _because(Placement(table, kinds).line(), "as asked")
    if options.gather_key is not None:
        word, label = find_word(options.gather_key, "gather_key"), str(options.gather_key)
        label = f"byte {word}" if label[0].isdecimal() else label
        return _because(Placement(table, kinds).gathers(table[word], label), "as asked")
    y, x = _line_words(options)
    evidence = _Evidence(table, _without_padding(table, kinds, y, x))
    if options.inline_byte is None and options.crossline_byte is None:
        return evidence.best()
    if table.count > 1 and not (varies(evidence.word(y)) or varies(evidence.word(x))):
        raise InputError(
            f"bytes {y} and {x} of {table.layout.records.path} are the same in every trace; give "
            f"the bytes of its line numbers, or none to have them found"
            + _bracketed(evidence.hints((y, x)))
        )
    return evidence.numbered(y, x)


def _line_words(options: Options) -> tuple[Word, Word]:
    """The words of the inline and crossline numbers. Two that are two bytes apart are that long."""
    y, x = (
        usual if (given := getattr(options, name)) is None else find_word(given, name)
        for name, usual in zip(("inline_byte", "crossline_byte"), _STANDARD, strict=True)
    )
    if isinstance(y, int) and isinstance(x, int) and abs(y - x) == 2:
        return sized(y, 2), sized(x, 2)
    return y, x


def _without_padding(table: HeaderTable, kinds: Kinds, y: Word, x: Word) -> Kinds:
    """All-zero traces that lack the numbers which the others have are dead, even if unmarked."""
    role = kinds.role.copy()
    for first, second in ((y, x), _COORDINATES[0], _USUAL_PAIRS[0]):
        unnumbered = (table[first] == 0) & (table[second] == 0)
        if not unnumbered[role == SEISMIC].all():
            if np.count_nonzero(unnumbered) > 1 or (table[first] != 0).sum() == table.count - 1:
                role[blank_padding(table, unnumbered & (role == SEISMIC))] = DEAD
            break
    return dataclasses.replace(kinds, role=role)


def _because(grid: Grid, reason: str, *overrides: str) -> Grid:
    """The grid with its reason. A choice that an option ``overrides`` is worth a note too."""
    notes = (f"taken as {grid.summary()}: {reason}{_bracketed(overrides)}",) if overrides else ()
    return dataclasses.replace(grid, reason=reason, notes=(*notes, *grid.notes))


def _bracketed(remarks: Sequence[str]) -> str:
    return f" ({'; '.join(remarks)})" if remarks else ""


class _Evidence:
    """The headers of the seismic traces of one component, and the geometries that they support."""

    def __init__(self, table: HeaderTable, kinds: Kinds) -> None:
        self._table, self._place = table, Placement(table, kinds)
        seismic = kinds.role == SEISMIC
        self._examined = seismic & (
            kinds.component == np.bincount(kinds.component[seismic]).argmax()
        )
        self._su = su_floats(table)
        self._y, self._x = (self._numbers(byte)[self._examined] for byte in _STANDARD)
        self._is_numbered = not self._su and (varies(self._y) or varies(self._x))

    def word(self, byte: Word) -> HeaderValues:
        """A word of the traces that serve as evidence."""
        return self._table[byte][self._examined]

    def best(self) -> Grid:
        """The geometry of the first rule that fits. The manual's table has the same rows."""
        rules = (
            self._standard_cube,
            self._offset_cubes,
            self._gathers_by_offset,
            self._line_on_the_map,
            self._cube,
            self._lattice,
            self._refuse_standard_cube,
            self._numbered_line,
            self._gathers_by_number,
            self._refuse_unsorted,
            self._path,
        )
        return next(filter(None, (rule() for rule in rules)), None) or self._plain_line()

    def numbered(self, y: Word, x: Word, *overrides: str) -> Grid:
        """The grid of the line numbers in these words."""
        try:
            grid = self._place.numbered(self._numbers(y), self._numbers(x))
        except InputError as error:
            hints = _bracketed(self.hints((y, x)))
            raise InputError(f"{self._table.layout.records.path}: {error}{hints}") from None
        return _because(grid, f"bytes {y} and {x} hold line numbers", *overrides)

    def hints(self, tried: tuple[Word, Word]) -> list[str]:
        """A remark with the options for any other cube that the first headers suggest."""
        count = min(self._table.count, _HINT_TRACES)
        examined = self._examined[:count]
        if not examined.any():
            return []
        long = list(range(1, TRACE_HEADER_BYTES, 4))
        short = [sized(byte, 2) for byte in range(Su.D1, TRACE_HEADER_BYTES, 2)]
        table = HeaderTable(self._table.layout, [*long, *short], (), count)
        for words in (long, short):
            if found := patterns.line_number_bytes({w: table[w][examined] for w in words}):
                break
        usual = [pair for pair in found if pair in _USUAL_PAIRS]
        pairs_to_try = sorted(usual, key=_USUAL_PAIRS.index) or found
        options = [_line_options(*pair) for pair in pairs_to_try if pair != tried][:2]
        return [f"its headers suggest {', or '.join(options)} for a cube"] if options else []

    def _numbers(self, word: Word) -> HeaderValues:
        return line_numbers(self._table[word])

    def _has_standard_cube(self) -> bool:
        """Whether bytes 189 and 193 cover an area, or number the bins of a prestack line."""
        y, x = self._y, self._x
        return self._is_numbered and (not patterns.is_path(y, x) or self._is_prestack_line(y, x))

    def _standard_cube(self) -> Grid | None:
        """Line numbers in the standard's bytes, if they make a grid."""
        with contextlib.suppress(InputError):
            return self.numbered(*_STANDARD) if self._has_standard_cube() else None
        return None

    def _refuse_standard_cube(self) -> Grid | None:
        """Those numbers make no grid, and no other words have shown one. This says why."""
        return self.numbered(*_STANDARD) if self._has_standard_cube() else None

    def _is_stack(self) -> bool:
        """Whether every trace has a CDP of its own."""
        return all_differ(self.word(Trace.CDP))

    def _was_stacked(self) -> bool:
        """Whether the traces are plainly a stack, whatever words they keep from their shots.

        Each has its own CDP, in order. Some recorders number every trace so. A stack therefore
        needs two more signs of these three: a fold, no offsets, and midpoints that always move on.
        """
        steps = np.diff(self.word(Trace.CDP))
        in_order = (steps > 0).all() or (steps < 0).all()
        source, receiver = (self._points(*pair) for pair in _COORDINATES[1:3])
        moves = np.diff(source + receiver)
        moves_on = ((moves * moves.sum().conjugate()).real > 0).all()
        has_a_fold = np.median(self.word(Trace.NStackedTraces)) > 1
        signs = has_a_fold, not varies(self.word(Trace.offset)), moves_on
        return bool(in_order and np.count_nonzero(signs) >= 2)

    def _is_prestack_line(self, y: HeaderValues, x: HeaderValues) -> bool:
        if (varies(y) and varies(x)) or self._is_stack():
            return False
        place = pairs(y, x)
        repeated = place.max() + 1 < (1 - MOST_REPEATS) * len(place)
        return bool(repeated and all_differ(pairs(place, self.word(Trace.offset))))

    def _offset_cubes(self) -> Grid | None:
        """Line numbers in the usual other bytes, with each bin at several offsets."""
        y, x, offset = (self.word(byte) for byte in (*_USUAL_PAIRS[0], Trace.offset))
        prestack = varies(offset) and pairs(y, x).max() < len(y) / 2
        if prestack and patterns.fills_a_cube(y, x, offset):
            return self._other_cube(*_USUAL_PAIRS[0])
        return None

    def _gathers_by_offset(self) -> Grid | None:
        """Gathers through which the offset sweeps, or common-offset ones where the CDP does."""
        if self._was_stacked():
            return None
        shortest = _PLAIN_GATHER if self._is_stack() else _SMALLEST_GATHER
        found = {}
        for name, byte in _GATHER_KEYS.items():
            key = self.word(byte)
            run = patterns.typical_run(key)
            if name == "offset":
                if run >= _PLAIN_GATHER and patterns.sweeps(self.word(Trace.CDP), key):
                    found[name] = run
            elif run >= shortest and self._spreads(key):
                found[name] = run
        if not found:
            return None
        name = min(found, key=found.__getitem__)
        moving = "the CDP" if name == "offset" else "the offset"
        return self._gathers(name, f"{moving} sweeps through each run of one {_named(name)}")

    def _spreads(self, key: HeaderValues) -> bool:
        source, receiver = (self._points(*pair) for pair in _COORDINATES[1:3])
        fixed_source = source.any() and not np.diff(source)[np.diff(key) == 0].any()
        from_places = fixed_source and patterns.sweeps(np.abs(receiver - source), key)
        return bool(from_places or patterns.sweeps(self.word(Trace.offset), key))

    def _line_on_the_map(self) -> Grid | None:
        """CDP coordinates that lead along a line, whatever grid the other words would make."""
        if self._su or not patterns.is_line(self._points(*_COORDINATES[0])):
            return None
        reason = "the coordinates in bytes 181 and 185 lead along a line"
        return self._numbered_line() or _because(self._place.line(), reason)

    def _cube(self) -> Grid | None:
        """Line numbers in other common bytes, unless those count the channels of shot records."""
        channel, record = self.word(Trace.TraceNumber), self.word(Trace.FieldRecord)
        for y, x in _USUAL_PAIRS:
            slow, fast = (self._numbers(byte)[self._examined] for byte in (y, x))
            if not patterns.fills_a_cube(slow, fast):
                continue
            if x == Trace.TraceNumber:
                like_shots = varies(record) and pairs(record, slow).max() < count_distinct(slow)
            else:  # A spread rolls along the CDPs, while a cube's bins stay in their columns.
                rolls = pairs(channel, fast).max() >= 1.5 * count_distinct(fast)
                like_shots = rolls and patterns.sweeps(channel, slow)
            in_order = max(map(patterns.typical_run, (slow, fast))) > 1
            if not like_shots and (in_order or not varies(self.word(Trace.offset))):
                return self._other_cube(y, x)
        return None

    def _other_cube(self, y: Word, x: Word) -> Grid:
        gathers = f"{option('gather_key')} makes gathers"
        return self.numbered(y, x, f"as {_line_options(y, x)} would", gathers)

    def _points(self, east: int, north: int, everyone: bool = False) -> NDArray[np.complex128]:
        def coordinate(byte: int) -> NDArray:
            values, override = self._table[byte], self._table.override(byte)
            values = scaled(values, self._table[Trace.SourceGroupScalar])
            return values if override is None else np.where(override != 0, override, values)

        points = coordinate(east) + 1j * coordinate(north)
        return points if everyone else points[self._examined]

    def _lattice(self) -> Grid | None:
        """A cube whose bins are known only by their coordinates."""
        seismic = self._place.role == SEISMIC
        for east, north in _COORDINATES[1:3] if self._su else _COORDINATES:
            points = self._points(east, north, everyone=True)
            own = points[self._examined]
            if len(np.unique(own)) < (1 - MOST_REPEATS) * len(own):
                continue
            places = lattice_places(points[seismic])
            if places and patterns.fills_a_cube(*(p[self._examined[seismic]] for p in places)):
                numbers = np.zeros((2, len(points)), np.int64)
                numbers[:, seismic] = places
                reason = f"the coordinates in bytes {east} and {north} lie on a regular grid"
                return _because(self._place.numbered(*numbers), reason, _other_options())
        return None

    def _gathers_by_number(self) -> Grid | None:
        """Gathers that only their record numbers show."""
        if self._was_stacked():
            return None
        counters = [self.word(byte) for byte in (Trace.TraceNumber, Trace.CDP_TRACE)]
        keys = ["fldr", "ep", "cdp", *(["193"] if self._su else [])]
        for name in keys:
            key = self.word(_GATHER_KEYS[name])
            counted, stack = any(patterns.sweeps(c, key) for c in counters), self._is_stack()
            shortest = _SMALLEST_GATHER if counted and not stack else _PLAIN_GATHER
            if patterns.typical_run(key) >= shortest and (counted or not stack):
                hints = self.hints(_STANDARD) if name != "193" else []
                return self._gathers(name, f"the traces come in runs of one {_named(name)}", *hints)
        return None

    def _gathers(self, name: str, reason: str, *hints: str) -> Grid:
        key, own = self._table[_GATHER_KEYS[name]], self.word(_GATHER_KEYS[name])
        if patterns.run_numbers(own)[-1] + 1 == count_distinct(own):
            grid = self._place.gathers(key, name if name.isalpha() else f"byte {name}")
        else:  # A number comes again later, as when files were joined, so each run is a gather.
            seismic = self._place.role == SEISMIC
            runs = 1 + patterns.run_numbers(key[seismic])
            grid = self._place.gathers(runs[(np.cumsum(seismic) - 1).clip(0)], "Gather")
        overrides = f"{option('gather_key')} or {option('ignore_geometry', True)} overrides this"
        return _because(grid, reason, overrides, *hints)

    def _refuse_unsorted(self) -> None:
        """Prestack traces in no order, which only the user can sort into gathers."""
        record, cdp, offset = map(self.word, (Trace.FieldRecord, Trace.CDP, Trace.offset))
        repeated = all(1 < count_distinct(w) <= len(w) / _SMALLEST_GATHER for w in (record, cdp))
        scattered = max(map(patterns.typical_run, (record, cdp))) < _SMALLEST_GATHER
        if repeated and scattered and varies(offset):
            raise InputError(
                f"{self._table.layout.records.path} holds several shots and CDPs, in no order of "
                f"gathers; give {option('gather_key', 'fldr')} or {option('gather_key', 'cdp')}, "
                f"or {option('ignore_geometry', True)}"
            )

    def _numbered_line(self) -> Grid | None:
        """One inline or crossline, in which a missing number is a missing trace."""
        y, x = self._y, self._x
        if not self._is_numbered or (varies(y) and varies(x)) or not all_differ(y + x):
            return None
        if np.diff(np.sort(regular(y + x)[0])).min() > 1:  # Rounded coordinates count no traces.
            return None
        try:
            return self.numbered(*_STANDARD)
        except InputError:  # The numbers are too far apart to count traces.
            return None

    def _path(self) -> Grid | None:
        """A line across the map, in the file's order unless that jumps about."""
        y, x = self._y, self._x
        if not self._is_numbered:
            return None

        def length(order: NDArray) -> float:
            return float(np.hypot(np.diff(y[order]), np.diff(x[order])).sum())

        rank = None
        for byte, numbers in zip(_STANDARD, (y, x), strict=True):
            if all_differ(numbers) and 3 * length(np.argsort(numbers)) < length(np.arange(len(y))):
                rank = self._numbers(byte)
        reason = "bytes 189 and 193 follow a path, and cover no area"
        return _because(self._place.line(rank), reason, _other_options(), *self.hints(_STANDARD))

    def _plain_line(self) -> Grid:
        axis = None
        if self._su and not varies(self.word(Su.D2)) and self.word(Su.D2).any():
            f2, d2 = (decimal(self._su[byte][self._examined.argmax()]) for byte in (Su.F2, Su.D2))
            axis = Axis(f2, d2, "Position") if np.isfinite([f2, d2]).all() else None
        reason = "the usual header words show no line numbers, grid of coordinates or gathers"
        return _because(self._place.line(axis=axis), reason, *self.hints(_STANDARD))


def _named(key: str) -> str:
    return key if key.isalpha() else f"value in byte {key}"


def _line_options(*words: Word) -> str:
    y, x = (word if isinstance(word, int) else str(word) for word in words)
    return f"{option('inline_byte', y)} {option('crossline_byte', x)}"


def _other_options() -> str:
    names = option("inline_byte"), option("gather_key"), option("ignore_geometry", True)
    return "{}, {} or {} overrides this".format(*names)
