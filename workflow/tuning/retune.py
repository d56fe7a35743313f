"""Repeat the search for equal tuning, and record what it finds."""

import itertools
import multiprocessing
import os

import numpy as np

from ...core.arrays import Samples
from ...core.errors import check_known
from ...methods.registry import Method, lookup
from .. import catalogue, layout
from ..schema import Search, Tuned
from . import record
from .search import CONVERGED, Objective, differential, evolution_strategy, restarts

_SEED = 1


def run(rows: list[str]) -> None:
    """Search these rows, each ``DATA/METHOD``, or else all. Each is recorded as it finishes."""
    check_known(rows, every := ["/".join(pair) for pair in catalogue.searched()], "no contest has")
    os.environ["NUMBA_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    with multiprocessing.get_context("spawn").Pool() as pool:
        for data, name, tuned in pool.imap_unordered(_search, rows or every):
            record.write(data, name, tuned)
            print(f"{data}/{name}: {tuned.model_dump_json(exclude_defaults=True)}", flush=True)


def _search(row: str) -> tuple[str, str, Tuned]:
    data, name = row.split("/")
    return data, name, searched(lookup(name), data, np.load(layout.path(layout.MODEL, name=data)))


def searched(method: Method, data: str, model: Samples) -> Tuned:
    """What the first search finds, with how it converged and what a second one gains on it."""
    first = Objective(method, *record.tuning_draws(data, model, _SEED))
    found = None if method.is_foreign else catalogue.first_experiment(data, method.name)
    published = found[0].experiments[found[1]].settings if found else None
    starts = evolution_strategy(first, published, _SEED)
    for seed in itertools.count(_SEED + 1):
        second = Objective(method, *record.tuning_draws(data, model, seed))
        differential(second, first.best, seed)
        known = first.best
        # Better settings are a new start for the first search, which another then has to check.
        if first(first.point_of(second.best)) < max(starts) + CONVERGED:
            break
        starts += restarts(first, _SEED)
    short = np.round(max(starts) - np.array(starts), 2).tolist()
    search = Search(optimiser="CMA-ES", seed=_SEED, runs=len(first.scores), starts_fell_short=short)
    kept, other = (
        np.mean(record.scores(data, model, method, each)) for each in (known, second.best)
    )
    how = {"search": search, "second_search_gained": round(float(other - kept), 2) or 0.0}
    return within_the_part(known, data).model_copy(update=how)


def within_the_part(tuned: Tuned, data: str) -> Tuned:
    """Cut a method's own windows to the part of a cube that was searched.

    On the part that changes nothing. On the whole cube, a longer window has never been tried.
    """
    spans = zip(("window_y", "window_x"), catalogue.dataset(data).tuned_on or (), strict=False)
    sizes = {k: min(tuned.settings[k], b - a) for k, (a, b) in spans if k in tuned.settings}
    return tuned.model_copy(update={"settings": tuned.settings | sizes})
