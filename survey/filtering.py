"""A method with its settings, and how it goes through the panels of a file."""

import dataclasses
import functools
import math
from dataclasses import dataclass
from pathlib import Path

from ..formats.grid import HOLE, TraceIndices
from ..formats.traces import Traces, Writer, scatter
from ..methods.registry import Method, Settings
from .blocks import block_windows, by_lines, in_blocks
from .panel import Panel

PROGRAM_BYTES = 600 * 10**6  # The program itself takes up to this much memory, beside the data.
_SAMPLE_BYTES = 64 << 20
_STRIPS = 4


@dataclass(frozen=True)
class Filter:
    """What to do to each panel. ``memory`` is the bytes that a block may take, all told."""

    method: Method
    settings: Settings
    memory: int

    @property
    def interpolates(self) -> bool:
        """Whether the method is asked to fill dead traces."""
        return self.method.holes and bool(self.settings.get("interpolate"))

    def panel(self, traces: Traces, indices: TraceIndices) -> Panel:
        """The panel at ``indices``, with the fill that suits the method."""
        return Panel(traces, indices, not by_lines(self.method), fill=not self.method.holes)

    def resolved(self, panel: Panel) -> "Filter":
        """The job with its data-derived defaults as numbers, from a sample of a large panel."""
        settings = self.method.check(self.settings)
        if self.method.derive is not None and None in settings.values():
            size = _SAMPLE_BYTES  # The streaming filters take this much, whatever the memory.
            if not (self.method.stream or self.method.takes == "lines"):
                axes = block_windows(panel, self.method, settings, self.memory)
                block = math.prod(len(taper) for (_, taper), *_ in axes)
                size = block * panel.traces.nt * panel.traces.dtype.itemsize
            region = panel.sample(size, _STRIPS)
            # A fill is smoother than noise, and would hide it. It serves only if there is no trace.
            empty = (panel.indices[region] == HOLE).all()
            sample = panel.read(region) if empty else panel.recorded(region)
            settings = self.method.resolve(sample, **settings)
        return dataclasses.replace(self, settings=settings)

    def run(
        self, traces: Traces, panels: TraceIndices, write: Writer, scratch: Path | None
    ) -> None:
        """Denoise each of the ``panels`` alone, and write each of their traces once."""
        for indices in panels:
            if (indices == HOLE).all():
                continue
            panel = self.panel(traces, indices)
            settings = self.resolved(panel).settings
            if self.method.stream:
                lines = self.method.streamed(panel.line, panel.shape, settings)
                for row, line in zip(panel.indices, lines, strict=True):
                    scatter(write, row, line)
            else:
                axes = block_windows(panel, self.method, settings, self.memory)
                in_blocks(functools.partial(self.method, **settings), panel, axes, write, scratch)
