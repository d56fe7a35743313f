"""Write one page that shows every figure and table, with no verdict on the claims."""

from pathlib import Path

from .. import catalogue
from . import summary
from .rendering import render


def run(page: Path) -> None:
    """Save the page. It holds the tables, and links to the figures' files."""
    write(page, with_report=False)


def write(page: Path, with_report: bool) -> None:
    """Where the report is sure to exist too, each figure opens on its paper's page."""
    papers = {name: catalogue.paper(name) for name in catalogue.paper_names()}
    tables = {name: list(summary.tables_of(name).values()) for name in papers}
    render("figures.html.jinja", page, papers=papers, tables=tables, with_report=with_report)
