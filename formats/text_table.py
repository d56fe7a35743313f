"""A table of numbers in a text file, as programs and spreadsheets write one."""

import csv
import itertools
import re
from collections import Counter
from pathlib import Path

import charset_normalizer
import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from .signatures import FIRST_BYTES
from .traces import check_memory

# Each separator, with its name. Of those that fit equally well, the first is taken.
_SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars", " ": "spaces"}
# A decimal comma, a typeset minus and Fortran's exponent, as Python writes them.
_SPELLINGS = str.maketrans(",−Dd", ".-ee")
_BLANK = ' \t\r\n,;|"'  # An empty row holds nothing but these.
# Numbers are the same in every code page, and Latin-1 gives back the bytes of any title.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "latin_1"]
_COMMENT = re.compile(r"\s*(%|#(?![A-Z#]))")  # A spreadsheet's errors, such as #N/A, are cells.
_SAMPLED_ROWS = 20  # So many rows show how the table is written.
_BYTES_PER_BYTE = 6  # A table takes at most this multiple of its file's size in memory.
_FEWEST_EVEN = 4  # Fewer values may be evenly spaced by chance.
_ROUNDED = 0.01  # Rounded times lie off their line by under this share of their range.
_GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")  # Such a number may be in thousands.


class TextTable:
    """The ``numbers`` of a file, below any title and header.

    ``numbers_above`` are those in the header's last line.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        check_memory(path, _BYTES_PER_BYTE * path.stat().st_size)
        with path.open("rb") as file:
            self._encoding = encoding_of(file.read(FIRST_BYTES))
        if not self._encoding:
            raise InputError(f"{path} is not text; give it the suffix of its true format")
        with path.open(encoding=self._encoding, errors="surrogateescape", newline="") as file:
            self._lines = list(file)
        self._separator, self._width = _layout(self._lines)
        self._check_octave()
        self._last = next(filter(self._has_a_number, reversed(range(len(self._lines)))), -1)
        # A table may stand to the right of some empty columns.
        self._margin = min(map(self._empty_cells_before, range(self._last + 1)[-2:]), default=0)
        rows = self._rows_of_numbers()
        self._rows, self.numbers = rows, np.empty((len(rows), self._width))
        for numbers, row in zip(self.numbers, rows, strict=True):
            numbers[:] = self._parsed(row)
        self._check_thousands()

        above = (self._cells(k) for k in reversed(range(rows[0])))
        self._headings = next(filter(None, above), [])
        self.numbers_above = np.array([_number(cell) for cell in self._headings], float)
        self.description = (
            f"{len(rows):,} rows of {self._width:,} numbers from line {rows[0] + 1}, "
            f"separated by {_SEPARATORS[self._separator]}"
        )

    def heading(self, column: int) -> str:
        """What the header's last line calls a column."""
        headings = self._headings
        if self._separator == " ":  # A unit may stand apart from its name.
            headings = re.findall(r"[^\s#%]+(?: [(\[]\w+[)\]])?", " ".join(headings))
        column -= max(self._width - len(headings), 0)  # A column of row numbers may have no name.
        return headings[column].lstrip("#% ") if 0 <= column < len(headings) else ""

    def write(self, path: Path, numbers: NDArray) -> None:
        """Write the file with new numbers. Those that have not changed keep their text."""
        has_commas = any("," in cell for row in self._rows for cell in self._cells(row))
        mark, changed = "," if has_commas else ".", dict(zip(self._rows, numbers, strict=True))
        old = dict(zip(self._rows, self.numbers, strict=True))
        with path.open("w", encoding=self._encoding, errors="surrogateescape", newline="") as file:
            for k, line in enumerate(self._lines):
                if k not in changed:
                    file.write(line)
                    continue
                pairs = zip(self._cells(k), old[k].tolist(), changed[k].tolist(), strict=True)
                cells = [c if a == b else f"{b:.9g}".replace(".", mark) for c, a, b in pairs]
                ending = line[len(line.rstrip("\r\n")) :]
                writer = csv.writer(file, delimiter=self._separator, lineterminator=ending)
                writer.writerow([""] * self._margin + cells)

    def _cells(self, row: int) -> list[str]:
        return _split(self._lines[row], self._separator)

    def _empty_cells_before(self, row: int) -> int:
        line = self._lines[row]
        start = line[: len(line) - len(line.lstrip(_BLANK))]
        return 0 if self._separator == " " else start.count(self._separator)

    def _rows_of_numbers(self) -> list[int]:
        """The lines from the first of numbers to the last, less the empty ones."""
        first = next((k for k in range(self._last + 1) if self._starts_the_numbers(k)), None)
        if first is None and self._last >= 0:
            self._parsed(self._last)  # This says what is wrong with the numbers that there are.
        if first is None:
            raise InputError(f"{self._path} holds no table of numbers; name a file of traces")
        return [k for k in range(first, self._last + 1) if self._lines[k].strip(_BLANK)]

    def _has_a_number(self, row: int) -> bool:
        return not _COMMENT.match(self._lines[row]) and any(map(_is_number, self._cells(row)))

    def _starts_the_numbers(self, row: int) -> bool:
        """Whether a line is mostly numbers, and they are not the traces' own numbers or places."""
        cells = self._cells(row)
        numbers = np.array([_number(cell) for cell in cells if _is_number(cell)])
        if not self._has_a_number(row) or 2 * len(numbers) <= max(self._width, len(cells)):
            return False
        if len(numbers) == self._width:
            # A header is evenly spaced, and the rows of samples are not.
            last = np.array([_number(cell) for cell in self._cells(self._last)], float)
            return not is_even(numbers[1:]) or is_even(last[1:])
        steps = np.diff(numbers)
        has_a_corner = all(map(_is_number, cells[-len(numbers) :]))
        return not (has_a_corner and len(steps) > 1 and ((steps > 0).all() or (steps < 0).all()))

    def _parsed(self, row: int) -> NDArray:
        cells = self._cells(row)
        if len(cells) < self._width:  # The empty cells at either end then count.
            cells = [""] * (self._empty_cells_before(row) - self._margin) + cells
            is_cut = self._lines[row].count(self._separator) < self._margin + self._width - 1
            cells += [] if is_cut or self._separator == " " else [""] * (self._width - len(cells))
        try:
            numbers = np.array("\0".join(cells).translate(_SPELLINGS).split("\0"), float)
        except ValueError:
            column, cell = next(
                (k, c) for k, c in enumerate(cells, 1 + self._margin) if not _is_number(c)
            )
            held = f"holds {cell[:40]!r}, which is no number" if cell.strip() else "is empty"
            raise InputError(
                f"row {row + 1}, column {column} of {self._path} {held}; correct it, or write NaN "
                "for a missing sample"
            ) from None
        if len(numbers) != self._width:
            raise InputError(
                f"row {row + 1} of {self._path} has {len(numbers):,} columns, but most have "
                f"{self._width:,}; give every trace the same length"
            )
        return numbers

    def _check_thousands(self) -> None:
        """Refuse whole numbers that may have a comma or a point between their thousands."""
        example, has_plain = None, False
        for row in self._rows:
            for column, cell in enumerate(self._cells(row), 1):
                if _GROUPED.fullmatch(cell.strip()):
                    example = example or (row + 1, column, cell)
                elif re.fullmatch(r"-?\d{1,3}", cell.strip()):
                    has_plain = True
                elif "," in cell or "." in cell:
                    return
        if example and has_plain:
            raise InputError(
                f"row {example[0]}, column {example[1]} of {self._path} holds {example[2]!r}, "
                "which may be in thousands or have decimals; save it with no thousands separator"
            )

    def _check_octave(self) -> None:
        """Octave's text format may hold several matrices, or one of more than two axes."""
        marks = (re.match(r"# (type: .*matrix|ndims:)", line) for line in self._lines)
        if len(list(filter(None, marks))) > 1:
            raise InputError(
                f"{self._path} is Octave's text, with more than one section; in Octave, write it "
                "with save -v7"
            )


def encoding_of(start: bytes) -> str | None:
    """The encoding of a file that starts with these bytes, or ``None`` if it is not text."""
    found = charset_normalizer.from_bytes(start, cp_isolation=_ENCODINGS).best()
    return found.encoding if found else None


def holds_a_table(start: bytes) -> bool:
    """Whether a file's first bytes are text that ends in numbers."""
    text = start.decode(encoding, "replace") if (encoding := encoding_of(start)) else ""
    words = re.findall(r'[^\s;,|"]+', text[len(text) // 2 :])
    return 2 * sum(map(_is_number, words)) > len(words)


def is_even(values: NDArray) -> bool:
    """Whether the values rise or fall in even steps, but for their rounding."""
    if len(values) < _FEWEST_EVEN or not np.isfinite(values).all() or values[0] == values[-1]:
        return False
    line = np.linspace(values[0], values[-1], len(values))
    return bool(np.abs(values - line).max() <= _ROUNDED * abs(values[-1] - values[0]))


def _layout(lines: list[str]) -> tuple[str, int]:
    """The separator that best makes numbers of the last lines, and their usual count of cells."""
    with_digits = (line for line in reversed(lines) if re.search(r"\d", line))
    sample = list(itertools.islice(with_digits, _SAMPLED_ROWS)) or [""]

    def fit(separator: str) -> float:
        return float(
            np.mean([_is_number(c) for line in sample for c in _split(line, separator)] or 0)
        )

    separator = max(_SEPARATORS, key=fit)
    rows = (_split(line, separator) for line in sample)
    widths = Counter(len(cells) for cells in rows for cell in cells if _is_number(cell))
    return separator, max(widths, key=widths.__getitem__, default=0)


def _split(line: str, separator: str) -> list[str]:
    """A line's cells, without empty ones at either end."""
    line = line.strip(f"\ufeff \t\r\n\x1a{separator}")
    if separator == " ":
        return line.replace('"', "").split()
    if '"' not in line:
        return line.split(separator) if line else []
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # A quotation is longer than any number.
        return [line]


def _number(cell: str) -> float | None:
    try:
        return float(cell.translate(_SPELLINGS))
    except ValueError:
        return None


def _is_number(cell: str) -> bool:
    return _number(cell) is not None
