"""Write the report's front page, and its pages on how we judged and on the rematch."""

import os
import platform
from importlib.metadata import version
from typing import Any

from ...core.timing import processor
from .. import catalogue
from ..store import RESULTS, method_label, read_json, tuned_file
from . import summary
from .provenance import commit
from .rendering import render

_PACKAGES = ("seisquiet", "numpy", "scipy", "numba", "matplotlib", "snakemake", "curvelets")


def run() -> None:
    """Save ``report.html``, and two pages in ``report/``."""
    machine = {"processor": f"{processor()}, {os.cpu_count()} cores", "system": platform.platform()}
    machine |= {"Python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
    rematch = RESULTS / "rematch" / "small"
    values: dict[str, Any] = {
        "papers": summary.chapters(),
        "notebooks": catalogue.notebook_names(),
        "searches": [
            (catalogue.dataset(data).label, method_label(name), read_json(tuned_file(data, name)))
            for data, name in catalogue.entrants()
        ],
        "rematch": read_json(rematch / "summary.json") | {"folder": rematch},
        "machine": machine,
        "commit": commit(),
    }
    render("front.html.jinja", RESULTS / "report.html", **values)
    for page in ("judging", "rematch"):
        render(f"{page}.html.jinja", RESULTS / "report" / f"{page}.html", **values)
