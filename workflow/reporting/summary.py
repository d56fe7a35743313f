"""The replication's outcome, gathered from the ledgers for the report and the results page."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import catalogue, layout
from ..labels import method_label
from ..store import read_json

Chapter = dict[str, Any]
Row = dict[str, Any]

_OUTCOMES = {
    "holds": "hold",
    "holds under conditions": "hold under conditions",
    "too close to tell": "are too close to tell",
    "depends on the measure": "depend on the measure",
    "fails": "fail",
}


def tables_of(name: str) -> dict[int, dict[str, Any]]:
    """A paper's tables, by their numbers."""
    numbers = catalogue.paper(name).tables
    return {n: read_json(layout.path(layout.TABLE_JSON, paper=name, number=n)) for n in numbers}


def chapter(name: str, file: Path) -> Chapter:
    """A paper's ``name``, ``paper``, ``authors`` and ``tables``, and all in its ledger's file."""
    paper, ledger, tables = catalogue.paper(name), read_json(file), tables_of(name)
    for line in ledger["contests"]:
        line |= {"name": line["data"], "data": paper.datasets[line["data"]].label}
        line |= {role: method_label(line[role]) for role in ("proposed", "baseline")}
    named = {"name": name, "paper": paper, "authors": paper.authors or name, "tables": tables}
    return named | ledger | {"tally": tally(ledger["rows"])}


def chapters(ledgers: Sequence[Path]) -> list[Chapter]:
    """Every paper's chapter, newest first, from their ledgers in the catalogue's order."""
    return list(map(chapter, catalogue.paper_names(), ledgers))[::-1]


def is_counted(row: Row) -> bool:
    """Whether a claim is in the tally. Repeats, stand-ins and costs, which vary, are not."""
    is_judged = row["evidence"] in ("the authors' data", "a rebuilt model")
    return bool(is_judged and row["outcome"] and row["result"])


def tally(rows: list[Row]) -> str:
    """A sentence that counts how the claims came out."""
    counts = Counter(row["outcome"] for row in rows if is_counted(row))
    parts = [
        f"{counts[one]} {several if counts[one] > 1 else one.replace('too', 'is too')}"
        for one, several in _OUTCOMES.items()
        if counts[one]
    ]
    return f"Of {counts.total()} claims that we could test, {', '.join(parts)}." if parts else ""
