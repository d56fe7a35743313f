"""Take a page of the report into the site, so that it gets the header, the contents and the search.

The workflow writes such a page to stand alone. Each heading in its ``<main>`` starts a line.
"""

import html
import re
from typing import Any

from docutils import nodes
from sphinx.parsers import Parser

_HEADING = re.compile(r'^<h([123])(?: id="([^"]*)")?>(.*)</h\1>$', re.MULTILINE)


def setup(app: Any) -> None:
    """Read each HTML file among the pages as a page of the report."""
    app.add_source_suffix(".html", "report")
    app.add_source_parser(ReportParser)


class ReportParser(Parser):
    """Makes a section of each heading, and keeps the HTML between them as it is."""

    supported = ("report",)

    def parse(self, text: str, document: Any) -> None:
        main, _, dialogs = text.partition('<main class="report">')[2].partition("</main>")
        parts = _HEADING.split(main)[1:]
        above = [document]
        for level, anchor, title, body in zip(*[iter(parts)] * 4, strict=True):
            section = nodes.section(
                ids=[anchor or "top"], classes=["report"] if level == "1" else []
            )
            section += [nodes.title("", html.unescape(title)), nodes.raw("", body, format="html")]
            del above[int(level) :]
            above[-1].append(section)
            above.append(section)
        document += nodes.raw("", dialogs.partition("</body>")[0], format="html")
