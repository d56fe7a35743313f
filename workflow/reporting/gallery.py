"""Write one page that shows every figure and table, with no verdict on the claims."""

from pathlib import Path

from .. import catalogue
from . import summary
from .rendering import render


def run(page: Path) -> None:
    """Save the page. It holds the tables, and links to the figures' files."""
    papers = {name: catalogue.paper(name) for name in catalogue.paper_names()}
    tables = {name: list(summary.tables_of(name).values()) for name in papers}
    render("figures.html.jinja", page, papers=papers, tables=tables)
