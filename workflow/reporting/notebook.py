"""Run a notebook, and render it as one HTML page whose equations need no script and no network."""

import base64
import html
import os
import re
import tempfile
from pathlib import Path
from typing import Any

import jupytext
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbclient import NotebookClient

from .. import catalogue
from .rendering import highlighted, render

_HEADING = re.compile(r"^(?:## |### (?=Solution))(.*)$", re.MULTILINE)
_SOLUTION = "### Solution"


def run(name: str, page: Path, exercises: Path) -> None:
    """Save the page, and the ``exercises`` with no solutions. A cell that raises fails the step."""
    notebook = jupytext.read(catalogue.FOLDER / name / "notebook.py")
    _execute(notebook)
    names = ["", *catalogue.notebook_names(), ""]
    render(
        "notebook.html.jinja",
        page,
        title=notebook.cells[0].source.splitlines()[0].lstrip("# "),
        sections=_sections(notebook),
        name=name,
        before=names[names.index(name) - 1],
        after=names[names.index(name) + 1],
    )
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    # The solutions come last. A student's copy stops before them.
    last = next((c for c in notebook.cells if _SOLUTION in c.source), notebook.cells[-1])
    last.source = last.source.partition(_SOLUTION)[0].rstrip()
    del notebook.cells[notebook.cells.index(last) + 1 :]
    jupytext.write(notebook, exercises)


def _sections(notebook: Any) -> list[dict[str, Any]]:
    """The blocks of the page, under their headings. Solutions are folded."""
    markdown = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_mathml)
    sections: list[dict[str, Any]] = [{"heading": "", "folded": False, "blocks": []}]
    for cell in notebook.cells:
        if cell.cell_type != "markdown":
            outputs = (_output(each) for each in cell.outputs if each.get("name") != "stderr")
            sections[-1]["blocks"] += [{"html": highlighted(cell.source)}, *outputs]
            continue
        for k, text in enumerate(_HEADING.split(cell.source)):  # Text and headings take turns.
            if k % 2:
                folded = text.startswith("Solution")
                sections.append({"heading": text, "folded": folded, "blocks": []})
            else:
                sections[-1]["blocks"].append({"html": Markup(markdown.render(text))})
    return sections


def _execute(notebook: Any) -> None:
    """Fill in the outputs. The kernel gets private sockets, so parallel jobs race for no port."""
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, kernel_name="python3", coalesce_streams=True)
        client.config.KernelManager.update(transport="ipc", ip=f"{folder}/kernel")
        # Any other backend in the user's environment would leave the page without figures.
        client.execute(env=os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"})


def _mathml(latex: str, options: dict[str, Any]) -> str:
    return convert(html.unescape(latex), display="block" if options["display_mode"] else "inline")


def _output(output: Any) -> dict[str, Any]:
    data = output.get("data", {})
    if "image/png" in data:
        return {"image": base64.b64decode(data["image/png"])}
    return {"text": output.get("text") or data.get("text/plain", "")}
