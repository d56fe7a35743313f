"""A matrix of numbers as text, such as CSV. By custom, time runs down the rows.

An output keeps the input's header, its columns of times and its way of writing a table.
"""

import contextlib
import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.errors import InputError
from ..core.orientation import matches, time_last
from .grid import Grid
from .source import Arrangement, Location, Options, Source, Variant
from .text_table import TextTable, is_even
from .time_axis import FIRST, Label
from .times import TIME_VECTOR, in_seconds, line_through, unit_in
from .traces import ArrayTraces, Writer

_SEPARATORS = {".csv": ",", ".tsv": "\t"}  # Any other new file has spaces.


class Text(Source):
    """A table, which is loaded whole.

    An evenly spaced column is an axis, and no trace, if it comes first or is named as time.
    """

    accepts = ("time_axis",)

    def __init__(self, location: Location, suffix: str, options: Options) -> None:
        super().__init__(location, suffix, options)
        self._table = table = TextTable(self.path)
        columns = table.numbers.T
        even = [is_even(column) for column in columns]
        first = even.index(False) if False in even else 0
        named = (
            k for k, is_so in enumerate(even) if is_so and matches(TIME_VECTOR, table.heading(k))
        )
        axes = sorted({*range(first), *named})
        self._columns = np.delete(np.arange(len(columns)), axes)
        if not self._columns.size:
            raise InputError(f"{self.name} holds times but no trace; add a column for each trace")
        matrix = table.numbers[:, self._columns]

        # The times may stand down the side, or else along the top.
        side = [_times(table.heading(k), columns[k]) for k in axes]
        top = table.numbers_above[-matrix.shape[1] :]
        along = _times("", top) if len(top) == matrix.shape[1] and is_even(top) else None
        times = {0: next(filter(None, side), None), 1: along}
        reasons = "as its first column holds times", "as its header holds times"
        label = next((Label([k], reasons[k]) for k, time in times.items() if time), None)

        self._time_axis = self.find_time_axis(matrix, label, FIRST)
        self.time = times[self._time_axis] or Axis()
        self.traces = ArrayTraces(time_last(matrix, self._time_axis))
        self.description = f"text, {table.description}"
        if axes:
            self.description += f"; no trace in column {', '.join(str(k + 1) for k in axes)}"

    def _arrange(self) -> Arrangement:
        return Arrangement(Grid.regular([self.traces.count], [Axis()]), self.time)

    @contextlib.contextmanager
    def rewrite(self, path: Path, variant: Variant) -> Iterator[Writer]:
        numbers, matrix = self._table.numbers.copy(), np.zeros(self.stored_shape)
        yield ArrayTraces(time_last(matrix, self._time_axis)).write
        numbers[:, self._columns] = matrix
        self._table.write(path, numbers)

    @classmethod
    @contextlib.contextmanager
    def create(
        cls, path: Path, shape: tuple[int, ...], axes: tuple[Axis, ...], dtype: np.dtype
    ) -> Iterator[Writer]:
        if len(shape) > 2:
            raise InputError(f"text holds one section, not the shape {shape}; write .npy or .sgy")
        traces, time = np.zeros(shape, dtype), axes[-1]
        yield ArrayTraces(traces).write
        rows = np.atleast_2d(traces).T
        with path.open("w", encoding="utf-8", newline="") as file:
            separator = _SEPARATORS.get(path.suffix.lower(), " ")
            writer = csv.writer(file, delimiter=separator, lineterminator="\n")
            if time.unit != "s":
                writer.writerows(rows)
                return
            writer.writerow(["#time_s", *(f"trace_{k + 1}" for k in range(rows.shape[1]))])
            for k, row in enumerate(rows):
                writer.writerow([f"{time.origin + k * time.step:.12g}", *row])


def _times(heading: str, values: NDArray) -> Axis | None:
    """The axis of evenly spaced values that are times, by their ``heading`` or their step.

    It is a blank axis if their unit is not known.
    """
    is_named = matches(TIME_VECTOR, heading)
    time = in_seconds(*line_through(values), unit_in(heading) if is_named else "")
    return time if is_named or time != Axis() else None
