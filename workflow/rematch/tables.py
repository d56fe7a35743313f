"""Tables of scores, for the report and for ``seisquiet score``."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from ...methods.registry import denoisers
from .. import catalogue
from ..labels import method_label
from ..tuning import record
from .design import Family, design
from .scores import Score

Table = dict[str, Any]

WAYS = {
    "paper": "paper's settings",
    "default": "defaults",
    "outliers": "outliers removed",
    "tune": "tuned without the truth",
    "clean": "tuned",
    "files": "from files",
}
_COLUMNS = {
    "SNR (dB)": ("snr", "z.2f"),
    "±": ("spread", ".2f"),
    "Signal lost (%)": ("signal_lost", ".1f"),
    "Noise left (%)": ("noise_left", ".1f"),
    "Time (s)": ("seconds", ".4f"),
    "Paper's draw (dB)": ("papers_draw", "z.2f"),
    "Published (dB)": ("published", "g"),
}


def grouped(scores: Iterable[Score], *keys: str) -> dict[tuple, list[Score]]:
    """The scores that share each combination of these fields, in order of appearance."""
    groups = defaultdict(list)
    for score in scores:
        groups[tuple(getattr(score, key) for key in keys)].append(score)
    return dict(groups)


def with_papers_noise(scores: Iterable[Score]) -> dict[str, list[Score]]:
    """For each model, the scores on its own paper's noise."""
    chosen = (score for score in scores if score.noise == "paper")
    return {model: group for (model,), group in grouped(chosen, "data").items()}


def best_first(score: Score) -> float:
    """A key that sorts by SNR, and puts last what has none."""
    return math.inf if score.snr is None else -score.snr


def row_name(score: Score) -> str:
    """The method and its way. Ours are named as papers print them, and a user's as it was given."""
    name = method_label(score.method) if score.method in denoisers() else score.method
    return f"{name}, {WAYS[score.way]}"


def tables(scores: list[Score]) -> list[Table]:
    """Every table of the rematch that has a row."""
    by_model = map(table_of_scores, with_papers_noise(scores).values())
    made = *by_model, _standings(scores), _field([s for s in scores if s.noise == "field"])
    return [table for table in made if table["rows"]]


def table_of_scores(scores: Sequence[Score], marked: Sequence[Score] = ()) -> Table:
    """The scores on one test, best first. A column of published SNRs shows if there are any."""
    dataset, columns = catalogue.dataset(scores[0].data), dict(_COLUMNS)
    notes = [
        "The SNR is a mean over fresh draws of the noise, and ± is its standard deviation.",
        "The paper's draw is the one that its figures show. Time is processor time for one run.",
        "Tuned methods all had the same search, against the clean data.",
        "A star marks the methods that were given to be scored." if marked else "",
        dataset.rebuilt,
    ]
    if any(score.published is not None for score in scores):
        notes.append("Where a published SNR differs from ours, the report gives the reason.")
    else:
        del columns["Published (dB)"]
    rows = [
        [("* " if score in marked else "") + row_name(score)]
        + [_cell(getattr(score, key), form) for key, form in columns.values()]
        for score in sorted(scores, key=best_first)
    ]
    before = next((f", input {s.input_snr:.2f} dB" for s in scores if s.input_snr is not None), "")
    return {
        "title": f"{dataset.label} ({scores[0].data}){before}",
        "note": " ".join(filter(None, notes)),
        "columns": ["Method", *columns],
        "rows": rows,
    }


def _standings(scores: list[Score]) -> Table:
    rows, on_models = [], (score for score in scores if score.snr is not None)
    for (data, noise, level), runs in grouped(on_models, "data", "noise", "level").items():
        own = [run for run in runs if run.method == "auto"]
        by_way = {run.way: _cell(run.snr, ".2f") for run in own}
        cells = [
            _cell(runs[0].input_snr, ".2f"),
            by_way.get("default", ""),
            by_way.get("outliers", ""),
        ]
        cells += [_best(runs, "papers"), _best(runs, "baselines")]
        kind = "the paper's" if noise == "paper" else noise.replace("_", "-")
        rows.append([_label(data), kind, f"{level:+d}", *cells])
    families = ["auto", "auto, outliers removed", "papers' methods", "baselines"]
    return {
        "title": "The best of each family",
        "note": "SNR in dB. The level is the noise's strength in dB above the paper's. Mixed and "
        "migrated noise are smooth from trace to trace. Wild means a few very noisy traces, swell "
        "a low rumble, and gaps dead traces.",
        "columns": ["model", "noise", "level", "input", *families],
        "rows": rows,
    }


def _best(scores: list[Score], family: Family) -> str:
    """The family's best SNR on one model and noise, with its method and way, if any ran."""
    members = [name for name, own in design().family.items() if own == family]
    found = [(s.snr or 0.0, row_name(s)) for s in scores if s.method in members]
    # On a whole cube, the tuned methods are too slow for each run, but their SNRs are recorded.
    for method in members if scores[0].noise == "paper" else []:
        tuned = record.read(scores[0].data, method)
        if tuned and tuned.whole_cube:
            found.append((tuned.whole_cube.tuned, f"{method_label(method)}, tuned, as recorded"))
    return "{:.2f} ({})".format(*max(found)) if found else ""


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


def _cell(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form)


def _label(model: str) -> str:
    return catalogue.dataset(model).label
