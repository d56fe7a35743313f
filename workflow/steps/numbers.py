"""Gather the papers' ledgers in one file."""

from .. import catalogue
from ..ledger import COLUMNS
from ..store import RESULTS, read_json
from ..summary import measures_text
from ..tabulate import write_csv


def run() -> None:
    """Save ``numbers.csv``."""
    papers = catalogue.paper_names()
    rows = [row for p in papers for row in read_json(RESULTS / "ledgers" / f"{p}.json")["rows"]]
    rows = [
        row | {"measures": measures_text(row), "sources": " ".join(row["sources"])} for row in rows
    ]
    write_csv(RESULTS / "numbers.csv", COLUMNS, ([row[c] for c in COLUMNS] for row in rows))
