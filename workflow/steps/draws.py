"""Measure the experiments that a paper's claims compare, several times each.

A model gets fresh draws of its noise. Field data has only the one, so it is measured in strips.
"""

import numpy as np
from numpy.typing import NDArray

from ...methods import leakage
from ...survey.lost_signal import coherent_share
from ..measures import WITHOUT_TRUTH, against_truth
from ..store import Results, write_json
from .experiment import evaluate
from .noise import fresh_draws

_STRIPS = 4
_LINES = 6  # Of a model's cube, this many lines in the middle get the measures that need no truth.


def run(paper: str, data: str) -> None:
    """Save, for each experiment on this data set, a list of values of each measure."""
    results = Results(paper)
    dataset, names = results.paper.datasets[data], results.paper.drawn()[data]
    measured = {}
    if dataset.model:
        clean, draws = fresh_draws(data, dataset.draws, dataset.judged_on)
        for name in names:
            experiment = results.paper.experiments[name]
            made = [evaluate(results, experiment, noisy)["result"] for noisy in draws]
            blind = _without_truth(list(map(_middle, draws)), list(map(_middle, made)))
            measured[name] = against_truth(clean, draws, made) | blind
    else:
        for name in names:
            pair = results[f"{data}.input"], results[f"{name}.result"]
            measured[name] = _without_truth(*(np.array_split(a, _STRIPS, axis=-2) for a in pair))
    write_json(results.draws_file(data), measured)


def _middle(data: NDArray) -> NDArray:
    return data[max(len(data) - _LINES, 0) // 2 :][:_LINES] if data.ndim == 3 else data


def _without_truth(inputs: list[NDArray], outputs: list[NDArray]) -> dict[str, list[float]]:
    values = [(leakage(*pair), _events(*pair)) for pair in zip(inputs, outputs, strict=True)]
    return dict(zip(WITHOUT_TRUTH, np.transpose(values).tolist(), strict=True))


def _events(noisy: NDArray, result: NDArray) -> float:
    """The removed energy that runs from trace to trace, as a percentage of the input's."""
    lines = (noisy - result).reshape(-1, *noisy.shape[-2:]).astype(np.float64)
    in_events = sum(coherent_share(line) * np.sum(line**2) for line in lines)
    return float(100 * in_events / np.sum(np.square(noisy, dtype=np.float64)))
