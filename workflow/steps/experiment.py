"""Run experiments. Each is a method on a data set, or a function of earlier results."""

import functools
import math
from collections.abc import Callable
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
from ..memory import patches_within
from ..schema import Experiment
from ..store import Results, save, write_json

_WARM_UP = 24  # A corner of this many samples each way compiles or loads every kernel.


def run(paper: str, names: str, megabytes: str = "") -> None:
    """Run these experiments in turn. Commas part their names."""
    for name in names.split(","):
        print(f"Running {name}", flush=True)
        _run_one(Results(paper), name, megabytes)


def _run_one(results: Results, name: str, megabytes: str) -> None:
    """Save what the experiment makes, the ``settings`` that its method ran with, and its scores.

    One that declares its memory, and has less, runs in patches. Its remark ``shrunk`` says so.
    """
    experiment, remark = results.paper.experiments[name], ""
    if experiment.megabytes and experiment.scored and not experiment.patches:
        method, shape = lookup(experiment.method or ""), results[f"{experiment.data}.input"].shape
        room = int(megabytes or experiment.megabytes)
        patches, remark = patches_within(room, method, experiment.settings, shape)
        experiment = experiment.model_copy(update={"patches": patches})
    made = evaluate(results, experiment)
    save(results.stem(name), made | {"shrunk": remark})
    has_scores = experiment.scored and "result" in made
    scores = _scores(results, experiment.data or "", made["result"]) if has_scores else {}
    write_json(results.scores_file(name), scores)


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
        values["settings"] = scaled_settings(experiment, data)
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
    return scores | {"snr": snr(clean, result), "gain": gain, "signal_lost": 100 * (1 - gain)}


def scaled_settings(experiment: Experiment, data: Any) -> dict[str, Any]:
    """The experiment's settings, with those in the data's units scaled to this data if it asks."""
    if experiment.trace_norm is None:
        return experiment.settings
    factor = rms(data) * math.sqrt(data.shape[-1]) / experiment.trace_norm
    known = lookup(experiment.method or "").settings
    return {k: v * factor if known[k].amplitude else v for k, v in experiment.settings.items()}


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
