"""The figure of a scoring: each result, above the noise that it removed."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .. import figures
from ..core.messages import printable
from ..figures._canvas import save_sharp
from ..figures.axes import clip_of
from ..workflow import catalogue
from ..workflow.rematch.problems import Problem
from ..workflow.rematch.tables import row_name

_MOST = 5  # Of a whole class's results, the figure shows the best few and the best rival.
_LONGEST_NAME = 38


def draw_results(problem: Problem, results: Sequence[tuple[Any, Any]], file: Path) -> None:
    """Draw the clean and noisy data, and then each score's result. All panels have one clip."""
    noisy, dataset = problem.inputs[0], catalogue.dataset(problem.name)
    shown = [*results[:-1][: _MOST - 1], *results[-1:]]
    above, below = [(f"{problem.label}: clean", problem.clean)], [("Noisy", noisy)]
    for score, result in shown:
        name = printable(row_name(score))[-_LONGEST_NAME:]
        above.append((f"{name}\nSNR {score.papers_draw:z.2f} dB", result))
        below.append(("Removed", np.subtract(noisy, result)))
    style: dict[str, Any] = {"clip": dataset.clip or clip_of(problem.clean)}
    if noisy.ndim == 3:
        style["slices"] = dataset.slices
    draw = figures.cube if noisy.ndim == 3 else figures.section
    with figures.canvas(2, len(above), size=(3, 2.9)) as (figure, panels):
        for panel, (title, array) in zip(panels, above + below, strict=True):
            draw(panel, array, problem.axes, title=title, **style)
            panel.label_outer()
        save_sharp(figure, file)
