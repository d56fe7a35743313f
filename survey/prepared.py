"""An input file that has been checked, and the sections of it that are worth drawing."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..core.axis import Axis
from ..core.errors import InputError
from ..core.messages import command_name
from ..formats.contents import Contents, examine
from ..formats.grid import HOLE, TraceIndices
from ..formats.scan import Progress, quiet
from ..formats.source import Source
from ..methods.registry import Method
from .panel import live_box

_VIEW_SAMPLES = 1_000_000
_VIEW_TRACES = 1000


@dataclass(frozen=True)
class View:
    """A section to look at: its traces, its axis, and where it lies."""

    indices: TraceIndices
    axis: Axis
    title: str


@dataclass(frozen=True)
class Survey:
    """A checked file. ``panels`` is that of its grid, with dead traces as holes too."""

    contents: Contents
    panels: TraceIndices

    @classmethod
    def check(
        cls, source: Source, methods: Iterable[Method], progress: Progress = quiet
    ) -> "Survey":
        """Refuse samples that are not finite, and ``methods`` that need a cube if it is none."""
        contents, found = examine(source, source.arrange(), progress)
        if found.missing and not source.options.fill_missing:
            raise InputError(f"{source.name} holds {found.missing_note()}")
        panels = contents.grid.panels
        survey = cls(contents, np.where(found.live[panels], panels, HOLE))
        for method in methods:
            if method.takes == "cube" and not survey.is_cube:
                raise InputError(
                    f"{method.name} needs a cube but {source.name} reads as 2-D; "
                    f"choose a 2-D method, or see what {command_name('info')} says of its geometry"
                )
        return survey

    @property
    def is_cube(self) -> bool:
        """Whether its panels are cubes."""
        return self.panels.ndim == 3

    @property
    def typical(self) -> int:
        """Which panel to sample: of those with the most live traces, the middle one."""
        counts = np.count_nonzero(self.panels.reshape(len(self.panels), -1) != HOLE, axis=1)
        fullest = np.flatnonzero(counts == counts.max())
        return int(fullest[len(fullest) // 2])

    def views(self) -> list[View]:
        """The middle of the typical panel: one section, or of a cube one along each axis."""
        indices = self.panels[self.typical]
        outer = self.contents.grid.indices.shape[: self.contents.grid.panel_axes]
        place = zip(self.contents.grid.axes, np.unravel_index(self.typical, outer), strict=False)
        titles = [_place(axis, int(k), "Panel") for axis, k in place]
        *y_axis, x_axis = self.contents.grid.axes[self.contents.grid.panel_axes :]
        width = max(16, min(_VIEW_TRACES, _VIEW_SAMPLES // self.contents.traces.nt))
        if not y_axis:
            return [_view(indices, x_axis, titles, width)]
        views = []
        for rows, along, across, name in (
            (indices, x_axis, y_axis[0], "Line"),
            (indices.T, y_axis[0], x_axis, "Trace"),
        ):
            filled = np.flatnonzero((rows != HOLE).any(axis=1))
            k = int(filled[len(filled) // 2]) if filled.size else 0
            views.append(_view(rows[k], along, [*titles, _place(across, k, name)], width))
        return views


def _place(axis: Axis, index: int, name: str) -> str:
    return f"{axis.label or name} {axis.origin + index * axis.step:.10g}"


def _view(row: TraceIndices, axis: Axis, titles: list[str], width: int) -> View:
    (span,) = live_box(row)
    start = max(span.start, (span.start + span.stop - width) // 2)
    shifted = Axis(axis.origin + start * axis.step, axis.step, axis.label, axis.unit)
    return View(row[start : min(span.stop, start + width)], shifted, ", ".join(titles))
