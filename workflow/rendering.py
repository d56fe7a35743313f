"""What the report and the rendered notebooks share: templates, and pictures inside the page."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import jinja2
from PIL import Image

from ..core.sources import ROOT
from ..figures._canvas import CAPTION_SHARE
from .measures import digits

_WIDEST = 1400  # A picture in a page has at most this many pixels across.

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader([ROOT / "workflow/templates", ROOT / "docs/generators"]),
    autoescape=jinja2.select_autoescape(["html.jinja"]),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


_TEMPLATES.filters |= {
    "digits": digits,
    "slug": lambda text: "-".join(re.findall("[a-z]+", text.lower())),
}


def place(link: str) -> str:
    """A short name for a link to a recipe: its folder and file, and its lines."""
    path, _, lines = link.partition("#")
    return "/".join(path.split("/")[-2:]) + (f":{lines.replace('L', '')}" if lines else "")


def render(template: str, target: Path, /, **values: Any) -> None:
    """Fill a template of ``templates/`` and write it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(
        _TEMPLATES.get_template(template).render(picture=picture, place=place, **values), "utf-8"
    )


def picture(source: Path | bytes) -> dict[str, Any]:
    """The attributes of an ``img`` that holds this image. JPEG, as noise makes PNG large.

    A figure's own caption is cut off, since the page gives it as text.
    """
    with Image.open(io.BytesIO(source) if isinstance(source, bytes) else source) as whole:
        height = round(whole.height * (1 - float(whole.info.get(CAPTION_SHARE, 0))))
        image, packed = whole.convert("RGB").crop((0, 0, whole.width, height)), io.BytesIO()
        image.thumbnail((_WIDEST, image.height), Image.Resampling.LANCZOS)
        image.save(packed, "JPEG", quality=85, subsampling=0, optimize=True)
        data = base64.b64encode(packed.getvalue()).decode()
        return {
            "src": f"data:image/jpeg;base64,{data}",
            "width": image.width,
            "height": image.height,
        }
