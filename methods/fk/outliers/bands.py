"""Turn down the bands of the frames that hold bursts, wild traces or swell."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ....core.arrays import TINY, Samples
from ....core.parts import by_traces
from ..frames import FALSE_ALARMS, LEAST_EXCESS, Frames, Mask
from .evidence import SPAN, bursts, persistent_noise, running_level

_TURNED_DOWN = 0.02  # In a frame that holds such noise, an ordinary band is turned down this often.
_STEEPNESS = 4  # Beyond its limit, a band's gain falls as this power of its excess.
_EVENT = 2.5  # A frame this far beyond the spread of its trace's own noise holds an event.


@dataclass(frozen=True)
class NoisyBands:
    """The bursts, wild traces and swell of one cube, and the gains that take them out.

    ``power`` is that of every band of every frame. The arrays after ``traces`` hold only the traces
    that it marks.
    """

    frames: Frames
    power: Samples
    traces: Mask
    brief: Mask  # These are the frames of bursts.
    persistent: Mask  # These are the bands of noise that lasts.
    white: Samples  # This is the power that such noise would have in each band if it were white.
    gains: Samples
    severity: Samples  # This is the power taken from each frame over the typical power, up to 1.

    def reviewed(self, misfit: Samples) -> "NoisyBands":
        """The bands, with gains from the data's ``misfit`` to a pilot, where signal hides less."""
        if not self.traces.any():
            return self
        power, excess = (part[self.traces] for part in _power_and_excess(misfit, self.frames))
        gains = _gains(self.frames, power, excess, self.brief, self.persistent, self.white)
        return replace(self, gains=gains)

    def turned_down(self, cube: Samples) -> Samples:
        """The cube with the gains applied."""
        if not self.traces.any():
            return cube
        result = cube.copy()
        result[self.traces] -= self.frames.scaled(cube[self.traces], 1 - self.gains)
        return result

    def weights(self) -> Samples:
        """The mean gain over all frequencies, at each sample of the ``traces``."""
        return self.frames.per_sample(np.average(self.gains, -1, self.frames.widths))

    def power_left(self) -> Samples:
        """The power of every band of every frame, after the gains."""
        power = self.power.copy()
        power[self.traces] *= self.gains**2
        return power


def find_noisy_bands(cube: Samples, frames: Frames) -> NoisyBands:
    """The bursts, wild traces and swell of a cube that has no spikes."""
    power, excess = _power_and_excess(cube, frames)
    persistent = persistent_noise(cube, frames, power, excess)
    ordinary = np.asarray(cube.any(axis=-1) & ~persistent.any(axis=(2, 3)))
    unexplained = excess
    if persistent.any():
        unexplained = np.where(persistent.any(axis=-1, keepdims=True), 1, excess)
    brief = bursts(cube, frames, power, unexplained, ordinary)
    traces = np.any(brief | persistent, axis=(2, 3))
    own, excess, brief, persistent = (
        power[traces],
        excess[traces],
        brief[traces],
        persistent[traces],
    )

    # Loud noise spills into the band above its own. White noise shows in the highest band.
    persistent[..., 1:] |= persistent[..., :-1].copy()
    white = running_level(own)[..., -1:] * frames.widths / frames.widths[-1]
    white *= persistent.any(axis=-1, keepdims=True)
    gains = _gains(frames, own, excess, brief, persistent, white)
    severity = np.sum((1 - gains) * own, axis=-1) / np.sum(own / excess, axis=-1)
    return NoisyBands(frames, power, traces, brief, persistent, white, gains, severity.clip(max=1))


def _power_and_excess(cube: Samples, frames: Frames) -> tuple[Samples, Samples]:
    """Each band's power, and its excess over the typical. That is 1 if it is not known."""

    def excess(own: Samples, typical: Samples, usable: NDArray) -> Samples:
        ratio = own / np.clip(typical, TINY * own, 1 / TINY)
        return np.where(usable & (typical < np.inf), np.maximum(ratio, TINY), 1)

    power = frames.powers(cube)
    return power, by_traces(excess, power, frames.typical(power, frames.usable), frames.usable)


def _gains(
    frames: Frames, power: Samples, excess: Samples, brief: Mask, persistent: Mask, white: Samples
) -> Samples:
    def gain(ratio: Samples, by_chance: Samples) -> NDArray:
        limit = np.maximum(by_chance, LEAST_EXCESS)
        return (limit / np.maximum(ratio, limit)) ** _STEEPNESS

    for_bursts = gain(excess, frames.chance(_TURNED_DOWN))
    for_lasting = gain(running_level(excess), frames.chance(_TURNED_DOWN, SPAN / 2))
    level = running_level(power)
    noise = _EVENT * frames.chance(FALSE_ALARMS) * level
    for_lasting = np.maximum(for_lasting, 1 - noise / np.maximum(power, noise))
    lasts = persistent | (level < LEAST_EXCESS**2 * white)
    return np.minimum(np.where(brief, for_bursts, 1), np.where(lasts, for_lasting, 1))
