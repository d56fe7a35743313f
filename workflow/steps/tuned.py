"""Score the recorded settings of equal tuning, on draws of the noise that no search saw."""

from pathlib import Path

import numpy as np

from ...methods.metrics.snr import snr
from ...methods.registry import lookup
from ...methods.tuning.search import search
from ..rematch.entries import Entry
from ..rematch.scores import timed_runs
from ..schema import Tuned
from ..store import write_json
from ..tuning import record


def run(data: str, methods: list[str], model: Path, scores: list[Path], arrays: list[Path]) -> None:
    """Save each method's settings, SNRs and least time, and its result on the first draw.

    One with no record gets ``tune``'s short search.
    """
    clean, draws = record.scoring_draws(data, np.load(model))
    for name, score_file, array_file in zip(methods, scores, arrays, strict=True):
        method = lookup(name)
        if not (tuned := record.read(data, name)):
            seen = record.tuning_draws(data, np.load(model), seed=1)[1][0]
            tuned = Tuned(settings=search(method, seen, clean, {}))
        results, seconds = timed_runs(Entry(method, "clean", tuned).denoised, draws)
        snrs = [snr(clean, result) for result in results]
        write_json(score_file, tuned.model_dump() | {"snr": snrs, "seconds": seconds})
        np.save(array_file, results[0])
