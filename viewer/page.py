"""Pages that hold the viewer, and need nothing from outside themselves."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2

from ..core.messages import printable
from .packing import Volume, pack

ASSETS = Path(__file__).parent / "assets"
_PAGE_BYTES = 9_500_000


def stored_page(title: str, lines: Sequence[str], command: str, volumes: Sequence[Volume]) -> str:
    """A page that carries its ``volumes``, under some ``lines`` of text and any ``command``."""
    return _page(title, lines, command, {"volumes": pack(volumes, _PAGE_BYTES)}, live=False)


def live_page(title: str, lines: Sequence[str], catalogue: Mapping[str, Any]) -> str:
    """A page that asks its server for the samples of what the ``catalogue`` lists."""
    return _page(title, lines, "", catalogue, live=True)


def _page(
    title: str, lines: Sequence[str], command: str, content: Mapping[str, Any], live: bool
) -> str:
    templates = jinja2.Environment(loader=jinja2.FileSystemLoader(ASSETS), autoescape=True)
    return templates.get_template("page.html.jinja").render(
        title=printable(title),
        lines=[printable(line) for line in lines],
        command=printable(command),
        content=content,
        live=live,
    )
