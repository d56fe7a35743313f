"""Draw one of a paper's figures from its panels."""

import contextlib
import math
import string
from collections.abc import Iterator
from pathlib import Path

import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ... import figures
from ...figures._canvas import save_sharp
from ...figures.axes import clip_of
from ...figures.diagrams import path, stencil
from ...figures.marks import curves, frame, points, state_clip
from ..labels import method_label
from ..references import filled, parsed
from ..results import Results
from ..schema import Figure, FigurePanel

_SHOWN_ENERGY = 0.995  # A spectrum ends a quarter beyond the frequency below which this share lies.


def run(
    paper: str,
    numbers: list[int],
    results: list[Path],
    pngs: list[Path],
    pdfs: list[Path],
    captions: list[Path],
) -> None:
    """Save these figures as PNG and PDF, and their captions as text."""
    readable = Results(paper, results)
    for number, *files in zip(numbers, pngs, pdfs, captions, strict=True):
        with drawing(readable, number) as figure:
            save_with_caption(figure, caption(readable, number), *files)


def save_with_caption(
    figure: matplotlib.figure.Figure, text: str, png: Path, pdf: Path, txt: Path
) -> None:
    """Save a figure for print, with its caption beside it."""
    save_sharp(figure, png, pdf)
    txt.write_text(f"{text}\n", "utf-8")


def caption(results: Results, number: int) -> str:
    """A figure's caption, with this run's numbers and with what is true of this run's data."""
    spec = results.paper.figures[number]
    texts = [spec.caption]
    if not results.is_generated(spec.references()):
        texts.append(spec.on_real_data)
    sentences = [filled(text, results) for text in texts if text]
    return " ".join([*sentences, *results.remarks(spec.references(), "rebuilt")])


@contextlib.contextmanager
def drawing(results: Results, number: int) -> Iterator[matplotlib.figure.Figure]:
    """One of the paper's figures, with every panel drawn."""
    spec = results.paper.figures[number]
    count = len(spec.panels)
    columns = min(spec.columns, count)
    stamps = results.remarks(spec.references(), "stand_in", "shrunk")
    rows = -(-count // columns)
    with figures.canvas(rows, columns, size=spec.size, stamps=stamps) as (figure, axes):
        for letter, panel, ax in zip(string.ascii_lowercase, spec.panels, axes, strict=False):
            _draw(ax, panel, spec, results)
            ax.set_title((f"({letter}) " if count > 1 else "") + title(panel, results))
        for unused in axes[count:]:
            unused.remove()
        yield figure


def title(panel: FigurePanel, results: Results) -> str:
    """The panel's own title, or one that says what it shows and how that scored."""
    if panel.title is not None or not isinstance(panel.show, str):
        return filled(panel.title or "", results)
    source, key = panel.show.split(".")
    dataset, method = results.paper.dataset(source), method_label(results.paper.method(source))
    synthetic = dataset is not None and dataset.model is not None
    snr = f", SNR {{{source}.snr:z.2f}} dB" if synthetic else ""
    titles = {
        "clean": "Clean",
        "input": f"Noisy{snr}" if synthetic else "Input",
        "result": f"{method}{snr}",
        "removed": f"Removed by {method}",
        "error": f"Clean less {method}{snr}",
    }
    return filled(titles.get(key, method), results)


def _draw(ax: Axes, panel: FigurePanel, spec: Figure, results: Results) -> None:
    dataset, first = results.paper.dataset(panel.shown[0]), results[panel.shown[0]]
    if isinstance(panel.show, dict):
        series = {label: results[reference] for label, reference in panel.show.items()}
        if panel.kind == "spectra":
            interval = dataset.axes[-1].step if dataset else None
            figures.spectrum(ax, series, interval)
            ax.set_xlim(0, _highest_frequency(first, interval))
        else:
            against = results[panel.against] if panel.against else None
            pens = spec.pens or [*series]
            for label, name in panel.published.items():
                numbers = (n for n in results.paper.numbers if parsed(n.ours).source == name)
                points(ax, against, [n.published for n in numbers], label, pens)
            curves(ax, against, series, panel.labels, panel.limits, pens)
    elif panel.kind == "stencil":
        stencil(ax, first, panel.labels)
    elif panel.kind == "path":
        path(ax, first, panel.labels)
    else:
        _draw_data(ax, panel, clip(panel, results), results)


def clip(panel: FigurePanel, results: Results) -> float | tuple[float, float]:
    """The panel's own clip, or else its data set's, or one that suits it, divided by its gain."""
    dataset = results.paper.dataset(panel.shown[0])
    chosen = panel.clip or (dataset.clip if dataset else None)
    if isinstance(chosen, tuple):
        return chosen
    if chosen is None:
        chosen = float(f"{clip_of(_windowed(panel, results)):.2g}")
    return chosen / panel.gain


def _windowed(panel: FigurePanel, results: Results) -> NDArray:
    data = results[panel.shown[0]]
    x, t, width, height = panel.window or (0, 0, *data.shape[-2:])
    return data[..., x : x + width, t : t + height]


def _draw_data(
    ax: Axes, panel: FigurePanel, limit: float | tuple[float, float], results: Results
) -> None:
    (reference,) = panel.shown
    data, dataset = results[reference], results.paper.dataset(reference)
    axes = dataset.axes[-data.ndim :] if dataset else None
    if panel.kind == "fk":
        noisy = results[f"{results.paper.dataset_name(reference)}.input"]
        interval = axes[-1].step if axes else None
        figures.fk_spectrum(ax, data, interval, reference=noisy)
        ax.set_ylim(_highest_frequency(noisy, interval), 0)
        return
    if panel.kind == "wiggle":
        figures.wiggle(ax, data, axes, clip=limit[1] if isinstance(limit, tuple) else limit)
    elif data.ndim == 3:
        figures.cube(ax, data, axes, clip=limit, slices=dataset.slices if dataset else None)
    else:
        figures.section(ax, data, axes, clip=limit, colours=panel.colours, scale=panel.scale)
        frame(ax, axes, panel.boxes, panel.window)
    if not panel.scale:
        state_clip(ax, limit, panel.gain, corner=data.ndim == 3)


def _highest_frequency(data: NDArray, interval: float | None) -> float:
    """Where to end a spectrum, so that it is not mostly empty."""
    power = np.abs(np.fft.rfft(data.reshape(-1, data.shape[-1]))) ** 2
    share = power.sum(axis=0).cumsum() / (power.sum() or math.inf)
    bins = 1 + int(np.searchsorted(share, _SHOWN_ENERGY))
    return min(1.25 * bins / data.shape[-1], 0.5) / (interval or 1)
