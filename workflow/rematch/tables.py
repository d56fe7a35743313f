"""The rematch's tables. Every cell is a mean over the seeds that were run."""

import statistics
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, get_args

from .. import catalogue
from ..labels import method_label
from ..tuning import record
from .design import Family, Way, design
from .scores import Score

Table = dict[str, Any]

WAYS = {"paper": "paper's settings", "default": "defaults", "tune": "tune", "clean": "equal tuning"}


def grouped(scores: Iterable[Score], *keys: str) -> dict[tuple, list[Score]]:
    """The scores that share each combination of these fields, in order of appearance."""
    groups = defaultdict(list)
    for score in scores:
        groups[tuple(getattr(score, key) for key in keys)].append(score)
    return dict(groups)


def mean(scores: list[Score], key: str) -> float:
    """The mean of one field."""
    return statistics.fmean(getattr(score, key) for score in scores)


def at_papers_level(scores: list[Score]) -> dict[str, list[Score]]:
    """For each model, the runs on white noise as strong as the paper's noise."""
    chosen = (score for score in scores if (score.noise, score.level) == ("white", 0))
    return {model: group for (model,), group in grouped(chosen, "data").items()}


def tables(scores: list[Score]) -> list[Table]:
    """Every table that has a row."""
    by_model = (_one_model(*pair) for pair in at_papers_level(scores).items())
    made = _standings(scores), *by_model, _field([s for s in scores if s.noise == "field"])
    return [table for table in made if table["rows"]]


def _standings(scores: list[Score]) -> Table:
    rows, on_models = [], (score for score in scores if score.snr is not None)
    for (data, noise, level), runs in grouped(on_models, "data", "noise", "level").items():
        own = _cell([run for run in runs if run.method == "auto"], "snr")
        cells = [_cell(runs, "input_snr"), own, _best(runs, "papers"), _best(runs, "baselines")]
        rows.append([_label(data), noise.replace("_", "-"), f"{level:+d}", *cells])
    return {
        "title": "The best of each family",
        "note": "SNR in dB. The level is the noise's strength in dB above the paper's. "
        "In every row, auto is asked to remove outliers too.",
        "columns": ["model", "noise", "level", "input", "auto", "papers' methods", "baselines"],
        "rows": rows,
    }


def _best(scores: list[Score], family: Family) -> str:
    """The family's best SNR on one model and noise, with its method and way, if any ran."""
    families = design().family
    entries = grouped((s for s in scores if families[s.method] == family), "method", "way")
    found = [(mean(runs, "snr"), method, WAYS[way]) for (method, way), runs in entries.items()]
    # On a whole cube, the tuned methods are too slow for each run, but their SNRs are recorded.
    if (scores[0].noise, scores[0].level) == ("white", 0):
        for method in (name for name in families if families[name] == family):
            tuned = record.read(scores[0].data, method)
            if tuned and tuned.whole_cube:
                found.append((tuned.whole_cube.tuned, method, "equal tuning, as recorded"))
    if not found:
        return ""
    snr, method, way = max(found)
    return f"{snr:.2f} ({method_label(method)}, {way})"


def _one_model(model: str, runs: list[Score]) -> Table:
    entries, rows = grouped(runs, "method", "way"), []
    for method in design().family:
        ways = [entries.get((method, way), []) for way in get_args(Way)]
        if any(ways):
            seconds = _cell(entries.get((method, "default"), []), "seconds", ".3f")
            rows.append([method_label(method), *(_cell(way, "snr") for way in ways), seconds])
    return {
        "title": f"{_label(model)}: four ways to choose the settings",
        "note": "SNR in dB, on white noise as strong as the paper's. The seconds are at "
        "the defaults. Equal tuning adds windows and a band. An empty cell was not run, "
        "or has no settings to run with.",
        "columns": ["method", *WAYS.values(), "seconds"],
        "rows": rows,
    }


def _field(scores: list[Score]) -> Table:
    files = list(dict.fromkeys(score.data for score in scores))
    cells = {(s.method, s.data): f"{s.events:z.2f} ({s.removed:.0%})" for s in scores}
    return {
        "title": "Events removed from field data",
        "note": "The events removed at the defaults, in percent of the input's energy. In brackets "
        "is the rms removed, as a share of the input's.",
        "columns": ["method", *map(_label, files)],
        "rows": [
            [method_label(method), *(cells.get((method, file), "") for file in files)]
            for (method,) in grouped(scores, "method")
        ],
    }


def _cell(runs: list[Score], key: str, form: str = ".2f") -> str:
    return format(mean(runs, key), form) if runs else ""


def _label(model: str) -> str:
    return catalogue.dataset(model).label
