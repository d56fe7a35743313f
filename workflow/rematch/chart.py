"""The plot of quality against time."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation

from ...figures import canvas, save
from .. import catalogue
from ..labels import method_label
from .design import design
from .scores import Score
from .tables import with_papers_noise

_MARKS = {"ours": "C1D", "papers": "C2o", "baselines": "ks"}
_SHORTEST = 1e-4  # Some clocks read zero for a quick run, which a log axis cannot show.


def draw_quality_against_time(scores: list[Score], path: Path) -> None:
    """One panel for each model, with each method at its defaults."""
    models = with_papers_noise(score for score in scores if score.way == "default")
    # A model on which few methods ran at their defaults is left out.
    most = max(map(len, models.values()))
    models = {model: runs for model, runs in models.items() if 2 * len(runs) > most}
    columns = min(2, len(models))
    with canvas(math.ceil(len(models) / columns), columns, size=(5.6, 4.2)) as (figure, panels):
        for panel, (model, runs) in zip(panels, models.items(), strict=False):
            _draw_model(panel, runs)
            panel.set_title(catalogue.dataset(model).label)
        for panel in panels[len(models) :]:
            panel.remove()
        save(figure, path)


def _draw_model(panel: Axes, runs: list[Score]) -> None:
    names = []
    for run in runs:
        method, place = run.method, (max(run.seconds or 0, _SHORTEST), run.snr or 0)
        panel.plot(*place, _MARKS[design().family[method]])
        names.append(
            panel.annotate(method_label(method), place, (5, -3), textcoords="offset points")
        )
    panel.set(xscale="log", xlabel="Processor time of one run (s)", ylabel="SNR (dB)")
    panel.margins(x=0.2, y=0.1)
    panel.grid(linewidth=0.3)
    _part(panel, names)


def _part(panel: Axes, names: list[Annotation]) -> None:
    """Move a name above its point if another point lies where it would be written."""
    panel.autoscale_view()
    points = panel.transData.transform([name.xy for name in names]) * 72 / panel.figure.dpi
    for name, point in zip(names, points, strict=True):
        right, up = (points - point).T
        if np.any((right > 0) & (right < 10 + 5 * len(name.get_text())) & (abs(up) < 8)):
            name.set(position=(0, 6), horizontalalignment="center")
