"""The outcome of a scoring, as tables and files."""

import os
import statistics
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.arrays import Samples
from ..formats.atomic import atomic_write
from ..workflow.rematch.problems import Problem
from ..workflow.rematch.scores import Score
from ..workflow.rematch.tables import Table, best_first, row_name, table_of_scores
from ..workflow.reporting.tabulate import aligned, escape, latex, markdown, write_csv

_NOT_IN_THE_FILE = ("noise", "level", "events", "removed")


class Row(NamedTuple):
    """A score, its first result, and whether it is of a method that the user gave."""

    score: Score
    result: Samples | None
    is_own: bool


class Scores:
    """What ``score`` found. Printing it shows a table for each test, and a ranking of several.

    ``save(folder)`` writes ``scores.csv``, ``scores.md``, ``scores.tex`` and a figure for each
    test, and returns those files. ``markdown()`` and ``latex()`` return the tables as text.

    Attributes
    ----------
    rows
        The scores, by test and then best first. Each has the columns of ``scores.csv``: ``data``,
        ``method``, ``way``, ``settings``, ``published``, ``papers_draw``, ``input_snr``, ``snr``,
        ``spread``, ``signal_lost``, ``noise_left``, ``seconds`` and ``problem``.
    """

    def __init__(self, problems: Mapping[str, Problem], rows: Sequence[Row]) -> None:
        self._problems = problems
        self._rows = {
            name: sorted(
                (r for r in rows if r.score.data == name), key=lambda r: best_first(r.score)
            )
            for name in problems
        }
        self.rows = [row.score for own in self._rows.values() for row in own]

    def __repr__(self) -> str:
        texts = (f"{t['title']}\n{aligned(t['columns'], t['rows'])}" for t in self._tables())
        return "\n".join([*texts, *self._notes()])

    def markdown(self) -> str:
        """The tables in Markdown."""
        texts = (
            f"## {escape(t['title'])}\n\n{markdown(t['columns'], t['rows'])}"
            for t in self._tables()
        )
        return "\n".join([*texts, *(f"{escape(note)}\n" for note in self._notes())])

    def latex(self) -> str:
        """The tables in LaTeX, for ``\\input``. They need no package."""
        return "\n".join(
            latex(f"{t['title']}. {t['note']}", t["columns"], t["rows"]) for t in self._tables()
        )

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the tables and the figures into ``folder``, in place of any earlier ones."""
        from .picture import draw_results  # Matplotlib takes a moment to load.

        files = [Path(folder, f"scores.{suffix}") for suffix in ("csv", "md", "tex")]
        Path(folder).mkdir(parents=True, exist_ok=True)
        columns = [name for name in Score.model_fields if name not in _NOT_IN_THE_FILE]
        with atomic_write(files[0]) as partial:
            cells = ([_text(getattr(row, name)) for name in columns] for row in self.rows)
            write_csv(partial, columns, cells)
        for file, text in zip(files[1:], (self.markdown(), self.latex()), strict=True):
            with atomic_write(file) as partial:
                partial.write_text(text, "utf-8", "replace")
        for name, rows in self._rows.items():
            files.append(Path(folder, f"scores_{name}.png"))
            scored = [row for row in rows if row.result is not None]
            best_rival = [row for row in scored if not row.is_own and row.score.method != "auto"][
                :1
            ]
            own = [row for row in scored if row.is_own]
            with atomic_write(files[-1]) as partial:
                draw_results(self._problems[name], [row[:2] for row in own + best_rival], partial)
        return files

    def _tables(self) -> list[Table]:
        tables = [
            table_of_scores([row.score for row in rows], [r.score for r in rows if r.is_own])
            for rows in self._rows.values()
            if rows
        ]
        ranking = self._ranking()
        return [*tables, ranking] if len(ranking["rows"]) > 1 else tables

    def _notes(self) -> list[str]:
        sentences = (s for table in self._tables() for s in table["note"].rstrip(".").split(". "))
        return [f"{sentence}." for sentence in dict.fromkeys(sentences)]

    def _ranking(self) -> Table:
        """The user's methods by their mean SNR. One that lacks a score has no mean, and is last."""
        snrs: dict[str, dict[str, float | None]] = {}
        for score in (row.score for rows in self._rows.values() for row in rows if row.is_own):
            snrs.setdefault(row_name(score), {})[score.data] = score.snr
        tests = [name for name in self._rows if any(name in own for own in snrs.values())]
        means, blanks = {}, []
        for name, own in snrs.items():
            values = [value for test in tests if (value := own.get(test)) is not None]
            if len(values) == len(tests):
                means[name] = statistics.fmean(values)
            else:
                blanks.append(name)
        rows = []
        for rank, name in enumerate([*sorted(means, key=lambda name: -means[name]), *blanks], 1):
            numbers = [means.get(name), *map(snrs[name].get, tests)]
            cells = ["" if value is None else f"{value:z.2f}" for value in numbers]
            rows.append([str(rank) if name in means else "", name, *cells])
        return {
            "title": "Ranking by the mean SNR (dB)",
            "note": "A method that lacks a score has no rank.",
            "columns": ["Rank", "Method", "Mean", *tests],
            "rows": rows,
        }


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    return "" if value is None else str(value)
