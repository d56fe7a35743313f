"""On each page, link the first use of a term to the glossary, and that of a method to the API."""

import functools
import re
from typing import Any

from docutils import nodes

from .... import methods
from ....core.sources import ROOT

_GLOSSARY = "docs/glossary"
_NO_LINKS = nodes.reference, nodes.literal, nodes.math, nodes.raw, nodes.title


def setup(app: Any) -> None:
    """Add the links once a page is whole."""
    app.connect("doctree-resolved", _link)


@functools.cache
def terms() -> dict[str, str]:
    """Each way to write a term that a heading of the glossary gives, and that heading's anchor."""
    found: dict[str, str] = {}
    for heading in re.findall(r"(?m)^### (.*)$", (ROOT / f"{_GLOSSARY}.md").read_text("utf-8")):
        for form in re.split(r", | \(|\)", heading):
            # An abbreviation keeps its capitals, but a word may open a sentence or not.
            spellings = {form} if form.isupper() else {form, form[:1].lower() + form[1:]}
            found |= dict.fromkeys(filter(None, spellings), nodes.make_id(heading))
    return found


def _link(app: Any, page: Any, name: str) -> None:
    if name == _GLOSSARY:
        return
    public = vars(methods)["__all__"]
    seen = {f"seisquiet.methods.{method}" for method in public if name.endswith(method)}
    for code in list(page.findall(nodes.literal)):
        entry = f"seisquiet.methods.{code.astext()}"
        if code.astext() in public and entry not in seen and _may_link(code):
            seen.add(entry)
            address = app.builder.get_relative_uri(name, f"docs/api/{entry}")
            code.replace_self(nodes.reference("", "", code.deepcopy(), refuri=address))

    longest_first = sorted(terms(), key=len, reverse=True)
    pattern = re.compile(rf"(?<![\w-])({'|'.join(map(re.escape, longest_first))})s?(?![\w-])")
    glossary = app.builder.get_relative_uri(name, _GLOSSARY)
    for text in filter(_may_link, list(page.findall(nodes.Text))):
        parts, done = [], 0
        for match in pattern.finditer(text):
            if (anchor := terms()[match[1]]) not in seen:
                seen.add(anchor)
                link = nodes.reference(
                    "", match[0], refuri=f"{glossary}#{anchor}", classes=["term"]
                )
                parts += [nodes.Text(text[done : match.start()]), link]
                done = match.end()
        if parts:
            text.parent.replace(text, [*parts, nodes.Text(text[done:])])


def _may_link(node: Any) -> bool:
    """Whether the node is running text of a paragraph."""
    while (node := node.parent) is not None and not isinstance(node, _NO_LINKS):
        if isinstance(node, nodes.paragraph):
            return True
    return False
