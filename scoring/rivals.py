"""The scores of our own methods. Each is computed once, and then kept in the user's cache."""

import contextlib
import functools
from pathlib import Path

import numpy as np
import platformdirs

from ..core.arrays import Samples
from ..core.sources import code, digest
from ..formats.atomic import atomic_write
from ..workflow import catalogue
from ..workflow.memory import machine_megabytes
from ..workflow.rematch.entries import Entry
from ..workflow.rematch.problems import Problem
from ..workflow.rematch.scores import Score, score_entry


def rival_score(problem: Problem, entry: Entry) -> tuple[Score, Samples]:
    """The entry's score and first result, computed anew if its code, settings or data changed."""
    file = _file(problem, entry)
    if file.is_file():
        with np.load(file) as kept:
            return Score.model_validate_json(kept["score"].item()), kept["result"]
    denoised = functools.partial(entry.denoised, memory=machine_megabytes() * 10**6)
    score, result = score_entry(problem, entry, denoised)
    with contextlib.suppress(OSError):  # Without a cache, the next run is only slower.
        file.parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(file) as partial:
            np.savez(partial, score=score.model_dump_json(), result=result)
    return score, result


def _file(problem: Problem, entry: Entry) -> Path:
    dataset = catalogue.dataset(problem.name)
    files = code(f"methods.{entry.method.name}", dataset.model or "", "workflow.rematch.scores")
    name = digest(files, dataset, entry.method.name, entry[1:])
    return platformdirs.user_cache_path("seisquiet") / "scores" / f"{problem.name}-{name}.npz"
