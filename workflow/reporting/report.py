"""Write the report's front page, and its pages on how we judged and on all the methods."""

import os
import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ...core.timing import processor
from .. import catalogue, layout
from ..labels import method_label
from ..store import read_json
from . import summary
from .provenance import commit
from .rendering import render

_PACKAGES = ("seisquiet", "numpy", "scipy", "numba", "matplotlib", "snakemake", "curvelets")


def run(
    ledgers: list[Path], rematch: Path, front: Path, judging_page: Path, rematch_page: Path
) -> None:
    """Save the three pages, from the papers' ``ledgers`` and the summary of the ``rematch``."""
    machine = {"processor": f"{processor()}, {os.cpu_count()} cores", "system": platform.platform()}
    machine |= {"Python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
    values: dict[str, Any] = {
        "papers": summary.chapters(ledgers),
        "searches": [
            (
                catalogue.dataset(data).label,
                method_label(name),
                read_json(layout.path(layout.TUNED, name=data, method=name)),
            )
            for data, name in catalogue.entrants()
        ],
        "rematch": read_json(rematch) | {"folder": rematch.parent},
        "machine": machine,
        "commit": commit(),
    }
    for name, page in {"front": front, "judging": judging_page, "rematch": rematch_page}.items():
        render(f"{name}.html.jinja", page, **values)
