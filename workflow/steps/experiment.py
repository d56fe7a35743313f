"""Run experiments. Each is a method on a data set, or a function of earlier results."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import rms
from ...core.timing import repeated_times
from ...methods.metrics.snr import snr
from ...methods.operators.patches import in_patches
from ...methods.registry import lookup
from .. import catalogue
from ..judging.measures import dot
from ..memory import within_memory
from ..results import Results
from ..schema import Experiment
from ..store import save, write_json

_WARM_UP = 24  # A corner of this many samples each way compiles or loads every kernel.


def run(
    paper: str,
    names: list[str],
    megabytes: int,
    results: list[Path],
    arrays: list[Path],
    values: list[Path],
    scores: list[Path],
) -> None:
    """Run these experiments in turn. Each may read the ``results``, and what earlier ones made."""
    readable = Results(paper, [*results, *arrays, *values, *scores])
    for name, *files in zip(names, arrays, values, scores, strict=True):
        print(f"Running {name}", flush=True)
        _run_one(readable, name, megabytes, *files)


def _run_one(
    results: Results, name: str, megabytes: int, arrays: Path, values: Path, scores: Path
) -> None:
    """Save what the experiment makes, the ``settings`` that its method ran with, and its scores.

    One that declares its memory, and has less, runs in a way that needs less. Its remark ``shrunk``
    says so.
    """
    experiment, remark = results.paper.experiments[name], ""
    if experiment.megabytes and experiment.scored and not experiment.patches:
        shape = results[f"{experiment.data}.input"].shape
        experiment, remark = within_memory(megabytes, experiment, shape)
    made = evaluate(results, experiment)
    save(made | {"shrunk": remark}, arrays, values)
    has_scores = experiment.scored and "result" in made
    write_json(
        scores, _scores(results, experiment.data or "", made["result"]) if has_scores else {}
    )


def evaluate(
    results: Results, experiment: Experiment, redrawn: NDArray | None = None
) -> dict[str, Any]:
    """What the experiment makes of its data set's input, or else of a ``redrawn`` one, untimed."""

    def read(reference: str) -> Any:
        replaced = redrawn is not None and reference == f"{experiment.data}.input"
        return redrawn if replaced else results[reference]

    data = read(f"{experiment.data}.input") if experiment.scored else None
    arguments = {key: read(reference) for key, reference in experiment.inputs.items()}
    values: dict[str, Any] = {}
    if experiment.method:
        values["settings"] = experiment.settings
        arguments["denoise"] = functools.partial(lookup(experiment.method), **values["settings"])
    if experiment.function:
        return values | catalogue.function(experiment.function)(**arguments, **experiment.options)
    timed = experiment.timed and redrawn is None
    return values | _denoise(experiment, arguments["denoise"], data, timed)


def _scores(results: Results, data: str, result: NDArray) -> dict[str, float]:
    noisy = results[f"{data}.input"]
    scores = {"removed_rms": rms(noisy - result)}
    if results.paper.datasets[data].field:
        from ...methods import leakage  # It loads Numba, which many experiments do not need.

        return scores | {"leakage": leakage(noisy, result)}
    clean = results[f"{data}.clean"]
    gain = dot(result, clean) / dot(clean, clean)
    return scores | {"snr": snr(clean, result), "gain": gain}


def _denoise(
    experiment: Experiment, method: Callable[[NDArray], NDArray], data: Any, timed: bool
) -> dict[str, Any]:
    def whole() -> NDArray:
        patches = experiment.patches
        return in_patches(method, data, patches.size, patches.overlap) if patches else method(data)

    if not timed:
        return {"result": whole()}
    method(data[(slice(_WARM_UP),) * data.ndim])
    result, times = repeated_times(whole)
    return {"result": result, "seconds": np.median(times), "times": np.array(times)}
