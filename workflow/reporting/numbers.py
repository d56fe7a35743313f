"""Gather the papers' ledgers in one file."""

from pathlib import Path
from typing import Any

from ..judging.ledger import COLUMNS
from ..judging.measures import digits
from ..store import read_json
from .tabulate import write_csv


def run(ledgers: list[Path], table: Path) -> None:
    """Save ``numbers.csv``."""
    rows = [row for ledger in ledgers for row in read_json(ledger)["rows"]]
    for row in rows:
        row["measures"] = "; ".join(map(_text, row["measures"]))
        row["sources"] = " ".join(row["sources"])
    write_csv(table, COLUMNS, ([row[c] for c in COLUMNS] for row in rows))


def _text(measure: dict[str, Any]) -> str:
    text = f"{measure['case']}: " if measure["case"] else ""
    text += f"{measure['label']} {digits(measure['ours'])}"
    text += "" if measure["other"] is None else f" against {digits(measure['other'])}"
    text += "" if measure["spread"] is None else f" ± {measure['spread']:.2g}"
    aside = "" if measure["counted"] else ", not counted"
    return text + (f" ({measure['side']}{aside})" if measure["side"] else "")
