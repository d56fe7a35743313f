"""Set aside whatever is neither signal nor random noise, so that it spoils no neighbour.

Nothing here is final. What is set aside goes back into the output, unless the user asks for that
repair. So a detector that guesses wrongly costs some denoising, but no signal.
"""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Samples
from ..findings import Findings
from .conditioning import steady
from .conditioning.alignment import Alignment, aligned, is_misaligned, reversals
from .conditioning.levels import traffic_bands, traffic_noise
from .estimate import Draft, first_draft
from .frames import Mask
from .holes import fill_dead_traces
from .outliers.spikes import despiked
from .sampling import sampled_traces

Part = Samples | float  # A part of the data. It is the number 0 if nothing was found.

_NOISY_SHARE = 0.2  # A trace that is noisy for less of its length is sound.


@dataclass(frozen=True)
class Prepared:
    """A ``draft`` for what is left of a cube, and the parts that were set aside from it::

        draft.cube = alignment.undo(cube - bias - hum - spikes) - traffic

    ``bias`` has one value for each trace. The draft itself sets aside the other outliers.
    """

    draft: Draft
    bias: Part
    hum: Part
    spikes: Part
    alignment: Alignment | None
    traffic: Part
    findings: Findings

    def as_recorded(self, part: Samples) -> Samples:
        """A part of the draft's cube, with each trace's static, gain and polarity put back."""
        return self.alignment.redo(part) if self.alignment else part


def prepare(cube: Samples, live: Mask, interpolate: bool) -> Prepared:
    """Look for each kind of fault in turn. After each that is found, the draft is made again."""
    bias: Part = 0
    hum: Part = 0
    spikes: Part = 0
    traffic: Part = 0
    found: dict[str, Mask] = {"outliers": np.zeros(cube.shape[:2], bool)}
    draft = first_draft(cube, live, interpolate)

    if has_bias(draft):
        bias = steady.biases(cube, live, draft.frames.step)
        found["bias"] = np.asarray(live.any(axis=-1))
        draft = first_draft((cube - bias) * live, live, interpolate)

    if frequencies := hum_frequencies(draft):
        hum = steady.lines(draft.cube, live, frequencies, draft.frames.step)
        draft = first_draft(draft.cube - hum, live, interpolate)

    if alignment := find_alignment(draft):
        # A shift would spread a spike over many samples, where it could not be found.
        smooth, places = despiked(draft.cube)
        if places.size:
            spikes = draft.cube - smooth
            found["outliers"][*places[:2]] = True
        found |= alignment.noticeable()
        moved = alignment.moved(live)
        draft = first_draft(alignment.undo(smooth) * moved, moved, interpolate)

    if (bands := traffic_bands(draft.cube, draft.outliers.bands)).any():
        traffic = traffic_noise(draft, bands)
        found["outliers"] |= bands.any(axis=-1)
        draft = first_draft(draft.cube - traffic, draft.live, interpolate)

    traces = {kind: np.flatnonzero(marks) for kind, marks in found.items()}
    findings = Findings(**traces, hum=tuple(frequencies))
    return Prepared(draft, bias, hum, spikes, alignment, traffic, findings)


def has_bias(draft: Draft) -> bool:
    """Whether the traces rest at levels other than zero."""
    some = sampled_traces(draft.live.any(axis=-1))
    return steady.has_bias(draft.cube[some], draft.live[some], draft.frames.step)


def hum_frequencies(draft: Draft) -> list[float]:
    """The frequencies of hum and machines, in cycles per sample."""
    some = sampled_traces(draft.live.any(axis=-1))
    pilot, live = draft.whole_pilot[some], draft.live[some]
    return steady.find_lines((draft.cube[some] - pilot) * live, pilot, live, draft.frames.step)


def find_alignment(draft: Draft) -> Alignment | None:
    """Each trace's static, gain and polarity, if they differ from its neighbours'."""
    data, segment, bands = draft.repaired.data, draft.frames.step, draft.outliers.bands
    # What is left of a dead or a wild trace would pass for a low gain.
    sound = np.asarray(draft.live.any(axis=-1))
    sound[bands.traces] &= bands.severity.mean(axis=-1) < _NOISY_SHARE
    signs = reversals(data, sound, segment)
    if not (signs or is_misaligned(data, draft.whole_pilot, sound, segment)):
        return None
    return aligned(fill_dead_traces(data * sound[..., None]), sound, signs, draft.period, segment)
