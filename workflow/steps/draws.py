"""Measure the experiments that a paper's claims compare, several times each, and sweep its curves.

A model gets fresh draws of its noise. Field data has only the one, so it is measured in strips.
"""

import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
    if readable.paper.datasets[data].field:
        write_json(measures, _in_strips(readable, data))
        write_json(curves, {})
        return
    on_model = _OnAModel(readable, data)
    wanted, swept = readable.paper.drawn()[data], readable.paper.curves_on(data)
    write_json(measures, {name: on_model.measured(name, keys) for name, keys in wanted.items()})
    write_json(curves, {name: on_model.swept(curve) for name, curve in swept.items()})


def _in_strips(results: Results, data: str) -> dict[str, dict[str, list]]:
    whole, measured = results[f"{data}.input"], {}
    inputs = np.array_split(whole, _STRIPS, axis=-1)
    trials = {f"{key}_trial": trial(measure, whole) for key, measure in FIELD_MEASURES.items()}
    for name in results.paper.drawn()[data]:
        made = np.array_split(results[f"{name}.result"], _STRIPS, axis=-1)
        values = {key: list(map(measure, inputs, made)) for key, measure in FIELD_MEASURES.items()}
        measured[name] = trials | values
    return measured


class _OnAModel:
    """Runs experiments on fresh draws. A curve reuses the runs at its experiment's own settings."""

    def __init__(self, results: Results, data: str) -> None:
        self._results, self._dataset = results, results.paper.datasets[data]
        dataset, model = self._dataset, np.load(layout.path(layout.MODEL, name=data))
        count = max(math.ceil(_CURVE_SAMPLES / math.prod(dataset.shape)), _LEAST_DRAWS)
        self._for_claims = fresh_draws(data, model, dataset.draws, dataset.judged_on)
        self._for_curves = fresh_draws(data, model, count, dataset.swept_on)
        self._made: dict[str, list[NDArray]] = {}

    def measured(self, name: str, keys: list[str]) -> dict[str, list]:
        """An experiment's measures against the truth, and any of these keys that need none."""
        clean, inputs = self._for_claims
        made = self._made[name] = self._run(name, {}, inputs)
        asked = {key: measure for key, measure in FIELD_MEASURES.items() if key in keys}
        values = {key: list(map(measure, inputs, made)) for key, measure in asked.items()}
        return against_truth(clean, inputs, made) | values

    def swept(self, curve: Curve) -> dict[str, Any]:
        """A curve, as ``Results.curve`` reads it."""
        (clean, inputs), points = self._for_curves, []
        given = self._results.paper.experiments[curve.of].settings
        settings, own = curve.points(given), {name: given[name] for name in curve.scale}
        is_same_part = self._dataset.judged_on == self._dataset.swept_on
        for changed in settings:
            made = self._made.get(curve.of, []) if changed == own and is_same_part else []
            made = made[: len(inputs)] + self._run(curve.of, changed, inputs[len(made) :])
            points.append(against_truth(clean, inputs, made))
        measures = {key: [point[key] for point in points] for key in points[0]}
        return {"settings": settings, "own": settings.index(own), "measures": measures}

    def _run(self, name: str, changed: dict[str, Any], inputs: list[NDArray]) -> list[NDArray]:
        experiment = self._results.paper.experiments[name]
        scaled = experiment.model_copy(update={"settings": experiment.settings | changed})
        return [evaluate(self._results, scaled, noisy)["result"] for noisy in inputs]
