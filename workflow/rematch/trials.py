"""Make the noisy data, run the methods on it, and score them."""

import functools
import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Samples, rms
from ...core.errors import check_known
from ...methods import snr
from ...methods.registry import Method, lookup
from ...survey.filtering import PROGRAM_BYTES, Filter
from ...survey.tuning import with_tuning
from ...synthetics import gaussian_noise
from .. import catalogue
from ..memory import JOB_MEGABYTES
from ..schema import AddedNoise, Tuned
from ..steps.noise import add_noise
from ..tuning import record
from ..tuning.freedoms import filtered
from .design import Job, Trial, Way, design
from .scores import Score, write_scores

# Spikes are those of apf2015's hybrid noise. The other kinds have the same name in both places.
_NOISES: dict[str, dict[str, Any]] = {"white": {}, "spiky": {"spikes": 5}}


def run(version: str, job: str, megabytes: int, scores: Path) -> None:
    """Save the scores of one job. A run that needs more memory than it has goes in blocks."""
    check_known([job], jobs := design().jobs(version), "there is no job")
    memory = max(megabytes, JOB_MEGABYTES) * 10**6 - PROGRAM_BYTES
    write_scores(scores, _scores(jobs[job], memory))


def _scores(job: Job, memory: int) -> Iterator[Score]:
    """Score each entry that can run and has settings, on the live traces."""
    for trial, entries in job.items():
        clean, noisy = make_data(trial)
        live = noisy.any(axis=-1)
        labels: dict[str, Any] = trial._asdict()
        labels |= {"data": labels.pop("model"), "input_snr": snr(clean[live], noisy[live])}
        for method, way in ((lookup(name), way) for name, way in entries):
            if suits(method, noisy) and (tuned := _choose(method, way, trial.model, noisy, memory)):
                result, measures = measure(method, noisy, tuned, memory)
                yield Score(**labels, **measures, way=way, snr=snr(clean[live], result[live]))


def make_data(trial: Trial) -> tuple[Samples, Samples]:
    """The paper's clean data, and the same with the trial's noise."""
    clean, papers_rms = _model(trial.model)
    kind = _NOISES.get(trial.noise, {"kind": trial.noise})
    noise = AddedNoise(level=papers_rms * 10 ** (trial.level / 20), seed=trial.seed, **kind)
    return add_noise(noise, clean)


def suits(method: Method, data: Samples) -> bool:
    """Whether the method can filter the data: a 3-D method cannot filter a section."""
    return data.ndim == 3 or method.takes != "cube"


def measure(
    method: Method, noisy: Samples, tuned: Tuned, memory: int = sys.maxsize
) -> tuple[Samples, dict[str, Any]]:
    """One run's result, and the parts of its score that need no clean data."""

    def round_holes(data: Samples, **settings: Any) -> Samples:
        chosen = Filter(method, settings, memory)
        return chosen.resolved(chosen.array_panel(data)).on_array(data)

    _warm_up(method.name)
    start = time.process_time()
    result = filtered(round_holes, noisy, tuned)
    values = {"seconds": time.process_time() - start, "removed": rms(noisy - result) / rms(noisy)}
    return result, values | {"method": method.name, "settings": json.dumps(tuned.settings)}


def _choose(method: Method, way: Way, model: str, noisy: Samples, memory: int) -> Tuned | None:
    """The settings, or nothing if there are none to be had in this way."""
    if way == "clean":
        return record.read(model, method.name)
    if way == "default":
        return Tuned(settings=design().asked.get(method.name, {}))
    found = catalogue.paper_settings(model, method.name) if way == "paper" else None
    if way == "tune" and method.tunable:
        chosen = Filter(method, {}, memory)
        found = with_tuning(chosen, chosen.array_panel(noisy)).settings
    return Tuned(settings=found) if found else None


@functools.cache
def _model(name: str) -> tuple[Samples, float]:
    """The clean data of the paper's experiment, and the rms of the paper's noise."""
    dataset = catalogue.dataset(name)
    assert dataset.noise is not None
    clean, noisy = add_noise(dataset.noise, catalogue.function(dataset.model or "")(dataset.shape))
    is_white = (dataset.noise.kind, dataset.noise.smooth) == ("gaussian", 1)
    return clean, dataset.noise.level if is_white else rms(np.subtract(noisy, clean))


@functools.cache
def _warm_up(name: str) -> None:
    """Load or compile a method's kernels, so that no time includes that."""
    method = lookup(name)
    method(gaussian_noise((8, 24, 48) if method.takes == "cube" else (48, 64), 1, 0))
