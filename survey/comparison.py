"""Rank several methods on a file."""

import contextlib
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from ..core.messages import collected_notes, dashed, note, option
from ..formats.atomic import check_target
from ..formats.files import open_like, open_source
from ..formats.grid import HOLE
from ..formats.scan import Progress, quiet
from ..formats.source import Options
from ..methods.fk.automatic import diagnose
from ..methods.metrics.sure import MeasuredNoise, measured_noise
from ..methods.registry import Method, lookup
from . import pictures
from .filtering import holes_in
from .findings import repairs_in_words
from .panel import Panel, finite_traces
from .prepared import Survey, shifted
from .ranking import Scored, score_method

USUAL_METHODS = ("auto", "fk_wiener", "fxy_spf", "fx_spf", "tx_sopf", "fx_rna", "fx_decon")
_SAMPLE_BYTES = 16 << 20
_BY_SNR = "Ranked by SNR against the clean data."
_BY_ERROR = (
    "Ranked by estimated error (Stein's unbiased risk): the noise left plus the signal lost, as a "
    "share of the input's noise. Lower is better, and doing nothing scores 100%. A method that "
    "visibly loses signal comes first only if all do."
)


@dataclass(frozen=True)
class Comparison:
    """What a comparison found. ``compare`` describes each attribute."""

    ranking: list[Scored]
    caption: str
    notes: tuple[str, ...]


def compare(
    source: str | os.PathLike[str],
    methods: Sequence[str | Callable[..., NDArray]] | None = None,
    *,
    clean: str | os.PathLike[str] | None = None,
    clean_variable: str | None = None,
    page: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
    command: str = "",
    **keywords: Any,
) -> Comparison:
    """Rank methods at their defaults on the middle 16 MB of a file, as ``seisquiet compare`` does.

    Parameters
    ----------
    source
        The noisy file.
    methods
        Denoisers, or their names. By default, those of seven quick ones that suit the file.
    clean
        A file of the clean data. With it the ranking is by SNR, and without it by estimated error.
    clean_variable
        The array of that file, if it has several and its name is not that of ``variable``.
        Without ``clean``, it is another array of ``source``.
    page
        A ``.png``, ``.pdf`` or ``.svg`` file for a picture of each result and what it removed, or
        an ``.html`` file for a page that shows them in the viewer.
    overwrite
        Replace an existing picture.
    progress
        Called as ``progress(stage, done, total)`` while the work goes on.
    command
        A command that repeats the run, to show on an ``.html`` page.
    **keywords
        The keywords of ``formats.read``.

    Returns
    -------
    Comparison
        ``ranking`` lists the runs, best first. Each has its ``method``'s name, its ``settings``,
        the ``denoised`` sample, the share of the rms that it ``removed``, and its ``score``: the
        SNR in dB, or else the estimated error in per cent. ``loses_signal`` is true if what it
        removed looks like signal. ``caption`` says how they were ranked, and ``notes``
        lists what was odd or guessed.

    Examples
    --------
    >>> from seisquiet import formats, survey, synthetics
    >>> noisy = synthetics.layered((60, 100)) + synthetics.gaussian_noise((60, 100), 0.5, seed=1)
    >>> formats.write("noisy.npy", noisy)
    >>> [run.method for run in survey.compare("noisy.npy", ["kl", "auto"]).ranking]
    ['auto', 'kl']
    """
    named = [lookup(m) for m in ([methods] if isinstance(methods, str) else methods or ())]
    progress, clean = progress or quiet, clean or (source if clean_variable else None)
    with collected_notes() as notes, contextlib.ExitStack() as files:
        opened = files.enter_context(open_source(Path(source), Options.from_keywords(keywords)))
        reference = (
            files.enter_context(open_like(Path(clean), opened, clean_variable)) if clean else None
        )
        if page:
            pictures.check_name(Path(page))
            inputs = [*opened.files, *(reference.files if reference else ())]
            check_target(Path(page), inputs, overwrite)
        survey = Survey.check(opened, named, progress)
        contents = survey.contents
        contents.announce()
        usual = (m for m in map(lookup, USUAL_METHODS) if survey.is_cube or m.takes != "cube")

        panel = Panel(contents.traces, survey.panels[survey.typical], across_lines=True)
        box, region = panel.box, panel.sample(_SAMPLE_BYTES)
        recorded, live = panel.recorded(region), panel.indices[region] != HOLE
        if not live.any():
            raise InputError(f"{source} is all zero where it is sampled; there is nothing to rank")
        truth, noisy = None, np.ma.filled(recorded, 0)
        if reference:
            traces, indices = survey.aligned(reference)
            panels = indices.reshape(survey.panels.shape)
            truth = finite_traces(traces, panels[survey.typical][box][region])
            if np.array_equal(truth[live], noisy[live]):
                raise InputError(
                    f"the clean data in {reference.name} is the input itself; name another file, "
                    f"or another array with {option('clean_variable')}"
                )
        known = measured_noise(panel.read(region), ~holes_in(noisy)) if truth is None else truth
        ranking = _ranking(named or list(usual), recorded, known, progress)
        if any(run.method == "auto" for run in ranking):
            for phrase in repairs_in_words(diagnose(recorded), {}, contents.time):
                note(f"in the sample, auto {phrase}")

    caption = _BY_SNR if reference else _BY_ERROR
    if live.sum() < np.count_nonzero(survey.panels != HOLE):
        caption += f" Measured on {live.sum():,} of {opened.traces.count:,} traces."
    if page:
        starts = (span.start + int(part.min()) for span, part in zip(box, region, strict=True))
        axes = (*shifted(contents.grid.axes[-len(box) :], starts), contents.time)
        results = {
            f"{rank}. {dashed(run.method)}: {run.score_text}, {run.removed_text}": run.denoised
            for rank, run in enumerate(ranking, start=1)
        }
        sample = pictures.Volume(opened.name.name, axes, noisy, results, truth)
        pictures.draw_ranking(Path(page), sample, caption, notes, command, overwrite)
    return Comparison(ranking, caption, tuple(notes))


def _ranking(
    methods: list[Method], recorded: NDArray, truth: NDArray | MeasuredNoise, progress: Progress
) -> list[Scored]:
    runs = []
    for done, method in enumerate(methods):
        progress(method.name, done, len(methods))
        try:
            runs.append(score_method(method, recorded, truth))
        except InputError as error:
            note(f"{method.name} is left out: {error}")
    if not runs:
        raise InputError(
            f"none of the methods can run on this data; give other {option('methods')}"
        )
    if not isinstance(truth, MeasuredNoise):
        return sorted(runs, key=lambda run: -run.score)
    runs.sort(key=lambda run: run.score)
    first = min(runs, key=lambda run: run.loses_signal)
    return [first, *(run for run in runs if run is not first)]
