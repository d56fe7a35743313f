"""Write the manual's tables of quality, after a run of the workflow with the field data."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ... import survey
from ...methods import snr
from ...workflow import layout
from ...workflow.reporting.tabulate import markdown
from ...workflow.results import Results
from ...workflow.store import read_json
from . import markers

# These tables of the rematch go into auto.md. With a dash for each space, a title is its marker.
_FROM_REMATCH = ("The best of each family",)
_MEMORY = {"auto": "30M", "fxy_spf": "1M", "fxy_rna": "100M", "fx_decon": "1M"}


def run() -> None:
    """Rewrite each table in its page."""
    for table in read_json(layout.path(layout.REMATCH_SUMMARY, version="small"))["tables"]:
        for title in filter(table["title"].startswith, _FROM_REMATCH):
            text = markdown(table["columns"], table["rows"])
            markers.rewrite(Path("docs/auto.md"), title.replace(" ", "-"), text)
    markers.rewrite(Path("docs/large-surveys.md"), "blocks", _blocks_and_slabs())


def _blocks_and_slabs() -> str:
    results = Results("spf2022")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.npy"), Path(folder, "out.npy")
        np.save(source, results["qdome.input"])

        def score(method: str, **keywords: Any) -> str:
            survey.denoise(source, target, method, overwrite=True, **keywords)
            return f"{snr(results['qdome.clean'], np.load(target)):.2f}"

        rows = [
            [f"`{name}`", score(name), size, score(name, memory=size), score(name, slabs=3)]
            for name, size in _MEMORY.items()
        ]
    return markdown(["method", "whole", "`--memory`", "within that memory", "in 3 slabs"], rows)


if __name__ == "__main__":
    run()
