"""A figure of panels in the project's style, and saving it."""

import contextlib
import math
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, LogFormatterMathtext

_STYLE = Path(__file__).with_name("style.mplstyle")
_CHARACTERS_PER_INCH = 14
_LINE_INCHES = 0.16
_COARSEST_DPI, _FINEST_DPI = 200, 300
ACCENT = "#D55E00"


@contextlib.contextmanager
def canvas(
    rows: int = 1,
    columns: int = 1,
    *,
    size: tuple[float, float] = (4.2, 3.8),
    caption: str = "",
    stamps: Sequence[str] = (),
) -> Iterator[tuple[Figure, list[Axes]]]:
    """Yield a figure and its axes, row by row. The style holds inside the block: save there.

    Parameters
    ----------
    rows, columns
        The grid of panels.
    size
        Width and height of one panel, in inches.
    caption
        Text below the panels.
    stamps
        Warnings above the panels, such as that the data is a stand-in.

    Returns
    -------
    context manager
        It yields the Matplotlib figure, and a list of its axes.

    Examples
    --------
    >>> from seisquiet import figures
    >>> with figures.canvas(2, 3) as (figure, panels):
    ...     len(panels)
    6
    """
    width = size[0] * columns
    below, above = (
        [line for text in texts for line in textwrap.wrap(text, int(width * _CHARACTERS_PER_INCH))]
        for texts in ([caption], stamps)
    )
    height = size[1] * rows + _LINE_INCHES * (len(below) + len(above))
    # Labels may come from a file or its name: a dollar sign there is not the start of a formula.
    with matplotlib.style.context([_STYLE, {"text.parse_math": False}]):
        figure = Figure(figsize=(width, height), layout="constrained")
        if below:
            figure.supxlabel("\n".join(below), x=0.01, ha="left", fontsize=8.5)
        if above:
            figure.suptitle("\n".join(above), x=0.01, ha="left", fontsize=8.5, color=ACCENT)
        yield figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def save(figure: Figure, *paths: str | Path) -> None:
    """Write a figure to one file or several. The layout is worked out once.

    Parameters
    ----------
    figure
        A figure from ``canvas``.
    *paths
        The files. Each suffix names a format.

    Returns
    -------
    None
        The files are the result.

    Examples
    --------
    >>> from seisquiet import figures, synthetics
    >>> with figures.canvas() as (figure, (ax,)):
    ...     figures.save(figure, "empty.png", "empty.pdf")
    """
    _number_log_axes_plainly(figure)
    for path in paths:
        figure.savefig(path)
        figure.set_layout_engine("none")


def save_sharp(figure: Figure, png: Path, *others: Path) -> None:
    """``save`` for print: with 200 dots to the inch or more, and a pixel for each sample shown."""
    _number_log_axes_plainly(figure)
    figure.get_layout_engine().execute(figure)  # type: ignore[union-attr]
    figure.set_layout_engine(None)  # With "none", each file would still be drawn twice.
    dots = [_COARSEST_DPI]
    for ax in (part for panel in figure.axes for part in (panel, *panel.child_axes)):
        for image in ax.images:
            locate: Any = ax.get_axes_locator()
            ax.apply_aspect(locate(ax, None) if locate else None)
            # The image's whole extent counts, since a zoom shows only a part of it.
            inches = np.abs(image.get_window_extent().size) / figure.dpi
            dots.append(max(np.array(image.get_size()[::-1]) / inches))
    dpi = math.ceil(min(max(dots), _FINEST_DPI))
    figure.savefig(png, dpi=dpi, pil_kwargs={"compress_level": 1})
    for path in others:
        figure.savefig(path, dpi=dpi)


def _number_log_axes_plainly(figure: Figure) -> None:
    """Matplotlib writes a logarithmic axis's numbers as formulas, which a canvas does not parse."""
    for axis in (each for ax in figure.axes for each in (ax.xaxis, ax.yaxis)):
        if isinstance(axis.get_major_formatter(), LogFormatterMathtext):
            axis.set_major_formatter("{x:g}")
        if isinstance(axis.get_minor_formatter(), LogFormatterMathtext):
            axis.set_minor_formatter(LogFormatter())
