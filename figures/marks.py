"""Curves, and the boxes and zooms that go on a section."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from ..core.axis import Axis
from ._canvas import ACCENT
from .axes import at, or_indices

Window = tuple[int, int, int, int]  # It holds the first trace and sample, then their counts.

_DASHES = ("-", ":", "--", "-.")
_FEW = 20  # A curve of up to this many points gets a marker on each.


def curves(
    ax: Axes,
    against: NDArray | None,
    series: Mapping[str, NDArray],
    labels: Sequence[str] = (),
    limits: tuple[float, float] | None = None,
    pens: Sequence[str] = (),
) -> None:
    """Draw each named series between any ``limits``. Its place in ``pens`` sets its style."""
    for label, values in series.items():
        k = [*pens, *series].index(label)
        x = np.arange(len(values)) if against is None else against
        shown = slice(None) if limits is None else (limits[0] <= x) & (x <= limits[1] + 1e-9)
        marker = "osD^"[k % 4] if len(values) <= _FEW else ""
        ax.plot(x[shown], values[shown], f"C{k}{marker}{_DASHES[k % 4]}", ms=4, label=label)
    ax.set(**dict(zip(("xlabel", "ylabel"), labels, strict=False)))
    ax.grid(alpha=0.3)
    if len(series) > 1:
        ax.legend(ncols=min(len(series), 4), loc="upper right")
        ax.margins(y=0.15)


def points(
    ax: Axes, against: NDArray | None, values: Sequence[float], label: str, pens: Sequence[str]
) -> None:
    """Ring the published values of the series ``label``, in its colour."""
    x = np.arange(len(values)) if against is None else against
    colour = f"C{[*pens, label].index(label)}"
    ax.plot(x, values, "o", color=colour, fillstyle="none", ms=9, label=f"{label}, published")


def state_clip(ax: Axes, clip: float | tuple[float, float], gain: float, corner: bool) -> None:
    """Write a panel's clip on it: at its foot, or in the empty ``corner`` of an unfolded cube."""
    text = (
        f"clip {clip[0]:.3g} to {clip[1]:.3g}"
        if isinstance(clip, tuple)
        else f"clip ±{float(f'{clip:.3g}'):g}"
    )
    text += "" if gain == 1 else f"{chr(10) if corner else ', '}gain ×{gain:g}"
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1.5}
    place, align = ((0.99, 0.97), "top") if corner else ((0.985, 0.015), "bottom")
    label = ax.text(
        *place, text, transform=ax.transAxes, ha="right", va=align, size=7.5, bbox=backing
    )
    label.set_in_layout(False)


def frame(
    ax: Axes, axes: Sequence[Axis] | None, boxes: Mapping[str, Window], zoom: Window | None
) -> None:
    """Outline the named ``boxes`` on a section, and show only the window ``zoom`` if given."""
    across, down = or_indices(axes, 2)

    def corners(window: Window) -> tuple[float, float, float, float]:
        x, t, width, height = window
        left, right = at(across, np.array([x, x + width]) - 0.5)
        top, bottom = at(down, np.array([t, t + height]) - 0.5)
        return left, right, top, bottom

    for label, box in boxes.items():
        left, right, top, bottom = corners(box)
        ax.add_patch(Rectangle((left, top), right - left, bottom - top, fill=False, color=ACCENT))
        backing = {"facecolor": "white", "edgecolor": ACCENT, "pad": 1.5}
        ax.text(right, top, label, color=ACCENT, ha="right", va="top", weight="bold", bbox=backing)
    if zoom is not None:
        left, right, top, bottom = corners(zoom)
        ax.set(xlim=(left, right), ylim=(bottom, top))


def trade_off(ax: Axes, lost: NDArray, left: NDArray, own: int, label: str, pen: int) -> None:
    """Draw the noise ``left`` against the signal ``lost``, with a ring round the point ``own``."""
    ax.plot(lost, left, f"C{pen}{'osD^v<>'[pen % 7]}{_DASHES[pen % 4]}", ms=3.5, label=label)
    ax.plot(lost[own], left[own], "o", color=f"C{pen}", fillstyle="none", ms=11)
    ax.grid(visible=True, alpha=0.3)
