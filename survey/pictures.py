"""The pictures and pages that a run writes. Matplotlib and Jinja are imported only to make one."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core import __version__
from ..core.errors import InputError
from ..core.messages import dashed
from ..formats.atomic import atomic_write
from ..formats.contents import Contents
from ..formats.grid import HOLE
from ..viewer.packing import PAGE_SAMPLES, Volume
from .outputs import Outputs
from .panel import finite_traces, middle
from .prepared import Survey, View, shifted

_SUFFIXES = (".html", ".png", ".pdf", ".svg")


def check_name(path: Path) -> None:
    """Refuse a picture's name before the work that it will show is done."""
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path} is to be a picture; end its name in {', '.join(_SUFFIXES)}")


def views_for(path: Path, survey: Survey) -> list[View]:
    """What to show of a survey. A page holds a block, and a large cube's middle sections too."""
    if not _is_page(path):
        return survey.views()
    samples, sections = PAGE_SAMPLES // 2, survey.views()
    if not survey.is_cube or survey.panels[0].size * survey.contents.traces.nt <= samples:
        return [survey.block(samples)]
    left = samples - sum(view.indices.size for view in sections) * survey.contents.traces.nt
    block = survey.block(left)
    return [*sections, dataclasses.replace(block, title=f"The middle block {block.title}".strip())]


def draw_quality(
    path: Path,
    contents: Contents,
    views: Sequence[View],
    outputs: Outputs,
    method: str,
    run: str,
    said: Sequence[str],
) -> None:
    """Show each view before and after denoising.

    ``run`` says how the method was run, and ``said`` is what the run found and warned of.
    """
    volumes, name = [], contents.source.name.name
    for view in views:
        denoised = outputs.kept[np.searchsorted(outputs.watched, view.indices)]
        denoised[view.indices == HOLE] = 0
        noisy, axes = finite_traces(contents.traces, view.indices), (*view.axes, contents.time)
        results, labels = {dashed(method): denoised}, contents.trace_labels(view.indices)
        volumes.append(Volume(view.title, axes, noisy, results, labels=labels))
    share = f"{dashed(method)} removed {outputs.removed:.1%} of the input's rms."
    share += f" Made by seisquiet {__version__}."
    seen = np.count_nonzero(outputs.watched != HOLE)
    every = np.count_nonzero(contents.grid.indices != HOLE)
    holder = "This page holds" if _is_page(path) else "This picture shows the middle"
    part = f" {holder} {seen:,} of the {every:,} traces." if seen < every else ""
    notes = _as_sentences(said)
    with atomic_write(path, outputs.overwrite) as partial:
        if _is_page(path):
            part += f" It shows {views[0].title}." if len(views) == 1 and views[0].title else ""
            lines = [f"{contents.source.description}. {share}{part}", *notes]
            return _write_page(partial, name, lines, run, volumes)
        from ..figures.quality import BeforeAfter, draw_quality

        sections = [
            BeforeAfter(v.title, v.noisy, v.results[dashed(method)], v.axes) for v in volumes
        ]
        draw_quality(partial, sections, " ".join([f"{run}. {share}{part}", *notes]))


def draw_ranking(
    path: Path, sample: Volume, caption: str, said: Sequence[str], command: str, overwrite: bool
) -> None:
    """Show the results on a ``sample``. A picture of a cube has the middle of its fullest lines."""
    lines = [caption, *_as_sentences(said)]
    with atomic_write(path, overwrite) as partial:
        if _is_page(path):
            return _write_page(partial, sample.title, lines, command, [_cut_to_fit(sample)])
        from ..figures.quality import BeforeAfter, draw_ranking

        counts = np.atleast_2d(sample.noisy.any(axis=-1)).sum(axis=1)
        fullest = np.flatnonzero(counts == counts.max())

        def line(data: NDArray) -> NDArray:
            return data.reshape(-1, *data.shape[-2:])[fullest[len(fullest) // 2]]

        sections = [
            BeforeAfter(title, line(sample.noisy), line(result), sample.axes[-2:])
            for title, result in sample.results.items()
        ]
        draw_ranking(partial, sections, " ".join([f"{sample.title}.", *lines]))


def _cut_to_fit(volume: Volume) -> Volume:
    *shape, nt = volume.noisy.shape
    layers = 1 + len(volume.results) + (volume.clean is not None)
    part = middle(shape, PAGE_SAMPLES // layers // nt)
    is_cut = volume.noisy[part].size < volume.noisy.size
    return Volume(
        volume.title,
        shifted(volume.axes, [*(span.start for span in part), 0]),
        volume.noisy[part],
        {name: result[part] for name, result in volume.results.items()},
        None if volume.clean is None else volume.clean[part],
        remark="Only the middle of what was ranked is shown." if is_cut else "",
    )


def _as_sentences(said: Sequence[str]) -> list[str]:
    return [f"Note: {text}." for text in said]


def _is_page(path: Path) -> bool:
    return path.suffix.lower() == ".html"


def _write_page(
    path: Path, title: str, lines: Sequence[str], command: str, volumes: Sequence[Volume]
) -> None:
    from ..viewer.page import stored_page

    path.write_text(stored_page(title, lines, command, volumes), "utf-8")
