"""The pictures that a run writes. Matplotlib is imported only to draw one."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.axis import Axis
from ..core.errors import InputError
from ..formats.atomic import atomic_write
from ..formats.contents import Contents
from ..formats.grid import HOLE
from .outputs import Outputs
from .panel import finite_traces
from .prepared import View

_SUFFIXES = (".png", ".pdf", ".svg")


def check_name(path: Path) -> None:
    """Refuse a picture's name before the work that it will show is done."""
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path} is to be a picture; end its name in {', '.join(_SUFFIXES)}")


def draw_quality(
    path: Path, contents: Contents, views: Sequence[View], outputs: Outputs, caption: str
) -> None:
    """Draw each view before and after denoising."""
    from ..figures.quality import BeforeAfter, draw_quality

    sections = []
    for view in views:
        denoised = outputs.kept[np.searchsorted(outputs.watched, view.indices)]
        denoised[view.indices == HOLE] = 0
        noisy = finite_traces(contents.traces, view.indices)
        sections.append(BeforeAfter(view.title, noisy, denoised, (view.axis, contents.time)))
    with atomic_write(path, outputs.overwrite) as partial:
        draw_quality(partial, sections, caption)


def draw_ranking(
    path: Path,
    noisy: NDArray,
    results: dict[str, NDArray],
    live: NDArray,
    axes: tuple[Axis, Axis],
    caption: str,
    overwrite: bool,
) -> None:
    """Draw the titled ``results``. Of a cube, the middle one of the fullest lines is shown."""
    from ..figures.quality import BeforeAfter, draw_ranking

    counts = np.atleast_2d(live).sum(axis=1)
    fullest = np.flatnonzero(counts == counts.max())

    def shown(data: NDArray) -> NDArray:
        return (data * live[..., None]).reshape(-1, *data.shape[-2:])[fullest[len(fullest) // 2]]

    sections = [BeforeAfter(title, shown(noisy), shown(r), axes) for title, r in results.items()]
    with atomic_write(path, overwrite) as partial:
        draw_ranking(partial, sections, caption)
