"""What the report and the rendered notebooks share: templates, and pictures inside the page."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import jinja2
import pygments
from markupsafe import Markup, escape
from PIL import Image
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..core.sources import ROOT
from ..figures._canvas import CAPTION_SHARE
from ..viewer.page import ASSETS
from .measures import digits
from .terms import TERM_PATTERNS, TERMS

_WIDEST = 1400  # A picture in a page has at most this many pixels across.

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader([ROOT / "workflow/templates", ROOT / "docs/generators", ASSETS]),
    autoescape=jinja2.select_autoescape(["html.jinja"]),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def slug(text: str) -> str:
    """The text as part of an element's id."""
    return "-".join(re.findall("[a-z0-9]+", text.lower()))


def with_terms(text: str) -> Markup:
    """The text, with the first use of each term linked to its meaning, which a hover shows."""
    seen: set[str] = set()

    def linked(found: re.Match[str]) -> str:
        term = list(TERM_PATTERNS)[(found.lastindex or 1) - 1]
        if term in seen:
            return found[0]
        seen.add(term)
        link = Markup('<a class="term" href="#term-{}" title="{}">{}</a>')
        return link.format(slug(term), TERMS[term], found[0])

    pattern = "|".join(rf"\b({words})\b" for words in TERM_PATTERNS.values())
    return Markup(re.sub(pattern, linked, str(escape(text)), flags=re.IGNORECASE))


def highlighted(code: str) -> Markup:
    """Python as HTML, for the styles that the template ``base`` holds."""
    return Markup(pygments.highlight(code, PythonLexer(), HtmlFormatter()))


def place(link: str) -> str:
    """A short name for a link to a recipe: its folder and file, and its lines."""
    path, _, lines = link.partition("#")
    return "/".join(path.split("/")[-2:]) + (f":{lines.replace('L', '')}" if lines else "")


def render(template: str, target: Path, /, **values: Any) -> None:
    """Fill a template of ``templates/`` and write it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(_TEMPLATES.get_template(template).render(**values), "utf-8")


def picture(source: Path | bytes) -> dict[str, Any]:
    """The attributes of an ``img`` that holds this image. JPEG, as noise makes PNG large.

    A figure's own caption is cut off, since the page gives it as text.
    """
    with Image.open(io.BytesIO(source) if isinstance(source, bytes) else source) as whole:
        height = round(whole.height * (1 - float(whole.info.get(CAPTION_SHARE, 0))))
        image, packed = whole.convert("RGB").crop((0, 0, whole.width, height)), io.BytesIO()
        image.thumbnail((_WIDEST, image.height), Image.Resampling.LANCZOS)
        image.save(packed, "JPEG", quality=80, subsampling=0, optimize=True)
        data = base64.b64encode(packed.getvalue()).decode()
        return {
            "src": f"data:image/jpeg;base64,{data}",
            "width": image.width,
            "height": image.height,
        }


_TEMPLATES.filters |= {"digits": digits, "slug": slug, "terms": with_terms}
_TEMPLATES.globals |= {"picture": picture, "place": place}
_TEMPLATES.globals["highlighting"] = Markup(HtmlFormatter().get_style_defs(".highlight"))
