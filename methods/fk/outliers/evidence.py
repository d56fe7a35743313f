"""Which frames hold erratic noise. To be loud is not enough, since the strongest arrivals are too.

``excess`` is a band's ``power`` over what is ``typical`` of the traces around it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....core.arrays import Samples
from ....core.parts import by_lines, by_traces
from ...operators.running import running_median
from ..frames import LEAST_EXCESS, QUIET, Frames, Mask, running_extreme
from .neighbours import NONE, likeness, nearest

SPAN = 15  # Noise persists if it lasts for this many frames, or about 35 periods.
_ALIKE = 0.8  # A waveform that correlates this well with a neighbour's is signal.

_ARRIVAL_FRAMES = 4  # A trace is a copy of its neighbours if so many of its strongest frames
_SAME_ARRIVAL = 0.88  # correlate this well with theirs, on average.
_PERSISTENT_EXCESS = 4  # Geophones and their coupling differ by up to this factor in power.
_ARRIVAL = 20  # Steady noise never reaches this multiple of its quiet frames' power.

_BURST_EXCESS = 10  # A weaker burst cannot be told from a weak arrival.
_MOVEOUT = 2  # An arrival may move by this many frames, or about five periods, from trace to trace.
_SPREADING = 30  # Spreading can make an arrival this much more powerful than on the next trace.


def persistent_noise(cube: Samples, frames: Frames, power: Samples, excess: Samples) -> Mask:
    """The bands of the frames that hold wild traces, swell and hum.

    The band is loud even in its quiet frames, and louder than the ordinary traces beside it ever
    are for long. It is neither a copy of those traces, nor the coda of an arrival.
    """
    level = np.zeros(excess[:, :, 0].shape, np.float32)
    # A median can exceed a level only on a trace where enough of the frames do.
    counts = by_traces(lambda own: np.count_nonzero(own > _PERSISTENT_EXCESS, axis=1), excess)
    often = counts.max(axis=-1) > min(SPAN, power.shape[2]) // 4
    level[often] = by_lines(running_level, excess[often]).max(axis=1, initial=0)
    bands = level > _PERSISTENT_EXCESS
    loud = np.asarray(bands.any(axis=-1))
    if not loud.any():
        return np.zeros(power.shape, bool)
    # A trace whose strongest frames are copies of its neighbours' has only had more gain than they.
    # That does not hold for swell, which resembles any other swell.
    strongest = power[loud].sum(axis=1).argmax(axis=-1, keepdims=True)
    loudest = np.argsort(power[loud].sum(axis=-1))[:, -_ARRIVAL_FRAMES:]
    places = np.column_stack([np.argwhere(loud).repeat(loudest.shape[1], axis=0), loudest.ravel()])
    ordinary = nearest(cube.any(axis=-1) & ~loud)[*places.T[:2], 1:3]
    alike = likeness(cube, frames, places, ordinary, _MOVEOUT).reshape(loudest.shape)
    has_their_arrival = alike.mean(axis=-1, keepdims=True) > _SAME_ARRIVAL
    has_their_arrival &= frames.from_period_up[strongest]
    gain = np.take_along_axis(level[loud] * has_their_arrival, strongest, -1).clip(1)
    bands[loud] = (level[loud] > _PERSISTENT_EXCESS * gain) & ~_may_be_coda(frames, power, loud)
    loud = np.asarray(bands.any(axis=-1))
    y, x = np.nonzero(loud)
    beside, span = nearest(cube.any(axis=-1) & ~loud)[y, x, 1:3], min(SPAN, power.shape[2])

    def quantile(values: Samples, share: float) -> Samples:
        return np.sort(sliding_window_view(values, span, axis=-2))[..., int(share * span)]

    def starts_a_span(own: Samples, own_excess: Samples, others: Samples) -> Mask:
        is_loud = quantile(own_excess, QUIET) > _PERSISTENT_EXCESS * frames.chance(1 - QUIET, 1)
        most = quantile(others, 1 - QUIET).max(axis=1)
        return is_loud & (quantile(own, 0.5) > LEAST_EXCESS * most)

    others = power[y[:, None], beside] * (beside != NONE)[..., None, None]
    starts = by_lines(starts_a_span, power[loud], excess[loud], others) & bands[y, x, None]
    found = np.zeros(power.shape, bool)
    found[y, x, : starts.shape[1]] = starts
    found[loud] = running_extreme(np.maximum, found[loud], span - 1, 0)
    return found


def bursts(cube: Samples, frames: Frames, power: Samples, excess: Samples, ordinary: Mask) -> Mask:
    """The frames ``(y, x, frame, 1)`` of brief bursts, judged against the ``ordinary`` traces.

    Most of the frame's power is beyond its trace's usual level and beyond any arrival beside it,
    and no trace there has its waveform. Within the signal's own band, it must be far beyond.
    """
    found = np.zeros((*power.shape[:3], 1), bool)
    is_loud = by_traces(lambda own: (own > _BURST_EXCESS).any(axis=-1), excess)
    y, x, frame = np.nonzero(is_loud)
    suspect = is_loud.any(axis=-1)
    rows = np.cumsum(suspect).reshape(suspect.shape) - 1
    if not y.size:
        return found
    beside, own = nearest(ordinary)[y, x], power[y, x, frame]
    typical = own / excess[y, x, frame]
    nearby = by_traces(lambda own: running_extreme(np.maximum, own, _MOVEOUT, _MOVEOUT), power)
    others = nearby[y[:, None], beside, frame[:, None]].astype(float) * (beside != NONE)[..., None]
    shared = np.minimum(others[:, 1:], others[:, :-1]).max(axis=1)
    # Towards a source the power climbs, so the step from the typical to the neighbours may repeat.
    explained = np.maximum(_BURST_EXCESS * typical, shared * np.maximum(shared / typical, 1))
    steady = _PERSISTENT_EXCESS * running_level(power[suspect])[rows[y, x], frame]
    explained = np.maximum(explained, steady)
    is_broad = np.sum((own > explained) * frames.widths, axis=-1, keepdims=True) > frames.step / 2
    explained = np.maximum(explained, ~is_broad * _SPREADING * others[:, 1:3].max(axis=1))
    chosen = np.sum(own * (own > explained), axis=-1) > own.sum(axis=-1) / 2
    places = np.column_stack([y, x, frame])[chosen]
    # The ordinary traces may lie too far off to have the arrival, so the next ones count too.
    compared = np.hstack(
        [beside[chosen], nearest(np.asarray(cube.any(axis=-1)))[*places.T[:2], 1:3]]
    )
    found[*places.T, 0] = likeness(cube, frames, places, compared, 2 * _MOVEOUT) < _ALIKE
    return running_extreme(np.maximum, found, 1, 1)


def running_level(values: Samples) -> Samples:
    """The median over a ``SPAN`` of frames. Near either end of a trace, the span moves inwards."""
    count = values.shape[-2]
    half = min(SPAN, count - 1) // 2
    medians = running_median(values, SPAN, axis=values.ndim - 2)
    return medians.take(np.arange(count).clip(half, count - 1 - half), axis=-2)


def _may_be_coda(frames: Frames, power: Samples, loud: Mask) -> Mask:
    """For each ``loud`` trace, the bands that were far quieter until an arrival came.

    Swell may come at any time, so long periods do not count.
    """
    power = power[loud]
    total = power[..., frames.from_period_up].sum(axis=-1)
    arrived = total > _ARRIVAL * np.quantile(total, QUIET, axis=-1, keepdims=True)
    onset = arrived.argmax(axis=-1, keepdims=True)
    lead_in = np.arange(total.shape[-1]) < onset - frames.in_a_wavelet
    before = np.max(power * lead_in[..., None], axis=1)
    was_quiet = np.median(power, axis=1) > _PERSISTENT_EXCESS * before
    return was_quiet & arrived.any(axis=-1, keepdims=True) & frames.from_period_up
