"""A method with its settings, and how it goes through panels and round their holes.

Files, comparisons, the viewer and the workflow all apply a method through ``Filter``.
"""

import dataclasses
import math
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.mutes import muted
from ..formats.grid import HOLE, TraceIndices
from ..formats.traces import ArrayTraces, Traces, Writer, scatter
from ..methods.findings import Findings, merged
from ..methods.registry import Method, Settings
from .blocks import along_time, block_bytes, cut, in_blocks
from .panel import Panel
from .workers import in_workers, worker_count

PROGRAM_BYTES = 600 * 10**6  # The program itself takes up to this much memory, beside the data.
_SAMPLE_BYTES = 64 << 20
_STRIPS = 4
_GROUP_SAMPLES = 30_000  # Smaller panels go to a worker in groups of about this many samples.


@dataclass(frozen=True)
class Filter:
    """What to do to each panel. ``memory`` is the bytes that a block may take, all told.

    Unless it ``trims`` them, the empty traces around a panel count as holes in it.
    """

    method: Method
    settings: Settings
    memory: int = sys.maxsize
    trims: bool = True

    @property
    def interpolates(self) -> bool:
        """Whether the method is asked to fill dead traces."""
        return self.method.holes and bool(self.settings.get("interpolate"))

    def panel(self, traces: Traces, indices: TraceIndices) -> Panel:
        """The panel at ``indices``, with the fill that suits the method."""
        return Panel(
            traces, indices, not self.method.line_by_line, not self.method.holes, self.trims
        )

    def resolved(self, panel: Panel) -> "Filter":
        """The job with its data-derived defaults as numbers, from a sample of a large panel."""
        settings = self.method.check(self.settings)
        if self.method.derive is not None and None in settings.values():
            middle = slice(None)
            size = _SAMPLE_BYTES  # The streaming filters take this much, whatever the memory.
            if not (self.method.stream or self.method.takes == "lines"):
                axes, times, _ = cut(panel, self.method, settings, self.memory)
                block = math.prod(len(taper) for (_, taper), *_ in axes)
                size = block * panel.traces.nt * panel.traces.dtype.itemsize
                middle = times[len(times) // 2][0]
            region = panel.sample(size, _STRIPS)
            # A fill is smoother than noise, and would hide it. It serves only if there is no trace.
            empty = (panel.indices[region] == HOLE).all()
            sample = panel.read(region) if empty else panel.recorded(region)
            settings = self.method.resolve(sample[..., middle], **settings)
        return dataclasses.replace(self, settings=settings)

    def run(
        self, traces: Traces, panels: TraceIndices, write: Writer, scratch: Path | None
    ) -> Findings:
        """Denoise each of the ``panels`` alone, and write each of their traces once.

        Returns what the method says that it found.
        """
        shape = panels.shape[1:]
        size = block_bytes(traces, shape, traces.nt, self.method, self.method.check(self.settings))
        count = math.ceil(_GROUP_SAMPLES / (math.prod(shape) * traces.nt))
        groups = [panels[k : k + count] for k in range(0, len(panels), count)]

        if len(panels) == 1 or 2 * count * size > self.memory:
            return merged(self._one_panel(traces, indices, write, scratch) for indices in panels)

        def filtered(group: TraceIndices) -> tuple[TraceIndices, NDArray, Findings]:
            parts = [(np.empty(0, np.int64), np.empty((0, traces.nt), traces.dtype))]
            findings = merged(
                self._one_panel(traces, indices, lambda *part: parts.append(part), scratch)
                for indices in group
            )
            done, samples = zip(*parts, strict=True)
            return np.concatenate(done), np.concatenate(samples), findings

        found: list[Findings] = []

        def take(_: TraceIndices, outcome: tuple[TraceIndices, NDArray, Findings]) -> None:
            done, samples, findings = outcome
            scatter(write, done, samples)
            found.append(findings)

        in_workers(filtered, groups, worker_count(len(groups), self.memory, count * size), take)
        return merged(found)

    def _one_panel(
        self, traces: Traces, indices: TraceIndices, write: Writer, scratch: Path | None
    ) -> Findings:
        """Denoise a panel, and return the method's findings by their traces in the file."""
        if (indices == HOLE).all():
            return Findings()
        panel = self.panel(traces, indices)
        settings = self.resolved(panel).settings
        if self.method.stream:
            lines = self.method.streamed(panel.line, panel.shape, settings)
            for row, line in zip(panel.indices, lines, strict=True):
                scatter(write, row, line)
            return Findings()
        axes, times, size = cut(panel, self.method, settings, self.memory)

        def filtered(samples: NDArray) -> tuple[NDArray, Findings]:
            result, findings = self.method.with_findings(samples, **settings)
            return np.ma.filled(result, 0), findings

        def apply(samples: NDArray) -> tuple[NDArray, Findings]:
            return along_time(filtered, samples, times)

        workers = worker_count(math.prod(map(len, axes)), self.memory, size)
        return in_blocks(apply, panel, axes, write, scratch, workers, not self.method.is_foreign)

    def array_panel(self, recorded: NDArray) -> Panel:
        """The panel of a section or cube in memory, whose missing samples are masked or NaN."""
        return self.panel(*self._as_traces(recorded))

    def on_array(self, recorded: NDArray) -> NDArray:
        """What a run would write for this section or cube, with zeros for missing samples."""
        traces, indices = self._as_traces(recorded)
        result = ArrayTraces(np.zeros(recorded.shape, traces.dtype))
        self.run(traces, indices[None], result.write, None)
        if not self.interpolates:
            np.copyto(result.array, 0, where=holes_in(traces.array))
        return result.array

    def _as_traces(self, recorded: NDArray) -> tuple[ArrayTraces, TraceIndices]:
        traces = ArrayTraces(np.ma.filled(recorded, np.nan))
        live = (np.abs(traces.array) > 0).any(axis=-1) | self.interpolates
        return traces, np.where(live, np.arange(live.size).reshape(live.shape), HOLE)


def holes_in(traces: NDArray) -> NDArray[np.bool_]:
    """The samples that a run leaves as they are: mutes, dead traces and missing samples."""
    return muted(traces) | ~np.isfinite(traces)
