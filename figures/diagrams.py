"""Diagrams of a filter: which samples it reads, and the order in which it visits them."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from numpy.typing import NDArray

from ._canvas import ACCENT

_CELLS = {"Predicted": "#333333", "Read by the filter": "#56B4E9", "Unused": "#EEEEEE"}
_PREDICTED, _READ, _UNUSED = _CELLS.values()


def stencil(ax: Axes, taps: NDArray, labels: Sequence[str]) -> None:
    """Draw taps at offsets ``(across, down)``, or ``(slab, across, down)`` as slabs in a row."""
    offsets = np.pad(taps, [(0, 0), (3 - taps.shape[1], 0)])
    read = set(map(tuple, offsets.tolist()))
    slabs, columns, rows = (
        range(-reach, reach + 1) for reach in np.maximum(np.abs(offsets).max(axis=0), (0, 1, 1))
    )
    pitch = len(columns) + 1
    for cell in itertools.product(slabs, columns, rows):
        colour = _READ if cell in read else _UNUSED if any(cell) else _PREDICTED
        corner = (cell[0] * pitch + cell[1] - 0.5, cell[2] - 0.5)
        ax.add_patch(Rectangle(corner, 1, 1, facecolor=colour, edgecolor="white", linewidth=1.5))
    for slab in slabs if len(slabs) > 1 else ():
        ax.text(
            slab * pitch, rows[0] - 0.7, f"{labels[0]} {slab:+d}".replace("+0", "0"), ha="center"
        )

    places = list(itertools.product(slabs, columns))
    ax.set_xticks([slab * pitch + x for slab, x in places], [str(x) for _, x in places])
    ax.set(yticks=rows, xlabel=labels[-2], ylabel=labels[-1], aspect="equal", frame_on=False)
    ax.autoscale()
    ax.set_ylim(rows[-1] + 0.6, rows[0] - (2.2 if len(slabs) > 1 else 1.2))
    ax.tick_params(length=0)
    handles = [Patch(facecolor=colour, label=label) for label, colour in _CELLS.items()]
    ax.legend(
        handles=handles,
        loc="upper center",
        ncols=3,
        frameon=False,
        columnspacing=0.8,
        handlelength=1,
    )


def path(ax: Axes, visits: NDArray, labels: Sequence[str]) -> None:
    """Draw a path of ``(row, column)`` places. A jump to a fresh start is dashed."""
    places = visits[:, ::-1]
    ax.plot(*places.T, "o", color=_READ, markersize=7)
    ax.plot(*places[0], "o", color=ACCENT, markersize=9)
    for start, end in itertools.pairwise(places):
        jump = np.abs(end - start).sum() > 1
        style = {"linestyle": "--", "color": "#999999"} if jump else {"color": "black"}
        arrow = {"arrowstyle": "-|>", "shrinkA": 5, "shrinkB": 5, "linewidth": 0.9} | style
        ax.annotate("", end, start, arrowprops=arrow)
    ax.set(xlabel=labels[0], ylabel=labels[1], frame_on=False)
    ax.set(xticks=np.unique(places[:, 0]), yticks=np.unique(places[:, 1]))
    ax.tick_params(length=0)
    ax.margins(0.1)
    ax.invert_yaxis()
