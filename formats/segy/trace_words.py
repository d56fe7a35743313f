"""What the headers say of each trace: its role, its component, its start and its scale."""

import dataclasses
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...core.axis import Axis
from ...core.errors import InputError
from ...core.messages import option
from ..corrections import AUXILIARY, DEAD, SEISMIC
from ..grid import HOLE, Grid, TraceIndices
from ..traces import batches
from .encoding import some_samples
from .headers import Trace
from .sampling import start_times
from .table import HeaderTable

WORDS = (
    Trace.TraceWeightingFactor,
    Trace.TransductionConstantMantissa,
    Trace.TransductionConstantPower,
    Trace.TransductionUnit,
)
# These are values of the trace identification code.
_DEAD = (2, 3)
_OTHER = -1  # It says only that the standard has no code for the trace.
_AUXILIARY = (*range(4, 11), *range(18, 25))
_COMPONENTS = (*range(11, 18), *range(26, 42))
_SU_COMPLEX_OR_PACKED = (*range(110, 116), 122, 201, 202)
_INTERPOLATED = 16_384  # Revision 2 adds this to the code of a trace that was interpolated.

_WIDEST_WEIGHTS = 64  # Weighting factors beyond this power of two are junk.
_WIDEST_STARTS = 32  # The common time axis is at most this many traces long.
_ON_A_SAMPLE = 0.01  # A start this near to a sample of the axis needs no interpolation.


@dataclass(frozen=True)
class Kinds:
    """The role of each trace, and the number of its component."""

    role: NDArray[np.int8]
    component: NDArray[np.int64]
    notes: tuple[str, ...]


def trace_kinds(table: HeaderTable) -> Kinds:
    """Read the trace identification codes."""
    code, records = table[Trace.TraceIdentificationCode], table.layout.records
    code = np.where(code >= _INTERPOLATED, code - _INTERPOLATED, code)
    if table.layout.file_header is None and np.isin(code, _SU_COMPLEX_OR_PACKED).any():
        raise InputError(
            f"{records.path} holds complex or packed traces, by their trid; turn them into real "
            f"ones, or if that word is junk give {_ignoring('trid')}"
        )
    role = np.select([np.isin(code, _DEAD), np.isin(code, _AUXILIARY)], [DEAD, AUXILIARY], SEISMIC)
    if ((role == SEISMIC) & (code != _OTHER)).any():
        role[code == _OTHER] = AUXILIARY
    notes = []
    if SEISMIC not in role:
        if some_samples(records).any():
            raise InputError(
                f"every trace of {records.path} is marked as dead or auxiliary (bytes 29-30), so "
                f"there is nothing to filter; if they are seismic, give {_ignoring('trid')}"
            )
        role[:] = SEISMIC
    elif marked := np.count_nonzero(role != SEISMIC):
        notes.append(
            f"{marked:,} traces are marked as dead or auxiliary (bytes 29-30), and pass unchanged "
            f"({_ignoring('trid')} filters them too)"
        )
    seismic = np.flatnonzero(role == SEISMIC)
    codes, numbers = np.unique(
        np.where(np.isin(code, _COMPONENTS), code, 1)[seismic], return_inverse=True
    )
    if len(codes) > 1:
        notes.append(
            f"each of the components {', '.join(map(str, codes))} (bytes 29-30) is filtered alone, "
            f"in that order ({_ignoring('trid')} takes them together)"
        )
    component = _all_components(role, seismic, numbers)
    return Kinds(role.astype(np.int8), component, tuple(notes))


def _all_components(role: NDArray, seismic: TraceIndices, numbers: NDArray) -> NDArray[np.int64]:
    """A dead trace has lost its code. It takes its turn if components alternate, else the last."""
    period = int(numbers.max()) + 1
    component = numbers[(np.cumsum(role == SEISMIC) - 1).clip(0)]
    turn = (np.cumsum(role != AUXILIARY) - 1) % period
    cycle = np.zeros(period, np.int64)
    cycle[turn[seismic]] = numbers
    return cycle[turn] if np.array_equal(cycle[turn[seismic]], numbers) else component


def blank_padding(table: HeaderTable, unnumbered: NDArray[np.bool_]) -> TraceIndices:
    """Those of the ``unnumbered`` traces that are all zero, and so only pad the file."""
    records, indices = table.layout.records, np.flatnonzero(unnumbered)
    blank = np.zeros(len(indices), bool)
    for part in batches(len(indices), records.nt):
        blank[part] = (records.read(indices[part]) == 0).all(axis=1)
    return indices[blank]


def trace_starts(
    table: HeaderTable, role: NDArray, time: Axis
) -> tuple[Axis, NDArray[np.float64] | None, list[str]]:
    """The common axis, each trace's start on it in samples if they differ, and a note of that."""
    seismic, records = role == SEISMIC, table.layout.records
    times = start_times(table, int(seismic.argmax()))
    earliest, latest = float(times[seismic].min()), float(times[seismic].max())
    time = dataclasses.replace(time, origin=earliest)
    if latest - earliest <= _ON_A_SAMPLE * time.step:
        return time, None, []
    span = (
        f"start at times from {earliest:g} to {latest:g} {time.unit}".strip() + " (bytes 109-110)"
    )
    if latest - earliest > _WIDEST_STARTS * records.nt * time.step:
        raise InputError(
            f"the traces of {records.path} {span}, too far apart to share an axis; split the file, "
            f"or give {_ignoring('delrt')} to leave them unshifted"
        )
    start = (times.clip(earliest, latest) - earliest) / time.step
    start = np.where(np.abs(start - start.round()) <= _ON_A_SAMPLE, start.round(), start)
    return (
        time,
        start,
        [f"traces {span}, and are aligned ({_ignoring('delrt')} stops that)"],
    )


def trace_scales(table: HeaderTable, role: NDArray) -> tuple[NDArray[np.float64] | None, list[str]]:
    """What turns each trace's stored values into true ones, if that differs between traces."""
    seismic, path = role == SEISMIC, table.layout.records.path
    scale, notes = np.ones(table.count), []
    power = table[Trace.TraceWeightingFactor]
    if np.ptp(power[seismic]):
        if (largest := np.abs(power[seismic]).max()) > _WIDEST_WEIGHTS:
            raise InputError(
                f"the weighting factors of {path} (bytes 169-170) reach {largest}, too much for a "
                f"power of two; if they are junk give {_ignoring('trwf')}"
            )
        scale[seismic] = 2.0 ** -power[seismic]
        notes.append(_undone("weighting factors (bytes 169-170)", "trwf"))
    # These bytes often hold a vendor's own words, so they count only if all of them make sense.
    mantissa = table[Trace.TransductionConstantMantissa][seismic]
    exponent, unit = (
        table[Trace.TransductionConstantPower][seismic],
        table[Trace.TransductionUnit][seismic],
    )
    valid = (mantissa != 0) & (np.abs(exponent) <= 20) & (unit >= 1) & (unit <= 9)
    if table.layout.revision and valid.all() and np.ptp(constant := mantissa * 10.0**exponent):
        scale[seismic] *= constant
        notes.append(_undone("transduction constants (bytes 205-210)", "205"))
    return (scale if notes else None), notes


def interval_notes(table: HeaderTable, role: NDArray, grid: Grid, time: Axis) -> list[str]:
    """Refuse traces of different intervals in one panel. Panels may differ, with a note."""
    interval = np.where(role == SEISMIC, table[Trace.TRACE_SAMPLE_INTERVAL], 0)
    given = interval[interval > 0]
    if not given.size or not np.ptp(given):
        return []
    span = f"from {given.min():g} to {given.max():g} µs (bytes 117-118)"
    for panel in grid.panels:
        values = interval[panel[panel != HOLE]]
        if len(np.unique(values[values > 0])) > 1:
            raise InputError(
                f"the sample intervals of {table.layout.records.path} run {span}; resample the "
                f"traces to one, or if those bytes are junk give {option('interval')}"
            )
    return [
        f"the panels' sample intervals run {span}; axes and limits take {time.step:g} s for all"
    ]


def _undone(what: str, word: str) -> str:
    return f"{what} vary by trace, and are undone for the filter ({_ignoring(word)} stops that)"


def _ignoring(word: str) -> str:
    return option("ignore_words", word)
