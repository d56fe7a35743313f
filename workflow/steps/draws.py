"""Measure the experiments that a paper's claims compare, several times each, and sweep its curves.

A model gets fresh draws of its noise. Field data has only the one, so it is measured in strips.
"""

import math
from pathlib import Path
from typing import Any

import numpy as np

from .. import layout
from ..judging.field_measures import FIELD_MEASURES, trial
from ..judging.measures import against_truth
from ..results import Results
from ..schema import Curve
from ..store import write_json
from .experiment import evaluate
from .noise import fresh_draws

_STRIPS = 4
_CURVE_SAMPLES = 80_000  # A curve's draws hold at least this many samples in all.
_LEAST_DRAWS = 2  # It takes two to tell damage to the signal from noise.


def run(paper: str, data: str, results: list[Path], measures: Path, curves: Path) -> None:
    """Save a list of values of each measure: for each experiment, and for each point of a curve."""
    readable = Results(paper, results)
    write_json(measures, _measured(readable, data))
    own = readable.paper.curves_on(data)
    write_json(curves, {name: _swept(readable, data, curve) for name, curve in own.items()})


def _swept(results: Results, data: str, curve: Curve) -> dict[str, Any]:
    dataset, experiment = results.paper.datasets[data], results.paper.experiments[curve.of]
    count = max(math.ceil(_CURVE_SAMPLES / math.prod(dataset.shape)), _LEAST_DRAWS)
    model = layout.path(layout.MODEL, name=data)
    clean, inputs = fresh_draws(data, model, count, dataset.swept_on)
    settings, points = curve.points(experiment.settings), []
    for changed in settings:
        scaled = experiment.model_copy(update={"settings": experiment.settings | changed})
        made = [evaluate(results, scaled, noisy)["result"] for noisy in inputs]
        points.append(against_truth(clean, inputs, made))
    return {
        "settings": settings,
        "own": settings.index({name: experiment.settings[name] for name in curve.scale}),
        "measures": {key: [point[key] for point in points] for key in points[0]},
    }


def _measured(results: Results, data: str) -> dict[str, dict[str, list]]:
    measured = {}
    dataset, wanted = results.paper.datasets[data], results.paper.drawn()[data]
    if dataset.model:
        clean, inputs = fresh_draws(
            data, layout.path(layout.MODEL, name=data), dataset.draws, dataset.judged_on
        )
    else:
        whole = results[f"{data}.input"]
        inputs = np.array_split(whole, _STRIPS, axis=-1)
        trials = {f"{key}_trial": trial(measure, whole) for key, measure in FIELD_MEASURES.items()}
    for name, keys in wanted.items():
        if dataset.model:
            experiment = results.paper.experiments[name]
            made = [evaluate(results, experiment, noisy)["result"] for noisy in inputs]
            values: dict[str, list] = against_truth(clean, inputs, made)
        else:
            made, values = np.array_split(results[f"{name}.result"], _STRIPS, axis=-1), {**trials}
        measured[name] = values | {
            key: list(map(measure, inputs, made))
            for key, measure in FIELD_MEASURES.items()
            if dataset.field or key in keys
        }
    return measured
