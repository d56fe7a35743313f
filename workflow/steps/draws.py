"""Measure the experiments that a paper's claims compare, several times each.

A model gets fresh draws of its noise. Field data has only the one, so it is measured in strips.
"""

from pathlib import Path

import numpy as np

from .. import layout
from ..judging.field_measures import FIELD_MEASURES, trial
from ..judging.measures import against_truth
from ..results import Results
from ..store import write_json
from .experiment import evaluate
from .noise import fresh_draws

_STRIPS = 4


def run(paper: str, data: str, results: list[Path], measures: Path) -> None:
    """Save, for each experiment on this data set, a list of values of each measure."""
    write_json(measures, _measured(Results(paper, results), data))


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
