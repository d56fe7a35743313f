"""Draw our own figures for a paper: its trade-off curves, and its methods when all are tuned."""

import contextlib
import dataclasses
import string
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ... import figures
from ...figures.marks import state_clip, trade_off
from ...methods.metrics.snr import snr
from .. import layout
from ..labels import method_label
from ..results import Results
from ..schema import Contest
from ..tuning import record
from .figure import save_with_caption

_COLUMNS = 3


def run(paper: str, results: list[Path], folder: Path) -> None:
    """Save ``curves_DATA`` and ``tuned_DATA`` for each model, as PNG, PDF and caption."""
    readable = Results(paper, results)
    folder.mkdir(parents=True, exist_ok=True)
    for data in readable.paper.swept_data():
        with curves(readable, data) as (figure, caption):
            save_with_caption(figure, caption, *_files(folder, f"curves_{data}"))
    for contest in readable.paper.contests:
        with tuned(readable, contest) as (figure, caption):
            save_with_caption(figure, caption, *_files(folder, f"tuned_{contest.data}"))


@contextlib.contextmanager
def curves(results: Results, data: str) -> Iterator[tuple[Figure, str]]:
    """The noise left against the signal lost, by each measure of that loss, and a caption."""
    paper, dataset = results.paper, results.paper.datasets[data]
    names = [name for name, curve in paper.curves_on(data).items() if name == curve.of]
    swept = {paper.label(name): results.curve(name) for name in names}
    ranges = []
    with figures.canvas(1, 2, size=(4.4, 4)) as (figure, (left, right)):
        for pen, (label, curve) in enumerate(swept.items()):
            means = {key: values.mean(axis=1) for key, values in curve.measures.items()}
            noise = means["random_error"]
            trade_off(left, means["signal_damage"], noise, curve.own, label, pen)
            trade_off(right, 100 * (1 - means["gain"]), noise, curve.own, label, pen)
            first, last = curve.settings[0], curve.settings[-1]
            spans = " and ".join(f"{key} from {first[key]:g} to {last[key]:g}" for key in first)
            ranges.append(f"{label}: {spans}")
        left.set(title=f"(a) {dataset.label}", xlabel="Signal lost: signal damage (%)")
        right.set(title=f"(b) {dataset.label}", xlabel="Signal lost: amplitude of the events (%)")
        for ax in (left, right):
            ax.set(ylabel="Noise left (%)", ylim=(0, None))
        left.set_xlim(left=0)
        figure.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=4)
        sentences = [
            f"{dataset.label}: the noise that each method leaves, and the signal that it loses.",
            "Lower and further left is better. A ring marks the settings that the claims use.",
            "In (b), a loss below zero means that the events came out too strong.",
            f"Each curve scales the settings that govern a method's strength. {'; '.join(ranges)}.",
            dataset.part("swept_on"),
            dataset.rebuilt,
        ]
        yield figure, " ".join(filter(None, sentences))


@contextlib.contextmanager
def tuned(results: Results, contest: Contest) -> Iterator[tuple[Figure, str]]:
    """The data and each tuned result on one draw of the noise, and a caption."""
    dataset = results.paper.datasets[contest.data]
    model = np.load(layout.path(layout.MODEL, name=contest.data))
    clean, draws = record.scoring_draws(contest.data, model)
    arrays = {"Noisy": draws[0]}
    for method in contest.methods:
        arrays[method_label(method)] = results.tuned_result(contest.data, method)
    panels = {"Clean": clean} | {f"{k}, SNR {snr(clean, a):z.2f} dB": a for k, a in arrays.items()}
    starts = [start for start, _ in dataset.tuned_on or [(0, 0)] * clean.ndim]
    axes = [
        dataclasses.replace(axis, origin=axis.origin + start * axis.step)
        for axis, start in zip(dataset.axes, starts, strict=True)
    ]
    columns = 2 if len(panels) == 4 else _COLUMNS
    draw = figures.cube if clean.ndim == 3 else figures.section
    clip = dataset.clip or float(np.abs(clean).max())
    with figures.canvas(-(-len(panels) // columns), columns, size=(3.6, 3.2)) as (figure, grid):
        for letter, ax, (title, array) in zip(
            string.ascii_lowercase, grid, panels.items(), strict=False
        ):
            draw(ax, array, axes, clip=clip, title=f"({letter}) {title}")
            state_clip(ax, clip, 1, corner=clean.ndim == 3)
        for unused in grid[len(panels) :]:
            unused.remove()
        sentences = [
            f"{dataset.label}, with every method tuned by the same search.",
            "This is one draw of the noise, which no search saw. Tables give a mean of several.",
            dataset.part("tuned_on"),
            dataset.rebuilt,
        ]
        yield figure, " ".join(filter(None, sentences))


def _files(folder: Path, stem: str) -> list[Path]:
    return [folder / f"{stem}.{suffix}" for suffix in ("png", "pdf", "txt")]
