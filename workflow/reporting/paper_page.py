"""Write a paper's page of the report: its account, tables, figures, claims and settings."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from ..references import parsed
from ..results import Results
from . import summary
from .rendering import render
from .volumes import FigureVolumes


def run(paper: str, ledger: Path, comparisons: Path, results: list[Path], page: Path) -> None:
    """Save the paper's page."""
    chapter = summary.chapter(paper, ledger)
    parts = _parts(Results(paper, results), chapter)
    render("paper.html.jinja", page, chapter=chapter, comparisons=comparisons, **parts)


def _parts(results: Results, chapter: summary.Chapter) -> dict[str, Any]:
    """The claims by the item that they are about, the figures, and the samples behind those."""
    claims = defaultdict(list)
    paper, stored = results.paper, FigureVolumes(results)
    items = [*(f"Figure {n}" for n in paper.figures), *(f"Table {n}" for n in paper.tables)]
    rows = (row for row in chapter["rows"] if row["kind"] in ("claim", "untestable"))
    for number, (row, claim) in enumerate(zip(rows, paper.claims, strict=True), start=1):
        sides = [results.paper.label(each) for each in (claim.of, claim.against) if each]
        if claim.trend:
            sides = ["After", "Before"]
        row |= {"id": f"claim-{number}", "sides": sides or ["Ours", "Against"]}
        claims[row["item"] if row["item"] in items else "text"].append(row)
    figures = {}
    for number, figure in paper.figures.items():
        names = dict.fromkeys(parsed(reference).source for reference in figure.references())
        cited = [figure, *(paper.experiments[n] for n in names if n in paper.experiments)]
        figures[number] = {
            "data": paper.dataset_name(figure.references()[0]),
            "opens": stored.add(figure),
            "sources": paper.links(source for part in cited for source in part.sources),
            "settings": [_settings(results, n) for n in names if results.paper.method(n)],
        }
    return {"claims": claims, "figures": figures, "stored": stored.packed()}


def _settings(results: Results, name: str) -> str:
    """An experiment's method, as a call in Python."""
    given = ", ".join(f"{key}={value!r}" for key, value in results[f"{name}.settings"].items())
    patches = results.paper.experiments[name].patches
    return f"{results.paper.method(name)}({given})" + (
        f" in patches of {patches.size}" if patches else ""
    )
