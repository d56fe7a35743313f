"""Our code as the report lists it, so that each claim can link to what ran."""

import inspect
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..core.sources import ROOT
from . import catalogue
from .rendering import highlighted
from .schema import Paper


def functions_behind(paper: Paper, references: Iterable[str]) -> list[str]:
    """The dotted names of the methods and functions that made these results."""
    sources = dict.fromkeys(reference.split(".")[0] for reference in references)
    runs = [paper.experiments[source] for source in sources if source in paper.experiments]
    names = (
        name for run in runs for name in (run.method and f"methods.{run.method}", run.function)
    )
    return list(dict.fromkeys(filter(None, names)))


def listing(dotted: str) -> dict[str, Any]:
    """A function's name, its place in the repository, and its highlighted source."""
    function = inspect.unwrap(catalogue.function(dotted))
    lines, first = inspect.getsourcelines(function)
    path = Path(inspect.getfile(function)).relative_to(ROOT).as_posix()
    return {"name": dotted, "place": f"{path}, line {first}", "html": highlighted("".join(lines))}
