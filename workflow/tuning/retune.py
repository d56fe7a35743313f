"""Repeat the search for equal tuning, and record what it finds."""

import itertools
import multiprocessing
import os

import numpy as np

from ...core.errors import check_known
from ...methods.registry import lookup
from .. import catalogue, layout
from ..schema import Search, Tuned
from . import record
from .search import CONVERGED, Objective, differential, evolution_strategy, restarts

_SEED = 1


def run(rows: list[str]) -> None:
    """Search these rows, each ``DATA/METHOD``, or else all. Each is recorded as it finishes."""
    check_known(rows, every := ["/".join(pair) for pair in catalogue.entrants()], "no contest has")
    os.environ["NUMBA_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    with multiprocessing.get_context("spawn").Pool() as pool:
        for data, name, tuned in pool.imap_unordered(_search, rows or every):
            record.write(data, name, tuned)
            print(f"{data}/{name}: {tuned.model_dump_json(exclude_defaults=True)}", flush=True)


def _search(row: str) -> tuple[str, str, Tuned]:
    """What the first search finds, with how it converged and what a second one gains on it."""
    data, name = row.split("/")
    model = layout.path(layout.MODEL, name=data)
    first = Objective(lookup(name), *record.tuning_draws(data, model, _SEED))
    starts = evolution_strategy(first, catalogue.paper_settings(data, name), _SEED)
    for seed in itertools.count(_SEED + 1):
        second = Objective(lookup(name), *record.tuning_draws(data, model, seed))
        differential(second, first.best, seed)
        known = first.best
        # Better settings are a new start for the first search, which another then has to check.
        if first(first.point_of(second.best)) < max(starts) + CONVERGED:
            break
        starts += restarts(first, _SEED)
    short = np.round(max(starts) - np.array(starts), 2).tolist()
    search = Search(optimiser="CMA-ES", seed=_SEED, runs=len(first.scores), starts_fell_short=short)
    kept, other = (np.mean(record.scores(data, model, name, each)) for each in (known, second.best))
    how = {"search": search, "second_search_gained": round(float(other - kept), 2) or 0.0}
    return data, name, known.model_copy(update=how)
