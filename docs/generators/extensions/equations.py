"""Typeset equations as MathML, which browsers show with no script and no network."""

from typing import Any

from docutils import nodes
from latex2mathml.converter import convert

_BEFORE_NAPOLEON = 400
# For each folder of methods, this is the page of theory that typesets their equations.
_THEORY = {"rna": "adaptive", "streaming": "streaming", "planewave": "plane-wave", "fk": "auto"}
_THEORY["baselines"] = "baselines"


def setup(app: Any) -> None:
    """Offer the renderer ``mathml``, and keep the docstrings' equations as they are typed."""
    app.connect("autodoc-process-docstring", _mark_equations, _BEFORE_NAPOLEON)
    app.add_html_math_renderer("mathml", (_inline, None), (_block, None))


def _mark_equations(
    _app: Any, _kind: str, _name: str, item: Any, _options: Any, lines: list[str]
) -> None:
    """In a docstring's description, an indented block is an equation in plain text."""
    end = next((k - 1 for k, line in enumerate(lines) if line.startswith("---")), len(lines))
    if page := _THEORY.get(getattr(item, "__module__", "").rpartition(".")[0].rpartition(".")[2]):
        lines[end:end] = ["", f"The theory is under :doc:`/docs/theory/{page}`.", ""]
    for k in reversed(range(2, end)):
        text, gap, block = lines[k - 2 : k + 1]
        if (
            block.startswith("    ")
            and not gap
            and not text.startswith(" ")
            and not text.endswith("::")
        ):
            lines[k:k] = ["::", ""]


def _inline(writer: Any, node: Any) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def _block(writer: Any, node: Any) -> None:
    writer.body.append(f'<div class="math">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode
