"""Trust each trace, band by band, as its own noise deserves.

Wind, traffic and machines make a run of traces loud for a while. What those traces do not share
with a pilot is turned down to the level of the quieter traces around them.
"""

import numpy as np
from scipy.ndimage import label

from ....core.arrays import Samples
from ....core.parts import by_lines
from ...operators.running import running_mean
from ..estimate import Draft
from ..frames import FALSE_ALARMS, LEAST_EXCESS, QUIET, Frames, Mask, low_quantile, running_extreme
from ..outliers.bands import NoisyBands
from ..outliers.neighbours import likeness, nearest
from .pilot import stiff_pilot

_PERSISTENT = 4  # Such noise lasts for this many frames, or about ten periods.
_LOUD = 4  # It has this multiple of the most that lasts on the ordinary traces around it,
_SHARE = 0.5  # it is this share of all the power there,
_ALIKE = 0.82  # and it correlates less than this with the next traces at any lag.
_SHORT_FRAMES = 1.5  # If a wavelet fills more frames than this, nothing can be seen to last.
_ARRIVAL = 20  # An arrival from a source has this multiple of the power that lasts after it,
_NEAR_SOURCE = 3  # and this multiple of the usual trace's peak.
_REMAINS = 0.25  # The repair of outliers has missed it if this share of its power is left.
_BESIDE = 4  # Noise reaches this many traces beyond those on which it is loud.
_SPAN = 7  # Its level is measured over this many frames.
_MARGIN = 1.5  # It is turned down to this multiple of the typical level,
_PILOT_ERROR = 0.05  # with this share of the pilot's power, by which the pilot may err.
_ROUNDS = 3  # The noise spoils the first pilot, so each round starts from the last.
_ALONG_A_LINE = np.pad(np.ones((1, 3), bool), ((1, 1), (0, 0)))


def traffic_bands(cube: Samples, outliers: NoisyBands) -> Mask:
    """The bands of the runs of traces that hold such noise.

    The traces beside a source are loud and differ too, but there an arrival decays. So a run is
    left alone if any of its traces has one. It is also left alone if nothing loud is left in it
    once the outliers have gone, since their repair is then the better one.
    """
    frames = outliers.frames
    live, power = frames.usable.any(axis=(2, 3)), outliers.power * frames.usable
    nothing = np.zeros(power[:, :, 0].shape, bool)
    if power.shape[2] < 2 * _PERSISTENT or frames.in_a_wavelet > _SHORT_FRAMES:
        return nothing
    lowest = by_lines(_lowest, power)
    most = by_lines(lambda own: own.max(axis=2), lowest)
    usual = low_quantile(np.where(live[..., None], most, np.inf), axis=1)
    limit = np.maximum(_LOUD, frames.chance(FALSE_ALARMS, _PERSISTENT / 2)) * usual
    loud = (most > limit).any(axis=-1)
    if not loud.any():
        return nothing
    left = outliers.power_left()
    k, first = np.nonzero((lowest[loud] > limit[loud][:, None]).any(axis=-1))
    y, x = np.argwhere(loud)[k].T
    spans = power[y[:, None], x[:, None], first[:, None] + np.arange(_PERSISTENT)]
    own = np.einsum("nfb,nb->nf", spans, lowest[y, x, first] > limit[y, x])
    places = np.column_stack([y, x, first + _PERSISTENT // 2])
    places = places[own.sum(axis=-1) > _SHARE * spans.sum(axis=(1, 2))]
    missed = places[left[*places.T].sum(axis=-1) > _REMAINS * power[*places.T].sum(axis=-1)]
    if not missed.size:
        return nothing
    beside = nearest(live)[*places.T[:2], 1:3]
    # Ordinary noise makes even copies differ, by its share of their power.
    quiet = np.sort(power.sum(axis=-1))[..., int(QUIET * power.shape[2])]
    ordinary = low_quantile(np.where(live, quiet, np.inf), axis=1)[*places.T[:2]]
    clear = 1 - ordinary / np.maximum(power[*places.T].sum(axis=-1), 2 * ordinary)
    alike = likeness(cube, frames, places, beside, 2) / clear

    total = power.sum(axis=-1, keepdims=True)
    peak = total.max(axis=(2, 3))
    strong = peak > _NEAR_SOURCE * low_quantile(np.where(live, peak, np.inf), axis=1)
    struck = strong & (peak > _ARRIVAL * _lowest(total).max(axis=(2, 3)))
    runs = label(running_mean(loud | struck, [2 * _BESIDE + 1]) > 0, _ALONG_A_LINE)[0]
    run = runs[*places.T[:2]]
    # Where events cross, one span may differ by chance. Noise differs in several.
    differs = np.bincount(run, alike < _ALIKE) > 1
    chosen = np.intersect1d(np.flatnonzero(differs), runs[*missed.T[:2]])
    traces = live & np.isin(runs, np.setdiff1d(chosen, runs[struck]))
    traces &= (most > LEAST_EXCESS * usual).any(axis=-1)
    bands = np.zeros((runs.max() + 1, most.shape[-1]), bool)
    np.logical_or.at(bands, runs[loud], most[loud] > LEAST_EXCESS * usual[loud])
    return traces[..., None] & (running_mean(bands, [3]) > 0)[runs]


def traffic_noise(draft: Draft, bands: Mask) -> Samples:
    """The noise to set aside from the draft's cube, in these ``bands`` of its traces."""
    noisy, quiet = bands.any(axis=-1, keepdims=True), draft.repaired.data
    levelled = quiet
    for _ in range(_ROUNDS):
        pilot = stiff_pilot(np.where(noisy, levelled, quiet), draft.period) * draft.live
        levelled = _levelled(draft.cube, pilot, draft.frames, bands) * draft.live
    return draft.cube - levelled


def _levelled(cube: Samples, pilot: Samples, frames: Frames, bands: Mask) -> Samples:
    """The cube, with the persistent misfit to the ``pilot`` turned down in these ``bands``."""
    misfit, traces = cube - pilot, bands.any(axis=-1)
    level, signal = (running_mean(frames.powers(part), (_SPAN, 1)) for part in (misfit, pilot))
    typical = low_quantile(np.where(frames.usable, level, np.inf), axis=1)
    allowed, level = (_MARGIN * typical + _PILOT_ERROR * signal)[traces], level[traces]
    taken = 1 - np.minimum(allowed, level) / level
    result = cube.copy()
    result[traces] -= frames.scaled(misfit[traces], taken * bands[traces][:, None])
    return result


def _lowest(power: Samples) -> Samples:
    """The least power in the span that starts at each frame; zero if the trace ends within it."""
    found = running_extreme(np.minimum, power, 0, _PERSISTENT - 1)
    found[:, :, 1 - _PERSISTENT :] = 0
    return found
