"""Write one of a paper's tables, with published values beside ours."""

from pathlib import Path
from typing import Any

from ..judging.ledger import judge_number
from ..labels import method_label
from ..references import filled
from ..results import Results
from ..schema import Number
from ..store import write_json
from .tabulate import escape, markdown, write_csv

_WORST_FIRST = ("not replicated", "explained", "replicated", "not comparable")


def run(
    paper: str, number: int, results: list[Path], as_markdown: Path, as_csv: Path, as_json: Path
) -> None:
    """Save the table as Markdown and CSV, and as JSON for the report."""
    table = _content(Results(paper, results), number)
    columns, rows = table["columns"], table["rows"]
    write_csv(as_csv, columns, rows)
    as_markdown.write_text(f"{escape(table['caption'])}\n\n{markdown(columns, rows)}", "utf-8")
    write_json(as_json, table | {"path": as_markdown.as_posix()})


def _content(results: Results, number: int) -> dict[str, Any]:
    spec, numbers = results.paper.tables[number], results.paper.numbers_of(number)
    if spec.across:
        columns, rows = _side_by_side(results, numbers, spec.across)
    else:
        columns, rows = spec.columns, [[filled(cell, results) for cell in row] for row in spec.rows]
    return {
        "title": f"{results.paper.authors or results.name}, Table {number}",
        "caption": f"Table {number}. {filled(spec.caption, results)}",
        "columns": columns,
        "rows": rows,
        "has_verdicts": bool(spec.across),
    }


def _side_by_side(
    results: Results, numbers: list[Number], across: str
) -> tuple[list[str], list[list[str]]]:
    """A line for each data set and method (or quantity), with its worst verdict and the reasons."""
    down = "method" if across == "quantity" else "quantity"
    lines: dict[tuple[str, str], dict[str, tuple[str, ...]]] = {}
    for number in numbers:
        row, dataset = judge_number(results, number), results.paper.dataset(number.ours)
        labels = {"method": method_label(row.method), "quantity": row.quantity}
        why = "This run did not measure it at the paper's size." if not row.ours else row.note
        key = dataset.label if dataset else "", labels[down]
        lines.setdefault(key, {})[labels[across]] = row.published, row.ours, row.verdict, why
    groups = list(dict.fromkeys(group for line in lines.values() for group in line))
    rows = []
    for key, line in lines.items():
        cells = [line.get(group, ("", "", "not comparable", "")) for group in groups]
        verdict = min((cell[2] for cell in cells), key=_WORST_FIRST.index)
        reasons = dict.fromkeys(cell[3] for cell in cells if cell[2] == verdict)
        rows.append(
            [*key, *(text for cell in cells for text in cell[:2]), verdict, " ".join(reasons)]
        )
    pairs = (f"{group}: {part}" for group in groups for part in ("published", "ours"))
    columns = ["Data", down.capitalize(), *pairs, "Verdict", "Why"]
    has_one_data_set, has_reasons = len({row[0] for row in rows}) < 2, any(row[-1] for row in rows)
    kept = slice(1 if has_one_data_set else 0, None if has_reasons else -1)
    return columns[kept], [row[kept] for row in rows]
