"""The table of times, as a chart."""

from pathlib import Path
from typing import Any

from ..figures import canvas, save
from .tables import Row

_SERIES: dict[str, dict[str, Any]] = {
    "plain loop": {"marker": "^", "color": "C0"},
    "one thread": {"marker": "D", "color": "C2", "markersize": 4},
    "all threads": {"marker": "o", "color": "C1"},
}


def draw_times(table: dict[str, Row], path: Path) -> None:
    """Draw each case's median times on a logarithmic axis."""
    with canvas(size=(7.0, 1.4 + 0.28 * len(table))) as (figure, (ax,)):
        for column, style in _SERIES.items():
            seconds = [float(row[column].split()[0]) for row in table.values()]
            ax.plot(seconds, list(table), linestyle="none", label=column, **style)
        ax.set(xscale="log", xlabel="Seconds", ylim=(len(table) - 0.5, -0.5))
        ax.grid(color="0.9")
        figure.legend(loc="outside upper center", ncols=len(_SERIES), frameon=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        save(figure, path)
