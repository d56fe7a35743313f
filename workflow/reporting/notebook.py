"""Run a lesson's notebook, and save it with its solutions and without."""

import os
import tempfile
from pathlib import Path
from typing import Any

import jupytext
from nbclient import NotebookClient

from .. import catalogue

_SOLUTION = "### Solution"


def run(name: str, solved: Path, exercises: Path) -> None:
    """Save the ``solved`` notebook, and the ``exercises`` for a student. No cell may fail."""
    notebook = jupytext.read(catalogue.FOLDER / name / "notebook.py")
    _execute(notebook)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    jupytext.write(notebook, solved)
    # The solutions come last. A student's copy stops before them.
    last = next((c for c in notebook.cells if _SOLUTION in c.source), notebook.cells[-1])
    last.source = last.source.partition(_SOLUTION)[0].rstrip()
    del notebook.cells[notebook.cells.index(last) + 1 :]
    jupytext.write(notebook, exercises)


def _execute(notebook: Any) -> None:
    """Fill in the outputs. The kernel gets private sockets, so parallel jobs race for no port."""
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, kernel_name="python3", coalesce_streams=True)
        client.config.KernelManager.update(transport="ipc", ip=f"{folder}/kernel")
        # Any other backend in the user's environment would leave the notebook without figures.
        client.execute(env=os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"})
    for cell in notebook.cells:
        if cell.cell_type == "code":  # A notice that kernels are compiled is no part of a lesson.
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
