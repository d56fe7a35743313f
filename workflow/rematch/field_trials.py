"""The methods on field data, where only what they remove can be judged."""

from pathlib import Path

import numpy as np

from ...core.arrays import Samples, rms
from ...figures import canvas, save, section
from ...methods.registry import lookup
from .. import catalogue, field
from ..judging.field_measures import events_removed_by_each
from ..schema import Tuned
from .design import design
from .entries import Entry, suits
from .scores import Score, timed_runs, write_scores
from .trials import warm_up


def run(files: list[Path], scores: Path, picture: Path) -> None:
    """Score the methods on each of these field files, and draw what ``auto`` does to it."""
    found, shown = [], {}
    for name in design().field.files:
        file = field.locate(name)
        if file is None or file not in files:
            continue
        data = field.read_checked(name, file)
        methods = [m for m in map(lookup, design().field.methods) if suits(m, data)]
        results, seconds = {}, {}
        for method in methods:
            warm_up(method.name)
            entry = Entry(method, "default", Tuned(settings={}))
            (results[method.name],), seconds[method.name] = timed_runs(entry.denoised, [data])
        events = events_removed_by_each(data, list(results.values()))
        for (key, result), share in zip(results.items(), events, strict=True):
            labels = {"data": name, "noise": "field", "method": key, "way": "default"}
            measures = {"events": share, "removed": rms(data - result) / rms(data)}
            found.append(Score.model_validate(labels | measures | {"seconds": seconds[key]}))
        if "auto" in results:
            shown[name] = data, results["auto"]
    write_scores(scores, found)
    _draw(shown, picture)


def _draw(shown: dict[str, tuple[Samples, Samples]], path: Path) -> None:
    caption = "" if shown else "No field data was found."
    with canvas(max(len(shown), 1), 3, size=(4.0, 3.2), caption=caption) as (figure, panels):
        for row, (name, pair) in enumerate(shown.items()):
            dataset = catalogue.dataset(name)
            data, result = (a[len(a) // 2] if a.ndim == 3 else a for a in pair)
            clip = float(np.percentile(np.abs(data), 98))
            # At this gain a reflector would show.
            gain = round(0.5 / max(rms(data - result) / rms(data), 0.005))
            views = {
                dataset.label: data,
                "auto": result,
                f"Removed, × {gain}": gain * (data - result),
            }
            for panel, (title, view) in zip(panels[3 * row :], views.items(), strict=False):
                section(panel, view, dataset.axes[-2:], clip=clip, title=title)
        save(figure, path)
