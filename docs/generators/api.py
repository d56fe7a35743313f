"""Write the API page and the table of methods, from the public signatures and docstrings."""

import importlib
import inspect
import re
from pathlib import Path
from typing import Any

from docstring_parser import numpydoc

from ...methods.registry import denoisers
from ...workflow.reporting.rendering import render
from ...workflow.reporting.tabulate import markdown
from . import markers

# A public name goes under the first task that lists it, or its package.
_TASKS = {
    "Denoise a file": "survey",
    "Denoise an array, with settings chosen for you": "methods.auto methods.tune",
    "Find outliers, hum and bias in an array": "methods.diagnose methods.Findings",
    "Denoise an array with a method of your choice": "denoisers",
    "Judge a result": "methods.snr methods.leakage methods.local_similarity",
    "Score a method of your own beside the papers'": "scoring",
    "Catch bad input": "methods.InputError",
    "Measure slopes, and flatten events": "methods",
    "Read and write files": "formats",
    "Make test data": "synthetics",
    "Draw": "figures",
}


def run(folder: Path = Path("docs")) -> None:
    """Write ``api.md``, and the table in ``methods.md``."""
    tasks: dict[str, list[dict[str, Any]]] = {task: [] for task in _TASKS}
    for package in ("survey", "methods", "scoring", "formats", "synthetics", "figures"):
        module = importlib.import_module(f"seisquiet.{package}")
        for name in sorted(module.__all__):
            keys = {f"{package}.{name}", package, "denoisers" if name in denoisers() else package}
            task = next(task for task, listed in _TASKS.items() if keys & set(listed.split()))
            tasks[task].append(_entry(f"{package}.{name}", getattr(module, name)))
    render("api.md.jinja", folder / "api.md", tasks=tasks)

    rows = []
    for name, method in denoisers().items():
        summary = _prose((method.function.__doc__ or "").partition("\n")[0])
        works = {"cube": "3-D", "either": "2-D or 3-D"}.get(method.takes, "2-D")
        rows.append([f"`{name}`", works, summary])
    markers.rewrite(
        folder / "methods.md", "methods", markdown(["Name", "Works in", "What it is"], rows)
    )


def _entry(name: str, item: Any) -> dict[str, Any]:
    text = inspect.getdoc(item) or ""
    parsed = numpydoc.parse(text)
    description, *sections = re.split(r"(?m)^(\w+)\n-{3,}\n", text)
    parts = dict(zip(sections[::2], sections[1::2], strict=True))
    rows = [[p.arg_name, _one_line(p.description).replace("`", "")] for p in parsed.params]
    return {
        "name": name,
        "call": name if inspect.isclass(item) else name + _signature(item),
        "text": _prose(description),
        "table": markdown(["Name", "Meaning"], rows) if rows else "",
        "returns": parsed.returns
        and (parsed.returns.type_name, _one_line(parsed.returns.description)),
        "example": parts.get("Examples", "").strip(),
        "references": [_one_line(r) for r in parts.get("References", "").split("\n\n") if r],
    }


def _signature(function: Any) -> str:
    """The signature without annotations, which the table says in words."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def _prose(docstring: str) -> str:
    return docstring.replace("``", "`").replace("::\n", ":\n").strip()


def _one_line(text: str | None) -> str:
    return " ".join(_prose(text or "").split())


if __name__ == "__main__":
    run()
