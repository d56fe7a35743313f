"""The one way to score an entry, and the CSV files in which the rematch keeps its scores."""

import csv
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ConfigDict

from ...core.arrays import Samples
from ...methods.metrics.snr import snr
from ..judging.measures import against_truth
from ..schema import Spec
from .entries import Entry
from .problems import Problem


class Score(Spec):
    """One entry on one data set. What could not be measured is ``None``."""

    model_config = ConfigDict(allow_inf_nan=True)  # A perfect result has an infinite SNR.

    data: str
    noise: str = "paper"  # This is "field" for field data, which has no clean version.
    level: int = 0
    method: str
    way: str
    settings: str = "{}"  # They are written as JSON.
    published: float | None = None
    papers_draw: float | None = None  # This is the SNR on the draw that the paper's figures show.
    input_snr: float | None = None
    snr: float | None = None  # This is the mean over fresh draws.
    spread: float | None = None  # This is the standard deviation over those.
    signal_lost: float | None = None  # This is the signal damage, in per cent.
    noise_left: float | None = None
    seconds: float | None = None  # This is the processor time of the quickest run.
    events: float | None = None  # Only field data is measured by the events removed,
    removed: float | None = None  # and by the rms removed as a share of the input's.
    problem: str = ""  # This says why there is no score.


def score_entry(
    problem: Problem, entry: Entry, denoised: Callable[[Samples], Samples] | None = None
) -> tuple[Score, Samples]:
    """Run the entry on each input, and give its score and its first result."""
    results, seconds = timed_runs(denoised or entry.denoised, problem.inputs)
    named = labels(problem.name, entry) | {"seconds": seconds}
    return Score.model_validate(named | measures(problem, results)), results[0]


def labels(data: str, entry: Entry) -> dict[str, Any]:
    """The parts of a score that say whose it is."""
    used = entry.tuned.model_dump_json(
        include={"settings", "window_t", "window_x", "band"}, exclude_defaults=True
    )
    named = {"data": data, "method": entry.method.name, "way": entry.way}
    return named | {"settings": used, "published": entry.published}


def timed_runs(
    denoised: Callable[[Samples], Samples], inputs: Sequence[Samples]
) -> tuple[list[Samples], float]:
    """Each result, and the least processor time. That leaves out any compilation."""
    results, seconds = [], []
    for noisy in inputs:
        start = time.process_time()
        results.append(denoised(noisy))
        seconds.append(time.process_time() - start)
    return results, min(seconds)


def measures(problem: Problem, results: Sequence[Samples]) -> dict[str, float]:
    """The measures of the results for each of the problem's inputs. Dead traces do not count."""
    clean, fresh, snrs, before = problem.clean, results[-len(problem.draws) :], [], []
    lives = [noisy.any(axis=-1) for noisy in problem.draws]
    for noisy, result, live in zip(problem.draws, fresh, lives, strict=True):
        before.append(snr(clean[live], noisy[live]))
        snrs.append(snr(clean[live], result[live]))
    found = {"input_snr": np.mean(before), "snr": np.mean(snrs)}
    if problem.noisy is not None:
        found["papers_draw"] = np.float64(snr(clean, results[0]))
    if len(fresh) > 1 and np.isfinite(snrs).all():
        found["spread"] = np.std(snrs, ddof=1)
        if np.all(lives):
            parts = against_truth(clean, problem.draws, fresh)
            found["signal_lost"] = np.mean(parts["signal_damage"])
            found["noise_left"] = np.mean(parts["random_error"])
    return {key: float(value) for key, value in found.items()}


def write_scores(path: Path, scores: Iterable[Score]) -> None:
    """Write one row for each score."""
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = [score.model_dump() for score in scores]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(Score.model_fields))
        writer.writeheader()
        writer.writerows(rows)


def read_scores(path: Path) -> list[Score]:
    """Read what ``write_scores`` wrote."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [Score.model_validate({k: value for k, value in row.items() if value}) for row in rows]
