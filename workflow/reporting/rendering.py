"""What the report's pages share: templates, and pictures inside the page."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup
from PIL import Image

from ...core.sources import ROOT
from ...viewer.page import ASSETS
from .. import layout
from ..judging.measures import digits
from .terms import NAMES, TERMS, TUNING

_FOLDERS = Path(__file__).with_name("templates"), ROOT / "docs/generators", ASSETS
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_FOLDERS),
    autoescape=jinja2.select_autoescape(["html.jinja"]),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def slug(text: str) -> str:
    """The text as part of an element's id."""
    return "-".join(re.findall("[a-z0-9]+", text.lower()))


def place(link: str) -> str:
    """A short name for a link to a recipe: its folder and file, and its lines."""
    path, _, lines = link.partition("#")
    return "/".join(path.split("/")[-2:]) + (f":{lines.replace('L', '')}" if lines else "")


def render(template: str, target: Path, /, **values: Any) -> None:
    """Fill a template of ``templates/`` and write it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(_TEMPLATES.get_template(template).render(**values), "utf-8")


def picture(source: Path, widest: int = 1400) -> dict[str, Any]:
    """The attributes of an ``img`` that holds this image. JPEG, as noise makes PNG large."""
    with Image.open(source) as whole:
        image, packed = whole.convert("RGB"), io.BytesIO()
        image.thumbnail((widest, image.height), Image.Resampling.HAMMING)
        image.save(packed, "JPEG", quality=80, subsampling=0, optimize=True)
        data = base64.b64encode(packed.getvalue()).decode()
        size = {"width": image.width, "height": image.height}
        return size | {"src": f"data:image/jpeg;base64,{data}"}


def within_results(file: Path) -> str:
    """A result's address from the front page."""
    return file.relative_to(layout.RESULTS).as_posix()


def caption_of(image: Path) -> str:
    """The caption that is kept beside an image."""
    return image.with_suffix(".txt").read_text("utf-8").strip()


def first_sentence(text: str) -> str:
    """The text up to its first full stop that no number follows, as one does in "eq. 14"."""
    return re.split(r"(?<=\.) (?!\d)", text, maxsplit=1)[0]


_TEMPLATES.filters |= {"digits": digits, "first_sentence": first_sentence, "slug": slug}
_TEMPLATES.filters["markdown"] = lambda text: Markup(MarkdownIt().renderInline(text))
_TEMPLATES.globals |= {"picture": picture, "place": place, "figure_file": layout.figure}
_TEMPLATES.globals |= {"terms": TERMS, "tuning": TUNING, "caption_of": caption_of}
_TEMPLATES.globals |= {"names": NAMES, "within_results": within_results}
