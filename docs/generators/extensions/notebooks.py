"""Fold a lesson's solutions, and let the panels of a plot stand one under the other on a phone."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np
from docutils import nodes
from PIL import Image

_WIDEST_WHOLE = 560  # A plot of up to this many pixels can be read on a phone as it is.
_NARROWEST_PANEL = 0.17  # Ink that spans less of a plot's width is a label or a colour bar.
_BEFORE_IMAGES_ARE_COLLECTED = 400


def setup(app: Any) -> None:
    """Change each page as soon as it has been read."""
    app.connect("doctree-read", _part_the_panels, _BEFORE_IMAGES_ARE_COLLECTED)
    app.connect("doctree-read", _join_the_output)
    app.connect("doctree-read", _fold_the_solutions)


def panel_edges(image: Image.Image) -> list[int]:
    """The columns of pixels at which a plot can be cut into its panels, with both of its ends."""
    has_ink = np.asarray(image.convert("L")).min(axis=0) < 250
    spans = np.flatnonzero(np.diff(has_ink, prepend=False, append=False)).reshape(-1, 2).tolist()
    panels = [span for span in spans if span[1] - span[0] > _NARROWEST_PANEL * image.width]
    cuts = []
    for (_, end), (start, _) in itertools.pairwise(panels):
        # Labels may stand between two panels. The widest gap there says whose they are.
        gaps = [(a[1], b[0]) for a, b in itertools.pairwise(spans) if end <= a[1] < start]
        cuts.append(sum(max(gaps, key=lambda gap: gap[1] - gap[0])) // 2)
    return [0, *cuts, image.width]


def _part_the_panels(app: Any, page: Any) -> None:
    for node in list(page.findall(nodes.image)):
        if node.parent.get("mime_type") != "image/png":
            continue
        file = Path(app.env.relfn2path(node["uri"])[1])
        panels = nodes.container(classes=["panels"])
        with Image.open(file) as image:
            edges = panel_edges(image) if image.width > _WIDEST_WHOLE else [0, image.width]
            for left, right in itertools.pairwise(edges):
                name = f"{file.stem}-{left}.png"
                image.crop((left, 0, right, image.height)).save(file.with_name(name))
                uri = node["uri"].removesuffix(file.name) + name
                panels += nodes.image(uri=uri, alt="A plot that the code above draws")
        node.replace_self(panels)


def _join_the_output(_app: Any, page: Any) -> None:
    """A command's output comes in pieces. MyST-NB's own joining would end a line after each."""
    for block in list(page.findall(nodes.literal_block)):
        before = block.previous_sibling()
        if "output" in block["classes"] and before and before["classes"] == block["classes"]:
            before.rawsource = before.astext() + block.astext()
            before[:] = [nodes.Text(before.rawsource)]
            block.parent.remove(block)


def _fold_the_solutions(_app: Any, page: Any) -> None:
    for section in page.findall(nodes.section):
        if section[0].astext().startswith("Solution "):
            section.insert(1, nodes.raw("", "<details><summary>Show it</summary>", format="html"))
            section.append(nodes.raw("", "</details>", format="html"))
