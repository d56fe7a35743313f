"""The files that a run writes, and what it learns while writing them."""

import contextlib
import math
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import norm
from ..core.errors import InputError
from ..core.messages import note, option
from ..formats.files import output_suffix
from ..formats.grid import HOLE, TraceIndices
from ..formats.output import output_like
from ..formats.scan import Progress, quiet
from ..formats.source import Variant
from ..formats.streams import staged
from ..formats.traces import Writer, batches
from .controls import Controls
from .filtering import Filter, holes_in
from .lost_signal import Loss, LostSignal
from .prepared import Survey

_NARROW_PANEL = 8  # A method may need this many traces to tell signal from noise.


class Outputs:
    """Where the result and the removed noise go.

    The denoised traces at the sorted indices ``watched`` are also kept in ``kept``, for a picture.
    ``removed`` is the rms of what was removed as a share of the input's, once all is written.
    If the ``chosen`` filter interpolates, its fill of dead traces is written, and does not count as
    removed.
    """

    def __init__(
        self,
        denoised: Path,
        noise: Path | None,
        watched: TraceIndices,
        controls: Controls,
        chosen: Filter,
        overwrite: bool,
        endian: str | None,
    ) -> None:
        self.controls, self._interpolates = controls, chosen.interpolates
        self._transient = bool(chosen.settings.get("transient"))
        self.denoised, self.noise, self.watched = denoised, noise, watched
        self.overwrite, self.endian = overwrite, endian
        self.kept: NDArray = np.empty(0)
        self.removed: float | None = None

    @contextlib.contextmanager
    def open(self, survey: Survey, progress: Progress = quiet) -> Iterator[Writer]:
        """Yield a writer for the survey's live traces. It restores mutes and dead traces."""
        contents = survey.contents
        source, grid, traces = contents.source, contents.grid, contents.traces
        total = int(np.count_nonzero(grid.indices != HOLE))
        self.kept = np.zeros((len(self.watched), traces.nt), traces.dtype)
        done, input_norm, removed_norm, unfilled = 0, 0.0, 0.0, 0
        unchanged = np.zeros(traces.count, bool)
        lost = LostSignal(self._transient)
        confined = self.controls.confine(contents)
        with contextlib.ExitStack() as files:
            targets = list(filter(None, (self.denoised, self.noise)))
            suffixes = [output_suffix(target, source) for target in targets]
            # This is entered first and so left last: neither is renamed until both are written.
            path, *noise_path = files.enter_context(staged(targets, suffixes, self.overwrite))
            denoised = files.enter_context(
                output_like(
                    path, contents, Variant(endian=self.endian), fill_dead=self._interpolates
                )
            )
            as_noise = Variant(noise=True, endian=self.endian)
            noise = [files.enter_context(output_like(p, contents, as_noise)) for p in noise_path]

            def write(indices: TraceIndices, samples: NDArray) -> None:
                nonlocal done, input_norm, removed_norm, unfilled
                before = traces.read(indices)
                holes = holes_in(before)
                np.copyto(before, 0, where=holes)
                after = self._finished(before, samples, holes, confined)
                removed = before - after
                if self._interpolates:
                    removed[holes] = 0
                    unfilled += int(np.count_nonzero(~after.any(axis=-1)))
                if not np.isfinite(removed).all():
                    raise InputError(f"the result for {source.name} overflows; scale the data down")
                denoised(indices, after)
                for write_noise in noise:
                    write_noise(indices, removed)
                unchanged[indices] = before.any(axis=-1) & ~removed.any(axis=-1)
                lost.look(indices, before, removed)
                rows = np.searchsorted(self.watched, indices)
                seen = rows < np.searchsorted(self.watched, indices, "right")
                self.kept[rows[seen]] = after[seen]
                input_norm = math.hypot(input_norm, norm(before))
                removed_norm = math.hypot(removed_norm, norm(removed))
                done += len(indices)
                progress("denoising", done, total)

            progress("denoising", 0, total)
            dead = grid.panels[survey.panels != grid.panels]
            for part in batches(len(dead), traces.nt):
                write(dead[part], np.zeros((len(part), traces.nt), traces.dtype))
            yield write
            self.removed = removed_norm / input_norm if input_norm else 0.0
        if unchanged.any():
            _note_unchanged(survey, unchanged)
        if unfilled:
            note(f"{unfilled:,} dead traces lie too far from live ones to be filled, and stay zero")
        if lost.losses:
            _warn(survey, lost.losses)

    def _finished(
        self,
        before: NDArray,
        samples: NDArray,
        holes: NDArray[np.bool_],
        confined: Callable[[NDArray], NDArray] | None,
    ) -> NDArray:
        """The traces to write: the method's ``samples``, within the controls, and zero in holes."""
        after = np.array(samples, before.dtype, order="C")
        if not self._interpolates:
            np.copyto(after, 0, where=holes)
        if not (confined or self.controls.add_back):
            return after
        change = confined(after - before) if confined else after - before
        # A hole has nothing to add back, and only one that was filled may change.
        return before + np.where(
            holes, (after != 0) * change, (1 - self.controls.add_back) * change
        )


def _note_unchanged(survey: Survey, unchanged: NDArray[np.bool_]) -> None:
    panels = survey.panels.reshape(len(survey.panels), -1)
    live = panels != HOLE
    widest = np.count_nonzero(live[(unchanged[panels] & live).any(axis=1)], axis=1).max(initial=0)
    text = (
        f"{np.count_nonzero(unchanged):,} of {np.count_nonzero(live):,} live traces are unchanged"
    )
    if widest < _NARROW_PANEL:
        text += f": a panel of {widest} has too few to filter"
        if len(panels) > 1 and "gather_key" in survey.contents.source.accepts:
            text += f" ({option('gather_key')} or {option('components')} makes other panels)"
    note(text)


def _warn(survey: Survey, losses: list[Loss]) -> None:
    worst, others = max(losses), len({loss.trace for loss in losses}) - 1
    elsewhere = f", and on {others} or more other traces" if others else ""
    note(
        f"what was removed looks like signal at {survey.place(worst.trace, worst.sample)}"
        f"{elsewhere}; look there with the command seisquiet view, and choose gentler settings or "
        f"{option('add_back')}"
    )
