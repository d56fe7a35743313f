"""Tables of text, in Markdown, LaTeX and CSV and for the screen. A cell's text stays text."""

import csv
import itertools
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...core.messages import printable

Rows = Iterable[Sequence[str]]

_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\~{}", "^": r"\^{}", "±": r"$\pm$"}
    | {"<": "$<$", ">": "$>$", "|": "$|$"}
)


def markdown(columns: Sequence[str], rows: Rows) -> str:
    """A Markdown table."""
    lines = [map(escape, columns), ["---"] * len(columns), *(map(escape, row) for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def escape(text: str) -> str:
    """Keep Markdown from reading ``text`` as markup."""
    return re.sub(r"([\\|<*$\[])", r"\\\1", printable(text))


def aligned(columns: Sequence[str], rows: Rows) -> str:
    """A table for the screen."""
    lines = [list(map(printable, line)) for line in (columns, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "".join("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)


def latex(caption: str, columns: Sequence[str], rows: Rows) -> str:
    """A LaTeX table that needs no package. Each word of a heading has a line, to save width."""
    rows = list(rows)
    words = itertools.zip_longest(*map(str.split, columns), fillvalue="")
    sides = (
        "r" if all(_NUMBER.fullmatch(r[k] or "0") for r in rows) else "l"
        for k in range(len(columns))
    )

    def line(cells: Iterable[str]) -> str:
        return " & ".join(f"{{{_in_latex(cell)}}}" for cell in cells) + r" \\"

    heads = map(line, words)
    lines = [
        r"\begin{table}",
        r"\centering\footnotesize\setlength{\tabcolsep}{2.5pt}",
        rf"\caption{{{_in_latex(caption)}}}",
    ]
    lines += [rf"\begin{{tabular}}{{{''.join(sides)}}}", r"\hline", *heads, r"\hline"]
    lines += [*map(line, rows), r"\hline", r"\end{tabular}", r"\end{table}"]
    return "".join(f"{each}\n" for each in lines)


def _in_latex(text: str) -> str:
    if _NUMBER.fullmatch(text):
        return f"${text}$"
    return printable(text).translate(_LATEX)


def write_csv(path: Path, columns: Sequence[str], rows: Rows) -> None:
    """A UTF-8 CSV file. Text that a spreadsheet would run as a formula gets an apostrophe."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([_inert(cell) for cell in row] for row in [columns, *rows])


def _inert(cell: str) -> str:
    is_number = _NUMBER.fullmatch(cell)
    return f"'{cell}" if cell.startswith(tuple("=+-@\t\r")) and not is_number else cell


def published_beside_ours(file: Path) -> str:
    """A saved table for the screen, if it sets published numbers beside ours. It omits the why."""
    table = json.loads(file.read_text("utf-8"))
    if not table.get("has_verdicts"):
        return ""
    lines = [
        line[: table["columns"].index("Verdict") + 1] for line in (table["columns"], *table["rows"])
    ]
    return f"{table['title']}\n{aligned(lines[0], lines[1:])}"
