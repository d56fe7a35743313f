"""Score our own methods, as one job of the rematch."""

import functools
from collections.abc import Iterator
from pathlib import Path

from ...core.arrays import Samples
from ...core.errors import check_known
from ...methods.registry import Method, lookup
from ...survey.filtering import PROGRAM_BYTES, Filter
from ...survey.tuning import with_tuning
from ...synthetics import gaussian_noise
from ..memory import JOB_MEGABYTES
from ..schema import Tuned
from .design import Job, design
from .entries import Entry, known_entry, suits
from .problems import papers_problem, with_other_noise
from .scores import Score, score_entry, write_scores


def run(version: str, job: str, megabytes: int, scores: Path) -> None:
    """Save the scores of one job. A run that needs more memory than it has goes in blocks."""
    check_known([job], jobs := design().jobs(version), "there is no job")
    memory = max(megabytes, JOB_MEGABYTES) * 10**6 - PROGRAM_BYTES
    write_scores(scores, _scores(jobs[job], memory))


def _scores(job: Job, memory: int) -> Iterator[Score]:
    """Score each entry that can run and has settings."""
    for trial, wanted in job.items():
        problem = (
            papers_problem(trial.model) if trial.noise == "paper" else with_other_noise(*trial)
        )
        first = problem.inputs[0]
        for name, way in wanted:
            if not suits(method := lookup(name), first):
                continue
            entry = known_entry(trial.model, name, way)
            if way == "tune" and method.tunable:
                entry = Entry(method, way, _tuned_blindly(method, first, memory))
            if entry:
                warm_up(name)
                denoised = functools.partial(entry.denoised, memory=memory)
                score = score_entry(problem, entry, denoised)[0]
                yield score.model_copy(update={"noise": trial.noise, "level": trial.level})


def _tuned_blindly(method: Method, noisy: Samples, memory: int) -> Tuned:
    chosen = Filter(method, {}, memory)
    return Tuned(settings=with_tuning(chosen, chosen.array_panel(noisy)).settings)


@functools.cache
def warm_up(name: str) -> None:
    """Load or compile a method's kernels, so that even a single run's time leaves that out."""
    method = lookup(name)
    method(gaussian_noise((8, 24, 48) if method.takes == "cube" else (48, 64), 1, 0))
